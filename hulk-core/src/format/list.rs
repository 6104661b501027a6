//! The layout of whatever stands between brackets.

use super::writer::{Gap, Writer};
use crate::syntax::TokenKind;

impl Writer<'_> {
    /// `{`, then each of `statements` on a line with its `;`, then `}`.
    pub(super) fn braces<T>(&mut self, statements: &[T], mut statement: impl FnMut(&mut Self, &T)) {
        self.token();
        self.indented(|writer| {
            for each in statements {
                writer.gap(Gap::Break);
                statement(writer, each);
                writer.token_if(TokenKind::Semicolon);
            }
            writer.own_line_comments();
        });
        if !statements.is_empty() || self.comment_forces_break() {
            self.gap(Gap::Break);
        } else if self.follows_comment() {
            self.gap(Gap::Space);
        }
        self.token();
    }

    /// Brackets around `contents`, which go on lines of their own if they don't fit.
    pub(super) fn brackets(&mut self, padding: Gap, contents: impl FnOnce(&mut Self)) {
        self.group(|writer| {
            writer.token();
            let is_empty = writer.peek(0).kind.is_closing();
            writer.indented(|writer| {
                if !is_empty {
                    writer.gap(padding);
                    contents(writer);
                }
                writer.own_line_comments();
            });
            if !is_empty || writer.comment_forces_break() {
                writer.gap(padding);
            }
            writer.token();
        });
    }

    /// `(a, b)`, all on one line or each on its own.
    pub(super) fn list<T>(&mut self, items: &[T], item: impl FnMut(&mut Self, &T)) {
        self.brackets(Gap::MaybeBreak, |writer| {
            writer.separated(items, item, |writer| writer.gap(Gap::SpaceOrBreak));
        });
    }

    /// Each of `items` with its `,`, and `gap` between them.
    pub(super) fn separated<T>(
        &mut self,
        items: &[T],
        mut item: impl FnMut(&mut Self, &T),
        mut gap: impl FnMut(&mut Self),
    ) {
        for (index, each) in items.iter().enumerate() {
            if index > 0 {
                gap(self);
            }
            item(self, each);
            self.token_if(TokenKind::Comma);
        }
    }
}
