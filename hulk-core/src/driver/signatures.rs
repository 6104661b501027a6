//! The signatures of a checked program, with the types that inference found: for editors, for
//! `hulk dump types` and for a session's `:type`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Slot;
use crate::id::distinct;
use crate::infer::{Describer, InstanceId, Set, Solution};
use crate::resolve::Model;
use crate::types::{ClassId, Role, Routine, RoutineId, Shape, Type, VariableId};

/// Names the types of a program's declarations.
pub struct Signatures<'a> {
    pub describer: Describer<'a>,
    /// The open slots where writing in the one type that they hold is not known to be harmless.
    pub doubtful: FxHashSet<Slot>,
    model: &'a Model,
    /// The variables that share each original.
    sharers: FxHashMap<VariableId, Vec<VariableId>>,
}

impl<'a> Signatures<'a> {
    /// The signatures of `solution`.
    pub fn new(solution: Solution<'a>) -> Self {
        let (model, mut sharers) = (solution.model, FxHashMap::<_, Vec<_>>::default());
        for (id, variable) in model.variables.iter() {
            sharers.entry(variable.original).or_default().push(id);
        }
        let describer = Describer::new(solution, Type::ANY);
        Self { describer, doubtful: FxHashSet::default(), model, sharers }
    }

    /// The type that rule 1 gives `slot`, and all that it holds.
    fn contents(&self, slot: Slot) -> (Type, Vec<Set>) {
        let (describer, solution) = (&self.describer, self.describer.solution);
        match slot {
            Slot::Variable(id) => {
                let sets = self.sharers[&id].iter().flat_map(|&it| describer.contents(it));
                (solution.typing.variable(id), sets.collect())
            }
            Slot::Result(id) if let Role::Method(_) = self.model.routines[id].role => {
                let (ty, mut sets) = (solution.relations().declared(id).result, Vec::new());
                let mut family = Vec::from_iter((!ty.is_primitive()).then_some(id));
                while let Some(method) = family.pop() {
                    sets.extend(describer.results(method));
                    family.extend(&self.model.routines[method].overriders);
                }
                (ty, sets)
            }
            Slot::Result(id) => (solution.typing.result(self.model, id), describer.results(id)),
        }
    }

    /// The type to show for `slots`, which are one in the text.
    pub fn shown(&self, slots: &[Slot]) -> Type {
        let (types, sets): (Vec<_>, Vec<_>) = slots.iter().map(|&slot| self.contents(slot)).unzip();
        let ty = if types.iter().all(|&ty| ty == types[0]) { types[0] } else { Type::OPEN };
        let is_doubtful =
            ty == Type::OPEN && (slots.len() > 1 || self.doubtful.contains(&slots[0]));
        match (self.describer.show(ty, &sets.concat()), slots[0]) {
            (Type::ANY, _) if ty == Type::INVALID => ty,
            // While nothing reaches a parameter, its bound is all that is known of it.
            (Type::ANY, Slot::Variable(id)) => self.bound(id),
            (shown, _) if is_doubtful && self.model.is_writable(shown) => {
                self.model.types.intern(Shape::Union([shown, Type::OPEN].into()))
            }
            (shown, _) => shown,
        }
    }

    /// Each open slot that holds one type that could be written, with that type.
    pub fn open_slots(&self) -> Vec<(Slot, Type)> {
        let model = self.model;
        let variables = model.variables.iter().filter(|(id, it)| it.original == *id);
        let has_result = |it: &Routine| matches!(it.role, Role::Function | Role::Method(_));
        let named = model.routines.iter().filter(|(_, it)| it.root().is_some() && has_result(it));
        let results = named.map(|(id, _)| Slot::Result(id));
        let all = variables.map(|(id, _)| Slot::Variable(id)).chain(results);
        let open = all.filter(|&slot| self.contents(slot).0 == Type::OPEN);
        open.map(|slot| (slot, self.shown(&[slot]))).filter(|it| model.is_writable(it.1)).collect()
    }

    /// The declarations in the order of the text, each with its members or instances under it.
    pub fn dump(&self) -> String {
        let (model, mut blocks) = (self.model, Vec::new());
        for (id, function) in model.routines.iter().filter(|(_, it)| it.role == Role::Function) {
            let mut lines = Vec::new();
            for instance in self.describer.instances(id).filter(|_| model.is_generic(id)) {
                lines.extend(self.instance(instance).filter(|line| !lines.contains(line)));
            }
            blocks.push((&function.name, self.routine(id), lines));
        }
        for (id, class) in model.classes.iter() {
            let methods = distinct(class.methods.values()).into_iter().map(|&id| self.routine(id));
            let members = class.fields.iter().map(|&id| self.variable(id)).chain(methods);
            blocks.push((model.class_name(id), self.class(id), members.collect()));
        }
        blocks.retain(|(name, ..)| !name.is_predeclared());
        blocks.sort_by_key(|(name, ..)| name.span.start);
        let lines = blocks.into_iter().flat_map(|(_, head, members)| {
            [head].into_iter().chain(members.into_iter().map(|member| format!("    {member}")))
        });
        lines.map(|line| line + "\n").collect()
    }

    /// `f(x: A): R` for one instance, unless nothing is known of its arguments.
    fn instance(&self, id: InstanceId) -> Option<String> {
        let solution @ Solution { model, typing, flow } = self.describer.solution;
        let (key, show) = (&flow.instances[id].key, |ty, set| self.describer.show(ty, &[set]));
        let head = self.head(key.routine, |it| show(typing.variable(it), solution.held(id, it)));
        let result = model.name(show(typing.result(model, key.routine), flow.result(id)));
        (!key.arguments.contains(&Set::UNKNOWN)).then(|| format!("{head}: {result}"))
    }

    /// `f(x: A, y: B)`
    fn head(&self, id: RoutineId, type_of: impl Fn(VariableId) -> Type) -> String {
        let (model, routine) = (self.model, &self.model.routines[id]);
        let parameter =
            |&id: &VariableId| format!("{}: {}", model.variables[id].name, model.name(type_of(id)));
        format!(
            "{}({})",
            routine.name,
            Vec::from_iter(routine.parameters.iter().map(parameter)).join(", ")
        )
    }

    /// What holds of `parameter` for every call.
    fn bound(&self, parameter: VariableId) -> Type {
        self.model.input(parameter).bound.unwrap_or(Type::ANY)
    }

    /// All that reaches `variable`.
    fn held(&self, variable: VariableId) -> Type {
        self.shown(&[self.model.slot_of(variable)])
    }

    /// `function f(x: A): R`, or `m(x: A): R`
    pub fn routine(&self, id: RoutineId) -> String {
        let (model, result) = (self.model, self.shown(&[Slot::Result(id)]));
        if model.routines[id].role != Role::Function {
            return format!("{}: {}", self.head(id, |it| self.held(it)), model.name(result));
        }
        let is_open = self.describer.solution.typing.result(model, id) == Type::OPEN;
        let result = if is_open && model.is_generic(id) { Type::ANY } else { result };
        format!("function {}: {}", self.head(id, |it| self.bound(it)), model.name(result))
    }

    /// `type T(x: A) inherits P`, or `protocol P`
    pub fn class(&self, id: ClassId) -> String {
        let (model, class) = (self.model, &self.model.classes[id]);
        let keyword = if model.types.is_structural(class.ty) { "protocol" } else { "type" };
        let head = self.head(class.constructor, |it| self.held(it));
        let parent = class.heritage.parent.map(|it| format!(" inherits {}", model.class_name(it)));
        format!("{keyword} {}{}", head.trim_end_matches("()"), parent.unwrap_or_default())
    }

    /// `x: A`
    pub fn variable(&self, id: VariableId) -> String {
        format!("{}: {}", self.model.variables[id].name, self.model.name(self.held(id)))
    }
}
