//! Walks one instance: finds the set of each expression, and checks it against its use.
//!
//! A primitive type says all there is to know, so only the other expressions are followed. A call
//! waits until each of its arguments has a value.

mod calls;
mod conversions;
mod expressions;
mod vectors;

use rustc_hash::FxHashSet;

use super::{
    AllocationId, Atom, Context, Decision, DispatchId, Findings, InstanceId, Key, Kind, Place, Set,
    Sets, Solver, Source,
};
use crate::check::{Fault, Misuse, Typing};
use crate::id::Few;
use crate::resolve::Model;
use crate::types::{ExprId, Role, Type, VariableId};

/// What a walk costs beside its expressions, in steps.
const OVERHEAD: usize = 16;

struct Walker<'s, 'a> {
    solver: &'s mut Solver<'a>,
    model: &'a Model,
    typing: &'a Typing,
    id: InstanceId,
    /// Its `self`, or the objects that it initialises.
    receivers: Set,
    findings: Findings,
    probing: Probing,
}

/// The state of trying a value against a protocol.
#[derive(Default)]
struct Probing {
    /// The calls made for that; `None` while nothing is tried.
    probes: Option<Vec<DispatchId>>,
    /// The pairs that are being tried. Taking them to hold ends a recursive protocol.
    assumed: FxHashSet<(AllocationId, Type)>,
}

impl Solver<'_> {
    /// Walks `id` with the sets that are known now.
    pub(super) fn walk(&mut self, id: InstanceId) {
        let (model, typing, instance) = (self.model, self.typing, &mut self.flow.instances[id]);
        let routine = &model.routines[instance.key.routine];
        instance.walks += 1;
        self.memo.latest = Some(instance.key.routine);
        self.steps += routine.size + OVERHEAD;
        let values = Few::from_elem(Set::EMPTY, routine.size);
        let variables = Few::from_elem(Set::EMPTY, routine.variable_count);
        let findings = Findings { values, variables, ..Findings::default() };
        let (receivers, probing) = Default::default();
        let mut walker = Walker { solver: self, model, typing, id, receivers, findings, probing };
        let result = walker.routine();
        self.flow.instances[id].findings = walker.findings;
        self.grow(self.flow.instances[id].result, result);
    }
}

impl Walker<'_, '_> {
    fn routine(&mut self) -> Set {
        let (id, routine) = (self.key().routine, &self.model.routines[self.key().routine]);
        if let Some(variable) = routine.receiver {
            self.receivers = match self.key().receiver {
                Some(receiver) => self.sets().one(Atom::Visible(receiver)),
                None => self.solver.receivers(self.id),
            };
            self.bind(variable, self.receivers);
        }
        for (position, &variable) in routine.parameters.iter().enumerate() {
            let argument = match self.key().arguments[position] {
                Set::EMPTY => self.read(Place::Argument(self.id, Some(position))),
                argument => argument,
            };
            self.bind(variable, argument);
        }
        let Some(root) = routine.root() else { return Set::EMPTY };
        if let Role::Constructor(class) = routine.role {
            let objects = self.allocations(self.receivers);
            let own = objects.filter(|&it| self.solver.flow.kind(it) == Kind::Object(class));
            self.findings.decisions.extend(own.map(|object| (root, Decision::Makes(object))));
        }
        let result = self.evaluate(root);
        Set::of_primitive(self.typing.result(self.model, id)).unwrap_or(result)
    }

    fn key(&self) -> &Key {
        &self.solver.flow.instances[self.id].key
    }

    fn sets(&mut self) -> &mut Sets {
        &mut self.solver.flow.heap.sets
    }

    fn allocations(&self, set: Set) -> impl Iterator<Item = AllocationId> + use<> {
        self.solver.flow.heap.sets.allocations(set)
    }

    /// An atom that uses see in `value`, whose members are known, and whose type `lacks` something.
    fn lacking(&self, value: Set, lacks: impl Fn(Type) -> bool) -> Option<Atom> {
        let mut shown = self.solver.flow.heap.sets.shown(value);
        shown.find(|&atom| !self.solver.is_opaque(atom) && lacks(self.solver.flow.type_of(atom)))
    }

    /// The set of an expression that has been walked, before its use converts it.
    fn noted(&self, expr: ExprId) -> Set {
        self.findings.values[self.model.exprs[expr].position as usize]
    }

    fn decide(&mut self, expr: ExprId, decision: Decision) {
        self.findings.decisions.push((expr, decision));
    }

    /// Reports that `atom`, which `operand` may be, fails its use.
    fn refuse(&mut self, operand: ExprId, atom: Atom, misuse: Misuse) {
        self.findings.faults.push((Fault { operand, misuse }, atom));
    }

    fn read(&mut self, place: Place) -> Set {
        let cell = self.solver.cell(place);
        let value = self.solver.read(cell, self.id);
        if self.is_unknown(value) { Set::UNKNOWN } else { value }
    }

    /// Whether `value` may be an argument that never comes. What holds one is then not checked
    /// either: only a call would tell what it holds.
    fn is_unknown(&self, value: Set) -> bool {
        let flow = &self.solver.flow;
        !flow.is_live(self.id) && flow.heap.sets.contains(value, Atom::Unknown)
    }

    /// Makes `place` hold `value`, unless this code is apart from it.
    fn write(&mut self, place: Place, value: Set, source: Source) {
        self.solver.steps += 1;
        if self.solver.flow.realm_of(place) == self.caller_context().realm {
            let cell = self.solver.cell(place);
            self.solver.grow(cell, value);
            self.findings.writes.push((cell, source));
        }
    }

    /// Gives one of the instance's own variables its first value.
    fn bind(&mut self, id: VariableId, mut value: Set) {
        let variable = &self.model.variables[id];
        if let Some(primitive) = Set::of_primitive(self.typing.variable(id)) {
            value = primitive;
        } else if let Some(place) = self.solver.flow.place(self.model, self.id, id) {
            self.write(place, value, Source::Variable(id));
            value = self.read(place);
        } else if variable.is_captured {
            let &Key { context, receiver, .. } = self.key();
            self.write(Place::Captured(id, context, receiver), value, Source::Variable(id));
        }
        self.findings.variables[variable.position] = value;
    }

    fn variable(&mut self, id: VariableId) -> Set {
        Set::of_primitive(self.typing.variable(id)).unwrap_or_else(|| {
            match self.solver.flow.place(self.model, self.id, id) {
                Some(place) => self.read(place),
                None => self.findings.variables[self.model.variables[id].position],
            }
        })
    }

    /// The set of what `site` makes.
    fn make(&mut self, site: ExprId, kind: Kind) -> (AllocationId, Set) {
        self.make_in(self.key().context, site, kind)
    }

    fn make_in(&mut self, context: Context, site: ExprId, kind: Kind) -> (AllocationId, Set) {
        let allocation = self.solver.allocate(kind, site, context);
        self.decide(site, Decision::Makes(allocation));
        (allocation, self.sets().one(Atom::Visible(allocation)))
    }
}
