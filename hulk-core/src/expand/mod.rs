//! Replaces macro calls with the macros' bodies.
//!
//! A call's arguments are expanded first, so a `match` sees no macro call. Then the body is copied,
//! and every span in the copy gets a new [`ExpansionId`](crate::source::ExpansionId), while the
//! arguments keep theirs. That is all there is to hygiene: a variable's identity is its name
//! together with the expansion of its span, here and in the checker.

mod arguments;
mod call;
mod choice;
mod copy;
mod pattern;
mod scope;
mod table;
mod walk;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use self::table::Macros;
use self::walk::Walk;
use crate::diagnostic::Problem;
use crate::options::Dialect;
use crate::source::SourceMap;
use crate::syntax::ast::{Expr, ExprKind, Item, Program};

/// The macros declared so far. A session clones it to take back an entry that fails.
#[derive(Clone, Debug)]
pub struct Expander {
    macros: Macros,
    /// The variables of earlier entries, which hide macros of the same names.
    variables: FxHashSet<SmolStr>,
}

impl Expander {
    /// An expander that knows no macro. None may have the name and the number of parameters of
    /// one of the `reserved` functions.
    pub fn new(dialect: Dialect, reserved: impl Iterator<Item = (&'static str, usize)>) -> Self {
        Self { macros: Macros::new(dialect, reserved), variables: FxHashSet::default() }
    }

    /// Takes the macros out of `program` and expands every call of one, in place.
    pub fn expand(&mut self, program: &mut Program, sources: &mut SourceMap) -> Vec<Problem> {
        let mut problems = self.macros.take_declarations(program);
        if program.mentions_macros || !self.macros.is_empty() {
            problems.extend(Walk::new(&self.macros, sources).program(program, &self.variables));
        }
        for item in &program.items {
            if let Item::Expr(Expr { kind: ExprKind::Let { bindings, body: None }, .. }) = item {
                self.variables.extend(bindings.iter().map(|binding| binding.name.text.clone()));
            }
        }
        problems
    }

    /// The names of the macros, for completion.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.macros.names()
    }
}
