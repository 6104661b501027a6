//! Sorts the pieces of a text into the classes that a terminal or an editor colours.

use std::ops::Range;

use super::{Token, TokenKind, lex};
use crate::options::Dialect;
use crate::source::SourceFile;

/// What a piece of text looks like, judged without parsing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    /// A reserved word, `true` and `false` included.
    Keyword,
    /// Any other word.
    Name,
    /// A number.
    Number,
    /// A string, closed or not.
    String,
    /// A comment of either kind.
    Comment,
    /// An operator or an arrow.
    Operator,
    /// A bracket or a separator.
    Punctuation,
    /// Text that is no token.
    Invalid,
}

/// The tokens and comments of `text`, in order, as ranges of bytes. Any text will do.
pub fn highlight(text: &str) -> Vec<(Range<usize>, TokenClass)> {
    let file = SourceFile::new("", text);
    let lexed = lex(&file, Dialect::Hulk);
    let tokens = lexed.tokens.iter().filter(|token| token.kind != TokenKind::End);
    let mut pieces: Vec<_> = tokens
        .map(|token| (file.range(token.span), classify(token, &file)))
        .chain(lexed.comments.iter().map(|span| (file.range(*span), TokenClass::Comment)))
        .collect();
    pieces.sort_by_key(|(range, _)| range.start);
    pieces
}

pub(super) fn classify(token: &Token, file: &SourceFile) -> TokenClass {
    use TokenKind::*;
    match token.kind {
        Name => TokenClass::Name,
        Number => TokenClass::Number,
        String => TokenClass::String,
        // A string is unclosed for as long as it is being typed.
        Invalid if file.text[file.range(token.span)].starts_with('"') => TokenClass::String,
        Invalid => TokenClass::Invalid,
        Comma | Semicolon | Colon | Dot => TokenClass::Punctuation,
        kind if kind.is_opening() || kind.is_closing() => TokenClass::Punctuation,
        kind if kind.is_keyword() => TokenClass::Keyword,
        _ => TokenClass::Operator,
    }
}
