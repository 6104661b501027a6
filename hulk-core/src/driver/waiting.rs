//! The declarations of a session that wait for a function that is not declared yet.
//!
//! Such a declaration is checked as far as it can be, then set aside as it was written. It joins
//! each later entry, until one of them brings what it lacks.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Problem, semantic};
use crate::resolve::{ExprKind, Model, Resolved};
use crate::source::Span;
use crate::syntax::ast::{Item, Name};
use crate::types::{ClassId, Role, RoutineId};

/// The declarations that cannot run yet, by the places of their names, each with a call of the
/// function that it lacks.
#[derive(Default)]
pub struct Blocked(FxHashMap<Span, Name>);

impl Blocked {
    /// The declarations that call a missing function, and those that name any of these. Each place
    /// outside a declaration that names one gets an error.
    pub fn find(model: &Model, resolved: &mut Resolved) -> Self {
        if resolved.missing.is_empty() {
            return Self::default();
        }
        let declaration = |routine| {
            let outermost = model.outermost(routine);
            outermost.role.class().map_or(&outermost.name, |class| model.class_name(class)).span
        };
        let (uses, mut users) = (uses(model, resolved), FxHashMap::<_, Vec<_>>::default());
        let is_outside = |user| model.outermost(user).role == Role::Entry;
        for &(_, used, user) in uses.iter().filter(|&&(.., user)| !is_outside(user)) {
            users.entry(declaration(used)).or_default().push(user);
        }
        let (mut blocked, mut pending) = (FxHashMap::default(), resolved.missing.clone());
        pending.reverse();
        while let Some((routine, missing)) = pending.pop() {
            if let Entry::Vacant(entry) = blocked.entry(declaration(routine)) {
                let users = users.get(entry.key()).into_iter().flatten();
                pending.extend(users.map(|&user| (user, missing.clone())));
                entry.insert(missing);
            }
        }
        for (span, used, _) in uses.into_iter().filter(|&(.., user)| is_outside(user)) {
            let missing = blocked.get(&declaration(used));
            resolved.problems.extend(missing.map(|it| is_waiting(model, span, used, it)));
        }
        Self(blocked)
    }

    /// Whether `item` has to wait.
    pub fn contains(&self, item: &Item) -> bool {
        item.name().is_some_and(|name| self.0.contains_key(&name.span))
    }
}

/// Each place in the new code that names a function or a class, with that function or that class's
/// constructor, and with the routine that it stands in.
fn uses(model: &Model, resolved: &Resolved) -> Vec<(Span, RoutineId, RoutineId)> {
    let of_class =
        |&(span, class, user): &(_, ClassId, _)| (span, model.classes[class].constructor, user);
    let mut uses: Vec<_> = model.mentions.iter().map(of_class).collect();
    for expr in model.exprs.ids_from(resolved.frontier.expr).map(|id| &model.exprs[id]) {
        match expr.kind {
            ExprKind::Call(callee, name, _)
                if model.routines[callee.routine].role == Role::Function =>
            {
                uses.push((name, callee.routine, expr.routine));
            }
            ExprKind::FunctionValue(ref all) => {
                uses.extend(all.iter().map(|&it| (expr.span, it, expr.routine)))
            }
            _ => {}
        }
    }
    uses
}

fn is_waiting(model: &Model, span: Span, used: RoutineId, missing: &Name) -> Problem {
    let subject = model.subject(used);
    let names = model.function_names.keys().map(|name| name.as_str());
    semantic!(span, "{subject} needs the function '{missing}', which is not declared yet.")
        .with_label(missing.span, format!("'{missing}' is called here"))
        .with_suggestion_at(missing.span, &missing.text, names)
}
