//! Shows Loose tokens and trees, for `hulk dump`.

use std::fmt::{Display, Write};

use super::ast::{Expr, ExprKind, Statement};
use super::lexer::{Token, TokenKind};
use crate::source::SourceFile;
use crate::syntax::list_tokens;

/// One line for each token, as for HULK.
pub fn tokens(file: &SourceFile, tokens: &[Token]) -> String {
    let tokens = tokens.iter().filter(|token| token.kind != TokenKind::End);
    list_tokens(file, tokens.map(|token| (token.span, token.kind.class())))
}

/// One line for each node, under its parent and further in.
pub fn tree(program: &[Statement]) -> String {
    let mut outline = Outline::default();
    program.iter().for_each(|statement| outline.statement(statement));
    outline.text
}

#[derive(Default)]
struct Outline {
    text: String,
    depth: usize,
}

impl Outline {
    fn node(&mut self, label: impl Display, children: impl FnOnce(&mut Self)) {
        writeln!(self.text, "{}{label}", "  ".repeat(self.depth)).expect("a string takes any text");
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    fn over<'a>(&mut self, label: impl Display, children: impl IntoIterator<Item = &'a Expr<'a>>) {
        self.node(label, |this| children.into_iter().for_each(|child| this.expression(child)));
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let { name, value } => self.over(format!("Let {}", name.text), [value]),
            Statement::Assign { name, value } => {
                self.over(format!("Assign {}", name.text), [value])
            }
            Statement::Print(value) => self.over("Print", [value]),
            Statement::While { condition, body } => self.over("While", [condition, body]),
            Statement::Expr(value) => self.expression(value),
        }
    }

    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Number(literal) => self.over(format!("Number {literal}"), []),
            ExprKind::Boolean(value) => self.over(format!("Boolean {value}"), []),
            ExprKind::Null => self.over("Null", []),
            ExprKind::Name(name) => self.over(format!("Name {}", name.text), []),
            ExprKind::Negate(operand) => self.over("Negate", [&**operand]),
            ExprKind::Not(operand) => self.over("Not", [&**operand]),
            ExprKind::Chain { first, links } => self.node("Chain", |this| {
                this.expression(first);
                for (operator, operand) in links {
                    this.over(format!("{operator:?}"), [operand]);
                }
            }),
            ExprKind::Calls { callee, calls } => self.node("Call", |this| {
                this.expression(callee);
                calls.iter().for_each(|call| this.over("Argument", [&call.argument]));
            }),
            ExprKind::Block(statements) => self.node("Block", |this| {
                statements.iter().for_each(|statement| this.statement(statement));
            }),
            ExprKind::If { arms, otherwise } => self.node("If", |this| {
                arms.iter().for_each(|(condition, body)| this.over("Arm", [condition, body]));
                this.over("Else", [&**otherwise]);
            }),
            ExprKind::Lambda { parameter, body } => {
                self.over(format!("Lambda {}", parameter.text), [&**body]);
            }
        }
    }
}
