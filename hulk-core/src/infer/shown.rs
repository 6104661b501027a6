//! An inferred type in the form that users read it, which may be one that they cannot write.

use std::rc::Rc;

use crate::resolve::Model;
use crate::types::{ANY, Shape, Type};

/// An inferred type.
#[derive(Clone)]
pub enum Shown {
    Type(Type),
    Vector(Box<Shown>),
    Iterable(Box<Shown>),
    Function(Vec<Shown>, Box<Shown>),
    /// Any of two or more types.
    Union(Vec<Shown>),
    /// Nothing has decided it.
    Undecided,
    /// The other members of a union: too many to show, or yet to come.
    More,
}

impl Shown {
    /// The type that it is, if that can be written.
    pub fn as_type(&self, model: &Model) -> Option<Type> {
        let types = &model.types;
        match self {
            Self::Type(ty) => Some(*ty).filter(|&ty| model.is_writable(ty)),
            Self::Vector(item) => Some(types.vector(item.as_type(model)?)),
            Self::Iterable(item) => Some(types.iterable(item.as_type(model)?)),
            Self::Function(parameters, result) => {
                let parameters: Option<Rc<[_]>> =
                    parameters.iter().map(|it| it.as_type(model)).collect();
                Some(types.intern(Shape::Function(parameters?, result.as_type(model)?)))
            }
            Self::Union(_) | Self::Undecided | Self::More => None,
        }
    }

    /// Its text in a signature.
    pub fn text(&self, model: &Model) -> String {
        self.spell(model, ANY)
    }

    /// Its text in an error, where a word for what is undecided would pass for a type.
    pub fn text_in_error(&self, model: &Model) -> String {
        self.spell(model, "…")
    }

    fn spell(&self, model: &Model, undecided: &str) -> String {
        let whole = |part: &Self| part.spell(model, undecided);
        let enclosed = |part: &Self| match part {
            Self::Function(..) | Self::Union(_) => format!("({})", whole(part)),
            Self::Type(ty) if model.types.is_function(*ty) => format!("({})", whole(part)),
            _ => whole(part),
        };
        match self {
            Self::Type(ty) => model.name(*ty),
            Self::Vector(item) => enclosed(item) + "[]",
            Self::Iterable(item) => enclosed(item) + "*",
            Self::Function(parameters, result) => {
                let parameters: Vec<_> = parameters.iter().map(whole).collect();
                let result =
                    if let Self::Union(_) = **result { enclosed(result) } else { whole(result) };
                format!("({}) -> {result}", parameters.join(", "))
            }
            Self::Union(members) => members.iter().map(enclosed).collect::<Vec<_>>().join(" | "),
            Self::Undecided => undecided.into(),
            Self::More => "…".into(),
        }
    }
}
