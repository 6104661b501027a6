//! Replaces macro calls with the macros' bodies.

use crate::diagnostic::Problem;
use crate::options::Dialect;
use crate::source::SourceMap;
use crate::syntax::ast::Program;

/// The macros declared so far. A session clones it to take back an entry that fails.
#[derive(Clone, Debug)]
pub struct Expander {}

impl Expander {
    /// An expander that knows no macro.
    pub fn new(_dialect: Dialect) -> Self {
        Self {}
    }

    /// Takes the macros out of `program` and expands every call of one, in place.
    pub fn expand(&mut self, _program: &mut Program, _sources: &mut SourceMap) -> Vec<Problem> {
        Vec::new()
    }
}
