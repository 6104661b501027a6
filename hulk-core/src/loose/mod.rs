//! The Loose dialect: a second front end that lowers to the same IR.

use crate::diagnostic::Problem;
use crate::ir;
use crate::source::SourceFile;
use crate::syntax::Unit;

/// The variables declared so far, in a file or a session.
pub struct Frontend {}

impl Frontend {
    /// A front end that knows no variable.
    pub fn new(_unit: Unit) -> Self {
        Self {}
    }

    /// Adds `file` to `target`. With an error, it declares nothing.
    pub fn compile(
        &mut self,
        _file: &SourceFile,
        _target: &mut ir::Program,
    ) -> Result<ir::Entry, Vec<Problem>> {
        todo!()
    }

    /// Forgets the session's variables that a failed entry did not get to initialise.
    pub fn retain_globals(&mut self, _is_set: impl Fn(ir::GlobalId) -> bool) {
        todo!()
    }

    /// The declared names, for completion.
    pub fn names(&self) -> Vec<String> {
        todo!()
    }
}

/// Whether `file` ends too soon, so that more text could mend it.
pub fn wants_more(_file: &SourceFile) -> bool {
    todo!()
}

/// The tokens of `file`, for `hulk dump tokens`.
pub fn dump_tokens(_file: &SourceFile) -> Result<String, Vec<Problem>> {
    todo!()
}

/// The tree of `file`, for `hulk dump ast`.
pub fn dump_ast(_file: &SourceFile) -> Result<String, Vec<Problem>> {
    todo!()
}
