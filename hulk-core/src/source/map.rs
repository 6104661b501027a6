//! All the text of a run or a session, so that a span alone names a place.

use smol_str::SmolStr;

use super::{ExpansionId, Span};
use crate::id::Table;

/// One file, or one entry of a session.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// What errors call it.
    pub name: String,
    /// The decoded text.
    pub text: String,
    /// The offset of its first byte in the map.
    pub start: u32,
}

/// The macro call behind an [`ExpansionId`].
#[derive(Clone, Debug)]
pub struct Expansion {
    /// The macro's name.
    pub name: SmolStr,
    /// The call, which may itself come from an expansion.
    pub call: Span,
}

/// Files laid end to end in one range of offsets, and the macro expansions made from them.
#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
    /// The expansions that spans refer to.
    pub expansions: Table<ExpansionId, Expansion>,
}

impl SourceMap {
    /// Adds a file after the others.
    pub fn add(&mut self, name: String, text: String) -> &SourceFile {
        // The gap of one byte gives the end of each file an offset of its own.
        let start = self.files.last().map_or(0, |last| last.start + last.text.len() as u32 + 1);
        self.files.push(SourceFile { name, text, start });
        &self.files[self.files.len() - 1]
    }

    /// The file that `span` lies in.
    pub fn file_of(&self, span: Span) -> &SourceFile {
        &self.files[self.files.partition_point(|file| file.start <= span.start) - 1]
    }

    /// The text under `span`.
    pub fn text(&self, span: Span) -> &str {
        let file = self.file_of(span);
        let range = (span.start - file.start) as usize..(span.end - file.start) as usize;
        file.text.get(range).unwrap_or_default()
    }
}
