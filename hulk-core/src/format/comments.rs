//! Decides which token each comment belongs to.

use std::collections::VecDeque;

use crate::source::{SourceFile, Span};
use crate::syntax::{Token, TokenKind, is_space};

/// How a comment stands to the code around it. Formatting keeps this, and so is idempotent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    /// After a token, on its line.
    Trailing,
    /// Before a token, with no code before it on its line and none after.
    OwnLine,
    /// Before a token, on its line.
    Leading,
}

/// A comment, and the token that it goes with.
#[derive(Clone, Copy, Debug)]
pub struct Comment {
    pub span: Span,
    pub placement: Placement,
    /// The index of the first token after it.
    pub next_token: usize,
    /// Whether a line break must follow.
    pub ends_line: bool,
}

/// Places `comments` among `tokens`. Both are in source order.
pub fn place(file: &SourceFile, tokens: &[Token], comments: &[Span]) -> VecDeque<Comment> {
    let mut placed = VecDeque::new();
    // Comments with no line break between them go together.
    for run in comments.chunk_by(|one, next| is_blank_in_line(file, one.end, next.start)) {
        let (start, end) = (run[0].start, run[run.len() - 1].end);
        let next_token =
            tokens[..tokens.len() - 1].partition_point(|token| token.span.start < start);
        let next = tokens[next_token];
        let follows_token =
            next_token > 0 && is_blank_in_line(file, tokens[next_token - 1].span.end, start);
        let ends_line =
            next.kind == TokenKind::End || !is_blank_in_line(file, end, next.span.start);
        let next_ends_something = next.kind.is_closing()
            || matches!(next.kind, TokenKind::Comma | TokenKind::Semicolon | TokenKind::Colon);
        let placement = match (follows_token, ends_line || next_ends_something) {
            (true, true) => Placement::Trailing,
            (false, true) => Placement::OwnLine,
            (_, false) => Placement::Leading,
        };
        placed.extend(run.iter().map(|&span| Comment {
            span,
            placement,
            next_token,
            ends_line: span.end == end && (ends_line || placement == Placement::OwnLine),
        }));
    }
    placed
}

/// Whether only white space, and no line break, lies between two offsets.
fn is_blank_in_line(file: &SourceFile, start: u32, end: u32) -> bool {
    let mut between = file.text[file.range(Span::new(start, end))].chars();
    between.all(|character| character != '\n' && is_space(character))
}
