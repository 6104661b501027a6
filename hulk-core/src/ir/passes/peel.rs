//! Tests a branching recursion's base case before each of its calls.
//!
//! When every call that is not a base case makes two more, over half of all calls are base cases.
//! `f(n - 1, k)` becomes `if (n - 1 < k) 0 else f(n - 1, k)`: the other calls test twice, and those
//! are not made at all. The engine has a shape that does the same for a function of one parameter.

use crate::ir::{Expr, Function, FunctionId, LocalId};

/// Rewrites the calls that `function`, whose id is `id`, makes of itself. Tells whether it is
/// such a recursion.
pub fn peel(id: FunctionId, function: &mut Function) -> bool {
    let Function { parameters, body, .. } = function;
    let Expr::If { arms, otherwise } = body else { return false };
    let ([(condition, then)], [_, _, ..]) = (&mut arms[..], &parameters[..]) else { return false };
    let (is_base, base, rest) = match (then.is_leaf(), otherwise.is_leaf()) {
        (true, false) => (condition.clone(), &*then, &mut **otherwise),
        (false, true) => (Expr::Not(Box::new(condition.clone())), &**otherwise, then),
        _ => return false,
    };
    let is_cheap =
        matches!(condition, Expr::Compare { left, right, .. } if left.is_leaf() && right.is_leaf());
    if !is_cheap || certain_calls(rest, id) < 2 {
        return false;
    }
    rest.rewrite(&mut |expr| {
        if let Expr::Call { function, arguments, .. } = expr
            && *function == id
            && arguments.iter().all(may_be_repeated)
        {
            let arm = [&is_base, base].map(|part| substitute(part, parameters, arguments));
            *expr = Expr::If { arms: vec![arm.into()], otherwise: Box::new(expr.take()) };
        }
    });
    true
}

/// Whether `expr` is cheap, cannot fail and has no effect.
fn may_be_repeated(expr: &Expr) -> bool {
    match expr {
        Expr::Arithmetic { left, right, .. } => left.is_leaf() && right.is_leaf(),
        _ => expr.is_leaf(),
    }
}

/// How many calls of `id` evaluating `expr` is sure to make.
fn certain_calls(expr: &Expr, id: FunctionId) -> usize {
    let mut count = usize::from(matches!(expr, Expr::Call { function, .. } if *function == id));
    if !expr.may_skip_children() {
        expr.for_each_child(|child| count += certain_calls(child, id));
    }
    count
}

/// `expr`, which uses no locals but `parameters`, with `arguments` in their place.
fn substitute(expr: &Expr, parameters: &[LocalId], arguments: &[Expr]) -> Expr {
    let mut copy = expr.clone();
    copy.rewrite(&mut |part| {
        if let Expr::Local(local) = part
            && let Some(position) = parameters.iter().position(|parameter| parameter == local)
        {
            *part = arguments[position].clone();
        }
    });
    copy
}
