//! The functions of a session that wait for one that is not declared yet.
//!
//! Such a function is checked as far as it can be, then set aside as it was written. It joins
//! each later entry, until one of them brings what it lacks.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::declarations::FunctionId;
use super::resolve::Resolved;
use super::{Model, errors};
use crate::diagnostic::Problem;
use crate::syntax::ast::Name;

/// The functions that cannot run yet, each with a call of the function that it lacks.
pub struct Blocked(FxHashMap<FunctionId, Name>);

impl Blocked {
    /// The functions that call a missing one, and those that name any of these.
    pub fn find(resolved: &Resolved) -> Self {
        let mut users: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for use_ in resolved.uses.iter().filter(|_| !resolved.missing.is_empty()) {
            users.entry(use_.used).or_default().extend(use_.user);
        }
        let mut blocked = FxHashMap::default();
        let mut pending: Vec<_> = resolved.missing.iter().rev().cloned().collect();
        while let Some((function, missing)) = pending.pop() {
            if let Entry::Vacant(entry) = blocked.entry(function) {
                let users = users.get(&function).into_iter().flatten();
                pending.extend(users.map(|&user| (user, missing.clone())));
                entry.insert(missing);
            }
        }
        Self(blocked)
    }

    /// Whether `function` has to wait.
    pub fn contains(&self, function: FunctionId) -> bool {
        self.0.contains_key(&function)
    }

    /// An error for each place outside a function that names one that has to wait.
    pub fn problems(&self, model: &Model, resolved: &Resolved) -> Vec<Problem> {
        let functions = &model.declarations.functions;
        let problem = |(span, used): (_, FunctionId)| {
            let missing = self.0.get(&used)?;
            let names = model.declarations.function_names.keys().map(|name| name.as_str());
            let problem = errors::function_is_waiting(span, &functions[used].name.text, missing);
            Some(problem.with_suggestion(&missing.text, names))
        };
        let outside = resolved.uses.iter().filter(|use_| use_.user.is_none());
        outside.map(|use_| (use_.span, use_.used)).filter_map(problem).collect()
    }
}
