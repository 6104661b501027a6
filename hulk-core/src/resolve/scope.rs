//! The variables that are visible at a point.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::tree::{BodyId, Variable, VariableId, VariableKind};
use super::{Context, Resolver};
use crate::source::ExpansionId;
use crate::syntax::ast::Name;
use crate::types::Type;

/// A variable's identity. The expansion keeps a macro's variables apart from its caller's.
type Key = (SmolStr, Option<ExpansionId>);

fn key(name: &Name) -> Key {
    (name.text.clone(), name.span.expansion)
}

#[derive(Default)]
pub(super) struct Scope {
    visible: FxHashMap<Key, VariableId>,
    /// Each binding in force, oldest first, with the variable that it hides.
    bindings: Vec<(Key, Option<VariableId>)>,
    /// Each lambda, with each variable that it is known to capture.
    captured: FxHashSet<(BodyId, VariableId)>,
}

impl Scope {
    /// The names that are visible, in no order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.visible.keys().map(|(text, _)| text.as_str())
    }
}

impl Resolver<'_> {
    /// Calls `work`, then forgets the variables that it bound.
    pub(super) fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.scope.bindings.len();
        let result = work(self);
        for (key, hidden) in self.scope.bindings.drain(outer..).rev() {
            match hidden {
                Some(variable) => self.scope.visible.insert(key, variable),
                None => self.scope.visible.remove(&key),
            };
        }
        result
    }

    /// Makes a variable of the current body.
    pub(super) fn bind(
        &mut self,
        name: &Name,
        kind: VariableKind,
        annotation: Option<Type>,
    ) -> VariableId {
        let count = &mut self.model.code.bodies[self.body].variable_count;
        let position = *count;
        *count += 1;
        let variable = Variable {
            name: name.clone(),
            kind,
            annotation,
            body: self.body,
            position,
            is_assigned: false,
            is_captured: false,
        };
        let variable = self.model.code.variables.push(variable);
        let hidden = self.scope.visible.insert(key(name), variable);
        self.scope.bindings.push((key(name), hidden));
        variable
    }

    /// Notes a use of `id`, which the lambdas between here and its maker then capture.
    pub(super) fn capture(&mut self, id: VariableId) {
        let code = &mut self.model.code;
        let (variable, mut body) = (&mut code.variables[id], self.body);
        while body != variable.body
            && !matches!(variable.kind, VariableKind::Global(_))
            && self.scope.captured.insert((body, id))
        {
            variable.is_captured = true;
            code.bodies[body].captures.push(id);
            body = code.bodies[body].parent.expect("only a lambda sees the variables around it");
        }
    }

    /// The variable that `name` stands for here.
    pub(super) fn variable(&self, name: &Name) -> Option<VariableId> {
        self.scope.visible.get(&key(name)).copied().or_else(|| match self.context {
            Context::Entry => self.global(name),
            _ => None,
        })
    }

    /// The variable of an earlier entry that is called `name`.
    pub(super) fn global(&self, name: &Name) -> Option<VariableId> {
        self.model.declarations.globals.iter().copied().rfind(|&global| {
            let declared = &self.model.code.variables[global].name;
            declared.text == name.text && declared.span.expansion == name.span.expansion
        })
    }
}
