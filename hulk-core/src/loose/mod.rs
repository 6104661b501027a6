//! The Loose dialect: a second front end that lowers to the same IR.
//!
//! Its stages recurse on the tree, so call them on the large stack.

mod ast;
mod dump;
mod lexer;
mod lower;
mod parser;
mod resolve;

use self::lower::Lowering;
use self::resolve::Globals;
use crate::diagnostic::Problem;
use crate::ir;
use crate::source::{SourceFile, Span};
use crate::syntax::{Outline, TokenClass, Unit};

/// The variables declared so far, in a file or a session.
pub struct Frontend {
    unit: Unit,
    globals: Globals,
    /// The type of all functions. Entries share it, as old code may be handed a new function.
    functions: Option<ir::TestId>,
}

impl Frontend {
    /// A front end that knows no variable.
    pub fn new(unit: Unit) -> Self {
        Self { unit, globals: Globals::default(), functions: None }
    }

    /// Adds `file` to `target`. The result holds its warnings; with an error, it declares nothing.
    pub fn compile(
        &mut self,
        file: &SourceFile,
        target: &mut ir::Program,
    ) -> Result<(ir::Entry, Vec<Problem>), Vec<Problem>> {
        let statements = parser::parse(file, self.unit).map_err(|refusal| refusal.problems)?;
        let uses = resolve::resolve(&statements, &self.globals)?;
        let functions = *self.functions.get_or_insert_with(|| {
            target.tests.push(ir::TypeTest { name: "Function".into(), ..Default::default() })
        });
        let globals = (self.unit == Unit::Entry).then_some(&mut self.globals);
        Ok(Lowering::new(target, uses, functions).entry(&statements, globals))
    }

    /// The errors of `file`. It declares nothing.
    pub fn errors(&self, file: &SourceFile) -> Vec<Problem> {
        match parser::parse(file, self.unit) {
            Ok(statements) => {
                resolve::resolve(&statements, &self.globals).err().unwrap_or_default()
            }
            Err(refusal) => refusal.problems,
        }
    }

    /// Forgets the session's variables that a failed entry did not get to initialise.
    pub fn retain_globals(&mut self, is_set: impl Fn(ir::GlobalId) -> bool) {
        self.globals.retain(|_, variables| {
            variables.retain(|global| is_set(*global));
            !variables.is_empty()
        });
    }

    /// The declared names, for completion.
    pub fn names(&self) -> Vec<String> {
        self.globals.keys().map(ToString::to_string).collect()
    }
}

/// The reserved words, for completion and highlighting.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    lexer::KEYWORDS.into_iter().map(|(spelling, _)| spelling)
}

/// Whether `file` ends too soon, so that more text could mend it.
pub fn wants_more(file: &SourceFile) -> bool {
    parser::parse(file, Unit::Entry).is_err_and(|refusal| refusal.wants_more)
}

/// The tokens of `file`, for `hulk dump tokens`.
pub fn dump_tokens(file: &SourceFile) -> Result<Vec<(Span, TokenClass)>, Vec<Problem>> {
    let tokens = lexer::tokenize(file)?.into_iter();
    let tokens = tokens.filter(|token| token.kind != lexer::TokenKind::End);
    Ok(tokens.map(|token| (token.span, token.kind.class())).collect())
}

/// The tree of `file`, for `hulk dump ast`.
pub fn dump_ast(file: &SourceFile) -> Result<Outline, Vec<Problem>> {
    let statements = parser::parse(file, Unit::File).map_err(|refusal| refusal.problems)?;
    Ok(dump::tree(&statements))
}
