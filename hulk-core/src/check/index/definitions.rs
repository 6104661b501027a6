//! Lists everything that has a name.

use rustc_hash::FxHashMap;

use super::{Builder, Definition, DefinitionId, DefinitionKind as Kind, Entity, as_written};
use crate::check::declarations::{Implementation, TypeName, Typing};
use crate::check::flow::{Slot, UnitId};
use crate::check::prelude::{BUILTIN_TYPES, CONSTANTS, is_predeclared, predeclared};
use crate::check::tree::{BodyId, VariableId, VariableKind};
use crate::check::types::Type;
use crate::source::Span;
use crate::syntax::ast::Name;

/// The methods of vectors and of function values.
pub(super) const BUILTIN_METHODS: [(&str, &str); 5] = [
    ("size", "size(): Number"),
    ("next", "next(): Boolean"),
    ("current", "current(): T"),
    ("iter", "iter(): T*"),
    ("invoke", "invoke(…)"),
];

impl Builder<'_> {
    pub(super) fn define_all(&mut self) {
        self.define_builtins();
        self.define_functions();
        self.define_types();
        self.define_members();
        // A macro's variable, or a parameter that heirs take over, is many with one declaration.
        let mut by_place = FxHashMap::default();
        for (id, variable) in self.describer.model.code.variables.iter() {
            let place = as_written(variable.name.span);
            let definition = match by_place.get(&place) {
                _ if variable.scope == Span::default() => continue,
                Some(&known) if variable.kind != VariableKind::Receiver => known,
                _ => self.define_variable(id),
            };
            by_place.insert(place, definition);
            self.ids.insert(Entity::Variable(id), definition);
            self.index.scopes.push((as_written(variable.scope), definition));
        }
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
                let types =
                    self.types_in(body, |unit| describer.flow.output(describer.model, unit));
                only(&types).filter(|_| function.signature.result.is_none())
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
            Slot::Cell(_) if flow.type_in(slot) != Type::NEVER => {
                Some(describer.name(flow.type_in(slot)))
            }
            _ => None,
        };
        for (id, attribute) in model.declarations.attributes.iter() {
            let container = Some(self.ids[&Entity::Type(TypeName::Class(attribute.class))]);
            let it = self.define(
                Entity::Attribute(id),
                Kind::Attribute,
                &attribute.name,
                describer.attribute(id),
            );
            (it.container, it.inferred) = (container, inferred(flow.attribute_slot(model, id)));
        }
        for (id, method) in model.declarations.methods.iter() {
            let container = Some(self.ids[&Entity::Type(TypeName::Class(method.class))]);
            let it = self.define(
                Entity::Method(id),
                Kind::Method,
                &method.name,
                describer.declared_method(id),
            );
            (it.container, it.inferred) =
                (container, inferred(flow.declared_method(model, id).output));
        }
        for (id, method) in model.declarations.requirements.iter() {
            let container = Some(self.ids[&Entity::Type(TypeName::Protocol(method.protocol))]);
            self.define(
                Entity::Requirement(id),
                Kind::Method,
                &method.name,
                describer.requirement(id),
            )
            .container = container;
        }
    }

    fn define_variable(&mut self, id: VariableId) -> DefinitionId {
        let (model, flow) = (self.describer.model, self.describer.flow);
        let variable = &model.code.variables[id];
        let mut types = self.types_in(variable.body, |unit| flow.variable_slot(model, unit, id));
        let kind = match variable.kind {
            VariableKind::Parameter(parameter) => {
                if let (Typing::Bounded(bound, _), []) =
                    (model.declarations.parameters[parameter].typing, &types[..])
                {
                    types.push(self.describer.name(bound));
                }
                Kind::Parameter
            }
            VariableKind::Receiver => Kind::Receiver,
            VariableKind::Local(_) | VariableKind::Global(_) | VariableKind::Turn => Kind::Variable,
        };
        let ty =
            if types.is_empty() { self.describer.name(Type::NEVER) } else { types.join(" | ") };
        let is_inferred = kind != Kind::Receiver && !self.is_annotated(variable.name.span);
        let definition = self.define(
            Entity::Variable(id),
            kind,
            &variable.name,
            format!("{}: {ty}", variable.name.text),
        );
        definition.inferred = only(&types).filter(|_| is_inferred);
        definition.family
    }

    /// Whether a type is written after the name at `span`. An override's parameter has its
    /// original's type either way, so only the text tells.
    fn is_annotated(&self, span: Span) -> bool {
        let file = self.sources.file_of(span);
        let rest = file.text.get(file.range(span).end..).unwrap_or_default();
        rest.trim_start().starts_with(':')
    }

    /// The names of the first few types that `slot` has in the units of `body`.
    fn types_in(&self, body: BodyId, slot: impl Fn(UnitId) -> Slot) -> Vec<String> {
        const SHOWN: usize = 4;
        let mut names = Vec::new();
        for &unit in self.units.get(&body).into_iter().flatten() {
            let ty = self.describer.flow.type_in(slot(unit));
            let name = self.describer.name(ty);
            if !ty.is_unknown() && !names.contains(&name) && names.len() < SHOWN {
                names.push(name);
            }
        }
        names
    }
}

fn only(types: &[String]) -> Option<String> {
    types.first().filter(|_| types.len() == 1).cloned()
}
