//! What a use needs of a value, and the ways in which a value can fail it, as data.

use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, UnaryOperator};
use crate::types::{ExprId, Input, RoutineId, Type, VariableId};

/// That a value must conform to a type.
#[derive(Clone, Copy)]
pub struct Obligation {
    pub wanted: Type,
    /// Whether `wanted` is written, so that from here on it hides what it doesn't declare.
    pub is_written: bool,
    pub usage: Use,
}

impl Obligation {
    /// The obligation of a use whose type is written.
    pub fn written(wanted: Type, usage: Use) -> Self {
        Self { wanted, is_written: true, usage }
    }

    /// The obligation of a use that leaves the value as it is.
    pub fn inferred(wanted: Type, usage: Use) -> Self {
        Self { wanted, is_written: false, usage }
    }

    /// The obligation of the argument that `call` gives `input`, if it has one.
    pub fn of_argument(call: ExprId, Input { bound, is_fixed, declared }: Input) -> Option<Self> {
        Some(Self { wanted: bound?, is_written: is_fixed, usage: Use::Argument(call, declared) })
    }
}

/// A use that needs a type.
#[derive(Clone, Copy)]
pub enum Use {
    /// One side of the operation at this span, with the type of the other side. The value at fault
    /// goes where there is `None`.
    Operand(BinaryOperator, Span, [Option<Type>; 2]),
    Unary(UnaryOperator, Span),
    /// The condition after this keyword.
    Condition(&'static str),
    /// An argument of this call.
    Argument(ExprId, Option<VariableId>),
    Result(RoutineId),
    /// The result of an override of this method.
    Override(RoutineId),
    /// The initialiser of this variable or attribute.
    Variable(VariableId),
    /// What is assigned to this variable or attribute.
    Assignment(ExprId),
    /// The items that a loop gives this variable.
    Turn(VariableId),
    Index,
    Size,
    /// An item of a vector, which this expression names or makes if its type was inferred.
    Item(Option<ExprId>),
    /// What this promise of a macro is about.
    Macro(ExprId),
    /// What a method gives that is called through a protocol or a function type.
    Promise,
}

/// What is done with an attribute.
#[derive(Clone, Copy)]
pub enum Usage {
    Read,
    Assigned,
}

/// How a value fails its use. An expression here is the one that uses it.
#[derive(Clone, Copy)]
pub enum Misuse {
    Mismatch(Obligation),
    NoMethod(ExprId),
    NoAttribute(ExprId, Usage),
    NotCallable(ExprId),
    /// What is called takes this many arguments.
    Arity(ExprId, usize),
    /// A variable with a function's name holds both what can be called and what cannot.
    AmbiguousCallee,
    /// It is assigned to this variable or attribute, which starts as `[]` or as a lambda.
    AnotherKind(ExprId),
    NotIndexable,
    NotIterable,
    ImpossibleCast(ExprId, Type),
}

/// A value that fails its use.
#[derive(Clone, Copy)]
pub struct Fault {
    /// The expression that gives the value.
    pub operand: ExprId,
    pub misuse: Misuse,
}
