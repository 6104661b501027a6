//! Walks one unit: finds the type of each expression, and checks it against its use.
//!
//! An expression with an error has the type `Never`, which every use allows, so no error follows
//! from another.

mod calls;
mod declarations;
mod expressions;
mod faults;
mod missing;
mod operators;
mod places;
mod reasons;
mod vectors;

use super::conformance::{Cells, Intent};
use super::declarations::ParameterId;
use super::errors::Clash;
use super::flow::{CellId, Doubt, Findings, Flow, Inferred, Note, Pass, UnitId};
use super::tree::ExprId;
use super::types::Type;
use super::{Model, Settings};
use crate::diagnostic::Problem;
use crate::source::Span;

/// What the place where an expression stands would like of it. It is no requirement.
#[derive(Clone, Copy)]
enum Expected {
    Nothing,
    /// An open parameter takes it, so the branches of an `if` need no common ancestor.
    Open,
    Type(Type),
}

struct Walker<'a> {
    model: &'a Model,
    flow: &'a mut Flow,
    settings: Settings,
    unit: UnitId,
    findings: Findings,
    /// Where conformance is being checked. An argument that it gives an open parameter is said
    /// to be passed there.
    conformance_site: Span,
}

/// Walks `unit` with the types that are known now.
pub fn walk(model: &Model, flow: &mut Flow, settings: Settings, unit: UnitId) -> Findings {
    let body = &model.code.bodies[flow.units[unit].body];
    let findings = Findings { notes: vec![Note::default(); body.size], ..Findings::default() };
    let mut walker =
        Walker { model, flow, settings, unit, findings, conformance_site: Span::default() };
    walker.body(body);
    walker.findings
}

impl<'a> Cells<'a> for Walker<'a> {
    fn model(&self) -> &'a Model {
        self.model
    }

    fn flow(&self) -> &Flow {
        self.flow
    }

    fn read(&mut self, cell: CellId) -> Inferred {
        self.flow.catch_up(self.model, self.settings, self.unit, cell);
        self.flow.watch(cell, self.unit);
        self.flow.peek(cell)
    }

    fn receive(&mut self, cell: CellId, parameter: ParameterId, ty: Type) -> bool {
        self.pass(Pass { parameter, cell, value: ty.into(), span: self.conformance_site });
        true
    }
}

impl Walker<'_> {
    /// Gives an open parameter an argument.
    fn pass(&mut self, pass: Pass) {
        self.write(pass.cell, Inferred { ty: pass.value.ty, source: Some(pass.cell) });
        self.findings.passes.push(pass);
    }

    /// Makes `cell` hold `value`.
    fn write(&mut self, cell: CellId, value: Inferred) {
        let has_changed = self.flow.widen(self.model, cell, value);
        let (types, held) = (&self.model.types, self.flow.peek(cell).ty);
        let is_full = |&ty: &Type| types.as_vector(ty).is_some_and(|item| item != Type::NEVER);
        for vector in types.members(value.ty).filter(is_full) {
            // The cell may merge this vector's type with another's, now or later.
            self.flow.watch(cell, self.unit);
            if held != Type::OBJECT && types.members(held).all(|member| member != vector) {
                self.findings.doubts.push(Doubt::DistinctVectors(cell));
                if has_changed {
                    self.flow.enqueue(self.unit);
                }
            }
        }
    }

    /// The vector type that `cell` has come to, which a literal bound for it should take.
    fn hoped_for(&self, cell: CellId) -> Option<Expected> {
        let types = &self.model.types;
        let vector = types.members(self.flow.peek(cell).ty).find(|&ty| types.is_vector(ty));
        vector.map(Expected::Type)
    }

    /// Infers `expr` and reports `complaint` unless it conforms to `wanted`.
    fn require(
        &mut self,
        expr: ExprId,
        wanted: Type,
        complaint: impl FnOnce(Span, &Clash) -> Problem,
    ) -> Inferred {
        let found = self.infer(expr, Expected::Type(wanted));
        self.check(expr, found, wanted, complaint)
    }

    /// Reports `complaint` unless `found`, the type of `expr`, conforms to `wanted`.
    fn check(
        &mut self,
        expr: ExprId,
        found: Inferred,
        wanted: Type,
        complaint: impl FnOnce(Span, &Clash) -> Problem,
    ) -> Inferred {
        if self.fits(expr, found.ty, wanted) {
            return found;
        }
        self.report_mismatch(expr, found, wanted, complaint);
        Inferred::default()
    }

    /// Whether `expr`, of type `found`, can be used as a `wanted`.
    fn fits(&mut self, expr: ExprId, found: Type, wanted: Type) -> bool {
        self.conformance_site = self.span(expr);
        self.conforms(found, wanted, Intent::Use)
    }

    fn span(&self, expr: ExprId) -> Span {
        self.model.code.exprs[expr].span
    }

    fn use_span(&self, expr: ExprId) -> Span {
        self.model.code.exprs[expr].use_span()
    }

    fn note(&mut self, expr: ExprId) -> &mut Note {
        &mut self.findings.notes[self.model.code.exprs[expr].position as usize]
    }

    /// The least type that holds the values of both.
    fn join(&self, first: Inferred, second: Inferred) -> Inferred {
        Inferred { ty: self.model.join(first.ty, second.ty), ..first.within(second) }
    }
}
