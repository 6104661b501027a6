//! Runs the recursive passes on a stack that is large enough for the deepest legal program.

pub use crate::runtime::with_large_stack;
