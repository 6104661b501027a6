//! The syntax tree.
//!
//! Whatever can be long without nesting (operator chains, `elif`s, statements, bindings) is a
//! vector, so the depth of a tree is bounded by [`NESTING`](crate::limits::NESTING).

mod declaration;
mod expression;
mod walk;

use std::fmt;

pub use declaration::*;
pub use expression::*;
use smol_str::SmolStr;

use crate::source::Span;

/// A file, or one entry of a session.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Its declarations and expressions, in source order.
    pub items: Vec<Item>,
    /// Whether it declares a macro, or has an argument that only a macro accepts.
    pub mentions_macros: bool,
}

/// Something that stands at the top level.
#[derive(Clone, Debug)]
pub enum Item {
    /// `function f(x) => …;`
    Function(Function),
    /// `type T { … }`
    Type(TypeDeclaration),
    /// `protocol P { … }`
    Protocol(Protocol),
    /// `def m(x) => …;`. None is left after expansion.
    Macro(Macro),
    /// An expression to run.
    Expr(Expr),
}

impl Item {
    /// The name that it declares.
    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Function(Function { name, .. })
            | Self::Type(TypeDeclaration { name, .. })
            | Self::Protocol(Protocol { name, .. })
            | Self::Macro(Macro { name, .. }) => Some(name),
            Self::Expr(_) => None,
        }
    }

    /// All its text.
    pub fn span(&self) -> Span {
        match self {
            Self::Function(Function { span, .. })
            | Self::Type(TypeDeclaration { span, .. })
            | Self::Protocol(Protocol { span, .. })
            | Self::Macro(Macro { span, .. })
            | Self::Expr(Expr { span, .. }) => *span,
        }
    }
}

/// An identifier where it is written.
#[derive(Clone, Debug, Default)]
pub struct Name {
    /// Its spelling.
    pub text: SmolStr,
    /// Its place. For a variable, `span.expansion` is part of its identity.
    pub span: Span,
}

impl Name {
    /// A name that stands in no file.
    pub fn predeclared(text: &'static str) -> Self {
        Self { text: SmolStr::new_static(text), span: Span::default() }
    }

    /// Whether it stands in no file.
    pub fn is_predeclared(&self) -> bool {
        self.span.is_in_no_file()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// A type as written.
#[derive(Clone, Debug)]
pub struct TypeExpr {
    /// Which form it has.
    pub kind: TypeExprKind,
    /// All its text.
    pub span: Span,
}

/// The forms of a written type.
#[derive(Clone, Debug)]
pub enum TypeExprKind {
    /// `Number`, `Point`
    Named(Name),
    /// `T[]`
    Vector(Box<TypeExpr>),
    /// `T*`
    Iterable(Box<TypeExpr>),
    /// `(A, B) -> R`
    Function { parameters: Vec<TypeExpr>, result: Box<TypeExpr> },
}

impl fmt::Display for TypeExpr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (element, suffix) = match &self.kind {
            TypeExprKind::Named(name) => return formatter.write_str(&name.text),
            TypeExprKind::Function { parameters, result } => {
                let parameters: Vec<_> = parameters.iter().map(Self::to_string).collect();
                return write!(formatter, "({}) -> {result}", parameters.join(", "));
            }
            TypeExprKind::Vector(element) => (element, "[]"),
            TypeExprKind::Iterable(element) => (element, "*"),
        };
        match element.kind {
            TypeExprKind::Function { .. } => write!(formatter, "({element}){suffix}"),
            _ => write!(formatter, "{element}{suffix}"),
        }
    }
}
