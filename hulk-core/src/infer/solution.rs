//! What a policy has found, and the questions that later stages ask of it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    AllocationId, Atom, Cell, CellId, Decision, Dispatch, DispatchId, Heap, Instance, InstanceId,
    Key, Kind, Place, Policy, Realm, Set, Target,
};
use crate::check::Typing;
use crate::id::{Few, Table, distinct};
use crate::resolve::Model;
use crate::types::{
    ExprId, Fit, Relations, Role, RoutineId, Shape, Type, VariableId, VariableKind,
};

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
    pub instances: Table<InstanceId, Instance>,
    pub dispatches: Table<DispatchId, Dispatch>,
    /// The entry, then the code that nothing calls.
    pub(super) roots: Vec<InstanceId>,
    /// The instances that the roots lead to, each after one that calls it. The rest were made for
    /// sets that have since grown.
    pub reached: Vec<InstanceId>,
    /// The trials that succeeded.
    pub(super) passed: FxHashSet<(AllocationId, Type)>,
    pub(super) is_clean: bool,
    /// Whether a more exact policy might change what the program prints.
    pub(super) may_differ: bool,
}

impl Flow {
    /// Gives the new allocations their types.
    pub(super) fn type_allocations(&mut self, model: &Model, typing: &Typing) {
        let types = &model.types;
        for id in self.heap.allocations.ids_from(self.types.next_id()) {
            self.types.push(match self.kind(id) {
                Kind::Object(class) => model.classes[class].ty,
                Kind::Plain => Type::OBJECT,
                Kind::Vector(item) => types.vector(item),
                Kind::Cursor(of) => {
                    types.iterable(types.as_vector(self.types[of]).unwrap_or_default())
                }
                Kind::Closure(id, _) | Kind::Function(id) => {
                    let parameters = model.routines[id].parameters.iter();
                    let parameters = parameters.map(|&it| model.fixed(it).unwrap_or(Type::OPEN));
                    types.intern(Shape::Function(parameters.collect(), typing.result(model, id)))
                }
            });
        }
    }

    /// Every allocation, in order.
    pub fn allocations(&self) -> impl Iterator<Item = AllocationId> + use<> {
        self.types.ids()
    }

    /// What an allocation makes.
    pub fn kind(&self, id: AllocationId) -> Kind {
        self.heap.allocations[id].kind
    }

    /// Whether `instance` is part of the run.
    pub fn is_live(&self, instance: InstanceId) -> bool {
        self.instances[instance].key.context.realm == Realm::Live
    }

    /// What the expressions of `instance` come to. One that is never reached has no decision.
    pub fn decisions(&self, instance: InstanceId) -> &[(ExprId, Decision)] {
        &self.instances[instance].findings.decisions
    }

    /// What `instance` gives.
    pub fn result(&self, instance: InstanceId) -> Set {
        self.cells[self.instances[instance].result].value
    }

    /// Whose code may change `place`.
    pub(super) fn realm_of(&self, place: Place) -> Realm {
        match place {
            Place::Attribute(id, _)
            | Place::Iterator(id)
            | Place::Items(id)
            | Place::ItemType(id) => self.heap.allocations[id].context.realm,
            Place::SharedAttribute(realm, _) => realm,
            Place::Captured(_, context, _) => context.realm,
            Place::Global(_) => Realm::Live,
            Place::Local(id, _) | Place::Argument(id, _) => self.instances[id].key.context.realm,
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

    /// The type of each atom that uses see in `set`.
    pub(super) fn types_in(&self, set: Set) -> impl Iterator<Item = Type> {
        self.heap.sets.shown(set).map(|atom| self.type_of(atom))
    }

    /// What `place` holds.
    pub(super) fn contents(&self, place: Place) -> Set {
        let known = self.places.get(&place).map(|&cell| self.cells[cell].value);
        known.or_else(|| self.heap.contents.get(&place).copied()).unwrap_or_default()
    }

    /// The items of `vector`.
    pub(super) fn items(&self, vector: AllocationId) -> Set {
        match self.kind(vector) {
            Kind::Vector(item) if let Some(primitive) = Set::of_primitive(item) => primitive,
            Kind::Vector(_) => self.contents(Place::Items(vector)),
            Kind::Cursor(vector) => self.items(vector),
            _ => Set::EMPTY,
        }
    }

    /// Where `user` finds the variable `id`, unless it is one of its own that never changes.
    pub(super) fn place(&self, model: &Model, user: InstanceId, id: VariableId) -> Option<Place> {
        let Key { routine, context, receiver, .. } = self.instances[user].key;
        let variable = &model.variables[id];
        if variable.kind == VariableKind::Global {
            return Some(Place::Global(id));
        }
        if variable.routine == routine {
            let captured = variable.is_captured.then_some(Place::Captured(id, context, receiver));
            return variable.is_assigned.then_some(captured.unwrap_or(Place::Local(user, id)));
        }
        let mut closure = self.heap.allocations[receiver?];
        while let Kind::Closure(lambda, outer) = closure.kind {
            if model.routines[lambda].role == Role::Lambda(variable.routine) {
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
            for &(_, decision) in self.decisions(id) {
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

    /// The routines that have a fault, in order.
    pub fn faulty_routines(&self) -> Few<RoutineId> {
        let faulty = self.reached.iter().filter(|&&id| self.has_faults(&[id]));
        distinct(faulty.map(|&id| self.instances[id].key.routine))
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
    /// Answers questions about its types.
    pub fn relations(self) -> Relations<'a> {
        self.typing.relations(self.model)
    }

    /// Each allocation of `tested`, and whether it passes an `is` of `ty`.
    pub fn answers(self, tested: Set, ty: Type) -> impl Iterator<Item = (AllocationId, bool)> {
        self.flow.heap.sets.allocations(tested).map(move |id| {
            let fit = self.relations().fit(self.flow.types[id], ty);
            (id, fit == Fit::Yes || self.flow.passed.contains(&(id, ty)))
        })
    }

    /// The set of `expr` in `instance`.
    pub(super) fn value(self, instance: InstanceId, expr: ExprId) -> Set {
        let values = &self.flow.instances[instance].findings.values;
        values.get(self.model.exprs[expr].position as usize).copied().unwrap_or_default()
    }

    /// The set of a variable in `instance`.
    pub fn held(self, instance: InstanceId, variable: VariableId) -> Set {
        self.flow.instances[instance].findings.variables[self.model.variables[variable].position]
    }

    /// The type of `atom`, as nearly as one tells it. An open vector has the one that it was held
    /// to, or else the lowest common ancestor of its items.
    pub fn exact_type(self, atom: Atom) -> Type {
        self.type_within(atom, 0, &mut FxHashMap::default())
    }

    /// Whether invariance lets `id` be a `ty`: it is no vector type, or no narrower one fits.
    pub(super) fn may_be_exactly(self, id: AllocationId, ty: Type) -> bool {
        let (types, relations) = (&self.model.types, self.relations());
        let items = types.as_vector(self.exact_type(Atom::Visible(id))).zip(types.as_vector(ty));
        items.is_none_or(|(own, wanted)| {
            let is_vague =
                types.as_class(own).is_none() && relations.fit(own, wanted) == Fit::Maybe;
            own == wanted || own == Type::NEVER || is_vague
        })
    }

    fn type_within(self, atom: Atom, depth: usize, known: &mut FxHashMap<Atom, Type>) -> Type {
        let (flow, rough) = (self.flow, self.flow.type_of(atom));
        let is_open = |&id: &_| flow.kind(id) == Kind::Vector(Type::OPEN) && depth < DEEPEST_VECTOR;
        let Some(id) = atom.allocation().filter(is_open) else { return rough };
        if let Some(&ty) = known.get(&atom) {
            return ty;
        }
        known.insert(atom, rough);
        let held = flow.contents(Place::ItemType(id));
        let items = flow.heap.sets.shown(if held == Set::EMPTY { flow.items(id) } else { held });
        let types: Vec<_> = items.map(|item| self.type_within(item, depth + 1, known)).collect();
        let ty = self.model.types.vector(self.relations().join(&types));
        known.insert(atom, ty);
        ty
    }
}
