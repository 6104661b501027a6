//! Chains of infix operators.

use super::convert::{Kind, Value};
use super::{Lowering, after};
use crate::ir::{self, Arithmetic, Comparison, LONGEST_CHAIN};
use crate::loose::ast::{Expr, Operator};

impl Lowering<'_> {
    pub(super) fn chain(&mut self, first: &Expr, links: &[(Operator, Expr)]) -> (ir::Expr, Kind) {
        let connective = match links.first() {
            Some((Operator::And, _)) => ir::Expr::All,
            Some((Operator::Or, _)) => ir::Expr::Any,
            _ => return self.numeric_chain(first, links),
        };
        let operands = std::iter::once(first).chain(links.iter().map(|(_, operand)| operand));
        (connective(operands.map(|operand| self.boolean(operand)).collect()), Kind::Boolean)
    }

    /// A chain whose operators take numbers, cut into statements so that the IR stays shallow.
    fn numeric_chain(&mut self, first: &Expr, links: &[(Operator, Expr)]) -> (ir::Expr, Kind) {
        let mut items = Vec::new();
        let mut so_far = self.expression(first);
        for (index, (operator, operand)) in links.iter().enumerate() {
            if index > 0 && index % LONGEST_CHAIN == 0 {
                so_far.code = ir::Expr::Local(self.temporary("chain", so_far.code, &mut items));
            }
            let left = so_far.number(self.program);
            let (code, kind) = apply(*operator, left, self.number(operand));
            so_far = Value { code, kind, span: first.span.to(operand.span) };
        }
        (after(items, so_far.code), so_far.kind)
    }
}

fn apply(operator: Operator, left: ir::Expr, right: ir::Expr) -> (ir::Expr, Kind) {
    let (left, right) = (Box::new(left), Box::new(right));
    let compute =
        |operator, left, right| (ir::Expr::Arithmetic { operator, left, right }, Kind::Number);
    let compare =
        |operator, left, right| (ir::Expr::Compare { operator, left, right }, Kind::Boolean);
    match operator {
        Operator::Add => compute(Arithmetic::Add, left, right),
        Operator::Subtract => compute(Arithmetic::Subtract, left, right),
        Operator::Multiply => compute(Arithmetic::Multiply, left, right),
        Operator::Divide => compute(Arithmetic::Divide, left, right),
        Operator::Less => compare(Comparison::Less, left, right),
        Operator::Greater => compare(Comparison::Greater, left, right),
        Operator::Equal => compare(Comparison::EqualNumbers, left, right),
        Operator::NotEqual => {
            let (equal, kind) = compare(Comparison::EqualNumbers, left, right);
            (ir::Expr::Not(Box::new(equal)), kind)
        }
        Operator::And | Operator::Or => unreachable!("a connective has a chain to itself"),
    }
}
