//! Loose trees, as `hulk dump` and the playground show them.

use super::ast::{Expr, ExprKind, Statement};
use crate::source::Span;
use crate::syntax::Outline;

/// The tree of `program`.
pub fn tree(program: &[Statement]) -> Outline {
    let mut outline = Outline::default();
    program.iter().for_each(|each| statement(&mut outline, each));
    outline
}

fn branch(outline: &mut Outline, label: &str, span: Span, parts: &[&Expr]) {
    outline.node(label, span, |outline| parts.iter().for_each(|part| expression(outline, part)));
}

fn statement(outline: &mut Outline, statement: &Statement) {
    match statement {
        Statement::Let { name, value } => {
            branch(outline, &format!("Let {}", name.text), name.span, &[value]);
        }
        Statement::Assign { name, value } => {
            branch(outline, &format!("Assign {}", name.text), name.span, &[value]);
        }
        Statement::Print(value) => branch(outline, "Print", value.span, &[value]),
        Statement::While { condition, body } => {
            branch(outline, "While", condition.span, &[condition, body]);
        }
        Statement::Expr(value) => expression(outline, value),
    }
}

fn expression(outline: &mut Outline, &Expr { ref kind, span }: &Expr) {
    match kind {
        ExprKind::Number(literal) => branch(outline, &format!("Number {literal}"), span, &[]),
        ExprKind::Boolean(value) => branch(outline, &format!("Boolean {value}"), span, &[]),
        ExprKind::Null => branch(outline, "Null", span, &[]),
        ExprKind::Name(name) => branch(outline, &format!("Name {}", name.text), span, &[]),
        ExprKind::Negate(operand) => branch(outline, "Negate", span, &[operand]),
        ExprKind::Not(operand) => branch(outline, "Not", span, &[operand]),
        ExprKind::Chain { first, links } => outline.node("Chain", span, |outline| {
            expression(outline, first);
            for (operator, operand) in links {
                branch(outline, &format!("{operator:?}"), operand.span, &[operand]);
            }
        }),
        ExprKind::Calls { callee, calls } => outline.node("Call", span, |outline| {
            expression(outline, callee);
            for call in calls {
                branch(outline, "Argument", call.argument.span, &[&call.argument]);
            }
        }),
        ExprKind::Block(statements) => outline.node("Block", span, |outline| {
            statements.iter().for_each(|each| statement(outline, each));
        }),
        ExprKind::If { arms, otherwise } => outline.node("If", span, |outline| {
            for (condition, body) in arms {
                branch(outline, "Arm", condition.span, &[condition, body]);
            }
            branch(outline, "Else", otherwise.span, &[otherwise]);
        }),
        ExprKind::Lambda { parameter, body } => {
            branch(outline, &format!("Lambda {}", parameter.text), span, &[body]);
        }
    }
}
