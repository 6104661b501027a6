//! Removes the variables that only rename a constant or another variable, as most parameters of an
//! inlined function do.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Expr, Function, LocalId, effects};

/// Replaces each such variable of `function` with what it stands for.
pub fn propagate(function: &mut Function) {
    let mut propagator = Propagator::default();
    function.body.for_each(&mut |expr| {
        if let Expr::SetLocal { local, .. } = expr {
            propagator.assigned.insert(*local);
        }
    });
    propagator.visit(&mut function.body);
}

#[derive(Default)]
struct Propagator {
    assigned: FxHashSet<LocalId>,
    replacements: FxHashMap<LocalId, Expr>,
}

impl Propagator {
    fn visit(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Local(local) => {
                if let Some(replacement) = self.replacements.get(local) {
                    *expr = replacement.clone();
                }
            }
            Expr::Block(items) => self.block(items),
            _ => expr.for_each_child_mut(|child| self.visit(child)),
        }
    }

    fn block(&mut self, items: &mut Vec<Expr>) {
        let mut rest = mem::replace(items, Vec::with_capacity(items.len())).into_iter();
        while let Some(mut item) = rest.next() {
            self.visit(&mut item);
            match item {
                Expr::Define { local, value }
                    if self.only_renames(local, &value, rest.as_slice()) =>
                {
                    self.replacements.insert(local, *value);
                }
                _ => items.push(item),
            }
        }
    }

    /// Whether `local` equals `value` throughout `scope`, the rest of its block.
    fn only_renames(&self, local: LocalId, value: &Expr, scope: &[Expr]) -> bool {
        let is_steady = || match value {
            Expr::Local(other) if !self.assigned.contains(other) => true,
            _ => effects::is_unchanged_by(value, scope),
        };
        !scope.is_empty() && !self.assigned.contains(&local) && is_steady()
    }
}
