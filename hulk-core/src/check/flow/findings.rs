//! What one walk of a unit finds.

use super::{CellId, Doubt, Inferred, UnitId};
use crate::check::declarations::ParameterId;
use crate::check::tree::ExprId;
use crate::check::types::Type;
use crate::diagnostic::Problem;
use crate::source::Span;

/// What one walk of a unit finds.
#[derive(Default)]
pub struct Findings {
    /// A note on each expression, by its position.
    pub notes: Vec<Note>,
    /// The instances that it calls and the lambdas that it makes.
    pub uses: Vec<UnitId>,
    pub passes: Vec<Pass>,
    pub faults: Vec<Fault>,
    pub doubts: Vec<Doubt>,
    /// Each call that had a fallback and needed none, with the type of what it was made on.
    pub direct_calls: Vec<(ExprId, Type)>,
}

impl Findings {
    /// Whether any fault is more than a warning.
    pub fn has_error(&self) -> bool {
        self.faults.iter().any(|fault| fault.problem.is_error())
    }
}

/// What lowering needs to know of an expression.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Note {
    pub ty: Type,
    /// The function that it calls, or the lambda that it makes.
    pub unit: Option<UnitId>,
    /// Whether a call's name took its second meaning: a hidden function's, or an attribute's.
    pub took_fallback: bool,
}

/// An argument given to an open parameter.
pub struct Pass {
    pub parameter: ParameterId,
    pub cell: CellId,
    pub value: Inferred,
    pub span: Span,
}

/// A problem, with what is needed to trace it to an argument.
pub struct Fault {
    pub problem: Problem,
    /// The part of a value's type that does not serve, and the open parameter that it came from.
    pub culprit: Inferred,
}
