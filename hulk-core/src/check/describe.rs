//! Types and signatures, as users read them.

use super::Model;
use super::declarations::{Owner, ParameterId, TypeName};
use super::errors::{self, Clash};
use super::flow::{Callable, Flow, Input, UnitId};
use super::prelude::is_predeclared;
use super::tree::Callee;
use super::types::{Shape, Type};
use crate::syntax::ast::Name;

/// What stands for a type that no use or argument has decided.
const UNDECIDED: &str = "Any";
/// The length past which the rest of a type is left out. An inferred type may have no end.
const LONGEST_NAME: usize = 200;
/// How many closures may be spelt one inside another. A closure may take or give itself.
const DEEPEST_CLOSURE: usize = 3;

/// Names types, with what inference knows of them.
#[derive(Clone, Copy)]
pub struct Describer<'a> {
    pub model: &'a Model,
    pub flow: &'a Flow,
}

impl Describer<'_> {
    /// `ty`, as users write it.
    pub fn name(self, ty: Type) -> String {
        let mut text = String::new();
        self.write(&mut text, ty, 0);
        text
    }

    fn write(self, text: &mut String, ty: Type, closures: usize) {
        let types = &self.model.types;
        if text.len() > LONGEST_NAME {
            return text.push('…');
        }
        match types.shape(ty) {
            Shape::Never | Shape::Invalid => text.push_str(UNDECIDED),
            Shape::Object => text.push_str("Object"),
            Shape::Number => text.push_str("Number"),
            Shape::Boolean => text.push_str("Boolean"),
            Shape::String => text.push_str("String"),
            Shape::Class(id) => self.write_declared(text, TypeName::Class(id)),
            Shape::Protocol(id) => self.write_declared(text, TypeName::Protocol(id)),
            Shape::Vector(_) | Shape::Iterable(_) if types.depth(ty) as usize > LONGEST_NAME => {
                text.push_str("…[]");
            }
            Shape::Vector(element) => self.write_items(text, element, "[]", closures),
            Shape::Iterable(element) => self.write_items(text, element, "*", closures),
            Shape::Closure { .. } if closures == DEEPEST_CLOSURE => text.push('…'),
            shape @ (Shape::Function(..) | Shape::Closure { .. }) => {
                let closures = closures + usize::from(matches!(shape, Shape::Closure { .. }));
                if let Some(call) = self.flow.method(self.model, ty, "invoke") {
                    self.write_call(text, &call, " -> ", closures);
                }
            }
            Shape::Union(members) => match self.model.ancestor(ty) {
                ancestor if ancestor != ty => self.write(text, ancestor, closures),
                _ if types.is_vector(ty) => text.push_str("Object"),
                _ => self.write(text, members[0], closures),
            },
        }
    }

    fn write_declared(self, text: &mut String, declared: TypeName) {
        let declarations = &self.model.declarations;
        let name = declarations.name_of(declared);
        // A program with its own `Range` still gets the predeclared one from `range`.
        if is_predeclared(name) && declarations.type_names.get(&name.text) != Some(&declared) {
            text.push_str("builtin ");
        }
        text.push_str(&name.text);
    }

    fn write_items(self, text: &mut String, element: Type, suffix: &str, closures: usize) {
        let start = text.len();
        self.write(text, element, closures);
        if self.model.types.is_function(element) {
            text.insert(start, '(');
            text.push(')');
        }
        text.push_str(suffix);
    }

    fn write_call(self, text: &mut String, call: &Callable, arrow: &str, closures: usize) {
        text.push('(');
        for (position, &input) in call.inputs.iter().enumerate() {
            text.push_str(if position == 0 { "" } else { ", " });
            self.write(text, self.type_of(input), closures);
            if text.len() > LONGEST_NAME {
                break;
            }
        }
        text.push(')');
        text.push_str(arrow);
        self.write(text, self.flow.type_in(call.output), closures);
    }

    /// The type of what `input` is given; its bound while it is given nothing.
    pub fn type_of(self, input: Input) -> Type {
        match input {
            Input::Fixed(ty, _) => ty,
            Input::Open(cell, parameter) => match self.flow.peek(cell).ty {
                Type::NEVER => {
                    self.model.declarations.parameters[parameter].bound().unwrap_or_default()
                }
                ty => ty,
            },
        }
    }

    /// `name(A, B): R`
    pub fn method(self, name: &str, call: &Callable) -> String {
        let mut text = String::new();
        self.write_call(&mut text, call, ": ", 0);
        format!("{name}{text}")
    }

    /// `(x: A, y: B)`
    pub fn parameters<'n>(self, names: impl Iterator<Item = &'n Name>, inputs: &[Input]) -> String {
        let describe = |(name, &input): (&Name, _)| {
            format!("{}: {}", name.text, self.name(self.type_of(input)))
        };
        format!("({})", names.zip(inputs).map(describe).collect::<Vec<_>>().join(", "))
    }

    /// `(x: A, y: B)` for a class or a builtin.
    pub fn shared_parameters(self, parameters: &[ParameterId]) -> String {
        let names = parameters.iter().map(|&id| &self.model.declarations.parameters[id].name);
        self.parameters(names, &self.flow.shared_inputs(self.model, parameters))
    }

    /// `(x: A, y: B): R` for the code of `unit`, where a call of it gives `result`.
    pub fn signature(self, unit: UnitId, result: Type) -> String {
        let code = &self.model.code;
        let names = code.bodies[self.flow.units[unit].body].parameters.iter();
        let inputs = self.flow.callable(self.model, unit).inputs;
        let parameters = self.parameters(names.map(|&id| &code.variables[id].name), &inputs);
        format!("{parameters}: {}", self.name(result))
    }
}

impl Model {
    /// The name of a written type, which needs nothing of inference.
    pub fn name(&self, ty: Type) -> String {
        Describer { model: self, flow: &Flow::default() }.name(ty)
    }

    /// The names of two written types.
    pub fn clash(&self, wanted: Type, found: Type) -> Clash {
        Clash { wanted: self.name(wanted), found: self.name(found) }
    }

    /// How errors speak of `callee`, and its name where it is declared.
    pub fn describe_callee(&self, callee: Callee) -> (errors::Callee<'_>, Option<&Name>) {
        self.describe_owner(match callee {
            Callee::Function(id) => Owner::Function(id),
            Callee::Base(id, _) => Owner::Method(id),
            Callee::Constructor(id) | Callee::Parent(id) => Owner::Class(id),
        })
    }

    /// How errors speak of `owner`, and its name where it is declared.
    pub fn describe_owner(&self, owner: Owner) -> (errors::Callee<'_>, Option<&Name>) {
        let (describe, name): (fn(_) -> _, _) = match owner {
            Owner::Function(id) => {
                (errors::Callee::Function, &self.declarations.functions[id].name)
            }
            Owner::Method(id) => (errors::Callee::Method, &self.declarations.methods[id].name),
            Owner::Class(id) => (errors::Callee::Class, &self.declarations.classes[id].name),
            _ => return (errors::Callee::Unnamed, None),
        };
        (describe(&name.text), Some(name))
    }
}
