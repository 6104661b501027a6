//! How a function uses each of its locals.

use crate::id::Table;
use crate::ir::{Builtin, Expr, Function, LocalId};

/// What is done with one local.
#[derive(Clone, Copy, Default)]
pub struct Use {
    /// At how many places it is read.
    pub reads: u32,
    /// How many of those only reach a field of it, or check that it is not null.
    pub accesses: u32,
    /// Whether it is assigned after it is made.
    pub is_assigned: bool,
}

/// The [`Use`] of each local.
pub type Uses = Table<LocalId, Use>;

impl Uses {
    /// Counts them in `function`.
    pub fn of(function: &Function) -> Self {
        let mut uses = Self::default();
        uses.catch_up(&function.locals, |_| Use::default());
        function.body.for_each(&mut |expr| match expr {
            Expr::Local(local) => uses[*local].reads += 1,
            Expr::SetLocal { local, .. } => uses[*local].is_assigned = true,
            _ => accessed(expr).into_iter().for_each(|local| uses[local].accesses += 1),
        });
        uses
    }
}

/// The local of which `expr` itself reaches a field, or checks that it is not null.
pub fn accessed(expr: &Expr) -> Option<LocalId> {
    match expr {
        Expr::Field { object, .. } | Expr::SetField { object, .. } => object.as_local(),
        Expr::Builtin { builtin: Builtin::Receiver, arguments, .. } => arguments[0].as_local(),
        _ => None,
    }
}
