//! Computes the bound of a `while` before the loop, if no turn changes it.
//!
//! `while (i < v.size())` then compares two variables, and the engine can count its turns. The
//! bound is the first thing that the loop evaluates, so it fails as it did, if it does.

use crate::ir::{Builtin, Expr, Function, LoopHeader, effects};

/// Hoists the bounds of the loops of `function`.
pub fn hoist(function: &mut Function) {
    function.body.rewrite(&mut |expr| {
        let Some(value) = bound(expr).filter(|bound| effects::is_formula(bound)).cloned() else {
            return;
        };
        if is_invariant(&value, expr) {
            let local = function.locals.push("bound".into());
            *bound(expr).expect("it was found above") = Expr::Local(local);
            *expr = Expr::Block(vec![Expr::Define { local, value: Box::new(value) }, expr.take()]);
        }
    });
}

/// If `expr` is a `while` that starts by comparing a leaf with something else, that something.
fn bound(expr: &mut Expr) -> Option<&mut Expr> {
    let Expr::Loop(turns) = expr else { return None };
    let test = match &mut turns.header {
        LoopHeader::While(Expr::All(tests)) => tests.first_mut()?,
        LoopHeader::While(test) => test,
        _ => return None,
    };
    let Expr::Compare { left, right, .. } = test else { return None };
    (left.is_leaf() != right.is_leaf()).then(|| &mut **if left.is_leaf() { right } else { left })
}

fn is_invariant(expr: &Expr, turns: &Expr) -> bool {
    match expr {
        Expr::Arithmetic { left, right, .. } => {
            is_invariant(left, turns) && is_invariant(right, turns)
        }
        Expr::Builtin { builtin: Builtin::Size, arguments, .. } => {
            is_invariant(&arguments[0], turns)
        }
        Expr::Field { object, field, .. } => {
            is_invariant(object, turns) && !effects::may_set_field(turns, *field)
        }
        _ => effects::is_unchanged_by(expr, [turns]),
    }
}
