//! The parts of an expression, for the passes that treat most expressions alike.

use super::{Expr, Items, LocalId, Loop, LoopHeader, NewVector, SiteId};

/// Writes the same walk for shared and for mutable references.
macro_rules! children {
    ($(#[$attribute:meta])* $name:ident, $iter:ident, $($mut:ident)?) => {
        $(#[$attribute])*
        pub fn $name<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
            match self {
                Expr::Constant(_) | Expr::Local(_) | Expr::Global(_) => {}
                Expr::Define { value: only, .. }
                | Expr::SetLocal { value: only, .. }
                | Expr::SetGlobal { value: only, .. }
                | Expr::Negate(only)
                | Expr::Not(only)
                | Expr::Field { object: only, .. }
                | Expr::Is { value: only, .. }
                | Expr::Cast { value: only, .. } => visit(only),
                Expr::Arithmetic { left, right, .. }
                | Expr::Compare { left, right, .. }
                | Expr::SetField { object: left, value: right, .. }
                | Expr::Index { vector: left, index: right, .. } => {
                    visit(left);
                    visit(right);
                }
                Expr::SetIndex { vector, index, value, .. } => {
                    visit(vector);
                    visit(index);
                    visit(value);
                }
                Expr::All(list)
                | Expr::Any(list)
                | Expr::Block(list)
                | Expr::Concat { parts: list, .. }
                | Expr::Builtin { arguments: list, .. }
                | Expr::Call { arguments: list, .. }
                | Expr::CallMethod { arguments: list, .. }
                | Expr::New { fields: list, .. }
                | Expr::Vector { items: list, .. } => list.$iter().for_each(visit),
                Expr::If { arms, otherwise } => {
                    for (condition, body) in arms {
                        visit(condition);
                        visit(body);
                    }
                    visit(otherwise);
                }
                Expr::Loop(turns) | Expr::Collect { turns, .. } => {
                    let Loop { header, body, .. } = &$($mut)? **turns;
                    match header {
                        LoopHeader::While(condition) => visit(condition),
                        LoopHeader::Items { vector, .. } => visit(vector),
                        LoopHeader::Range { from, below, .. } => {
                            visit(from);
                            visit(below);
                        }
                    }
                    visit(body);
                }
                Expr::NewVector(new) => {
                    let NewVector { size, items, .. } = &$($mut)? **new;
                    visit(size);
                    if let Items::Computed { item, .. } = items {
                        visit(item);
                    }
                }
            }
        }
    };
}

impl Expr {
    children! {
        /// Visits the expressions directly inside this one, in the order in which they run.
        for_each_child, iter,
    }

    children! {
        /// As [`Expr::for_each_child`], to change them.
        for_each_child_mut, iter_mut, mut
    }

    /// Visits this expression and every one inside it, parents first.
    pub fn for_each<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(|child| child.for_each(visit));
    }

    /// Visits every expression inside this one and then this one, to change them.
    pub fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.for_each_child_mut(|child| child.rewrite(visit));
        visit(self);
    }

    /// Whether evaluating it may leave out any child but the first.
    pub fn may_skip_children(&self) -> bool {
        matches!(
            self,
            Expr::If { .. }
                | Expr::All(_)
                | Expr::Any(_)
                | Expr::Loop(_)
                | Expr::Collect { .. }
                | Expr::NewVector(_)
        )
    }

    /// The local that it reads, if that is all it does.
    pub fn as_local(&self) -> Option<LocalId> {
        if let Expr::Local(local) = self { Some(*local) } else { None }
    }

    /// Whether it is a local or a constant.
    pub fn is_leaf(&self) -> bool {
        matches!(self, Expr::Local(_) | Expr::Constant(_))
    }

    /// The expression that gives its value: itself, or the last of its block.
    pub fn result(&self) -> &Expr {
        match self {
            Expr::Block(items) => items.last().map_or(self, Expr::result),
            _ => self,
        }
    }

    /// Moves the expression out, and leaves null.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::Constant(super::Constant::Null))
    }

    /// The local that this expression itself makes, reads or assigns. There is at most one.
    pub fn local_mut(&mut self) -> Option<&mut LocalId> {
        match self {
            Expr::Local(local) | Expr::Define { local, .. } | Expr::SetLocal { local, .. } => {
                Some(local)
            }
            Expr::Loop(turns) | Expr::Collect { turns, .. } => match &mut turns.header {
                LoopHeader::Range { local, .. } | LoopHeader::Items { local, .. } => Some(local),
                LoopHeader::While(_) => None,
            },
            Expr::NewVector(new) => match &mut new.items {
                Items::Computed { index, .. } => Some(index),
                Items::Filled(_) => None,
            },
            _ => None,
        }
    }

    /// The site of this expression itself.
    pub fn site_mut(&mut self) -> Option<&mut SiteId> {
        match self {
            Expr::Concat { site, .. }
            | Expr::Builtin { site, .. }
            | Expr::Call { site, .. }
            | Expr::CallMethod { site, .. }
            | Expr::New { site, .. }
            | Expr::Field { site, .. }
            | Expr::SetField { site, .. }
            | Expr::Cast { site, .. }
            | Expr::Vector { site, .. }
            | Expr::Index { site, .. }
            | Expr::SetIndex { site, .. } => Some(site),
            Expr::Loop(turns) | Expr::Collect { turns, .. } => Some(&mut turns.site),
            Expr::NewVector(new) => Some(&mut new.site),
            _ => None,
        }
    }
}
