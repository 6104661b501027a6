//! The intermediate representation that both front ends lower to, and its passes.
//!
//! Every value has one representation whatever its static type, so the IR has no conversions, and
//! a subtype, protocol or function type costs nothing at run time. Types survive as the choice of
//! operation: an operation trusts that its operands are what its documentation says, and the
//! engine does not look. A front end that breaks that trust breaks memory safety, which debug
//! builds catch at every access.

pub mod effects;
mod expr;
pub mod passes;
mod print;
mod program;
mod walk;

pub use expr::*;
pub use program::*;
