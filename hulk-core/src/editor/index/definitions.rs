//! Lists everything that has a name.

use std::collections::BTreeMap;

use super::{Builder, Definition, DefinitionId, DefinitionKind as Kind, Entity, as_written};
use crate::resolve::Slot;
use crate::resolve::prelude::{BUILTIN_TYPES, CONSTANTS, predeclared};
use crate::resolve::tree::{Variable, VariableId, VariableKind};
use crate::syntax::ast::Name;
use crate::types::declarations::{
    Attribute, Implementation, Method, Requirement, TypeName, is_predeclared,
};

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
        self.define_types();
        self.define_members();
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
            span: (!is_predeclared(name)).then(|| as_written(name.span)),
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
            self.define(Entity::Builtin(name), kind, &predeclared(name), signature);
        }
    }

    fn define_functions(&mut self) {
        let describer = self.describer;
        let declarations = &self.model.declarations;
        for (id, function) in declarations.functions.iter() {
            let is_replaced = !declarations.functions_named(&function.name.text).contains(&id);
            if function.implementation == Implementation::Range && is_replaced {
                continue;
            }
            let result =
                function.implementation.body().and_then(|it| self.inferred(&[Slot::Result(it)]));
            self.define(
                Entity::Function(id),
                Kind::Function,
                &function.name,
                describer.function(id),
            )
            .inferred = result;
        }
    }

    fn define_types(&mut self) {
        let describer = self.describer;
        for (id, class) in self.model.declarations.classes.iter() {
            self.define(
                Entity::Type(TypeName::Class(id)),
                Kind::Type,
                &class.name,
                describer.class(id),
            );
        }
        for (id, protocol) in self.model.declarations.protocols.iter() {
            let entity = Entity::Type(TypeName::Protocol(id));
            self.define(entity, Kind::Protocol, &protocol.name, describer.protocol(id));
        }
    }

    fn define_members(&mut self) {
        let describer = self.describer;
        let model = self.model;
        for (id, Attribute { name, class, annotation, .. }) in model.declarations.attributes.iter()
        {
            let inferred = self.inferred(&[Slot::Attribute(id)]).filter(|_| annotation.is_none());
            let (entity, owner) = (Entity::Attribute(id), TypeName::Class(*class));
            self.define_member(entity, owner, name, describer.attribute(id)).inferred = inferred;
        }
        for (id, Method { name, class, signature, implementation, .. }) in
            model.declarations.methods.iter()
        {
            let body = implementation.body().filter(|_| signature.result.is_none());
            let inferred = body.and_then(|body| self.inferred(&[Slot::Result(body)]));
            let (entity, owner) = (Entity::Method(id), TypeName::Class(*class));
            self.define_member(entity, owner, name, describer.method(id)).inferred = inferred;
        }
        for (id, Requirement { name, protocol, .. }) in model.declarations.requirements.iter() {
            let (entity, owner) = (Entity::Requirement(id), TypeName::Protocol(*protocol));
            self.define_member(entity, owner, name, describer.requirement(id));
        }
    }

    fn define_member(
        &mut self,
        entity: Entity,
        owner: TypeName,
        name: &Name,
        signature: String,
    ) -> &mut Definition {
        let kind = if let Entity::Attribute(_) = entity { Kind::Attribute } else { Kind::Method };
        let container = self.ids[&Entity::Type(owner)];
        let definition = self.define(entity, kind, name, signature);
        definition.container = Some(container);
        definition
    }

    fn define_variables(&mut self) {
        // A macro's variable, or a parameter that heirs take over, is many with one declaration.
        let mut by_place: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (id, variable) in self.model.code.variables.iter() {
            if !is_predeclared(&variable.name) {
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
        let Variable { name, kind, .. } = &self.model.code.variables[copies[0]];
        let kind =
            if let VariableKind::Parameter(_) = kind { Kind::Parameter } else { Kind::Variable };
        let mut slots: Vec<_> = copies.iter().map(|&id| self.model.slot_of(id)).collect();
        slots.dedup();
        let signature = format!("{}: {}", name.text, self.describer.slots(&slots).text(self.model));
        let inferred = self.inferred(&slots);
        let definition = self.define(Entity::Variable(copies[0]), kind, name, signature);
        definition.inferred = inferred;
        definition.family
    }

    /// The type of `slots`, if it could be written there.
    fn inferred(&self, slots: &[Slot]) -> Option<String> {
        self.describer.slots(slots).as_type(self.model).map(|ty| self.model.name(ty))
    }
}
