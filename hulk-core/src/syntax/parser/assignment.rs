//! Assignments as other languages write them: `x = 1`, `x += 1` and `x++`.

use super::Parser;
use crate::diagnostic::{Hint, Problem, Proposal};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// Whether this is `+=` or the like.
    pub(super) fn at_compound_assignment(&self) -> bool {
        use TokenKind::*;
        matches!(self.kind(), Plus | Minus | Star | Slash | Percent | Caret | At | Ampersand | Bar)
            && self.peek(1) == Equals
    }

    /// Reports and takes `= value`, `+= value` or `=< value` after `target`.
    pub(super) fn foreign_assignment(&mut self, target: Expr) -> Expr {
        if self.at_all(&[TokenKind::Equals, TokenKind::Less]) {
            let operator = self.bump().to(self.bump());
            self.report(self.correction(operator, "HULK has no '=<'.", "<="));
            self.body();
            return self.node(target.span, ExprKind::Error);
        }
        let is_compound = self.at_compound_assignment();
        let value = Box::new(match is_compound {
            true => self.compound_assignment(&target),
            false => self.misused_equals(&target),
        });
        // In a condition it most likely compares, and so has another type.
        if !target.is_place() || self.context.in_condition {
            return self.node(target.span, ExprKind::Error);
        }
        self.node(target.span, ExprKind::Assign { target: Box::new(target), value })
    }

    /// `+= value`
    fn compound_assignment(&mut self, target: &Expr) -> Expr {
        let (span, symbol) = (self.span().to(self.token(1).span), self.text(self.span()));
        let problem = Problem::syntax(span, format!("HULK has no '{symbol}='."));
        let error = self.noting(|parser| parser.guess(problem));
        self.position += 2;
        let value = self.body();

        let advice = format!("Write it out, as in: x := x {symbol} 2");
        let Some(target) = self.repeatable(target) else {
            self.advise(error, advice);
            return value;
        };
        let mut spelt_out = Proposal::replace(span, format!(":= {target} {symbol}"));
        if value.has_infix() {
            spelt_out = spelt_out.and(value.span.before(), "(").and(value.span.after(), ")");
        }
        self.advise(error, spelt_out.or(advice));
        value
    }

    /// `= value`
    fn misused_equals(&mut self, target: &Expr) -> Expr {
        let message = "Operator '=' only gives a value to a new variable or attribute.";
        let mut problem = Problem::syntax(self.span(), message);
        let instead = |operator, reason| Proposal::replace(self.span(), operator).because(reason);
        if target.is_place() && !self.context.in_condition {
            problem = problem.with_fix(instead(":=", "To assign, use ':='."));
        }
        let first = self.tokens.partition_point(|token| token.span.start < target.span.start);
        if !target.is_place() || !self.starts_statement(first) {
            problem = problem.with_fix(instead("==", "To compare, use '=='."));
        }
        self.guess(problem);
        self.bump();
        self.body()
    }

    /// A hint for the `++` or `--` whose first half has the index `first`.
    ///
    /// Its value is the old one, and that of `:=` the new, so only a statement can be rewritten.
    pub(super) fn hint_for_step(&self, first: usize) -> Hint {
        use TokenKind::*;
        let symbol = self.text(self.tokens[first].span);
        let advice = format!("HULK has no '{symbol}{symbol}'. Write it out: x := x {symbol} 1");
        let path = self.tokens[..first].iter().rev().take_while(|it| matches!(it.kind, Name | Dot));
        let start = first - path.count();
        let is_last = self
            .tokens
            .get(first + 2)
            .is_some_and(|next| matches!(next.kind, Semicolon | CloseBrace | End));
        if start == first || !is_last || !self.starts_statement(start) {
            return advice.into();
        }
        let target = self.tokens[start].span.to(self.tokens[first - 1].span);
        let operator = Span { start: target.end, ..self.tokens[first + 1].span };
        let spelt_out = format!(" := {} {symbol} 1", self.text(target));
        Proposal::replace(operator, spelt_out).or(advice).into()
    }

    /// Whether the token with this `index` is the first of a statement.
    fn starts_statement(&self, index: usize) -> bool {
        use TokenKind::*;
        index == 0 || matches!(self.tokens[index - 1].kind, Semicolon | OpenBrace | CloseBrace)
    }
}
