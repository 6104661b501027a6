//! Names and types: checks a syntax tree, and lowers it to the IR.

use crate::diagnostic::Problem;
use crate::ir;
use crate::options::{Dialect, FloatWidth};
use crate::source::SourceMap;
use crate::syntax::{Unit, ast};

/// Everything declared so far, in a file or a session.
pub struct Checker {}

impl Checker {
    /// A checker that knows only the builtins.
    pub fn new(_dialect: Dialect, _width: FloatWidth, _unit: Unit) -> Self {
        Self {}
    }

    /// Checks `program` and returns its errors and warnings. With an error, it declares nothing.
    pub fn check(&mut self, _program: ast::Program, _sources: &SourceMap) -> Vec<Problem> {
        todo!()
    }

    /// Adds the program that was just checked, without errors, to `target`.
    pub fn lower(&mut self, _target: &mut ir::Program) -> ir::Entry {
        todo!()
    }

    /// Forgets the session's variables that a failed entry did not get to initialise.
    pub fn retain_globals(&mut self, _is_set: impl Fn(ir::GlobalId) -> bool) {
        todo!()
    }

    /// The type of the last expression of `program`, as users write it. It declares nothing.
    pub fn type_of(
        &mut self,
        _program: ast::Program,
        _sources: &SourceMap,
    ) -> Result<String, Vec<Problem>> {
        todo!()
    }

    /// The declared and builtin names, for completion.
    pub fn names(&self) -> Vec<String> {
        todo!()
    }

    /// Every inferred signature, for `hulk dump types`.
    pub fn dump_types(&self) -> String {
        todo!()
    }
}
