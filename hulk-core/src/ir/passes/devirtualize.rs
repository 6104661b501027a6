//! Finds the method calls that can reach only one function, in a program that is all there.

use rustc_hash::FxHashMap;

use crate::ir::{ClassId, Expr, FunctionId, Method, Program, SelectorId};

/// Which functions each selector can reach.
#[derive(Default)]
pub struct Targets {
    by_class: FxHashMap<(ClassId, SelectorId), FunctionId>,
    /// The function of each selector, or `None` if it has several.
    sole: FxHashMap<SelectorId, Option<FunctionId>>,
}

impl Targets {
    /// Those of `program`.
    pub fn new(program: &Program) -> Self {
        let mut targets = Self::default();
        for &Method { class, selector, function } in &program.methods {
            targets.by_class.insert((class, selector), function);
            let only = targets.sole.entry(selector).or_insert(Some(function));
            *only = only.filter(|only| *only == function);
        }
        targets
    }

    /// The function that `expr` calls, if it is a call that can reach only one.
    pub fn of(&self, expr: &Expr) -> Option<FunctionId> {
        match expr {
            Expr::Call { function, .. } => Some(*function),
            Expr::CallMethod { selector, .. } => *self.sole.get(selector)?,
            _ => None,
        }
    }

    /// The function that `selector` reaches on an object of `class`.
    pub fn method(&self, class: ClassId, selector: SelectorId) -> Option<FunctionId> {
        self.by_class.get(&(class, selector)).copied()
    }
}
