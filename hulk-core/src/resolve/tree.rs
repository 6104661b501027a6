//! The syntax tree with its names resolved: what the later stages walk.
//!
//! A part of an expression is always older than the whole, so a pass that needs no context can
//! simply go through the table.

use smol_str::SmolStr;

use crate::id::Few;
use crate::ir::Constant;
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Name, PromiseRole, UnaryOperator};
use crate::types::{ExprId, RoutineId, Type, VariableId};

/// A list of expressions.
pub type Exprs = Few<ExprId>;

/// An expression.
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// For a macro's argument, where the macro names it.
    pub mention: Option<Box<Span>>,
    /// The routine that it stands in.
    pub routine: RoutineId,
    /// Its place among that routine's expressions.
    pub position: u32,
}

/// The forms of an expression. Those not explained are as in the syntax tree.
pub enum ExprKind {
    Constant(Constant, Type),
    Variable(VariableId),
    Unary(UnaryOperator, ExprId),
    /// The first operand, then each operator with the operand to its right.
    Chain(ExprId, Few<(BinaryOperator, ExprId), 2>),
    /// `target := value`
    Assign(ExprId, ExprId),
    Is(ExprId, Type),
    As(ExprId, Type),
    /// A call by the name at this span, with the right number of arguments.
    Call(Callee, Span, Exprs),
    /// A call of a value. A variable that cannot be called lets through the callee that it hides.
    Invoke(ExprId, Exprs, Option<Callee>),
    /// `object.name(arguments)`
    MethodCall(Box<Access>, Exprs),
    /// `object.name`
    Attribute(Box<Access>),
    /// `vector[index]`
    Index(ExprId, ExprId),
    /// A block, a `let` with its body, or a constructor's code.
    Block(Exprs),
    /// An initialiser, or one binding of a `let`, which lasts to the end of the block around it.
    Define(VariableId, ExprId),
    /// Each condition with its branch, then the `else`.
    If(Few<(ExprId, ExprId), 2>, ExprId),
    /// `while (condition) body`
    While(ExprId, ExprId),
    For(Iteration),
    Generator(Iteration),
    Vector(Exprs),
    /// `new Object()`
    PlainObject,
    NewVector(NewVector),
    Lambda(RoutineId),
    /// A name used as a value, with each function of that name.
    FunctionValue(Box<[RoutineId]>),
    /// The `next` that `self` gets from its `iter`.
    CursorNext,
    /// The `current` that `self` gets from its `iter`.
    CursorCurrent,
    Promised(Box<Promise>),
    /// Stands where an error was reported, with the parts that can still be checked.
    Error(Exprs),
}

/// What can be called by its name.
#[derive(Clone, Copy)]
pub struct Callee {
    pub routine: RoutineId,
    /// The `self` that it is called on, after `base` or `inherits`.
    pub receiver: Option<VariableId>,
}

/// `object.name`
pub struct Access {
    pub object: ExprId,
    pub name: Name,
    /// The attribute of that name in the class around it: being private, no other can be meant.
    pub attribute: Option<VariableId>,
}

/// What a `for` and a generator have in common.
#[derive(Clone, Copy)]
pub struct Iteration {
    pub variable: VariableId,
    pub items: ExprId,
    pub body: ExprId,
}

/// `new element[size]`, perhaps with `{ index -> item }`
#[derive(Clone, Copy)]
pub struct NewVector {
    pub element: Type,
    pub size: ExprId,
    pub items: Option<(VariableId, ExprId)>,
}

/// An expression, and the type that a macro says it has.
pub struct Promise {
    pub value: ExprId,
    pub ty: Type,
    pub macro_name: SmolStr,
    pub role: PromiseRole,
}

impl UnaryOperator {
    /// What it takes, which is also what it gives.
    pub fn operand_type(self) -> Type {
        if self == Self::Not { Type::BOOLEAN } else { Type::NUMBER }
    }
}

impl BinaryOperator {
    /// What it takes on each side; `None` if it takes anything.
    pub fn operand_type(self) -> Option<Type> {
        match self {
            Self::Or | Self::And => Some(Type::BOOLEAN),
            Self::Equal | Self::NotEqual | Self::Concat | Self::ConcatWithSpace => None,
            _ => Some(Type::NUMBER),
        }
    }

    /// What it gives.
    pub fn result_type(self) -> Type {
        match self {
            Self::Concat | Self::ConcatWithSpace => Type::STRING,
            Self::Add | Self::Subtract | Self::Multiply => Type::NUMBER,
            Self::Divide | Self::Remainder | Self::Power => Type::NUMBER,
            _ => Type::BOOLEAN,
        }
    }
}
