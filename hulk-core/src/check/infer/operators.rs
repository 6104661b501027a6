//! Operators, `is` and `as`.

use super::{Expected, Walker};
use crate::check::conformance::{Cells, Intent};
use crate::check::errors;
use crate::check::flow::Inferred;
use crate::check::tree::{ExprId, Link};
use crate::check::types::Type;
use crate::options::Dialect;
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, UnaryOperator};

/// One side of an operator.
#[derive(Clone, Copy)]
struct Operand {
    /// Its expression; for the left side of a later link of a chain, the last part of that.
    expr: ExprId,
    value: Inferred,
}

impl Walker<'_> {
    pub(super) fn unary(
        &mut self,
        id: ExprId,
        operator: UnaryOperator,
        operand: ExprId,
    ) -> Inferred {
        let (ty, span) = (operator.operand_type(), self.span(id));
        self.require(operand, ty, |_, clash| errors::unary(span, operator, clash));
        ty.into()
    }

    pub(super) fn chain(&mut self, first: ExprId, links: &[Link]) -> Inferred {
        let mut left = Operand { expr: first, value: self.infer(first, Expected::Nothing) };
        let mut has_failed = false;
        for &Link { operator, operand } in links {
            let right = Operand { expr: operand, value: self.infer(operand, Expected::Nothing) };
            has_failed = has_failed || !self.binary(operator, left, right);
            left = Operand { expr: operand, value: operator.result_type().into() };
        }
        // Whoever wrote `"a" + b` meant another operator, so its result is no guide.
        if has_failed { Inferred::default() } else { left.value }
    }

    /// Checks one use of an operator, and tells whether it is allowed.
    fn binary(&mut self, operator: BinaryOperator, left: Operand, right: Operand) -> bool {
        let Some(wanted) = operator.operand_type() else {
            if operator.result_type() == Type::BOOLEAN {
                self.equality(operator, left, right);
            }
            return true;
        };
        let is_wrong = |side: &Operand| side.value.ty != wanted && !side.value.ty.is_unknown();
        let Some(wrong) = [left, right].into_iter().find(is_wrong) else { return true };
        let name = |side: Operand| self.name(if is_wrong(&side) { side.value.ty } else { wanted });
        let mut problem =
            errors::binary(self.across(left, right), operator, &name(left), &name(right));
        if problem.hints.is_empty() && self.model.ancestor(wrong.value.ty) == Type::OBJECT {
            problem = problem.with_hint(errors::downcast(&self.name(wanted)));
        }
        let offender = self.model.types.members(wrong.value.ty).find(|&member| member != wanted);
        self.blame(problem, wrong.expr, wrong.value, offender.unwrap_or(wrong.value.ty));
        false
    }

    fn equality(&mut self, operator: BinaryOperator, left: Operand, right: Operand) {
        if self.are_unrelated(left.value, right.value) {
            let (span, names) =
                (self.across(left, right), [left, right].map(|side| self.name(side.value.ty)));
            self.report(match self.settings.dialect {
                Dialect::Strict => errors::strict_unrelated_comparison(span, operator, &names),
                _ => errors::unrelated_comparison(span, operator, &names),
            });
        }
    }

    fn across(&self, left: Operand, right: Operand) -> Span {
        self.use_span(left.expr).to(self.use_span(right.expr))
    }

    /// Whether no value can have both types, whatever the open parameters are given.
    fn are_unrelated(&self, first: Inferred, second: Inferred) -> bool {
        first.within(second).source.is_none() && !self.model.may_overlap(first.ty, second.ty)
    }

    /// Infers the left side of an `is` or `as` of `ty`.
    pub(super) fn tested(&mut self, value: ExprId, ty: Type) -> Inferred {
        let found = self.infer(value, Expected::Open);
        if self.model.types.is_structural(ty) {
            // A lambda with an open parameter passes only if it has taken these arguments.
            self.conformance_site = self.span(value);
            for member in self.model.types.members(found.ty) {
                self.conforms(member, ty, Intent::Use);
            }
        }
        found
    }

    pub(super) fn cast(&mut self, id: ExprId, value: ExprId, ty: Type) -> Inferred {
        let found = self.tested(value, ty);
        if self.are_unrelated(found, ty.into()) {
            let problem = errors::impossible_cast(self.span(id), &self.clash(ty, found.ty));
            self.blame(problem, value, found, found.ty);
        }
        ty.into()
    }
}
