//! The syntax tree with its names resolved: what the later stages walk.
//!
//! A part of an expression is always older than the whole, so a pass that needs no context can
//! simply go through the table.

use std::rc::Rc;

use smol_str::SmolStr;

use crate::id::Table;
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Name, PromiseRole, UnaryOperator};
use crate::types::Type;
use crate::types::declarations::{
    AttributeId, ClassId, FunctionId, MethodId, Owner, ParameterId, Signature, TypeName,
};
pub use crate::types::declarations::{BodyId, ExprId, VariableId};

/// All the resolved code.
#[derive(Default)]
pub struct Code {
    pub exprs: Table<ExprId, Expr>,
    pub variables: Table<VariableId, Variable>,
    pub bodies: Table<BodyId, Body>,
    /// Each place where a class or protocol is named, for editors.
    pub type_mentions: Vec<(Span, TypeName)>,
}

/// The code of an entry, function, method or lambda, or a class's initialisers.
pub struct Body {
    pub owner: Owner,
    pub signature: Signature,
    /// For a lambda, the body that it stands in.
    pub parent: Option<BodyId>,
    /// For a lambda, the variables around it that it uses, or that a lambda inside it does.
    pub captures: Vec<VariableId>,
    /// A method's `self`.
    pub receiver: Option<VariableId>,
    /// The variable of each parameter.
    pub parameters: Vec<VariableId>,
    /// What it computes; `None` where there is no code.
    pub root: Option<ExprId>,
    /// How many expressions it has, those inside its lambdas aside.
    pub size: usize,
    /// How many variables it has, those inside its lambdas aside.
    pub variable_count: usize,
}

/// A variable.
pub struct Variable {
    pub name: Name,
    pub kind: VariableKind,
    pub annotation: Option<Type>,
    /// The body that makes it.
    pub body: BodyId,
    /// Its place among that body's variables.
    pub position: usize,
    /// Whether a `:=` names it.
    pub is_assigned: bool,
    /// Whether a lambda uses it from outside its own body.
    pub is_captured: bool,
}

/// What makes a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum VariableKind {
    /// A `let`, with this initialiser.
    Local(ExprId),
    /// A `let` that lasts for the rest of a session.
    Global(ExprId),
    Parameter(ParameterId),
    /// A method's `self`.
    Receiver,
    /// A `for`, a generator or a vector's initialiser.
    Turn,
}

/// An expression.
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// For a macro's argument, where the macro names it.
    pub mention: Option<Box<Span>>,
    /// The body that it stands in.
    pub body: BodyId,
    /// Its place among that body's expressions.
    pub position: u32,
}

impl Expr {
    /// Where its value is used, which for a macro's argument is not where it is written.
    pub fn use_span(&self) -> Span {
        *self.mention.as_deref().unwrap_or(&self.span)
    }
}

/// The forms of an expression. Those not explained are as in the syntax tree.
pub enum ExprKind {
    /// Already rounded to the program's width.
    Number(f64),
    String(SmolStr),
    Boolean(bool),
    Variable(VariableId),
    Unary(UnaryOperator, ExprId),
    Chain(ExprId, Box<[Link]>),
    Assign {
        target: ExprId,
        value: ExprId,
    },
    Is(ExprId, Type),
    As(ExprId, Type),
    /// A call of something that is known by its name, with the right number of arguments.
    Call(Box<Call>),
    /// A call of a value. A variable that cannot be called lets through what it `hides`.
    Invoke {
        callee: ExprId,
        arguments: Box<[ExprId]>,
        hides: Option<Callee>,
    },
    /// `object.name(arguments)`
    MethodCall(Box<Access>, Box<[ExprId]>),
    /// `object.name`
    Attribute(Box<Access>),
    Index {
        vector: ExprId,
        index: ExprId,
    },
    /// A block, or a `let` with its body.
    Block(Box<[ExprId]>),
    /// One binding of a `let`, which lasts to the end of the block around it.
    Define(VariableId, ExprId),
    /// One initialiser in a class's body.
    Initialize(AttributeId, ExprId),
    If {
        arms: Box<[(ExprId, ExprId)]>,
        otherwise: ExprId,
    },
    While {
        condition: ExprId,
        body: ExprId,
    },
    For(Iteration),
    Generator(Iteration),
    Vector(Box<[ExprId]>),
    /// `new Object()`
    PlainObject,
    NewVector {
        element: Type,
        size: ExprId,
        initializer: Option<(VariableId, ExprId)>,
    },
    Lambda(BodyId),
    /// A name used as a value, with each function of that name.
    FunctionValue(Rc<[FunctionId]>),
    /// The `next` that this `self` gets from its `iter`.
    CursorNext(VariableId),
    /// The `current` that this `self` gets from its `iter`.
    CursorCurrent(VariableId),
    Promised(Box<Promise>),
    /// Stands where an error was reported, with the parts that can still be checked.
    Error(Box<[ExprId]>),
}

/// An operator of a chain, with the operand to its right.
pub struct Link {
    pub operator: BinaryOperator,
    pub operand: ExprId,
}

/// A call of something that is known by its name.
pub struct Call {
    pub callee: Callee,
    /// The name, as written.
    pub name: Span,
    pub arguments: Box<[ExprId]>,
}

/// What can be called by its name.
#[derive(Clone, Copy)]
pub enum Callee {
    Function(FunctionId),
    /// `new`
    Constructor(ClassId),
    /// What follows `inherits`.
    Parent(ClassId),
    /// `base`: an ancestor's method, called on this `self`.
    Base(MethodId, VariableId),
}

impl Callee {
    /// Whether it makes an object, or its part that a parent declares.
    pub fn is_new(self) -> bool {
        matches!(self, Self::Constructor(_) | Self::Parent(_))
    }
}

/// `object.name`
pub struct Access {
    pub object: ExprId,
    pub name: Name,
    /// The attribute of that name in the class around it: being private, no other can be meant.
    pub attribute: Option<AttributeId>,
}

/// What a `for` and a generator have in common.
#[derive(Clone, Copy)]
pub struct Iteration {
    pub variable: VariableId,
    pub items: ExprId,
    pub body: ExprId,
}

/// An expression, and the type that a macro says it has.
pub struct Promise {
    pub value: ExprId,
    pub ty: Type,
    pub macro_name: SmolStr,
    pub role: PromiseRole,
}
