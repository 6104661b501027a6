//! The `//` that divides in other languages, and here hides the rest of its line.

use super::Parser;
use crate::diagnostic::{Hints, Problem};
use crate::source::{SourceFile, Span};
use crate::syntax::lexer::lex;
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// `problem`, with the true cause for its hint if it follows `// 2;`. To supply what the
    /// comment hides would make a program, but one that has lost its division.
    pub(super) fn allowing_for_division(&self, mut problem: Problem) -> Problem {
        let Some(slashes) = self.mistaken_division().filter(|_| problem.span.end >= self.gap().end)
        else {
            return problem;
        };
        problem.hints = Hints::default();
        problem
            .with_label(slashes, "this starts a comment")
            .with_hint("To divide, use '/'. To drop the remainder too, write: (a - a % b) / b")
    }

    /// The `//` right after the last token, if that is an operand and the comment reads as code.
    fn mistaken_division(&self) -> Option<Span> {
        use TokenKind::*;
        if !matches!(self.previous().kind, Name | Number | CloseParenthesis | CloseBracket) {
            return None;
        }
        let start = self.file.range(self.with_space_after(self.gap())).end;
        let comment = self.file.text[start..].strip_prefix("//")?.lines().next()?;
        let lexed = lex(&SourceFile::new("", comment), self.dialect);
        let kinds: Vec<_> = lexed.tokens.iter().map(|token| token.kind).collect();
        (lexed.errors.is_empty() && is_divisor_and_more(&kinds))
            .then(|| self.file.span(start..start + "//".len()))
    }
}

/// Whether `kinds` start with an operand, go on as no prose does, and end something begun before.
fn is_divisor_and_more(kinds: &[TokenKind]) -> bool {
    use TokenKind::*;
    let is_word = |kind| matches!(kind, Name | Number);
    let is_prose = kinds.windows(2).any(|pair| is_word(pair[0]) && is_word(pair[1]));
    let count =
        |is_counted: fn(TokenKind) -> bool| kinds.iter().filter(|it| is_counted(**it)).count();
    let ends_something = count(TokenKind::is_closing) != count(TokenKind::is_opening)
        || kinds.iter().any(|kind| matches!(kind, Semicolon | In | Else | Elif))
        || kinds.ends_with(&[Comma, End]);
    matches!(kinds.first(), Some(Name | Number | OpenParenthesis)) && !is_prose && ends_something
}
