//! A bracket with no partner. Balancing it is a fix only where there is one sensible way to.
//!
//! `sqrt(x + 1` may be `sqrt(x + 1)` or `sqrt(x) + 1`. Both check, so no trial can choose.

use super::Parser;
use crate::diagnostic::{Hint, Proposal};
use crate::syntax::TokenClass;
use crate::syntax::highlight::classify;
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// What to do about the bracket at index `opening`, which `spelling` should have closed by now.
    pub(super) fn hint_to_close(&self, opening: usize, spelling: &str) -> Hint {
        if self.could_close_earlier(opening, self.position) {
            return format!("Add a '{spelling}'. It could go in several places.").into();
        }
        Proposal::replace(self.gap(), spelling).into()
    }

    /// What to do about the next token, a closing bracket that closes nothing.
    pub(super) fn hint_to_drop_closing(&self) -> Hint {
        let is_doubled = if self.at(TokenKind::CloseBrace) {
            self.repeats_brace()
        } else {
            // In `f(a + b * c))` it may be a `(` that is missing.
            matches!(self.peek(1), TokenKind::Semicolon | TokenKind::End)
                && self
                    .last_pair(self.position)
                    .is_some_and(|(from, to)| self.operators(from, to) < 2)
        };
        let advice = "Open it earlier, or remove it.";
        if is_doubled {
            Proposal::replace(self.span(), "").or(advice).into()
        } else {
            advice.into()
        }
    }

    /// Whether the bracket at index `opening`, or one that ends with it at `end`, could end sooner
    /// and mean something else.
    fn could_close_earlier(&self, mut opening: usize, mut end: usize) -> bool {
        loop {
            let before = opening.checked_sub(1).map(|index| self.tokens[index]);
            let harmless_operators = match before.map(|token| (token.kind, self.text(token.span))) {
                Some((_, "print" | "if" | "elif" | "while" | "for")) => usize::MAX,
                Some((
                    TokenKind::Name | TokenKind::CloseParenthesis | TokenKind::CloseBracket,
                    _,
                )) => 0,
                // Nobody writes `(a) + b`.
                _ => 1,
            };
            if self.operators(opening, end) > harmless_operators {
                return true;
            }
            match self.last_pair(end) {
                Some(inner) if inner.0 > opening => (opening, end) = inner,
                _ => return false,
            }
        }
    }

    /// The indices of the `(…)` or `[…]` that ends just before index `end`.
    fn last_pair(&self, end: usize) -> Option<(usize, usize)> {
        let closing = end.checked_sub(1)?;
        let kind = self.tokens[closing].kind;
        let is_closing = matches!(kind, TokenKind::CloseParenthesis | TokenKind::CloseBracket);
        Some((self.brackets.partner(closing).filter(|_| is_closing)?, closing))
    }

    /// How many operators stand after the last `,` between two indices, outside inner brackets.
    fn operators(&self, opening: usize, end: usize) -> usize {
        let (mut index, mut count) = (end, 0);
        while index > opening + 1 && self.tokens[index - 1].kind != TokenKind::Comma {
            index -= 1;
            count += usize::from(classify(&self.tokens[index], self.file) == TokenClass::Operator);
            index = self.brackets.partner(index).map_or(index, |partner| partner.min(index));
        }
        count
    }

    /// Whether the `}` that comes next touches another, or stands right under one. Any other may
    /// end a body whose `{` is missing.
    fn repeats_brace(&self) -> bool {
        let mut earlier = self.tokens[..self.position].iter().rev();
        let previous = earlier.find(|token| token.kind != TokenKind::Semicolon);
        let column = |offset: u32| {
            let offset = (offset - self.file.start) as usize;
            offset - self.file.line_at(offset).1.start
        };
        previous.filter(|token| token.kind == TokenKind::CloseBrace).is_some_and(|brace| {
            brace.span.end == self.span().start
                || column(brace.span.start) == column(self.span().start)
        })
    }
}
