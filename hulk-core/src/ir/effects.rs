//! What evaluating an expression may do.
//!
//! Each question looks at a bounded number of nodes and then assumes the worst, so that asking one
//! at every node keeps a pass linear.

use std::cell::Cell;

use super::{Builtin, Expr, LocalId, LoopHeader};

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

/// Whether evaluating `expr` may assign the field at this position, in an object of any class.
pub fn may_set_field(expr: &Expr, position: usize) -> bool {
    may_contain([expr], |part| match part {
        Expr::SetField { field, .. } => *field == position,
        _ => matches!(part, Expr::Call { .. } | Expr::CallMethod { .. }),
    })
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

/// Whether `expr` itself, its parts aside, only computes: it cannot fail or be observed.
fn only_computes(expr: &Expr) -> bool {
    expr.is_leaf() || matches!(expr, Expr::Negate(_) | Expr::Arithmetic { .. })
}

/// Whether `expr` is a few nodes that only read and compute.
pub fn is_formula(expr: &Expr) -> bool {
    /// As many as `table[i - 1][j - 1] + cost` has.
    const NODES: usize = 11;
    let nodes = Cell::new(0);
    !may_contain([expr], |part| {
        let only_reads = matches!(part, Expr::Field { .. } | Expr::Index { .. })
            || matches!(part, Expr::Builtin { builtin: Builtin::Size, .. });
        nodes.replace(nodes.get() + 1) >= NODES || !(only_reads || only_computes(part))
    })
}

/// Offers `accept` the parts of `expr` as they finish, and tells whether it took one. Each part
/// that is offered runs exactly once, and before anything that could be observed.
pub fn find_first(expr: &mut Expr, accept: &mut dyn FnMut(&mut Expr) -> bool) -> bool {
    fn search(
        expr: &mut Expr,
        accept: &mut dyn FnMut(&mut Expr) -> bool,
        left: &mut usize,
    ) -> bool {
        if let Expr::Loop(turns) | Expr::Collect { turns, .. } = expr
            && let LoopHeader::While(_) = turns.header
        {
            *left = 0;
        }
        let (runs_only_first, mut is_found) = (expr.may_skip_children(), false);
        expr.for_each_child_mut(|child| {
            is_found = is_found || (*left > 0 && search(child, accept, left));
            *left = if runs_only_first { 0 } else { *left };
        });
        is_found = is_found || (*left > 0 && accept(expr));
        let is_unseen = only_computes(expr)
            || matches!(expr, Expr::Define { .. } | Expr::Block(_) | Expr::Compare { .. });
        *left = if is_unseen { left.saturating_sub(1) } else { 0 };
        is_found
    }
    search(expr, accept, &mut { PATIENCE })
}
