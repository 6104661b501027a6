//! Shrinks a program for as long as it keeps some property, such as making a compiler fail.
//!
//! The passes read the syntax tree and propose edits, without regard for types or meaning. A
//! proposal counts only if it is smaller, passes the strict checker, and is still portable. So a
//! shrunk program has all the guarantees of a generated one.

mod declarations;
mod expressions;
mod rename;
mod specimen;

use rustc_hash::FxHashSet;

use self::specimen::Specimen;
use super::edit::Edit;
use crate::stack::with_large_stack;
use crate::syntax::ast::{Expr, ExprKind, Item};

/// A kind of edit: it lists all that it could do to a program, the boldest first.
type Pass = fn(&Specimen) -> Vec<Edit>;

/// The passes, from the one that removes most at a time. Each question may cost a run of a slow
/// compiler, so a pass waits until those before it can do no more.
const PASSES: [Pass; 10] = [
    expressions::drop_statements,
    declarations::drop_declarations,
    declarations::drop_members,
    expressions::keep_one_expression,
    expressions::simplify,
    expressions::drop_pieces,
    expressions::keep_one_operation,
    declarations::drop_parameters,
    declarations::merge_types,
    expressions::simplify_literals,
];

/// The smallest program found that `is_interesting` accepts, starting from the generated `program`,
/// which it must accept. An error from it ends the search.
pub fn shrink<E>(
    program: &str,
    is_interesting: impl FnMut(&str) -> Result<bool, E>,
) -> Result<String, E> {
    with_large_stack(|| {
        let Some(best) = Specimen::first(program) else { return Ok(program.to_owned()) };
        let mut search = Search { best, tried: FxHashSet::default(), is_interesting };
        let mut next = 0;
        while let Some(pass) = PASSES.get(next) {
            next = if search.run(*pass)? { 0 } else { next + 1 };
        }
        search.finish()
    })
}

/// Each statement of the generated `program` as a program of its own, with what it names.
pub fn scenes(program: &str) -> Vec<String> {
    with_large_stack(|| {
        let Some(whole) = Specimen::first(program) else { return Vec::new() };
        let Some(Item::Expr(Expr { kind: ExprKind::Block(statements), span })) =
            whole.tree().items.last()
        else {
            return Vec::new();
        };
        let alone = |statement: &Expr| {
            let main = Edit::replace(*span, format!("{};", whole.slice(statement.span)));
            let scene = whole.variant(main.apply(program))?;
            let used = scene.variant(declarations::drop_unreached(&scene).apply(scene.text()))?;
            Some(used.text().to_owned())
        };
        statements.iter().filter_map(alone).collect()
    })
}

struct Search<F> {
    best: Specimen,
    /// The texts that have been proposed.
    tried: FxHashSet<String>,
    is_interesting: F,
}

impl<E, F: FnMut(&str) -> Result<bool, E>> Search<F> {
    /// Goes once through the edits of `pass`, and tells whether any was kept.
    fn run(&mut self, pass: Pass) -> Result<bool, E> {
        let (mut edits, mut next, mut has_shrunk) = (pass(&self.best), 0, false);
        while let Some(edit) = edits.get(next) {
            if self.adopt(edit.apply(self.best.text()))? {
                // Most of the edits before this one are the same as before, and would fail again.
                (edits, has_shrunk) = (pass(&self.best), true);
            } else {
                next += 1;
            }
        }
        Ok(has_shrunk)
    }

    fn adopt(&mut self, text: String) -> Result<bool, E> {
        let is_new = self.tried.insert(text.clone());
        let Some(smaller) = is_new.then(|| self.best.smaller(text)).flatten() else {
            return Ok(false);
        };
        let is_interesting = (self.is_interesting)(smaller.text())?;
        if is_interesting {
            self.best = smaller;
        }
        Ok(is_interesting)
    }

    /// Gives the variables standard names, so that programs that differ only in those become one.
    fn finish(mut self) -> Result<String, E> {
        let renamed = rename::standard_names(&self.best).apply(self.best.text());
        Ok(match self.best.variant(renamed) {
            Some(renamed) if (self.is_interesting)(renamed.text())? => renamed.text().to_owned(),
            _ => self.best.text().to_owned(),
        })
    }
}
