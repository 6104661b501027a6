//! Removes the variables that only rename a constant or another variable, as most parameters of an
//! inlined function do, and folds each expression once its parts are known.

use rustc_hash::FxHashMap;

use super::fold::fold;
use super::uses::Uses;
use crate::ir::{Expr, Function, LocalId, effects};
use crate::options::FloatWidth;

/// Replaces each such variable of `function` with what it stands for.
pub fn propagate(function: &mut Function, uses: &Uses, width: FloatWidth) {
    Propagator { uses, width, replacements: FxHashMap::default() }.visit(&mut function.body);
}

struct Propagator<'a> {
    uses: &'a Uses,
    width: FloatWidth,
    replacements: FxHashMap<LocalId, Expr>,
}

impl Propagator<'_> {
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
        fold(expr, self.width);
    }

    fn block(&mut self, items: &mut Vec<Expr>) {
        let mut kept = 0;
        for position in 0..items.len() {
            let [item, rest @ ..] = &mut items[position..] else { break };
            self.visit(item);
            match item {
                Expr::Define { local, value } if self.only_renames(*local, value, rest) => {
                    self.replacements.insert(*local, value.take());
                }
                Expr::Constant(_) | Expr::Local(_) if !rest.is_empty() => {}
                _ => {
                    items.swap(kept, position);
                    kept += 1;
                }
            }
        }
        items.truncate(kept);
    }

    /// Whether `local` equals `value` throughout `scope`, the rest of its block.
    fn only_renames(&self, local: LocalId, value: &Expr, scope: &[Expr]) -> bool {
        let is_steady = || match value {
            Expr::Local(other) if !self.uses[*other].is_assigned => true,
            _ => effects::is_unchanged_by(value, scope),
        };
        !scope.is_empty() && !self.uses[local].is_assigned && is_steady()
    }
}
