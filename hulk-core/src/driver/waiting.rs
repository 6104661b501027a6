//! The declarations of a session that wait for a function that is not declared yet.
//!
//! Such a declaration is checked as far as it can be, then set aside as it was written. It joins
//! each later entry, until one of them brings what it lacks.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::diagnostic::Problem;
use crate::resolve::{Declared, Model, Resolved, errors};
use crate::syntax::ast::Name;
use crate::types::Subject;

/// The declarations that cannot run yet, each with a call of the function that it lacks.
pub struct Blocked(FxHashMap<Declared, Name>);

impl Blocked {
    /// The declarations that call a missing function, and those that name any of these.
    pub fn find(resolved: &Resolved) -> Self {
        let mut users: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for use_ in resolved.uses.iter().filter(|_| !resolved.missing.is_empty()) {
            users.entry(use_.used).or_default().extend(use_.user);
        }
        let mut blocked = FxHashMap::default();
        let mut pending: Vec<_> = resolved.missing.iter().rev().cloned().collect();
        while let Some((declared, missing)) = pending.pop() {
            if let Entry::Vacant(entry) = blocked.entry(declared) {
                let users = users.get(&declared).into_iter().flatten();
                pending.extend(users.map(|&user| (user, missing.clone())));
                entry.insert(missing);
            }
        }
        Self(blocked)
    }

    /// Whether `declared` has to wait.
    pub fn contains(&self, declared: Declared) -> bool {
        self.0.contains_key(&declared)
    }

    /// An error for each place outside a declaration that names one that has to wait.
    pub fn problems(&self, model: &Model, resolved: &Resolved) -> Vec<Problem> {
        let problem = |(span, used): (_, Declared)| {
            let missing = self.0.get(&used)?;
            let names = model.declarations.function_names.keys().map(|name| name.as_str());
            let subject = match used {
                Declared::Function(id) => {
                    Subject::Function(&model.declarations.functions[id].name.text)
                }
                Declared::Type(id) => Subject::Class(&model.declarations.name_of(id).text),
            };
            let problem = errors::is_waiting(span, subject, missing);
            Some(problem.with_suggestion_at(missing.span, &missing.text, names))
        };
        let outside = resolved.uses.iter().filter(|use_| use_.user.is_none());
        outside.map(|use_| (use_.span, use_.used)).filter_map(problem).collect()
    }
}
