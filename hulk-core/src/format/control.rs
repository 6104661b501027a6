//! The layout of the expressions that have a body.

use super::writer::{Gap, Writer};
use crate::syntax::TokenKind;
use crate::syntax::ast::{Arm, Binding, Case, Expr, ExprKind, Iteration, Lambda};

impl Writer<'_> {
    /// A block opens on the line of its header. Another body stays there if it fits whole.
    pub(super) fn body(&mut self, body: &Expr) {
        if matches!(body.kind, ExprKind::Block(_)) {
            self.gap(Gap::LevelSpace);
            self.expr(body);
        } else {
            self.group(|writer| writer.indented_body(body));
        }
    }

    fn indented_body(&mut self, body: &Expr) {
        self.indented(|writer| {
            writer.gap(Gap::SpaceOrBreak);
            writer.expr(body);
        });
    }

    pub(super) fn let_expression(&mut self, bindings: &[Binding], body: Option<&Expr>) {
        match body {
            None => self.let_header(bindings),
            Some(block @ Expr { kind: ExprKind::Block(_), .. }) => {
                self.let_header(bindings);
                self.body(block);
            }
            // A row of `let`s goes straight down, not down a staircase.
            Some(next @ Expr { kind: ExprKind::Let { .. }, .. }) => self.group(|writer| {
                writer.let_header(bindings);
                writer.gap(Gap::SpaceOrBreak);
                writer.expr(next);
            }),
            Some(body) => self.group(|writer| {
                writer.let_header(bindings);
                writer.indented_body(body);
            }),
        }
    }

    /// `let a = 1, b = 2 in`. When it breaks, the names line up and `in` goes under `let`.
    fn let_header(&mut self, bindings: &[Binding]) {
        self.token();
        self.gap(Gap::Space);
        if let [only] = bindings {
            self.binding(only);
            return self.keyword_in(Gap::LevelSpace);
        }
        self.group(|writer| {
            writer.indented(|writer| {
                for (index, binding) in bindings.iter().enumerate() {
                    if index > 0 {
                        writer.token();
                        writer.gap(Gap::SpaceOrBreak);
                    }
                    if writer.token_if(TokenKind::Let) {
                        writer.gap(Gap::Space);
                    }
                    writer.binding(binding);
                }
            });
            writer.keyword_in(Gap::SpaceOrBreak);
        });
    }

    fn keyword_in(&mut self, gap: Gap) {
        if self.at(TokenKind::In) {
            self.gap(gap);
            self.token();
        }
    }

    /// All on one line if it fits and has no `elif`; else a line for each branch.
    pub(super) fn if_expression(&mut self, arms: &[Arm], otherwise: &Expr) {
        self.group(|writer| {
            for Arm { condition, body } in arms {
                if writer.token_if(TokenKind::Else) {
                    writer.gap(Gap::Space);
                }
                writer.header(condition);
                writer.body(body);
                writer.token_if(TokenKind::Semicolon);
                writer.gap(match body.kind {
                    ExprKind::Block(_) => Gap::LevelSpace,
                    _ if arms.len() > 1 => Gap::Break,
                    _ => Gap::SpaceOrBreak,
                });
            }
            writer.token();
            writer.body(otherwise);
        });
    }

    /// `keyword (inside)`
    fn header(&mut self, inside: &Expr) {
        self.token();
        self.gap(Gap::Space);
        self.parenthesized(inside);
    }

    pub(super) fn while_loop(&mut self, condition: &Expr, body: &Expr) {
        self.header(condition);
        self.body(body);
    }

    pub(super) fn for_loop(&mut self, iteration: &Iteration) {
        self.token();
        self.spaced_token();
        self.iteration_header(iteration);
        self.token();
        self.body(&iteration.body);
    }

    /// `x: T in items`
    pub(super) fn iteration_header(&mut self, iteration: &Iteration) {
        self.token();
        self.annotation(iteration.annotation.as_ref());
        self.spaced_token();
        self.value(&iteration.items);
    }

    pub(super) fn lambda(&mut self, lambda: &Lambda) {
        if self.token_if(TokenKind::Function) {
            self.gap(Gap::Space);
        }
        self.signature(&lambda.signature);
        self.arrow_body(&lambda.body);
    }

    pub(super) fn match_expression(&mut self, subject: &Expr, cases: &[Case]) {
        self.header(subject);
        self.gap(Gap::LevelSpace);
        self.braces(cases, |writer, case| {
            match &case.pattern {
                Some(pattern) => writer.header(pattern),
                None => writer.token(),
            }
            writer.arrow_body(&case.body);
        });
    }
}
