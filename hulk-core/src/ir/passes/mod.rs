//! Rewrites of the IR.

use super::Program;

/// Makes what was added to `program` since the engine last ran it ready for the engine.
pub fn prepare(_program: &mut Program, _optimize: bool) {}
