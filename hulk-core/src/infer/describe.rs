//! The types that users are shown, from all that something holds in all its instances.
//!
//! A type that is shown and can be written could be written in without changing anything. So what
//! holds a `Cat` and a `Dog` is `Cat | Dog`, unless rule 1 has given it an ancestor that hides
//! nothing of them.

use rustc_hash::FxHashMap;

use super::{AllocationId, Atom, InstanceId, Kind, Place, Set, Solution};
use crate::id::{Few, distinct};
use crate::types::{ExprId, Fit, RoutineId, Shape, Type, VariableId, VariableKind};

/// How many vectors and closures may be spelt one inside another.
const DEEPEST: usize = 4;
/// How many members of a union are spelt.
const MEMBERS_SHOWN: usize = 4;

/// Finds the types to show.
pub struct Describer<'a> {
    pub solution: Solution<'a>,
    /// What is shown where nothing has decided the type.
    undecided: Type,
    instances: FxHashMap<RoutineId, Vec<InstanceId>>,
    /// The instances that each closure or object runs.
    invoked: FxHashMap<Option<AllocationId>, Vec<InstanceId>>,
    attributes: FxHashMap<VariableId, Vec<Set>>,
}

impl<'a> Describer<'a> {
    /// A describer for `solution`. In an error `undecided` is open, since a word for it would pass
    /// for a type.
    pub fn new(solution: Solution<'a>, undecided: Type) -> Self {
        let (flow, (instances, invoked, attributes)) = (solution.flow, Default::default());
        let mut this = Self { solution, undecided, instances, invoked, attributes };
        for &id in &flow.reached {
            this.instances.entry(flow.instances[id].key.routine).or_default().push(id);
            this.invoked.entry(flow.instances[id].key.receiver).or_default().push(id);
        }
        for (&place, &cell) in &flow.places {
            if let Place::Attribute(_, id) | Place::SharedAttribute(_, id) = place {
                this.attributes.entry(id).or_default().push(flow.cells[cell].value);
            }
        }
        this
    }

    /// The instances of `routine`.
    pub fn instances(&self, routine: RoutineId) -> impl Iterator<Item = InstanceId> {
        self.instances.get(&routine).into_iter().flatten().copied()
    }

    /// All that `routine` gives.
    pub fn results(&self, routine: RoutineId) -> Vec<Set> {
        self.instances(routine).map(|id| self.solution.flow.result(id)).collect()
    }

    /// All that a variable or an attribute holds.
    pub fn contents(&self, id: VariableId) -> Vec<Set> {
        let variable = &self.solution.model.variables[id];
        if let VariableKind::Attribute(_) = variable.kind {
            return self.attributes.get(&id).cloned().unwrap_or_default();
        }
        self.instances(variable.routine).map(|it| self.solution.held(it, id)).collect()
    }

    /// The atoms that uses see in `sets`, but for those that tell nothing.
    fn atoms(&self, sets: &[Set]) -> Few<Atom> {
        let all = sets.iter().flat_map(|&set| self.solution.flow.heap.sets.shown(set));
        distinct(all.filter(|atom| ![Atom::Unknown, Atom::Null].contains(atom)))
    }

    /// `ty`, or if it is open the type of each atom in `sets`.
    pub(super) fn types(&self, ty: Type, sets: &[Set]) -> Vec<Type> {
        let types = || self.atoms(sets).into_iter().map(|atom| self.solution.exact_type(atom));
        if ty.is_closed() { vec![ty] } else { distinct(types()).into_vec() }
    }

    /// The type of `expr`, or if it is open every type that reaches it.
    pub fn types_of(&self, expr: ExprId) -> Vec<Type> {
        let ty = self.solution.typing.type_of(expr);
        let routine = self.solution.model.exprs[expr].routine;
        let instances = self.instances(routine).take_while(|_| !ty.is_closed());
        self.types(ty, &Vec::from_iter(instances.map(|id| self.solution.value(id, expr))))
    }

    /// How errors speak of `atom`.
    pub(super) fn name(&self, atom: Atom) -> String {
        let ty = self.alike(&[atom], &[]);
        if atom == Atom::Null { "null".into() } else { self.solution.model.name(ty) }
    }

    /// What to show for something that has the type `ty` by rule 1, and holds `sets`.
    pub fn show(&self, ty: Type, sets: &[Set]) -> Type {
        self.union(ty, sets, &[])
    }

    /// As [`Self::show`], for a part of the vectors and closures `around`.
    fn union(&self, ty: Type, sets: &[Set], around: &[&[Atom]]) -> Type {
        let Solution { model, typing, flow } = self.solution;
        let relations = self.solution.relations();
        let mut atoms = if ty.is_primitive() { Few::new() } else { self.atoms(sets) };
        if ty.is_closed() && !(typing.has_open() && self.hides_something(ty, &atoms, 0)) {
            return ty;
        }
        // The primitives come first, then the classes in the order of their declarations.
        atoms.sort_by_key(|&atom| {
            let (ty, class) = (flow.type_of(atom), model.types.as_class(flow.type_of(atom)));
            ([Type::NUMBER, Type::STRING, Type::BOOLEAN].map(|it| it != ty), class.is_none(), class)
        });
        // Atoms of one type are spelt together, and one that conforms to another is left out.
        let covers = |wide, narrow| wide != Type::OBJECT && relations.fit(narrow, wide) == Fit::Yes;
        let mut groups: Vec<(Type, Vec<Atom>)> = Vec::new();
        for (ty, atom) in atoms.into_iter().map(|atom| (self.solution.exact_type(atom), atom)) {
            if let Some((_, group)) = groups.iter_mut().find(|(other, _)| *other == ty) {
                group.push(atom);
            } else if groups.len() <= MEMBERS_SHOWN && !groups.iter().any(|it| covers(it.0, ty)) {
                groups.retain(|&(other, _)| !covers(ty, other));
                groups.push((ty, vec![atom]));
            }
        }
        let shown = groups.iter().take(MEMBERS_SHOWN).map(|(_, atoms)| self.alike(atoms, around));
        match Vec::from_iter(shown.chain(groups.get(MEMBERS_SHOWN).map(|_| Type::OPEN)))[..] {
            [] => self.undecided,
            [only] => only,
            ref members => model.types.intern(Shape::Union(members.into())),
        }
    }

    /// Whether all of `atoms` can do something that their ancestor `ty` cannot.
    fn hides_something(&self, ty: Type, atoms: &[Atom], depth: usize) -> bool {
        let (Solution { model, flow, .. }, relations) = (self.solution, self.solution.relations());
        let (part, sets) = match model.types.shape(ty) {
            _ if depth == DEEPEST || atoms.contains(&Atom::Written(ty)) => return false,
            Shape::Vector(item) | Shape::Iterable(item) => (item, self.items(atoms)),
            Shape::Function(_, result) => (result, self.calls(atoms, |it| flow.result(it))),
            _ => {
                let has = |ty, name| relations.method(ty, name).is_some();
                let types = || atoms.iter().map(|&atom| flow.type_of(atom));
                let mut names = types().take(1).flat_map(|first| relations.method_names(first));
                return names.any(|name| !has(ty, name) && types().all(|it| has(it, name)));
            }
        };
        self.hides_something(part, &self.atoms(&sets), depth + 1)
    }

    fn items(&self, atoms: &[Atom]) -> Vec<Set> {
        atoms.iter().filter_map(|atom| Some(self.solution.flow.items(atom.allocation()?))).collect()
    }

    /// The `set` of each instance that calls of `atoms` may run.
    fn calls(&self, atoms: &[Atom], set: impl Fn(InstanceId) -> Set) -> Vec<Set> {
        let instances = |id| match self.solution.flow.kind(id) {
            Kind::Function(function) => self.instances.get(&function),
            _ => self.invoked.get(&Some(id)),
        };
        atoms
            .iter()
            .filter_map(|atom| instances(atom.allocation()?))
            .flatten()
            .copied()
            .map(set)
            .collect()
    }

    /// What shows `atoms`, which have one type, as a part of the vectors and closures `around`.
    fn alike(&self, atoms: &[Atom], around: &[&[Atom]]) -> Type {
        let Solution { model, flow, .. } = self.solution;
        let (ty, inside) = (flow.type_of(atoms[0]), [around, &[atoms]].concat());
        let part = |ty, sets: Vec<Set>| self.union(ty, &sets, &inside);
        // What holds or gives itself is spelt once.
        let is_spelt = around.len() < DEEPEST && !around.contains(&atoms);
        let Some(first) = atoms[0].allocation().filter(|_| is_spelt) else { return ty };
        model.types.intern(match model.types.shape(ty) {
            Shape::Vector(item) if item != Type::NEVER => {
                let held = flow.types_in(flow.contents(Place::ItemType(first))).next();
                Shape::Vector(part(held.unwrap_or(item), self.items(atoms)))
            }
            Shape::Iterable(item) => Shape::Iterable(part(item, self.items(atoms))),
            Shape::Function(parameters, result) => {
                let held = |at| self.calls(atoms, |id| flow.instances[id].findings.variables[at]);
                let parameters = parameters.iter().enumerate().map(|(at, &ty)| part(ty, held(at)));
                let result = part(result, self.calls(atoms, |id| flow.result(id)));
                Shape::Function(parameters.collect(), result)
            }
            _ => return ty,
        })
    }
}
