//! Calls, members and indices.

use super::Parser;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// An atom, and each `(…)`, `.name` and `[…]` after it.
    pub(super) fn suffixed(&mut self) -> Expr {
        self.with_suffixes(|parser| {
            let mut operand = parser.atom();
            loop {
                // After a block, a bracket starts the next expression.
                let follows_block = parser.previous().kind == TokenKind::CloseBrace
                    && !matches!(operand.kind, ExprKind::Vector(_));
                operand = match parser.kind() {
                    TokenKind::Dot => parser.member(operand),
                    TokenKind::OpenParenthesis if !follows_block => parser.call(operand),
                    TokenKind::OpenBracket if !follows_block => parser.index(operand),
                    _ => return operand,
                };
                parser.count_suffix();
            }
        })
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
        self.parenthesized_list(Self::expression)
    }

    fn index(&mut self, vector: Expr) -> Expr {
        let index = Box::new(self.enclosed(Self::expression));
        self.node(vector.span, ExprKind::Index { vector: Box::new(vector), index })
    }
}
