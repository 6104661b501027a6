//! The signatures of a program, with the types that inference found.

use super::sets::Set;
use super::{Describer, InstanceId, Solution};
use crate::resolve::Slot;
use crate::resolve::tree::BodyId;
use crate::syntax::ast::Name;
use crate::types::declarations::{
    AttributeId, ClassId, FunctionId, MethodId, ParameterId, ProtocolId, RequirementId,
    is_predeclared,
};
use crate::types::{ANY, Type};

impl Describer<'_> {
    /// The declarations in the order of the text, each with its members or instances under it.
    pub fn dump(&self) -> String {
        let declarations = &self.solution.model.declarations;
        let mut blocks = Vec::new();
        for (id, function) in declarations.functions.iter() {
            let is_generic = declarations.any_open(&function.signature.parameters);
            let body = function.implementation.body().filter(|_| is_generic);
            let mut instances = Vec::new();
            for &instance in body.iter().flat_map(|&body| self.instances(body)) {
                let line = self.instance(instance).map(|it| format!("{}{it}", function.name.text));
                instances.extend(line.filter(|line| !instances.contains(line)));
            }
            blocks.push((&function.name, self.function(id), instances));
        }
        for (id, class) in declarations.classes.iter() {
            let mut methods: Vec<_> = class.members.methods.values().copied().collect();
            methods.sort_unstable();
            let attributes = class.members.fields.iter().map(|&id| self.attribute(id));
            let members = attributes.chain(methods.into_iter().map(|id| self.method(id)));
            blocks.push((&class.name, self.class(id), members.collect()));
        }
        for (id, protocol) in declarations.protocols.iter() {
            let mut methods: Vec<_> = protocol.methods.values().copied().collect();
            methods.sort_unstable();
            let members = methods.into_iter().map(|id| self.requirement(id));
            blocks.push((&protocol.name, self.protocol(id), members.collect()));
        }
        blocks.retain(|(name, ..)| !is_predeclared(name));
        blocks.sort_by_key(|(name, ..)| name.span.start);
        let lines = blocks.into_iter().flat_map(|(_, head, members)| {
            [head].into_iter().chain(members.into_iter().map(|member| format!("    {member}")))
        });
        lines.map(|line| line + "\n").collect()
    }

    /// `(x: A): R` for one instance, unless nothing is known of its arguments.
    fn instance(&self, id: InstanceId) -> Option<String> {
        let Solution { model, typing, flow } = self.solution;
        let (body, show) = (self.solution.body(id), |ty, set| self.show(ty, &[set]).text(model));
        let parameters = model.code.bodies[body].parameters.iter().map(|&it| {
            (&model.code.variables[it].name, show(typing.variable(it), self.held_by(id, it)))
        });
        let result = show(typing.result(model, body), self.result_of(id));
        let is_known = !flow.instances[id].arguments.contains(&Set::UNKNOWN);
        is_known.then(|| format!("{}: {result}", list(parameters)))
    }

    /// The type of `slot`.
    pub fn slot(&self, slot: Slot) -> String {
        self.slots(&[slot]).text(self.solution.model)
    }

    /// `(x: A, y: B)`, with only what holds for every call.
    fn declared_parameters(&self, parameters: &[ParameterId]) -> String {
        let model = self.solution.model;
        let parameters = parameters.iter().map(|&id| &model.declarations.parameters[id]);
        list(parameters.map(|it| (&it.name, it.bound().map_or(ANY.into(), |ty| model.name(ty)))))
    }

    /// `(x: A, y: B)`, with all that reaches the parameters of `body`.
    fn parameters(&self, body: BodyId) -> String {
        let model = self.solution.model;
        let parameters = model.code.bodies[body].parameters.iter();
        list(parameters.map(|&id| (&model.code.variables[id].name, self.slot(model.slot_of(id)))))
    }

    /// `function f(x: A): R`
    pub fn function(&self, id: FunctionId) -> String {
        let Solution { model, typing, .. } = self.solution;
        let function = &model.declarations.functions[id];
        let is_generic = model.declarations.any_open(&function.signature.parameters);
        let result = match (typing.function_result(model, id), function.implementation.body()) {
            (Type::OPEN, _) if is_generic => ANY.into(),
            (_, Some(body)) => self.slot(Slot::Result(body)),
            (ty, None) => model.name(ty),
        };
        let parameters = self.declared_parameters(&function.signature.parameters);
        format!("function {}{parameters}: {result}", function.name.text)
    }

    /// `type T(x: A) inherits P`
    pub fn class(&self, id: ClassId) -> String {
        let classes = &self.solution.model.declarations.classes;
        let class = &classes[id];
        let parameters = match (class.parameters.as_deref(), class.constructor.body()) {
            (None | Some([]), _) => String::new(),
            (_, Some(body)) => self.parameters(body),
            (Some(parameters), None) => self.declared_parameters(parameters),
        };
        let parent = class.parent.map(|parent| format!(" inherits {}", classes[parent].name.text));
        format!("type {}{parameters}{}", class.name.text, parent.unwrap_or_default())
    }

    /// `x: A`
    pub fn attribute(&self, id: AttributeId) -> String {
        let name = &self.solution.model.declarations.attributes[id].name;
        format!("{}: {}", name.text, self.slot(Slot::Attribute(id)))
    }

    /// `m(x: A): R`
    pub fn method(&self, id: MethodId) -> String {
        let Solution { model, typing, .. } = self.solution;
        let (method, name) =
            (&model.declarations.methods[id], &model.declarations.methods[id].name.text);
        match method.implementation.body() {
            Some(body) => {
                format!("{name}{}: {}", self.parameters(body), self.slot(Slot::Result(body)))
            }
            None => model.declarations.method_name(
                &model.types,
                name,
                &typing.relations(model).declared(id),
            ),
        }
    }

    /// `protocol P`
    pub fn protocol(&self, id: ProtocolId) -> String {
        format!("protocol {}", self.solution.model.declarations.protocols[id].name.text)
    }

    /// `m(x: A): R`
    pub fn requirement(&self, id: RequirementId) -> String {
        let model = self.solution.model;
        let requirement = &model.declarations.requirements[id];
        let parameters =
            list(requirement.parameters.iter().map(|(name, ty)| (name, model.name(*ty))));
        format!("{}{parameters}: {}", requirement.name.text, model.name(requirement.result))
    }
}

fn list<'n>(parameters: impl Iterator<Item = (&'n Name, String)>) -> String {
    let parameters: Vec<_> = parameters.map(|(name, ty)| format!("{}: {ty}", name.text)).collect();
    format!("({})", parameters.join(", "))
}
