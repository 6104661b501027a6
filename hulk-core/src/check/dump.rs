//! Every signature of a program, with the types that inference found.

use rustc_hash::FxHashMap;

use super::declarations::{AttributeId, ClassId, FunctionId, MethodId, ProtocolId, RequirementId};
use super::describe::Describer;
use super::flow::{Role, UnitId};
use super::prelude::is_predeclared;
use super::types::Type;

impl Describer<'_> {
    /// The declarations in the order of the text, each with its members or instances under it.
    pub fn dump(self, live: &[UnitId]) -> String {
        let declarations = &self.model.declarations;
        let mut instances: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &unit in live.iter().filter(|&&unit| self.flow.units[unit].role != Role::General) {
            instances.entry(self.flow.units[unit].body).or_default().push(unit);
        }
        let mut blocks = Vec::new();
        for (id, function) in declarations.functions.iter() {
            let units = function.implementation.body().and_then(|body| instances.remove(&body));
            let instance = |unit| format!("{}{}", function.name.text, self.unit_signature(unit));
            blocks.push((
                &function.name,
                self.function(id),
                units.into_iter().flatten().map(instance).collect(),
            ));
        }
        for (id, class) in declarations.classes.iter() {
            let mut methods: Vec<_> = class.members.methods.values().copied().collect();
            methods.sort_unstable();
            let attributes = class.members.fields.iter().map(|&id| self.attribute(id));
            let members: Vec<_> =
                attributes.chain(methods.into_iter().map(|id| self.declared_method(id))).collect();
            blocks.push((&class.name, self.class(id), members));
        }
        for (id, protocol) in declarations.protocols.iter() {
            let mut methods: Vec<_> = protocol.methods.values().copied().collect();
            methods.sort_unstable();
            blocks.push((
                &protocol.name,
                self.protocol(id),
                methods.into_iter().map(|id| self.requirement(id)).collect(),
            ));
        }
        blocks.retain(|(name, ..)| !is_predeclared(name));
        blocks.sort_by_key(|(name, ..)| name.span.start);
        let lines = blocks.into_iter().flat_map(|(_, head, members)| {
            [head].into_iter().chain(members.into_iter().map(|member| format!("    {member}")))
        });
        lines.map(|line| line + "\n").collect()
    }

    fn unit_signature(self, unit: UnitId) -> String {
        self.signature(unit, self.flow.type_in(self.flow.output(self.model, unit)))
    }

    /// `function f(x: A): R`
    pub fn function(self, id: FunctionId) -> String {
        let function = &self.model.declarations.functions[id];
        let signature = match function.implementation.body() {
            Some(body) => self.unit_signature(self.flow.home(body)),
            None => {
                let result = self.name(function.signature.result.unwrap_or(Type::NEVER));
                format!("{}: {result}", self.shared_parameters(&function.signature.parameters))
            }
        };
        format!("function {}{signature}", function.name.text)
    }

    /// `type T(x: A) inherits P`
    pub fn class(self, id: ClassId) -> String {
        let classes = &self.model.declarations.classes;
        let class = &classes[id];
        let parameters = class.parameters.as_deref().filter(|list| !list.is_empty());
        let parameters = parameters.map(|list| self.shared_parameters(list)).unwrap_or_default();
        let parent = class.parent.map(|parent| format!(" inherits {}", classes[parent].name.text));
        format!("type {}{parameters}{}", class.name.text, parent.unwrap_or_default())
    }

    /// `x: A`
    pub fn attribute(self, id: AttributeId) -> String {
        let ty = self.flow.type_in(self.flow.attribute_slot(self.model, id));
        format!("{}: {}", self.model.declarations.attributes[id].name.text, self.name(ty))
    }

    /// `m(x: A): R`
    pub fn declared_method(self, id: MethodId) -> String {
        let method = &self.model.declarations.methods[id];
        let call = self.flow.declared_method(self.model, id);
        match method.implementation.body() {
            Some(body) => {
                let signature =
                    self.signature(self.flow.home(body), self.flow.type_in(call.output));
                format!("{}{signature}", method.name.text)
            }
            None => self.method(&method.name.text, &call),
        }
    }

    /// `protocol P`
    pub fn protocol(self, id: ProtocolId) -> String {
        format!("protocol {}", self.model.declarations.protocols[id].name.text)
    }

    /// `m(x: A): R`
    pub fn requirement(self, id: RequirementId) -> String {
        let requirement = &self.model.declarations.requirements[id];
        let names = requirement.parameters.iter().map(|(name, _)| name);
        let parameters = self.parameters(names, &self.model.required(id).inputs);
        format!("{}{parameters}: {}", requirement.name.text, self.name(requirement.result))
    }
}
