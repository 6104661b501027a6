//! The types that an outline knows.

use std::rc::Rc;

use crate::syntax::ast::{Parameter, TypeExpr, TypeExprKind};

/// A type, as far as it is evident.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type<'a> {
    Number,
    String,
    Boolean,
    /// `Object`, `Range`, or a type or protocol of the program's.
    Named(&'a str),
    Vector(Rc<Self>),
    Iterable(Rc<Self>),
    Function {
        parameters: Rc<[Self]>,
        result: Rc<Self>,
    },
    /// That of `print(…)`, which the reference doesn't give.
    Printed,
    /// It would take inference to tell.
    Unknown,
}

impl<'a> Type<'a> {
    pub const OBJECT: Self = Self::Named("Object");
    pub const RANGE: Self = Self::Named("Range");

    /// The type that is written.
    pub fn of(written: &'a TypeExpr) -> Self {
        match &written.kind {
            TypeExprKind::Named(name) => match name.text.as_str() {
                "Number" => Self::Number,
                "String" => Self::String,
                "Boolean" => Self::Boolean,
                other => Self::Named(other),
            },
            TypeExprKind::Vector(item) => Self::Vector(Self::of(item).into()),
            TypeExprKind::Iterable(item) => Self::Iterable(Self::of(item).into()),
            TypeExprKind::Function { parameters, result } => Self::Function {
                parameters: parameters.iter().map(Self::of).collect(),
                result: Self::of(result).into(),
            },
        }
    }

    /// The type that is written, if one is.
    pub fn of_optional(written: Option<&'a TypeExpr>) -> Self {
        written.map_or(Self::Unknown, Self::of)
    }

    /// The written types of `parameters`.
    pub fn of_each(parameters: &'a [Parameter]) -> Rc<[Self]> {
        parameters.iter().map(|it| Self::of_optional(it.annotation.as_ref())).collect()
    }

    /// Whether it is `Number`, `String` or `Boolean`.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Number | Self::String | Self::Boolean)
    }
}
