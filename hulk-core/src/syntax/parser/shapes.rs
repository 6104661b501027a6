//! Forms with the wrong brackets, or in the wrong list: `(a; b)`, `{x | x in v}`, `f(x: Number)`.

use super::Parser;
use crate::diagnostic::{Problem, Proposal};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// If a `;` comes next in the parentheses at index `opening`, reports them and skips the rest.
    pub(super) fn skip_misshapen_block(&mut self, opening: usize) -> bool {
        let message = "Parentheses hold one expression. Several go in a block.";
        self.at(TokenKind::Semicolon) && self.skip_misshapen(opening, message, ["{", "}"])
    }

    /// If `| x in` stands in the brackets at index `opening`, reports them and skips the rest.
    pub(super) fn skip_misshapen_generator(&mut self, opening: usize) -> bool {
        use TokenKind::*;
        let message = "A vector generator is written in square brackets.";
        self.at(In)
            && matches!(self.tokens[..self.position], [.., bar, name]
                if matches!(bar.kind, Bar | DoubleBar) && name.kind == Name)
            && self.skip_misshapen(opening, message, ["[", "]"])
    }

    /// Reports that the brackets at index `opening` should be `others`, if they are a pair.
    fn skip_misshapen(&mut self, opening: usize, message: &str, others: [&str; 2]) -> bool {
        let Some(closing) = self.brackets.partner(opening).filter(|at| *at > self.position) else {
            return false;
        };
        let [first, last] = [opening, closing].map(|index| self.tokens[index].span);
        let advice = format!("Put it between '{}' and '{}'.", others[0], others[1]);
        let replaced = Proposal::replace(first, others[0]).and(last, others[1]).or(advice);
        self.guess(Problem::syntax(first.to(last), message).with_fix(replaced));
        self.position = closing;
        true
    }

    /// `(a, b)`, from the `(`. Arguments that have types were meant to be parameters too, if a
    /// list of those is missing at `missing_list`.
    pub(super) fn argument_list(
        &mut self,
        argument: fn(&mut Self) -> Expr,
        missing_list: Option<Span>,
    ) -> Vec<Expr> {
        let (start, mut types) = (self.span(), Vec::new());
        let arguments = self.parenthesized_list(|parser| {
            let value = argument(parser);
            if matches!(value.kind, ExprKind::Name(_)) {
                types.extend(parser.type_of_argument());
            }
            value
        });
        if let Some(&first) = types.first() {
            let declared = match missing_list.filter(|_| types.len() == arguments.len()) {
                Some(gap) => Proposal::replace(gap, self.text(self.since(start))),
                None => Proposal::default(),
            };
            let removed = types.into_iter().fold(declared, |edits, span| edits.and(span, ""));
            let reason = "Types go where a parameter is declared, and values where it is passed.";
            let problem = Problem::syntax(first, "An argument cannot have a type.");
            self.guess(problem.with_fix(removed.because(reason)));
        }
        arguments
    }

    /// Takes `: T`, if it comes next.
    fn type_of_argument(&mut self) -> Option<Span> {
        let is_type = self.at_all(&[TokenKind::Colon, TokenKind::Name])
            && self.text(self.token(1).span).starts_with(char::is_uppercase);
        let start = self.gap();
        is_type.then(|| self.annotation()).map(|_| self.since(start))
    }
}
