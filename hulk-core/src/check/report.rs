//! Turns the faults that the walks found into problems: each once, at the place to mend.

use rustc_hash::{FxHashMap, FxHashSet};

use super::describe::Describer;
use super::flow::{CellId, Fault, Flow, Inferred, Pass, Role, UnitId};
use super::{Model, errors};
use crate::diagnostic::Problem;
use crate::limits::ERRORS_SHOWN;
use crate::source::Span;

/// The most arguments that one error points at.
const ARGUMENTS_SHOWN: usize = 2;

struct Report<'a> {
    model: &'a Model,
    flow: &'a Flow,
    /// The arguments that reach each open parameter, each with the unit that passes it.
    passes: FxHashMap<CellId, Vec<(UnitId, &'a Pass)>>,
    /// The parameters whose arguments have been blamed. One error for each argument is enough.
    blamed: FxHashSet<CellId>,
    problems: Vec<Problem>,
}

/// The problems of the units that a program is made of.
pub fn problems(model: &Model, flow: &Flow, live: &[UnitId]) -> Vec<Problem> {
    let faults_of =
        |&unit: &UnitId| flow.units[unit].findings.faults.iter().map(move |f| (unit, f));
    let (general, special): (Vec<_>, Vec<_>) = live
        .iter()
        .flat_map(faults_of)
        .partition(|&(unit, _)| flow.units[unit].role == Role::General);
    if general.is_empty() && special.is_empty() {
        return Vec::new();
    }
    let mut passes: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for &unit in live {
        for pass in &flow.units[unit].findings.passes {
            passes.entry(pass.cell).or_default().push((unit, pass));
        }
    }
    let mut report =
        Report { model, flow, passes, blamed: FxHashSet::default(), problems: Vec::new() };

    // What is wrong whatever the arguments is wrong in every instance too.
    let own: FxHashSet<_> = general.iter().map(|(_, fault)| identity(fault)).collect();
    for (unit, fault) in general {
        report.at_the_use(unit, fault);
    }
    let mut shown = FxHashSet::default();
    for (unit, fault) in special.into_iter().filter(|(_, fault)| !own.contains(&identity(fault))) {
        match report.instance_parameter(unit, fault.culprit.source) {
            Some(cell) => report.at_the_calls(cell, fault),
            None if shown.insert(identity(fault)) => report.at_the_use(unit, fault),
            None => {}
        }
    }
    report.problems
}

/// What the faults of several units share if they are one. A warning must never stand in for an
/// error in the same place, or the program would run.
fn identity(fault: &Fault) -> (Span, bool) {
    (fault.problem.span, fault.problem.is_error())
}

impl Report<'_> {
    /// `source`, if it is a parameter of the instance that `unit` stands in.
    fn instance_parameter(&self, unit: UnitId, source: Option<CellId>) -> Option<CellId> {
        let function = self.flow.enclosing(unit).last()?;
        let is_instance = self.flow.units[function].role == Role::Instance;
        source.filter(|&cell| {
            is_instance && self.flow.parameter_position(self.model, function, cell).is_some()
        })
    }

    /// Reports a fault where it is, and points at the arguments that led to it.
    fn at_the_use(&mut self, unit: UnitId, fault: &Fault) {
        let mut problem = fault.problem.clone();
        if self.problems.len() < ERRORS_SHOWN {
            for pass in self.telling_arguments(fault.culprit) {
                let reason =
                    errors::typed_by_argument(pass.span, self.parameter(pass), &self.type_of(pass));
                problem = errors::with_reason(problem, Some(reason));
            }
        }
        if self.flow.units[unit].is_pinned && problem.is_error() {
            problem = problem.with_hint(errors::BREAKS_EARLIER_ENTRY);
        }
        self.problems.push(problem);
    }

    /// A few arguments of different types from which `culprit` comes, those that have its type first.
    fn telling_arguments(&self, culprit: Inferred) -> Vec<&Pass> {
        let passes = culprit.source.and_then(|cell| self.passes.get(&cell)).into_iter().flatten();
        // An argument that only hands the parameter back to itself explains nothing.
        let passes = passes
            .map(|&(_, pass)| pass)
            .filter(|pass| pass.value.source != Some(pass.cell) && !pass.value.ty.is_unknown());
        let offends =
            |pass: &&Pass| self.model.types.members(pass.value.ty).any(|ty| ty == culprit.ty);
        let mut types = FxHashSet::default();
        let ordered = passes.clone().filter(offends).chain(passes);
        ordered.filter(|pass| types.insert(pass.value.ty)).take(ARGUMENTS_SHOWN).collect()
    }

    /// Reports a fault at each argument that reaches `cell`, through however many generic calls.
    fn at_the_calls(&mut self, cell: CellId, fault: &Fault) {
        let mut pending = Vec::from_iter(self.blamed.insert(cell).then_some(cell));
        while let Some(cell) = pending.pop() {
            for &(unit, pass) in self.passes.get(&cell).map_or(&[][..], Vec::as_slice) {
                match self.instance_parameter(unit, pass.value.source) {
                    Some(outer) => pending.extend(self.blamed.insert(outer).then_some(outer)),
                    None => {
                        let owner = self.model.declarations.parameters[pass.parameter].owner;
                        let (callee, _) = self.model.describe_owner(owner);
                        let argument = (self.parameter(pass), self.type_of(pass));
                        let problem =
                            errors::unfit_argument(pass.span, callee, argument, &fault.problem);
                        self.problems.push(problem);
                    }
                }
            }
        }
        // The engine trusts the checker, so a fault must never go unreported.
        if !self.problems.iter().rev().any(Problem::is_error) {
            self.problems.push(fault.problem.clone());
        }
    }

    fn parameter(&self, pass: &Pass) -> &str {
        &self.model.declarations.parameters[pass.parameter].name.text
    }

    fn type_of(&self, pass: &Pass) -> String {
        Describer { model: self.model, flow: self.flow }.name(pass.value.ty)
    }
}
