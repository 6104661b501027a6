//! Loose's conversions, left out where a value is known to need none.

use crate::ir::{self, Builtin};
use crate::source::Span;

/// What the text of an expression tells about its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Boolean,
    Function,
    /// Anything, null included.
    Unknown,
}

/// A lowered expression, before any conversion.
pub struct Value {
    /// What computes it.
    pub code: ir::Expr,
    /// What it is known to be.
    pub kind: Kind,
    /// Where a conversion that fails is reported.
    pub span: Span,
}

impl Value {
    /// The code that gives this value as a number.
    pub fn number(self, program: &mut ir::Program) -> ir::Expr {
        self.converted(Kind::Number, Builtin::ToNumber, program)
    }

    /// The code that gives this value as a boolean.
    pub fn boolean(self, program: &mut ir::Program) -> ir::Expr {
        self.converted(Kind::Boolean, Builtin::ToBoolean, program)
    }

    /// The code that passes this value to `builtin`.
    pub fn through(self, builtin: Builtin, program: &mut ir::Program) -> ir::Expr {
        ir::Expr::Builtin { builtin, arguments: vec![self.code], site: program.site(self.span) }
    }

    fn converted(self, wanted: Kind, conversion: Builtin, program: &mut ir::Program) -> ir::Expr {
        if self.kind == wanted { self.code } else { self.through(conversion, program) }
    }
}
