//! What evaluating an expression may do, after closure conversion.
//!
//! Each question looks at a bounded number of nodes and then assumes the worst, so that asking one
//! at every node keeps a pass linear.

use super::{Expr, LocalId};

/// How many nodes a question looks at.
const PATIENCE: usize = 128;

/// Whether `is_suspect` may hold of any of `exprs`, or of anything inside them.
fn may_contain<'a>(
    exprs: impl IntoIterator<Item = &'a Expr>,
    is_suspect: impl Fn(&Expr) -> bool,
) -> bool {
    fn search(expr: &Expr, is_suspect: &impl Fn(&Expr) -> bool, patience: &mut usize) {
        *patience = if is_suspect(expr) { 0 } else { patience.saturating_sub(1) };
        if *patience > 0 {
            expr.for_each_child(|child| search(child, is_suspect, patience));
        }
    }
    let mut patience = PATIENCE;
    exprs.into_iter().any(|expr| {
        search(expr, &is_suspect, &mut patience);
        patience == 0
    })
}

/// Whether evaluating `exprs` may give `local` a value. A call can't: what a lambda shares is in a
/// cell.
pub fn may_assign<'a>(exprs: impl IntoIterator<Item = &'a Expr>, local: LocalId) -> bool {
    may_contain(exprs, |expr| match expr {
        Expr::Define { local: set, .. } | Expr::SetLocal { local: set, .. } => *set == local,
        _ => false,
    })
}

/// Whether `expr` is a constant, or a local that evaluating `later` leaves as it is.
pub fn is_unchanged_by<'a>(expr: &Expr, later: impl IntoIterator<Item = &'a Expr>) -> bool {
    match expr {
        Expr::Constant(_) => true,
        Expr::Local(local) => !may_assign(later, *local),
        _ => false,
    }
}

/// Whether evaluating `exprs` may allocate, and so collect garbage.
pub fn may_allocate<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> bool {
    may_contain(exprs, |expr| {
        matches!(
            expr,
            Expr::Concat { .. }
                | Expr::Call { .. }
                | Expr::CallMethod { .. }
                | Expr::New { .. }
                | Expr::Vector { .. }
                | Expr::NewVector(_)
                | Expr::Collect { .. }
        )
    })
}
