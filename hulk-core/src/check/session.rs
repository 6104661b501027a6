//! A session: one checker takes entry after entry, and takes back those that fail.

use super::declarations::Declarations;
use super::flow::Flow;
use super::reliance::Change;
use super::{Attempt, Checker, Model, prelude};
use crate::diagnostic::Problem;
use crate::ir;
use crate::syntax::ast::{self, Item};

/// What is needed to take back an entry.
#[derive(Clone)]
struct Snapshot {
    declarations: Declarations,
    flow: Flow,
}

impl Checker {
    /// Checks an entry together with the functions that wait, and keeps it only if it passes.
    pub(super) fn check_entry(&mut self, program: ast::Program) -> Attempt {
        let before = self.snapshot();
        let last = program.items.last().map(Item::span).unwrap_or_default();
        let items: Vec<_> = self.waiting.iter().cloned().chain(program.items).collect();
        let mut attempt = self.attempt(&items.iter().collect::<Vec<_>>());
        let mut waiting = Vec::new();
        if !attempt.has_failed() && !attempt.resolved.missing.is_empty() {
            let mut functions = attempt.resolved.functions.iter();
            let must_wait = |item: &Item| {
                matches!(item, Item::Function(_))
                    && functions.next().is_some_and(|&id| attempt.blocked.contains(id))
            };
            let ready: Vec<_>;
            (waiting, ready) = items.into_iter().partition(must_wait);
            self.restore(before.clone());
            let warnings = attempt.problems;
            attempt = self.attempt(&ready.iter().collect::<Vec<_>>());
            if !attempt.has_failed() {
                attempt.problems = warnings;
            }
        }
        if !attempt.has_failed() {
            let (model, lowered) = (&self.model, &self.lowered);
            let change = Change { model, before: &before.flow, after: &self.flow, lowered };
            attempt.problems.extend(change.problem(last));
        }
        attempt.problems.retain(|problem| !self.warned.contains(problem));
        if attempt.has_failed() {
            self.restore(before);
        } else {
            self.flow.commit(&attempt.live);
            self.waiting = waiting;
            self.warned.extend(attempt.problems.iter().cloned());
        }
        attempt
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot { declarations: self.model.declarations.clone(), flow: self.flow.clone() }
    }

    fn restore(&mut self, Snapshot { declarations, flow }: Snapshot) {
        (self.model.declarations, self.flow) = (declarations, flow);
    }

    /// Forgets the session's variables that a failed entry did not get to initialise.
    pub fn retain_globals(&mut self, is_set: impl Fn(ir::GlobalId) -> bool) {
        let is_kept =
            |variable: &_| self.lowered.globals.get(variable).is_some_and(|&id| is_set(id));
        self.model.declarations.globals.retain(is_kept);
    }

    /// The type of the last expression of `program`, as users write it. It declares nothing.
    pub fn type_of(&mut self, program: ast::Program) -> Result<String, Vec<Problem>> {
        let before = self.snapshot();
        let waiting = self.waiting.clone();
        let mut attempt = self.attempt(&waiting.iter().chain(&program.items).collect::<Vec<_>>());
        attempt.problems.retain(Problem::is_error);
        let result = self.flow.output(&self.model, self.flow.home(attempt.resolved.entry));
        let name = self.describer().name(self.flow.type_in(result));
        self.restore(before);
        if attempt.problems.is_empty() { Ok(name) } else { Err(attempt.problems) }
    }

    /// The declared and builtin names, for completion.
    pub fn names(&self) -> Vec<String> {
        let Model { declarations, code, .. } = &self.model;
        let declared = declarations.function_names.keys().chain(declarations.type_names.keys());
        let globals = declarations.globals.iter().map(|&global| &code.variables[global].name.text);
        let waiting = self.waiting.iter().filter_map(Item::name).map(|name| &name.text);
        let builtin = prelude::BUILTIN_TYPES.iter().map(|&(name, ..)| name);
        let builtin = builtin.chain(prelude::CONSTANTS.map(|(name, _)| name));
        let names = declared.chain(globals).chain(waiting).map(|name| name.as_str()).chain(builtin);
        let mut names: Vec<_> = names.map(str::to_owned).collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}
