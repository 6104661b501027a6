//! Errors and warnings: as the stages report them, and as users read them.

mod problem;
mod suggest;

pub use problem::{ErrorKind, Problem, Repeats, Severity, TraceLine};
pub use suggest::closest;
