//! All the text of a run or a session, so that a span alone names a place.

use std::ops::Range;
use std::sync::OnceLock;

use smol_str::SmolStr;

use super::lines::{LineIndex, Position};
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
    /// Built on first use: a program that runs without errors never needs it.
    lines: OnceLock<LineIndex>,
}

impl SourceFile {
    /// A file that stands alone, so that its spans are offsets into its text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), start: 0, lines: OnceLock::new() }
    }

    /// The span of some bytes of the text.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span::new(self.start + bytes.start as u32, self.start + bytes.end as u32)
    }

    /// Whether `span` lies in this file.
    pub fn holds(&self, span: Span) -> bool {
        (self.start..=self.start + self.text.len() as u32).contains(&span.start)
    }

    /// The bytes of the text that `span` covers, cut to the text and to whole characters.
    pub fn range(&self, span: Span) -> Range<usize> {
        let offset =
            |at: u32| self.text.floor_char_boundary(at.saturating_sub(self.start) as usize);
        offset(span.start)..offset(span.end.max(span.start))
    }

    /// The number of the line that holds byte `offset`, and its bytes without the line end.
    pub fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        self.lines.get_or_init(|| LineIndex::new(&self.text)).line_at(offset)
    }

    /// The line and column of byte `offset`.
    pub fn position(&self, offset: usize) -> Position {
        let (line, bytes) = self.line_at(offset);
        Position { line, column: self.text[bytes.start..offset].chars().count() + 1 }
    }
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
    /// How many nodes they have made. A few expansions can make millions.
    pub expanded_nodes: usize,
}

impl SourceMap {
    /// Adds a file after the others.
    pub fn add(&mut self, name: String, text: String) -> &SourceFile {
        // The gap of one byte gives the end of each file an offset of its own.
        let start = self.files.last().map_or(0, |last| last.start + last.text.len() as u32 + 1);
        self.files.push(SourceFile { start, ..SourceFile::new(name, text) });
        self.newest()
    }

    /// The file that was added last.
    pub fn newest(&self) -> &SourceFile {
        &self.files[self.files.len() - 1]
    }

    /// The file that `span` lies in.
    pub fn file_of(&self, span: Span) -> &SourceFile {
        &self.files[self.files.partition_point(|file| file.start <= span.start) - 1]
    }

    /// The text under `span`.
    pub fn text(&self, span: Span) -> &str {
        let file = self.file_of(span);
        &file.text[file.range(span)]
    }
}
