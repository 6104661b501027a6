//! What everything holds, over all the instances that it is in.
//!
//! A type that is shown and can be written could be written in without changing anything. So what
//! holds a `Cat` and a `Dog` is `Cat | Dog`, unless rule 1 has given it an ancestor that hides
//! nothing of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::heap::{AllocationId, Kind, Place};
use super::sets::{Atom, Set};
use super::shown::Shown;
use super::{Decision, InstanceId, Solution};
use crate::id::Id;
use crate::resolve::Slot;
use crate::resolve::tree::{BodyId, ExprId, VariableId};
use crate::types::declarations::{AttributeId, Owner};
use crate::types::{Fit, Shape, Type};

/// How many vectors and closures may be spelt one inside another. One may hold or give itself.
const DEEPEST: usize = 4;
/// How many members of a union are spelt.
const MEMBERS_SHOWN: usize = 4;

/// Names types, with what inference knows of them.
pub struct Describer<'a> {
    pub solution: Solution<'a>,
    /// The open slots where writing in the one type that they hold is not known to be harmless.
    pub doubtful: FxHashSet<Slot>,
    instances: FxHashMap<BodyId, Vec<InstanceId>>,
    /// The instances that calls of each closure run.
    invoked: FxHashMap<AllocationId, Vec<InstanceId>>,
    attributes: FxHashMap<AttributeId, Vec<Set>>,
    /// The variables of each slot. An override or an heir shares a parameter with its original.
    variables: FxHashMap<Slot, Vec<VariableId>>,
}

impl<'a> Describer<'a> {
    /// A describer for `solution`.
    pub fn new(solution: Solution<'a>) -> Self {
        let Solution { model, flow, .. } = solution;
        let (doubtful, instances, invoked, attributes, variables) = Default::default();
        let mut this = Self { solution, doubtful, instances, invoked, attributes, variables };
        for &id in &flow.reached {
            this.instances.entry(solution.body(id)).or_default().push(id);
            if let Some(receiver) = flow.instances[id].receiver {
                this.invoked.entry(receiver).or_default().push(id);
            }
        }
        for (&place, &cell) in &flow.places {
            if let Place::Attribute(_, id) | Place::SharedAttribute(_, id) = place {
                this.attributes.entry(id).or_default().push(flow.cells[cell].value);
            }
        }
        for id in model.code.variables.ids() {
            this.variables.entry(model.slot_of(id)).or_default().push(id);
        }
        this
    }

    pub(super) fn instances(&self, body: BodyId) -> &[InstanceId] {
        self.instances.get(&body).map_or(&[], Vec::as_slice)
    }

    pub(super) fn result_of(&self, instance: InstanceId) -> Set {
        self.solution.flow.cells[self.solution.flow.instances[instance].result].value
    }

    fn results(&self, body: BodyId) -> impl Iterator<Item = Set> {
        self.instances(body).iter().map(|&id| self.result_of(id))
    }

    pub(super) fn held_by(&self, instance: InstanceId, id: VariableId) -> Set {
        let position = self.solution.model.code.variables[id].position;
        self.solution.flow.instances[instance].findings.variables[position]
    }

    /// The type that rule 1 gives `slot`, and all that it holds.
    fn contents(&self, slot: Slot) -> (Type, Vec<Set>) {
        let Solution { model, typing, .. } = self.solution;
        match slot {
            Slot::Parameter(_) | Slot::Variable(_) => {
                let variables = self.variables.get(&slot).map_or(&[][..], Vec::as_slice);
                let ty = variables.first().map_or(Type::NEVER, |&id| typing.variable(id));
                let held = variables.iter().flat_map(|&id| {
                    let instances = self.instances(model.code.variables[id].body).iter();
                    instances.map(move |&instance| self.held_by(instance, id))
                });
                (ty, held.collect())
            }
            Slot::Attribute(id) => {
                (typing.attribute(model, id), self.attributes.get(&id).cloned().unwrap_or_default())
            }
            Slot::Result(body) => {
                let Owner::Method(id) = model.code.bodies[body].owner else {
                    return (typing.result(model, body), self.results(body).collect());
                };
                let ty = typing.relations(model).declared(id).result;
                let family =
                    model.declarations.family(id).into_iter().filter(|_| !ty.is_primitive());
                let bodies =
                    family.filter_map(|id| model.declarations.methods[id].implementation.body());
                (ty, bodies.flat_map(|body| self.results(body)).collect())
            }
        }
    }

    /// The type of `slots`, which are one in the text.
    pub fn slots(&self, slots: &[Slot]) -> Shown {
        let (types, sets): (Vec<_>, Vec<_>) = slots.iter().map(|&slot| self.contents(slot)).unzip();
        let ty = if types.iter().all(|&ty| ty == types[0]) { types[0] } else { Type::OPEN };
        let is_doubtful =
            ty == Type::OPEN && (slots.len() > 1 || self.doubtful.contains(&slots[0]));
        match (self.show(ty, &sets.concat()), slots[0]) {
            // While nothing reaches a parameter, its bound is all that is known of it.
            (Shown::Undecided, Slot::Parameter(id)) => self.solution.model.declarations.parameters
                [id]
                .bound()
                .map_or(Shown::Undecided, Shown::Type),
            (shown, _) if is_doubtful && shown.as_type(self.solution.model).is_some() => {
                Shown::Union(vec![shown, Shown::More])
            }
            (shown, _) => shown,
        }
    }

    /// Each open slot that holds one type that could be written, with that type.
    pub fn open_slots(&self) -> Vec<(Slot, Type)> {
        let model = self.solution.model;
        let variables = model.code.variables.ids().map(|id| model.slot_of(id));
        let attributes = model.declarations.attributes.ids().map(Slot::Attribute);
        let bodies = model
            .code
            .bodies
            .iter()
            .filter(|(_, it)| matches!(it.owner, Owner::Function(_) | Owner::Method(_)));
        let (mut seen, all) = (
            FxHashSet::default(),
            variables.chain(attributes).chain(bodies.map(|(id, _)| Slot::Result(id))),
        );
        let open = all.filter(|&slot| seen.insert(slot) && self.contents(slot).0 == Type::OPEN);
        open.filter_map(|slot| Some((slot, self.slots(&[slot]).as_type(model)?))).collect()
    }

    /// The atoms that uses see in `sets`, but for those that tell nothing.
    fn atoms(&self, sets: &[Set]) -> Vec<Atom> {
        let all = sets.iter().flat_map(|&set| self.solution.flow.heap.sets.shown(set));
        let mut atoms: Vec<_> =
            all.filter(|atom| ![Atom::Unknown, Atom::Null].contains(atom)).collect();
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    /// The type of `atom`, as nearly as one tells it.
    pub(super) fn type_of(&self, atom: Atom) -> Type {
        atom.allocation()
            .map_or(self.solution.flow.type_of(atom), |id| self.solution.exact_type(id))
    }

    /// `ty`, or if it is open the type of each atom in `sets`.
    fn types(&self, ty: Type, sets: impl Iterator<Item = Set>) -> Vec<Type> {
        if ty.is_closed() {
            return vec![ty];
        }
        let atoms = self.atoms(&sets.collect::<Vec<_>>());
        let mut types: Vec<_> = atoms.into_iter().map(|it| self.type_of(it)).collect();
        types.sort_unstable();
        types.dedup();
        types
    }

    /// The type of `expr`, or if it is open every type that reaches it.
    pub fn types_of(&self, expr: ExprId) -> Vec<Type> {
        let instances = self.instances(self.solution.model.code.exprs[expr].body).iter();
        self.types(
            self.solution.typing.type_of(expr),
            instances.map(|&id| self.solution.value(id, expr)),
        )
    }

    pub(super) fn types_of_result(&self, body: BodyId) -> Vec<Type> {
        self.types(self.solution.typing.result(self.solution.model, body), self.results(body))
    }

    pub(super) fn types_of_arguments(&self, id: VariableId) -> Vec<Type> {
        let Solution { model, flow, .. } = self.solution;
        let body = model.code.variables[id].body;
        let position = model.code.bodies[body].parameters.iter().position(|&it| it == id);
        let argument = |&id: &InstanceId| match flow.instances[id].arguments[position?] {
            Set::EMPTY => Some(flow.contents(Place::Argument(id, position))),
            set => Some(set),
        };
        self.types(Type::OPEN, self.instances(body).iter().filter_map(argument))
    }

    /// Whether the call `expr` takes its name's second meaning anywhere.
    pub fn takes_fallback(&self, expr: ExprId) -> bool {
        let Solution { model, typing, .. } = self.solution;
        let has_choice = model.has_fallback(expr);
        let instances =
            self.instances(model.code.exprs[expr].body).iter().take_while(|_| has_choice);
        let mut decisions = instances.flat_map(|&id| self.solution.decisions(id));
        typing.meaning(expr).is_some()
            || decisions
                .any(|&(at, decision)| at == expr && matches!(decision, Decision::Fallback(true)))
    }

    /// How errors speak of `atom`.
    pub(super) fn atom(&self, atom: Atom) -> String {
        match atom {
            Atom::Null => "null".into(),
            _ => self.alike(&[atom], 0).text_in_error(self.solution.model),
        }
    }

    /// What has the type `ty` by rule 1, and holds `sets`.
    pub(super) fn show(&self, ty: Type, sets: &[Set]) -> Shown {
        self.union(ty, sets, 0)
    }

    fn union(&self, ty: Type, sets: &[Set], depth: usize) -> Shown {
        let Solution { model, typing, .. } = self.solution;
        let mut atoms = if ty.is_primitive() { Vec::new() } else { self.atoms(sets) };
        if ty.is_closed() && !(typing.has_open() && self.hides_something(ty, &atoms, 0)) {
            return Shown::Type(ty);
        }
        // Atoms of one type are spelt together, and one that conforms to another is left out.
        let covers = |wide, narrow| {
            wide != Type::OBJECT && typing.relations(model).fit(narrow, wide) == Fit::Yes
        };
        let mut groups: Vec<(Type, Vec<Atom>)> = Vec::new();
        atoms.sort_by_key(|&atom| self.place_in_union(atom));
        for atom in atoms {
            let ty = self.type_of(atom);
            if let Some((_, group)) = groups.iter_mut().find(|(other, _)| *other == ty) {
                group.push(atom);
            } else if groups.len() <= MEMBERS_SHOWN
                && !groups.iter().any(|&(other, _)| covers(other, ty))
            {
                groups.retain(|&(other, _)| !covers(ty, other));
                groups.push((ty, vec![atom]));
            }
        }
        let shown = groups.iter().take(MEMBERS_SHOWN).map(|(_, atoms)| self.alike(atoms, depth));
        let mut members: Vec<_> =
            shown.chain(groups.get(MEMBERS_SHOWN).map(|_| Shown::More)).collect();
        if members.len() > 1 {
            Shown::Union(members)
        } else {
            members.pop().unwrap_or(Shown::Undecided)
        }
    }

    /// Where `atom` goes in a union: the primitives first, then in the order of the declarations.
    fn place_in_union(&self, atom: Atom) -> (u8, usize) {
        let ty = self.solution.flow.type_of(atom);
        let primitive = [Type::NUMBER, Type::STRING, Type::BOOLEAN].iter().position(|&it| it == ty);
        let class = self.solution.model.types.as_class(ty).map(|class| (1, class.index()));
        primitive.map(|position| (0, position)).or(class).unwrap_or((2, 0))
    }

    /// Whether all of `atoms` can do something that their ancestor `ty` cannot.
    fn hides_something(&self, ty: Type, atoms: &[Atom], depth: usize) -> bool {
        let Solution { model, typing, flow } = self.solution;
        let (part, sets) = match model.types.shape(ty) {
            _ if depth == DEEPEST || atoms.contains(&Atom::Written(ty)) => return false,
            Shape::Vector(item) | Shape::Iterable(item) => (item, self.items(atoms)),
            Shape::Function(_, result) => {
                (result, self.invocations(atoms).map(|it| self.result_of(it)).collect())
            }
            _ => {
                let has = |ty, name| typing.relations(model).method(ty, name).is_some();
                let names =
                    atoms.first().map(|&it| typing.relations(model).method_names(flow.type_of(it)));
                return (names.into_iter().flatten()).any(|name| {
                    !has(ty, name) && atoms.iter().all(|&it| has(flow.type_of(it), name))
                });
            }
        };
        self.hides_something(part, &self.atoms(&sets), depth + 1)
    }

    fn items(&self, atoms: &[Atom]) -> Vec<Set> {
        atoms
            .iter()
            .filter_map(|atom| atom.allocation())
            .map(|id| self.solution.flow.items(id))
            .collect()
    }

    /// The instances that calls of `atoms` may run.
    fn invocations(&self, atoms: &[Atom]) -> impl Iterator<Item = InstanceId> {
        let functions = &self.solution.model.declarations.functions;
        atoms.iter().filter_map(|atom| atom.allocation()).flat_map(move |id| {
            let instances = match self.solution.kind(id) {
                Kind::Function(id) => {
                    functions[id].implementation.body().map(|it| self.instances(it))
                }
                Kind::Closure(..) => self.invoked.get(&id).map(Vec::as_slice),
                _ => None,
            };
            instances.into_iter().flatten().copied()
        })
    }

    /// What shows `atoms`, which have one type.
    fn alike(&self, atoms: &[Atom], depth: usize) -> Shown {
        let Solution { model, flow, .. } = self.solution;
        let ty = flow.type_of(atoms[0]);
        let part = |ty, sets: Vec<Set>| Box::new(self.union(ty, &sets, depth + 1));
        match model.types.shape(ty) {
            _ if depth == DEEPEST || matches!(atoms[0], Atom::Written(_)) => Shown::Type(ty),
            Shape::Vector(item) if item != Type::NEVER => {
                let held = atoms[0].allocation().map(|id| flow.contents(Place::ItemType(id)));
                let held = held.and_then(|held| flow.heap.sets.shown(held).next());
                Shown::Vector(part(held.map_or(item, |it| flow.type_of(it)), self.items(atoms)))
            }
            Shape::Iterable(item) => Shown::Iterable(part(item, self.items(atoms))),
            Shape::Function(parameters, result) => {
                let parameter = |(position, &ty): (usize, &Type)| {
                    let held = |id| {
                        self.held_by(
                            id,
                            model.code.bodies[self.solution.body(id)].parameters[position],
                        )
                    };
                    *part(ty, self.invocations(atoms).map(held).collect())
                };
                let results = self.invocations(atoms).map(|it| self.result_of(it)).collect();
                Shown::Function(
                    parameters.iter().enumerate().map(parameter).collect(),
                    part(result, results),
                )
            }
            _ => Shown::Type(ty),
        }
    }
}
