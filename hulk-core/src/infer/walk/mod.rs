//! Walks one instance: finds the set of each expression, and checks it against its use.
//!
//! A primitive type says all there is to know, so only the other expressions are followed. A call
//! waits until each of its arguments has a value.

mod calls;
mod conversions;
mod expressions;
mod vectors;

use rustc_hash::FxHashSet;

use super::cells::CellId;
use super::contexts::{Context, Realm};
use super::heap::{AllocationId, Kind, Place};
use super::instances::{Findings, Source};
use super::sets::{Atom, Set, Sets};
use super::{Decision, DispatchId, InstanceId, Solver};
use crate::check::{Fault, Misuse, Typing};
use crate::resolve::Model;
use crate::resolve::tree::{ExprId, VariableId};
use crate::types::Type;
use crate::types::declarations::Owner;

/// What a walk costs beside its expressions, in steps.
const OVERHEAD: usize = 16;

struct Walker<'s, 'a> {
    solver: &'s mut Solver<'a>,
    model: &'a Model,
    typing: &'a Typing,
    id: InstanceId,
    context: Context,
    /// Its `self`, or the objects that it initialises.
    receivers: Set,
    findings: Findings,
    /// While a value is tried against a protocol: the calls made for that.
    probes: Option<Vec<DispatchId>>,
    /// The pairs that are being tried. Taking them to hold ends a recursive protocol.
    assumed: FxHashSet<(AllocationId, Type)>,
}

impl Solver<'_> {
    /// Walks `id` with the sets that are known now.
    pub(super) fn walk(&mut self, id: InstanceId) {
        let instance = &mut self.flow.instances[id];
        instance.walks += 1;
        let (context, body) = (instance.context, &self.model.code.bodies[instance.body]);
        self.latest = instance.body;
        self.steps += body.size + OVERHEAD;
        let findings = Findings {
            values: vec![Set::EMPTY; body.size],
            variables: vec![Set::EMPTY; body.variable_count],
            ..Findings::default()
        };
        let (model, typing, (receivers, probes, assumed)) =
            (self.model, self.typing, Default::default());
        let mut walker = Walker {
            solver: self,
            model,
            typing,
            id,
            context,
            receivers,
            findings,
            probes,
            assumed,
        };
        let result = walker.body();
        self.flow.instances[id].findings = walker.findings;
        self.grow(self.flow.instances[id].result, result);
    }
}

impl Walker<'_, '_> {
    fn body(&mut self) -> Set {
        let instance = &self.solver.flow.instances[self.id];
        let (id, body) = (instance.body, &self.model.code.bodies[instance.body]);
        self.receivers = match (instance.receiver, body.owner) {
            (_, Owner::Entry | Owner::Function(_) | Owner::Lambda) => Set::EMPTY,
            (Some(receiver), _) => self.sets().one(Atom::Visible(receiver)),
            (None, _) => self.read(Place::Argument(self.id, None)),
        };
        body.receiver.inspect(|&variable| self.bind(variable, self.receivers));
        for (position, &variable) in body.parameters.iter().enumerate() {
            let argument = match self.solver.flow.instances[self.id].arguments[position] {
                Set::EMPTY => self.read(Place::Argument(self.id, Some(position))),
                argument => argument,
            };
            self.bind(variable, argument);
        }
        let Some(root) = body.root else { return Set::EMPTY };
        if let Owner::Class(class) = body.owner {
            self.constructor(class, id, root);
        }
        let result = self.evaluate(root);
        Set::of_primitive(self.typing.result(self.model, id)).unwrap_or(result)
    }

    fn sets(&mut self) -> &mut Sets {
        &mut self.solver.flow.heap.sets
    }

    fn kind(&self, allocation: AllocationId) -> Kind {
        self.solver.flow.heap.allocations[allocation].kind
    }

    /// The set of an expression that has been walked, before its use converts it.
    fn noted(&self, expr: ExprId) -> Set {
        self.findings.values[self.model.code.exprs[expr].position as usize]
    }

    fn decide(&mut self, expr: ExprId, decision: Decision) {
        self.findings.decisions.push((expr, decision));
    }

    /// Reports that `atom`, which `operand` may be, fails its use.
    fn refuse(&mut self, operand: ExprId, atom: Atom, misuse: Misuse) {
        self.findings.faults.push((Fault { operand, misuse }, atom));
    }

    /// As [`Self::refuse`], for a use that rule 1 has already checked unless `operand` is open.
    fn refuse_if_open(&mut self, operand: ExprId, atom: Atom, misuse: Misuse) {
        if !self.typing.type_of(operand).is_closed() {
            self.refuse(operand, atom, misuse);
        }
    }

    fn read(&mut self, place: Place) -> Set {
        let cell = self.solver.cell(place);
        let value = self.read_cell(cell);
        if self.is_unknown(value) { Set::UNKNOWN } else { value }
    }

    /// Whether `value` may be an argument that never comes. What holds one is then not checked
    /// either: only a call would tell what it holds.
    fn is_unknown(&self, value: Set) -> bool {
        self.context.realm == Realm::Apart
            && self.solver.flow.heap.sets.contains(value, Atom::Unknown)
    }

    fn read_cell(&mut self, cell: CellId) -> Set {
        self.solver.read(cell, self.id)
    }

    /// Makes `place` hold `value`, unless this code is apart from it.
    fn write(&mut self, place: Place, value: Set, source: Source) {
        self.solver.steps += 1;
        if self.solver.realm_of(place) == self.caller_context().realm {
            let cell = self.solver.cell(place);
            self.solver.grow(cell, value);
            self.findings.writes.push((cell, source));
        }
    }

    /// Gives one of the instance's own variables its first value.
    fn bind(&mut self, id: VariableId, mut value: Set) {
        let variable = &self.model.code.variables[id];
        if let Some(primitive) = Set::of_primitive(self.typing.variable(id)) {
            value = primitive;
        } else if let Some(place) = self.solver.flow.place_of(self.model, self.id, id) {
            self.write(place, value, Source::Variable(id));
            value = self.read(place);
        } else if variable.is_captured {
            let receiver = self.solver.flow.instances[self.id].receiver;
            self.write(Place::Captured(id, self.context, receiver), value, Source::Variable(id));
        }
        self.findings.variables[variable.position] = value;
    }

    fn variable(&mut self, id: VariableId) -> Set {
        Set::of_primitive(self.typing.variable(id)).unwrap_or_else(|| {
            match self.solver.flow.place_of(self.model, self.id, id) {
                Some(place) => self.read(place),
                None => self.findings.variables[self.model.code.variables[id].position],
            }
        })
    }

    /// The set of what `site` makes.
    fn make(&mut self, site: ExprId, kind: Kind) -> (AllocationId, Set) {
        let allocation = self.solver.allocate(kind, site, self.context);
        self.decide(site, Decision::Makes(allocation));
        (allocation, self.sets().one(Atom::Visible(allocation)))
    }
}
