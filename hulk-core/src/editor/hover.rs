//! What is shown beside a name: its signature, the comment above it, and its inferred type.

use std::ops::Range;

use super::{Analysis, bytes};
use crate::editor::index::Definition;
use crate::syntax::TokenClass;

/// What a name stands for.
#[derive(Clone, Debug)]
pub struct Hover {
    /// The name.
    pub range: Range<usize>,
    /// As HULK text: each declaration that it may stand for, with its types filled in, under the
    /// comment that is above it.
    pub code: String,
}

impl Analysis {
    /// Describes the name at `offset`.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let mention = self.names.at(offset).filter(|mention| !mention.meanings.is_empty())?;
        let mut lines = Vec::new();
        for definition in self.names.meanings(mention) {
            lines.extend(self.comment_above(definition));
            let container = definition.container.map(|id| &self.names.definitions[id].name);
            let prefix = container.map(|name| format!("{name}.")).unwrap_or_default();
            lines.push(prefix + &definition.signature);
        }
        Some(Hover { range: bytes(mention.span), code: lines.join("\n") })
    }

    /// The types that are inferred, in order, each with the offset at which it could be written.
    pub fn inferred_types(&self) -> impl Iterator<Item = (usize, &str)> {
        let Self { names, .. } = self;
        let unannotated = names.unannotated.iter().map(|&(at, id)| (at, &names.definitions[id]));
        unannotated
            .filter(|(_, definition)| !definition.name.is_empty())
            .filter_map(|(at, definition)| Some((at, definition.inferred.as_deref()?)))
    }

    /// The comments on the lines just above `definition`, if it is the first thing on its own.
    pub(super) fn comment_above(&self, definition: &Definition) -> Option<String> {
        let text = self.text();
        let mut first = self.pieces_before(bytes(definition.span?).start);
        if !self.starts_line(first) && self.pieces[first - 1].1 == TokenClass::Keyword {
            first -= 1;
        }
        if !self.starts_line(first) {
            return None;
        }
        let describes_next = |&index: &usize| {
            let (comment, class) = &self.pieces[index];
            *class == TokenClass::Comment
                && self.starts_line(index)
                && self.line_ends_before(index + 1) == 1
                && !is_directive(&text[comment.clone()])
        };
        let top = (0..first).rev().take_while(describes_next).last()?;
        let comments = &text[self.pieces[top].0.start..self.pieces[first - 1].0.end];
        Some(comments.lines().map(str::trim).collect::<Vec<_>>().join("\n"))
    }

    fn starts_line(&self, piece: usize) -> bool {
        piece == 0 || self.line_ends_before(piece) > 0
    }

    /// How many lines end between `piece` and the one before it.
    fn line_ends_before(&self, piece: usize) -> usize {
        self.text()[self.pieces[piece - 1].0.end..self.pieces[piece].0.start].matches('\n').count()
    }
}

/// Whether `comment` is a `#!` line or sets the file's options.
fn is_directive(comment: &str) -> bool {
    comment.starts_with("#!")
        || comment.strip_prefix("//").is_some_and(|rest| rest.trim_start().starts_with("hulk:"))
}
