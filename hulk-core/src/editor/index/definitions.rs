//! Lists everything that has a name.

use std::collections::BTreeMap;

use super::{Builder, Definition, DefinitionId, DefinitionKind as Kind, Entity, as_written};
use crate::driver::Slot;
use crate::resolve::{BUILTIN_TYPES, CONSTANTS};
use crate::syntax::ast::Name;
use crate::types::{ClassId, Code, Role, RoutineId, Variable, VariableId, VariableKind};

/// The methods of vectors and of function values.
const BUILTIN_METHODS: [(&str, &str); 5] = [
    ("size", "size(): Number"),
    ("next", "next(): Boolean"),
    ("current", "current(): T"),
    ("iter", "iter(): T*"),
    ("invoke", "invoke(…)"),
];

/// The method called `name` of vectors or of function values.
pub(super) fn builtin_method(name: &str) -> Option<Entity> {
    let found = BUILTIN_METHODS.iter().find(|(builtin, _)| *builtin == name);
    found.map(|(name, _)| Entity::Builtin(name))
}

impl Builder<'_> {
    pub(super) fn define_all(&mut self) {
        self.define_builtins();
        self.define_functions();
        self.define_classes();
        self.define_variables();
    }

    fn define(
        &mut self,
        entity: Entity,
        kind: Kind,
        name: &Name,
        signature: String,
    ) -> &mut Definition {
        let id = self.index.definitions.next_id();
        self.index.definitions.push(Definition {
            name: name.text.clone(),
            kind,
            span: (!name.is_predeclared()).then(|| as_written(name.span)),
            signature,
            inferred: None,
            container: None,
            family: id,
        });
        self.ids.insert(entity, id);
        &mut self.index.definitions[id]
    }

    fn define_builtins(&mut self) {
        let types = BUILTIN_TYPES.map(|(name, ..)| (name, Kind::Type, format!("type {name}")));
        let constants =
            CONSTANTS.map(|(name, _)| (name, Kind::Constant, format!("{name}: Number")));
        let methods =
            BUILTIN_METHODS.map(|(name, signature)| (name, Kind::Method, signature.to_owned()));
        for (name, kind, signature) in types.into_iter().chain(constants).chain(methods) {
            self.define(Entity::Builtin(name), kind, &Name::predeclared(name), signature);
        }
    }

    fn define_functions(&mut self) {
        let model = self.model;
        for (id, function) in model.routines.iter().filter(|(_, it)| it.role == Role::Function) {
            let is_replaced = !model.functions(&function.name.text).contains(&id);
            if function.code == Code::Range && is_replaced {
                continue;
            }
            let (signature, result) = (self.signatures.routine(id), self.inferred_result(id));
            self.define(Entity::Routine(id), Kind::Function, &function.name, signature).inferred =
                result;
        }
    }

    /// Defines the classes, then the members. A type's method comes before a protocol's.
    fn define_classes(&mut self) {
        let model = self.model;
        let is_protocol = |id: ClassId| model.types.is_structural(model.classes[id].ty);
        for id in model.classes.ids() {
            let kind = if is_protocol(id) { Kind::Protocol } else { Kind::Type };
            self.define(Entity::Class(id), kind, model.class_name(id), self.signatures.class(id));
        }
        for (id, Variable { name, kind, .. }) in model.variables.iter() {
            let VariableKind::Attribute(class) = *kind else { continue };
            let inferred =
                self.inferred(&[Slot::Variable(id)]).filter(|_| model.fixed(id).is_none());
            self.define_member(Entity::Variable(id), class, name, self.signatures.variable(id))
                .inferred = inferred;
        }
        for of_protocols in [false, true] {
            for (id, method) in model.routines.iter() {
                let Role::Method(class) = method.role else { continue };
                if is_protocol(class) == of_protocols {
                    let inferred = self.inferred_result(id).filter(|_| method.result.is_none());
                    self.define_member(
                        Entity::Routine(id),
                        class,
                        &method.name,
                        self.signatures.routine(id),
                    )
                    .inferred = inferred;
                }
            }
        }
    }

    fn define_member(
        &mut self,
        entity: Entity,
        class: ClassId,
        name: &Name,
        signature: String,
    ) -> &mut Definition {
        let kind = if let Entity::Variable(_) = entity { Kind::Attribute } else { Kind::Method };
        let container = self.ids[&Entity::Class(class)];
        let definition = self.define(entity, kind, name, signature);
        definition.container = Some(container);
        definition
    }

    fn define_variables(&mut self) {
        // A macro's variable, or a parameter that heirs take over, is many with one declaration.
        let mut by_place: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (id, variable) in self.model.variables.iter() {
            // The parameters of a protocol's methods are in no code.
            let is_in_code = self.model.routines[variable.routine].root().is_some();
            if is_in_code
                && !variable.name.is_predeclared()
                && !self.ids.contains_key(&Entity::Variable(id))
            {
                by_place.entry(as_written(variable.name.span).start).or_default().push(id);
            }
        }
        for copies in by_place.into_values() {
            let definition = self.define_variable(&copies);
            self.ids.extend(copies.into_iter().map(|id| (Entity::Variable(id), definition)));
        }
    }

    /// Defines the one variable that all of `copies` are in the text.
    fn define_variable(&mut self, copies: &[VariableId]) -> DefinitionId {
        let Variable { name, kind, .. } = &self.model.variables[copies[0]];
        let kind = if *kind == VariableKind::Parameter { Kind::Parameter } else { Kind::Variable };
        let mut slots: Vec<_> = copies.iter().map(|&id| self.model.slot_of(id)).collect();
        slots.dedup();
        let signature = format!("{name}: {}", self.model.name(self.signatures.shown(&slots)));
        let inferred = self.inferred(&slots);
        let definition = self.define(Entity::Variable(copies[0]), kind, name, signature);
        definition.inferred = inferred;
        definition.family
    }

    /// The type of `slots`, if it could be written there.
    fn inferred(&self, slots: &[Slot]) -> Option<String> {
        let ty = self.signatures.shown(slots);
        self.model.is_writable(ty).then(|| self.model.name(ty))
    }

    fn inferred_result(&self, id: RoutineId) -> Option<String> {
        self.model.routines[id].root().and_then(|_| self.inferred(&[Slot::Result(id)]))
    }
}
