//! The syntax tree.
//!
//! Whatever can be long without nesting (operator chains, `elif`s, statements, bindings) is a
//! vector, so the depth of a tree is bounded by [`NESTING`](crate::limits::NESTING).

mod declaration;
mod expression;

pub use declaration::*;
pub use expression::*;
use smol_str::SmolStr;

use crate::source::Span;

/// A file, or one entry of a session.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Its declarations and expressions, in source order.
    pub items: Vec<Item>,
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

/// An identifier where it is written.
#[derive(Clone, Debug)]
pub struct Name {
    /// Its spelling.
    pub text: SmolStr,
    /// Its place. For a variable, `span.expansion` is part of its identity.
    pub span: Span,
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
