//! What a policy has found, and the questions that later stages ask of it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{Cell, CellId};
use super::contexts::Realm;
use super::dispatch::Dispatch;
use super::heap::{AllocationId, Heap, Kind, Place};
use super::instances::Instance;
use super::sets::{Atom, Set};
use super::{Decision, DispatchId, InstanceId, Policy, Target};
use crate::check::Typing;
use crate::id::Table;
use crate::resolve::Model;
use crate::resolve::tree::{BodyId, ExprId, VariableId, VariableKind};
use crate::types::declarations::Signature;
use crate::types::{Fit, Shape, Type};

/// How many vectors, one inside another, have their types worked out. A vector may hold itself.
const DEEPEST_VECTOR: usize = 32;

/// All that one policy has found.
#[derive(Default)]
pub struct Flow {
    pub(super) policy: Policy,
    pub(super) heap: Heap,
    /// The type that rule 1 gives each allocation, with its open parts left open.
    pub(super) types: Table<AllocationId, Type>,
    pub(super) cells: Table<CellId, Cell>,
    pub(super) places: FxHashMap<Place, CellId>,
    pub(super) instances: Table<InstanceId, Instance>,
    pub(super) dispatches: Table<DispatchId, Dispatch>,
    /// The entry, then the code that nothing calls.
    pub(super) roots: Vec<InstanceId>,
    /// The instances that the roots lead to. The rest were made for sets that have since grown.
    pub(super) reached: Vec<InstanceId>,
    /// The trials that succeeded.
    pub(super) passed: FxHashSet<(AllocationId, Type)>,
    pub(super) is_clean: bool,
    /// Whether a more exact policy might change what the program prints.
    pub(super) may_differ: bool,
}

impl Flow {
    pub(super) fn new(heap: Heap, policy: Policy) -> Self {
        Self { heap, policy, ..Self::default() }
    }

    /// Gives the new allocations their types.
    pub(super) fn type_allocations(&mut self, model: &Model, typing: &Typing) {
        let Model { code, declarations, types } = model;
        let function = |signature: &Signature, result| {
            let fixed = |&id: &_| declarations.parameters[id].fixed().unwrap_or(Type::OPEN);
            types.intern(Shape::Function(signature.parameters.iter().map(fixed).collect(), result))
        };
        for id in self.heap.allocations.ids_from(self.types.next_id()) {
            self.types.push(match self.heap.allocations[id].kind {
                Kind::Object(class) => types.class(class),
                Kind::Plain => Type::OBJECT,
                Kind::Vector(item) => types.vector(item),
                Kind::Cursor(of) => {
                    types.iterable(types.as_vector(self.types[of]).unwrap_or_default())
                }
                Kind::Closure(body, _) => {
                    function(&code.bodies[body].signature, typing.result(model, body))
                }
                Kind::Function(id) => function(
                    &declarations.functions[id].signature,
                    typing.function_result(model, id),
                ),
            });
        }
    }

    /// The type of `atom`, with its open parts left open.
    pub(super) fn type_of(&self, atom: Atom) -> Type {
        match atom {
            Atom::Unknown => Type::INVALID,
            Atom::Null => Type::NEVER,
            Atom::Written(ty) => ty,
            Atom::Visible(id) | Atom::Hidden(id) => self.types[id],
        }
    }

    /// What `place` holds.
    pub(super) fn contents(&self, place: Place) -> Set {
        let known = self.places.get(&place).map(|&cell| self.cells[cell].value);
        known.or_else(|| self.heap.contents.get(&place).copied()).unwrap_or_default()
    }

    /// The items of `vector`.
    pub(super) fn items(&self, vector: AllocationId) -> Set {
        match self.heap.allocations[vector].kind {
            Kind::Vector(item) => {
                Set::of_primitive(item).unwrap_or_else(|| self.contents(Place::Items(vector)))
            }
            Kind::Cursor(vector) => self.items(vector),
            _ => Set::EMPTY,
        }
    }

    /// Where `instance` finds the variable `id`, unless it is one of its own that never changes.
    pub(super) fn place_of(
        &self,
        model: &Model,
        instance: InstanceId,
        id: VariableId,
    ) -> Option<Place> {
        let Instance { body, context, receiver, .. } = self.instances[instance];
        let variable = &model.code.variables[id];
        if let VariableKind::Global(_) = variable.kind {
            return Some(Place::Global(id));
        }
        if variable.body == body {
            let place = match variable.is_captured {
                true => Place::Captured(id, context, receiver),
                false => Place::Local(instance, id),
            };
            return variable.is_assigned.then_some(place);
        }
        let mut closure = self.heap.allocations[receiver?];
        while let Kind::Closure(lambda, outer) = closure.kind {
            if model.code.bodies[lambda].parent == Some(variable.body) {
                return Some(Place::Captured(id, closure.context, outer));
            }
            closure = self.heap.allocations[outer?];
        }
        None
    }

    /// The instances that a dispatch runs.
    pub(super) fn callees(&self, dispatch: DispatchId) -> impl Iterator<Item = InstanceId> {
        self.dispatches[dispatch].targets.iter().filter_map(|&(_, target)| match target {
            Target::Method(id) | Target::Function(id) => Some(id),
            _ => None,
        })
    }

    /// All that `roots` and `dispatches` lead to, the nearest first.
    pub(super) fn reach(&self, roots: &[InstanceId], dispatches: &[DispatchId]) -> Vec<InstanceId> {
        let (mut seen, mut sent) = (FxHashSet::default(), FxHashSet::default());
        let first = roots.iter().copied().chain(dispatches.iter().flat_map(|&id| self.callees(id)));
        let mut reached: Vec<_> = first.filter(|&id| seen.insert(id)).collect();
        let mut visited = 0;
        while let Some(&id) = reached.get(visited) {
            visited += 1;
            for &(_, decision) in &self.instances[id].findings.decisions {
                match decision {
                    Decision::Calls(callee) if seen.insert(callee) => reached.push(callee),
                    Decision::Sends(_, id) | Decision::Probes(id) if sent.insert(id) => {
                        reached.extend(self.callees(id).filter(|&callee| seen.insert(callee)));
                    }
                    _ => {}
                }
            }
        }
        reached
    }

    pub(super) fn has_faults(&self, instances: &[InstanceId]) -> bool {
        instances.iter().any(|&id| !self.instances[id].findings.faults.is_empty())
    }

    /// The bodies that have a fault.
    pub fn faulty_bodies(&self) -> FxHashSet<BodyId> {
        let faulty = self.reached.iter().filter(|&&id| self.has_faults(&[id]));
        faulty.map(|&id| self.instances[id].body).collect()
    }

    /// The heap, as it is once the entry has run.
    pub fn heap_after(&self) -> Heap {
        let mut heap = self.heap.clone();
        let lasts = |place: &Place| !matches!(place, Place::Local(..) | Place::Argument(..));
        let lasting = self.places.iter().filter(|(place, _)| lasts(place));
        heap.contents.extend(lasting.map(|(&place, &cell)| (place, self.cells[cell].value)));
        heap
    }
}

/// A program with its types.
#[derive(Clone, Copy)]
pub struct Solution<'a> {
    pub model: &'a Model,
    pub typing: &'a Typing,
    pub flow: &'a Flow,
}

impl<'a> Solution<'a> {
    /// The instances that may run, the entry first, and each after one that calls it.
    pub fn live(self) -> impl Iterator<Item = InstanceId> {
        let reached = self.flow.reached.iter().copied();
        reached.filter(move |&id| self.flow.instances[id].context.realm == Realm::Live)
    }

    /// The code of `instance`.
    pub fn body(self, instance: InstanceId) -> BodyId {
        self.flow.instances[instance].body
    }

    /// What the expressions of `instance` come to. One that is never reached has no decision.
    pub fn decisions(self, instance: InstanceId) -> &'a [(ExprId, Decision)] {
        &self.flow.instances[instance].findings.decisions
    }

    /// What each receiver of a call runs.
    pub fn targets(self, dispatch: DispatchId) -> &'a [(AllocationId, Target)] {
        &self.flow.dispatches[dispatch].targets
    }

    /// Every allocation, in order.
    pub fn allocations(self) -> impl Iterator<Item = AllocationId> {
        self.flow.heap.allocations.ids()
    }

    /// What an allocation makes.
    pub fn kind(self, id: AllocationId) -> Kind {
        self.flow.heap.allocations[id].kind
    }

    /// Each allocation of `tested`, and whether it passes an `is` of `ty`.
    pub fn answers(self, tested: Set, ty: Type) -> impl Iterator<Item = (AllocationId, bool)> {
        self.flow.heap.sets.allocations(tested).map(move |id| {
            let fit = self.typing.relations(self.model).fit(self.flow.types[id], ty);
            (id, fit == Fit::Yes || self.flow.passed.contains(&(id, ty)))
        })
    }

    /// The set of `expr` in `instance`.
    pub(super) fn value(self, instance: InstanceId, expr: ExprId) -> Set {
        let values = &self.flow.instances[instance].findings.values;
        values.get(self.model.code.exprs[expr].position as usize).copied().unwrap_or_default()
    }

    /// The type of an allocation. An open vector has the one that it was held to, or else the
    /// lowest common ancestor of its items.
    pub fn exact_type(self, id: AllocationId) -> Type {
        self.type_within(id, 0, &mut FxHashMap::default())
    }

    /// Whether invariance lets `id` be a `ty`: it is no vector type, or no narrower one fits.
    pub(super) fn may_be_exactly(self, id: AllocationId, ty: Type) -> bool {
        let types = &self.model.types;
        let Some((own, wanted)) = types.as_vector(self.exact_type(id)).zip(types.as_vector(ty))
        else {
            return true;
        };
        let is_vague = types.as_class(own).is_none()
            && self.typing.relations(self.model).fit(own, wanted) == Fit::Maybe;
        own == wanted || own == Type::NEVER || is_vague
    }

    fn type_within(
        self,
        id: AllocationId,
        depth: usize,
        known: &mut FxHashMap<AllocationId, Type>,
    ) -> Type {
        let (flow, sets) = (self.flow, &self.flow.heap.sets);
        if flow.heap.allocations[id].kind != Kind::Vector(Type::OPEN) || depth == DEEPEST_VECTOR {
            return flow.types[id];
        }
        if let Some(&ty) = known.get(&id) {
            return ty;
        }
        known.insert(id, flow.types[id]);
        let held = flow.contents(Place::ItemType(id));
        let items = sets.shown(if held == Set::EMPTY { flow.items(id) } else { held });
        let types: Vec<_> = items
            .map(|atom| match atom {
                Atom::Visible(item) => self.type_within(item, depth + 1, known),
                _ => flow.type_of(atom),
            })
            .collect();
        let ty = self.model.types.vector(self.typing.relations(self.model).join(&types));
        known.insert(id, ty);
        ty
    }
}
