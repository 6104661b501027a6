//! Calls, members and indices.

use super::Parser;
use crate::diagnostic::Problem;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// An atom, and each `(…)`, `.name` and `[…]` after it.
    pub(super) fn suffixed(&mut self) -> Expr {
        self.with_suffixes(|parser| {
            let operand = parser.atom();
            parser.suffixes(operand)
        })
    }

    pub(super) fn suffixes(&mut self, mut operand: Expr) -> Expr {
        loop {
            // After a block, a bracket starts the next expression.
            let follows_block = self.previous().kind == TokenKind::CloseBrace
                && !matches!(operand.kind, ExprKind::Vector(_));
            operand = match self.kind() {
                TokenKind::Dot => self.member(operand),
                TokenKind::OpenParenthesis if !follows_block => self.call(operand),
                TokenKind::OpenBracket if !follows_block => self.index(operand),
                _ => return operand,
            };
            self.count_suffix();
        }
    }

    /// `object.name`, or the one step `object.name(arguments)`.
    fn member(&mut self, object: Expr) -> Expr {
        let dot = self.bump();
        let name = if matches!(object.kind, ExprKind::Number(_)) && !self.at(TokenKind::Name) {
            self.report(self.correction(dot, "Missing digits after the decimal point.", ".0"));
            self.empty_name()
        } else {
            self.name("member")
        };
        let member = self.node(object.span, ExprKind::Member { object: Box::new(object), name });
        if self.at(TokenKind::OpenParenthesis) { self.call(member) } else { member }
    }

    fn call(&mut self, callee: Expr) -> Expr {
        if let ExprKind::Name(name) = &callee.kind
            && self.may_be_macro(name)
        {
            return self.macro_call(name.clone());
        }
        let arguments = self.arguments();
        self.node(callee.span, ExprKind::Call { callee: Box::new(callee), arguments })
    }

    /// `(a, b)`, from the `(`.
    pub(super) fn arguments(&mut self) -> Vec<Expr> {
        self.argument_list(Self::expression, None)
    }

    fn index(&mut self, vector: Expr) -> Expr {
        let index = Box::new(self.enclosed(Self::expression));
        if let ExprKind::NewVector(new) = &vector.kind {
            let [element, rows, columns] =
                [new.element.span, new.size.span, index.span].map(|span| self.quote(span));
            let message =
                "This takes one item of a new vector. It does not make a vector of vectors.";
            let hint = format!(
                "For that, write: new {element}[][{rows}]{{ i -> new {element}[{columns}] }}"
            );
            self.errors
                .warnings
                .push(Problem::warning(self.since(vector.span), message).with_hint(hint));
        }
        self.node(vector.span, ExprKind::Index { vector: Box::new(vector), index })
    }
}
