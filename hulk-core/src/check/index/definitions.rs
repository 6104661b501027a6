//! Lists everything that has a name.

use std::collections::BTreeMap;

use super::{Builder, Definition, DefinitionId, DefinitionKind as Kind, Entity, as_written};
use crate::check::declarations::{
    Attribute, Implementation, Method, Requirement, TypeName, Typing,
};
use crate::check::flow::Slot;
use crate::check::prelude::{BUILTIN_TYPES, CONSTANTS, is_predeclared, predeclared};
use crate::check::tree::{Variable, VariableId, VariableKind};
use crate::check::types::Type;
use crate::syntax::ast::Name;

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
        let declarations = &describer.model.declarations;
        for (id, function) in declarations.functions.iter() {
            let is_replaced = !declarations.functions_named(&function.name.text).contains(&id);
            if function.implementation == Implementation::Range && is_replaced {
                continue;
            }
            let result = function.implementation.body().and_then(|body| {
                let output = |unit| describer.flow.output(describer.model, unit);
                let types = self.type_names(self.units_of(body).map(output));
                only(&types)
            });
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
        for (id, class) in describer.model.declarations.classes.iter() {
            self.define(
                Entity::Type(TypeName::Class(id)),
                Kind::Type,
                &class.name,
                describer.class(id),
            );
        }
        for (id, protocol) in describer.model.declarations.protocols.iter() {
            let entity = Entity::Type(TypeName::Protocol(id));
            self.define(entity, Kind::Protocol, &protocol.name, describer.protocol(id));
        }
    }

    fn define_members(&mut self) {
        let describer = self.describer;
        let (model, flow) = (describer.model, describer.flow);
        let inferred = |slot| match slot {
            Slot::Cell(_) if !flow.type_in(slot).is_unknown() => {
                Some(describer.name(flow.type_in(slot)))
            }
            _ => None,
        };
        for (id, Attribute { name, class, .. }) in model.declarations.attributes.iter() {
            let (entity, owner) = (Entity::Attribute(id), TypeName::Class(*class));
            self.define_member(entity, owner, name, describer.attribute(id)).inferred =
                inferred(flow.attribute_slot(model, id));
        }
        for (id, Method { name, class, .. }) in model.declarations.methods.iter() {
            let (entity, owner) = (Entity::Method(id), TypeName::Class(*class));
            self.define_member(entity, owner, name, describer.declared_method(id)).inferred =
                inferred(flow.declared_method(model, id).output);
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
        for (id, variable) in self.describer.model.code.variables.iter() {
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
        let (model, flow) = (self.describer.model, self.describer.flow);
        let mut types = self.type_names(copies.iter().flat_map(|&id| {
            let units = self.units_of(model.code.variables[id].body);
            units.map(move |unit| flow.variable_slot(model, unit, id))
        }));
        let Variable { name, kind, .. } = &model.code.variables[copies[0]];
        let kind = match *kind {
            VariableKind::Parameter(parameter) => {
                if let (Typing::Bounded(bound, _), []) =
                    (model.declarations.parameters[parameter].typing, &types[..])
                {
                    types.push(self.describer.name(bound));
                }
                Kind::Parameter
            }
            _ => Kind::Variable,
        };
        let ty =
            if types.is_empty() { self.describer.name(Type::NEVER) } else { types.join(" | ") };
        let signature = format!("{}: {ty}", name.text);
        let definition = self.define(Entity::Variable(copies[0]), kind, name, signature);
        definition.inferred = only(&types);
        definition.family
    }

    /// The names of the first few types that `slots` have.
    fn type_names(&self, slots: impl Iterator<Item = Slot>) -> Vec<String> {
        const SHOWN: usize = 4;
        let mut names = Vec::new();
        let types = slots.map(|slot| self.describer.flow.type_in(slot));
        for name in types.filter(|ty| !ty.is_unknown()).map(|ty| self.describer.name(ty)) {
            if !names.contains(&name) && names.len() < SHOWN {
                names.push(name);
            }
        }
        names
    }
}

fn only(types: &[String]) -> Option<String> {
    types.first().filter(|_| types.len() == 1).cloned()
}
