//! What a call passes for each kind of parameter.

use std::cell::RefCell;
use std::rc::Rc;

use super::pattern::bare;
use super::scope::{Argument, Meaning, Origin};
use super::walk::Walk;
use crate::diagnostic::{Problem, abbreviate};
use crate::syntax::ast::{Expr, ExprKind, Macro, MacroParameterKind, Name, TypeExpr};

/// An argument, checked against the kind of its parameter.
pub enum Passed {
    /// For a placeholder.
    Name(Name),
    Value(Argument),
}

impl Walk<'_> {
    /// Expands the arguments of a call of `declaration`. `None` if one is of the wrong kind.
    pub(super) fn pass(
        &mut self,
        declaration: &Macro,
        arguments: Vec<Expr>,
    ) -> Option<Vec<Passed>> {
        let parameters = || declaration.parameters.iter();
        let mark = self.scope.mark();
        // The other arguments see the new names, wherever in the list those stand.
        let names: Vec<_> = parameters()
            .zip(&arguments)
            .map(|((kind, _), argument)| match kind {
                MacroParameterKind::Placeholder => self.new_name(argument),
                _ => None,
            })
            .collect();

        let mut passed = Vec::new();
        for (((kind, parameter), argument), name) in parameters().zip(arguments).zip(names) {
            let span = argument.span;
            let result = match kind {
                MacroParameterKind::Placeholder => name.map(Passed::Name).ok_or("a new name"),
                MacroParameterKind::Symbol => self.symbol(argument),
                _ if matches!(argument.kind, ExprKind::Symbol(_)) => {
                    Err("an expression with no '@'")
                }
                _ => Ok(Passed::Value(self.argument(argument, Origin::Expression))),
            };
            match result {
                Ok(argument) => passed.push(argument),
                Err(wanted) => {
                    let message = format!(
                        "Macro '{}' receives {wanted} for '{}{}', not '{}'.",
                        declaration.name.text,
                        kind.sigil(),
                        parameter.name.text,
                        abbreviate(self.sources.text(span)),
                    );
                    let problem = Problem::semantic(span, message);
                    self.problems.push(problem.with_label(parameter.name.span, "the parameter"));
                }
            }
        }
        self.scope.return_to(mark);
        (passed.len() == declaration.parameters.len()).then_some(passed)
    }

    /// The name that `argument` gives a placeholder, which is bound from here on.
    fn new_name(&mut self, argument: &Expr) -> Option<Name> {
        let ExprKind::Name(name) = &argument.kind else { return None };
        let name = match self.scope.get(name) {
            Some(Meaning::Placeholder(callers, _)) => callers.clone(),
            _ => name.clone(),
        };
        self.scope.bind(&name, Meaning::Variable);
        Some(name)
    }

    /// `@place`
    fn symbol(&mut self, argument: Expr) -> Result<Passed, &'static str> {
        const WANTED: &str = "'@' and a variable or attribute";
        let ExprKind::Symbol(place) = argument.kind else { return Err(WANTED) };
        // Handing a plain argument on with '@' would be a way to assign to it.
        self.problems.extend(self.check_assignable(&place).err());
        let mut argument = self.argument(*place, Origin::Symbol);
        argument.is_checked = false;
        let is_place = argument.value.as_ref().is_some_and(|place| bare(place).is_place());
        if is_place { Ok(Passed::Value(argument)) } else { Err(WANTED) }
    }

    /// Expands `value`, and measures it on the way.
    pub(super) fn argument(&mut self, mut value: Expr, origin: Origin) -> Argument {
        // What a pattern captured is checked as part of the argument that it came from.
        let is_checked = matches!(&value.kind, ExprKind::Name(name) if self.is_capture(name));
        let outer = std::mem::replace(&mut self.deepest, self.depth);
        let is_name = matches!(value.kind, ExprKind::Name(_));
        self.expr(&mut value);
        let mut height = std::mem::replace(&mut self.deepest, outer) - self.depth;
        // An argument that is only handed on stays as it was, or recursion would pile up groups.
        if is_name && let ExprKind::Group(argument) = value.kind {
            (value, height) = (*argument, height - 1);
        }
        self.deepest = self.deepest.max(self.depth + height);
        Argument { value: Some(value), origin, height, mentions_left: None, is_checked }
    }

    fn is_capture(&self, name: &Name) -> bool {
        let Some(Meaning::Argument(argument)) = self.scope.get(name) else { return false };
        argument.borrow().origin == Origin::Capture
    }

    /// `argument` as the meaning of a name whose declared type is `annotation`.
    pub(super) fn argument_meaning(
        &self,
        mut argument: Argument,
        annotation: Option<TypeExpr>,
    ) -> Meaning {
        if let Some(value) = &mut argument.value {
            self.promise_argument(value, annotation);
            // The promise, and the block that [`Walk::call`] may put around the body.
            argument.height += 2;
        }
        Meaning::Argument(Rc::new(RefCell::new(argument)))
    }
}
