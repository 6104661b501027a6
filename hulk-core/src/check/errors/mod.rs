//! Every message of the checker. Types arrive here already named.

mod declarations;
mod names;
mod strict;
mod types;

use std::fmt;

pub use self::declarations::*;
pub use self::names::*;
pub use self::strict::*;
pub use self::types::*;
use super::prelude::is_predeclared;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::Name;

/// The names of two types that do not agree.
pub struct Clash {
    pub wanted: String,
    pub found: String,
}

/// Something that takes arguments, as the subject of a sentence.
#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Function(&'a str),
    Method(&'a str),
    Class(&'a str),
    Macro(&'a str),
    Unnamed,
}

impl fmt::Display for Callee<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Function(name) => write!(formatter, "Function '{name}'"),
            Self::Method(name) => write!(formatter, "Method '{name}'"),
            Self::Class(name) => write!(formatter, "Type '{name}'"),
            Self::Macro(name) => write!(formatter, "Macro '{name}'"),
            Self::Unnamed => formatter.write_str("This function"),
        }
    }
}

/// Something that holds a value, as the subject of a sentence.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Variable(&'a str),
    Attribute(&'a str),
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(name) => write!(formatter, "Variable '{name}'"),
            Self::Attribute(name) => write!(formatter, "Attribute '{name}'"),
        }
    }
}

/// The place from which inference took a type.
pub struct Reason {
    span: Span,
    text: String,
}

/// Points at `reason`, unless the problem already stands there.
pub fn with_reason(problem: Problem, reason: Option<Reason>) -> Problem {
    match reason {
        Some(Reason { span, text }) if span != problem.span => problem.with_label(span, text),
        _ => problem,
    }
}

pub fn typed_by_value(span: Span, name: &str, ty: &str) -> Reason {
    Reason { span, text: format!("'{name}' takes the type '{ty}' from this value") }
}

pub fn typed_by_use(span: Span, name: &str, ty: &str) -> Reason {
    Reason { span, text: format!("'{name}' must be '{ty}' because of this") }
}

pub fn typed_by_body(span: Span, function: &str, ty: &str) -> Reason {
    Reason { span, text: format!("'{function}' returns '{ty}' because of this") }
}

pub fn typed_by_argument(span: Span, parameter: &str, ty: &str) -> Reason {
    Reason { span, text: format!("'{parameter}' receives '{ty}' here") }
}

pub fn typed_by_override(method: &Name, ty: &str) -> Reason {
    Reason { span: method.span, text: format!("this override returns '{ty}'") }
}

pub fn one_of_several_vectors(span: Span) -> Reason {
    Reason { span, text: "this may be of several types, and the item must fit each".into() }
}

/// Points at a declaration, if the program has it.
pub fn declared_at(problem: Problem, name: Option<&Name>) -> Problem {
    match name.filter(|name| !is_predeclared(name)) {
        Some(name) => problem.with_label(name.span, "declared here"),
        None => problem,
    }
}
