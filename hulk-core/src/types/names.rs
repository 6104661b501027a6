//! Types and declarations, as messages name them.

use std::fmt;

use super::declarations::{Declarations, Owner, TypeName, is_predeclared};
use super::{Callable, Shape, Type, Types};
use crate::syntax::ast::Name;

/// What a signature shows for a type that each call decides.
pub const ANY: &str = "Any";
/// The length past which the rest of a type is left out.
const LONGEST_NAME: usize = 200;

/// The names of two types that do not agree.
pub struct Clash {
    pub wanted: String,
    pub found: String,
}

/// Something that takes arguments or holds a value, as the subject of a sentence.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Function(&'a str),
    Method(&'a str),
    Class(&'a str),
    Macro(&'a str),
    Variable(&'a str),
    Attribute(&'a str),
    /// A function that has no name.
    Unnamed,
}

impl<'a> Subject<'a> {
    /// Its name, if it is a variable or an attribute.
    pub fn name(self) -> Option<&'a str> {
        match self {
            Self::Variable(name) | Self::Attribute(name) => Some(name),
            _ => None,
        }
    }
}

impl fmt::Display for Subject<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, name) = match self {
            Self::Function(name) => ("Function", name),
            Self::Method(name) => ("Method", name),
            Self::Class(name) => ("Type", name),
            Self::Macro(name) => ("Macro", name),
            Self::Variable(name) => ("Variable", name),
            Self::Attribute(name) => ("Attribute", name),
            Self::Unnamed => return formatter.write_str("This function"),
        };
        write!(formatter, "{what} '{name}'")
    }
}

impl Declarations {
    /// How errors speak of `owner`, and its name where it is declared.
    pub fn subject(&self, owner: Owner) -> (Subject<'_>, Option<&Name>) {
        let (describe, name): (fn(_) -> _, _) = match owner {
            Owner::Function(id) => (Subject::Function, &self.functions[id].name),
            Owner::Method(id) => (Subject::Method, &self.methods[id].name),
            Owner::Class(id) => (Subject::Class, &self.classes[id].name),
            Owner::Entry | Owner::Lambda | Owner::Cursor(_) => return (Subject::Unnamed, None),
        };
        (describe(&name.text), Some(name))
    }

    /// `ty`, as users write it. A part that has no type to write is an ellipsis.
    pub fn type_name(&self, types: &Types, ty: Type) -> String {
        let mut budget = LONGEST_NAME;
        Namer { declarations: self, types, budget: &mut budget }.name(ty)
    }

    /// `name(A, B): R`
    pub fn method_name(&self, types: &Types, name: &str, method: &Callable) -> String {
        let inputs = method.inputs.iter().map(|input| input.bound.unwrap_or(Type::OPEN));
        let inputs: Vec<_> = inputs.map(|ty| self.type_name(types, ty)).collect();
        format!("{name}({}): {}", inputs.join(", "), self.type_name(types, method.result))
    }
}

struct Namer<'a> {
    declarations: &'a Declarations,
    types: &'a Types,
    /// How many more characters may be written, roughly.
    budget: &'a mut usize,
}

impl Namer<'_> {
    fn name(&mut self, ty: Type) -> String {
        let Some(left) = self.budget.checked_sub(2) else { return "…".into() };
        *self.budget = left;
        match self.types.shape(ty) {
            Shape::Never | Shape::Invalid | Shape::Open => "…".into(),
            Shape::Object => "Object".into(),
            Shape::Number => "Number".into(),
            Shape::Boolean => "Boolean".into(),
            Shape::String => "String".into(),
            Shape::Class(id) => self.declared(TypeName::Class(id)),
            Shape::Protocol(id) => self.declared(TypeName::Protocol(id)),
            Shape::Vector(Type::NEVER) => "[]".into(),
            Shape::Vector(element) => self.items(element) + "[]",
            Shape::Iterable(element) => self.items(element) + "*",
            Shape::Function(parameters, result) => {
                let shown = parameters.iter().take(LONGEST_NAME);
                let parameters: Vec<_> = shown.map(|&ty| self.name(ty)).collect();
                format!("({}) -> {}", parameters.join(", "), self.name(result))
            }
        }
    }

    fn declared(&self, declared: TypeName) -> String {
        let name = self.declarations.name_of(declared);
        // A program with its own `Range` still gets the predeclared one from `range`.
        if is_predeclared(name) && self.declarations.type_names.get(&name.text) != Some(&declared) {
            return format!("builtin {}", name.text);
        }
        name.text.to_string()
    }

    fn items(&mut self, element: Type) -> String {
        let name = self.name(element);
        if self.types.is_function(element) { format!("({name})") } else { name }
    }
}
