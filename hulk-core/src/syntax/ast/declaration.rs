//! Functions, types, protocols and macros, as written.

use super::{Expr, Name, TypeExpr};
use crate::source::Span;

/// `x` or `x: T` in a parameter list.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name.
    pub name: Name,
    /// Its type, if written.
    pub annotation: Option<TypeExpr>,
}

/// `(x: A, y): R`
#[derive(Clone, Debug)]
pub struct Signature {
    /// The parameters.
    pub parameters: Vec<Parameter>,
    /// The result type, if written.
    pub result: Option<TypeExpr>,
    /// The parameter list with its parentheses.
    pub parentheses: Span,
}

/// A global function or a method.
#[derive(Clone, Debug)]
pub struct Function {
    /// Its name.
    pub name: Name,
    /// Its parameters and result.
    pub signature: Signature,
    /// Its body.
    pub body: Expr,
    /// The whole declaration.
    pub span: Span,
}

/// `type Name(parameters) inherits Parent(arguments) { members }`
#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    /// Its name.
    pub name: Name,
    /// `None` when there is no list, so that it takes its parent's.
    pub parameters: Option<Vec<Parameter>>,
    /// What follows `inherits`.
    pub parent: Option<Parent>,
    /// Its attributes and methods, in source order.
    pub members: Vec<Member>,
    /// The whole declaration.
    pub span: Span,
}

/// `Parent` or `Parent(arguments)` after `inherits`.
#[derive(Clone, Debug)]
pub struct Parent {
    /// The parent's name.
    pub name: Name,
    /// `None` when there is no list.
    pub arguments: Option<Vec<Expr>>,
}

/// Something declared inside a type.
#[derive(Clone, Debug)]
pub enum Member {
    /// `x: T = value;`
    Attribute(Binding),
    /// `m(x) => …;`
    Method(Function),
}

/// `name: T = value`, in a `let` or as an attribute.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The name that it binds.
    pub name: Name,
    /// Its type, if written.
    pub annotation: Option<TypeExpr>,
    /// Its initialiser.
    pub value: Expr,
}

/// `protocol Name extends Parent { methods }`
#[derive(Clone, Debug)]
pub struct Protocol {
    /// Its name.
    pub name: Name,
    /// The protocols that it extends.
    pub parents: Vec<Name>,
    /// The methods that it asks for.
    pub methods: Vec<ProtocolMethod>,
    /// The whole declaration.
    pub span: Span,
}

/// `m(x: T): R;` in a protocol. The checker reports a type that is left out.
#[derive(Clone, Debug)]
pub struct ProtocolMethod {
    /// Its name.
    pub name: Name,
    /// Its parameters and result.
    pub signature: Signature,
    /// The whole line.
    pub span: Span,
}

/// `def name(parameters): R => body;`
#[derive(Clone, Debug)]
pub struct Macro {
    /// Its name.
    pub name: Name,
    /// Its parameters, each with the way it takes its argument.
    pub parameters: Vec<(MacroParameterKind, Parameter)>,
    /// The type of an expansion, if written.
    pub result: Option<TypeExpr>,
    /// The text that replaces a call.
    pub body: Expr,
    /// The whole declaration.
    pub span: Span,
}

/// How a macro takes an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MacroParameterKind {
    /// `x`: an expression, put in unevaluated.
    Expression,
    /// `*body`: the block that follows the call.
    Block,
    /// `@a`: a variable or attribute that the macro may assign.
    Symbol,
    /// `$i`: a new name that the macro binds and the other arguments see.
    Placeholder,
}

impl MacroParameterKind {
    /// What is written before the parameter's name.
    pub fn sigil(self) -> &'static str {
        match self {
            Self::Expression => "",
            Self::Block => "*",
            Self::Symbol => "@",
            Self::Placeholder => "$",
        }
    }
}
