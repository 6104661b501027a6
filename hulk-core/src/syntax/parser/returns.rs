//! `return`, which may simply be dropped only where nothing would run after it.

use rustc_hash::FxHashSet;

use super::Parser;
use super::recovery::Reported;
use crate::diagnostic::Proposal;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};

const VALUE_OF_BLOCK: &str = "The value of a block is that of its last expression.";
const NO_EARLY_EXIT: &str = "Nothing leaves a function early. Put the rest of it in the other \
                             branch: if (done) result else { rest }";
const NO_EXIT_FROM_LOOP: &str = "Nothing leaves a loop early. Keep the result in a variable, end \
                                 the loop by its condition, and put the variable after it.";

/// A `return` whose advice waits for the end of its function.
pub struct Return {
    error: Option<Reported>,
    /// The word, and the space after it.
    word: Span,
    value: Span,
}

impl Parser<'_> {
    /// Reports `return`, and takes the value after it.
    pub(super) fn foreign_return(&mut self) -> Expr {
        let problem = self.foreign_word().with_hint(VALUE_OF_BLOCK);
        let error = self.noting(|parser| parser.report(problem));
        let word = self.bump();
        let (word, value) = (self.with_space_after(word), self.body());
        self.errors.returns.push(Return { error, word, value: value.span });
        value
    }

    /// Parses the body of a function with `production`, and advises on each `return` in it.
    pub(super) fn function_body(&mut self, production: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = self.errors.returns.len();
        let body = production(self);
        let returns = self.errors.returns.split_off(outer);
        if returns.is_empty() {
            return body;
        }
        let (mut results, mut in_loops) = Default::default();
        add_results(&body, &mut results);
        add_looped(&body, false, &mut in_loops);
        for Return { error, word, value } in returns {
            if results.contains(&value) {
                self.advise(error, Proposal::replace(word, ""));
            } else if in_loops.contains(&value) {
                self.advise(error, NO_EXIT_FROM_LOOP);
            } else {
                self.advise(error, NO_EARLY_EXIT);
            }
        }
        body
    }
}

/// Adds `expr`, and each part of it that is the last to run and gives it its value.
fn add_results(expr: &Expr, results: &mut FxHashSet<Span>) {
    results.insert(expr.span);
    match &expr.kind {
        ExprKind::Group(last) | ExprKind::Let { body: Some(last), .. } => {
            add_results(last, results)
        }
        ExprKind::Block(items) => items.last().into_iter().for_each(|it| add_results(it, results)),
        ExprKind::If { arms, otherwise } => {
            arms.iter().for_each(|arm| add_results(&arm.body, results));
            add_results(otherwise, results);
        }
        _ => {}
    }
}

/// Adds each part of `expr` that is in a loop.
fn add_looped(expr: &Expr, is_in_loop: bool, looped: &mut FxHashSet<Span>) {
    looped.extend(is_in_loop.then_some(expr.span));
    match &expr.kind {
        ExprKind::Lambda(_) => {}
        kind => {
            let is_loop = matches!(kind, ExprKind::While { .. } | ExprKind::For(_));
            expr.for_each_child(|child| add_looped(child, is_in_loop || is_loop, looped));
        }
    }
}
