//! The messages about names and declarations.

mod declarations;
mod names;
mod strict;

pub use self::declarations::*;
pub use self::names::*;
pub use self::strict::*;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::types::Subject;
use crate::types::declarations::is_predeclared;

/// Points at a declaration, if the program has it.
pub fn declared_at(problem: Problem, name: Option<&Name>) -> Problem {
    match name.filter(|name| !is_predeclared(name)) {
        Some(name) => problem.with_label(name.span, "declared here"),
        None => problem,
    }
}

pub fn wrong_arity(span: Span, callee: Subject, arities: &[usize], given: usize) -> Problem {
    let arities = arities.iter().map(usize::to_string).collect::<Vec<_>>().join(" or ");
    let were = if given == 1 { "was" } else { "were" };
    Problem::semantic(
        span,
        format!("{callee} receives {arities} argument(s), but {given} {were} given."),
    )
}
