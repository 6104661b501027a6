//! The children of an expression, for passes that treat most forms alike.

use super::{Expr, ExprKind};

/// Declares a method that visits each child, so that the shared and the mutable one can't differ.
macro_rules! child_visitor {
    ($(#[$attribute:meta])* $name:ident $(, $mut:tt)?) => {
        $(#[$attribute])*
        pub fn $name<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
            match &$($mut)? self.kind {
                ExprKind::Number(_)
                | ExprKind::String(_)
                | ExprKind::Boolean(_)
                | ExprKind::Name(_)
                | ExprKind::Capture { .. }
                | ExprKind::Error => {}
                ExprKind::Group(only)
                | ExprKind::Symbol(only)
                | ExprKind::Unary { operand: only, .. }
                | ExprKind::Is { value: only, .. }
                | ExprKind::As { value: only, .. }
                | ExprKind::Member { object: only, .. } => visit(only),
                ExprKind::Assign { target: first, value: second }
                | ExprKind::Index { vector: first, index: second }
                | ExprKind::While { condition: first, body: second } => {
                    visit(first);
                    visit(second);
                }
                ExprKind::Block(all)
                | ExprKind::Vector(all)
                | ExprKind::New { arguments: all, .. } => {
                    for child in all {
                        visit(child);
                    }
                }
                ExprKind::Chain { first, links } => {
                    visit(first);
                    for link in links {
                        visit(&$($mut)? link.operand);
                    }
                }
                ExprKind::Call { callee, arguments } => {
                    visit(callee);
                    for argument in arguments {
                        visit(argument);
                    }
                }
                ExprKind::BlockCall { arguments, block, .. } => {
                    for argument in arguments {
                        visit(argument);
                    }
                    visit(block);
                }
                ExprKind::Let { bindings, body } => {
                    for binding in bindings {
                        visit(&$($mut)? binding.value);
                    }
                    if let Some(body) = body {
                        visit(body);
                    }
                }
                ExprKind::If { arms, otherwise } => {
                    for arm in arms {
                        visit(&$($mut)? arm.condition);
                        visit(&$($mut)? arm.body);
                    }
                    visit(otherwise);
                }
                ExprKind::For(iteration) | ExprKind::Generator(iteration) => {
                    visit(&$($mut)? iteration.items);
                    visit(&$($mut)? iteration.body);
                }
                ExprKind::NewVector(vector) => {
                    visit(&$($mut)? vector.size);
                    if let Some((_, item)) = &$($mut)? vector.initializer {
                        visit(item);
                    }
                }
                ExprKind::Match { subject, cases } => {
                    visit(subject);
                    for case in cases {
                        if let Some(pattern) = &$($mut)? case.pattern {
                            visit(pattern);
                        }
                        visit(&$($mut)? case.body);
                    }
                }
                ExprKind::Lambda(lambda) => visit(&$($mut)? lambda.body),
                ExprKind::Promised(promise) => visit(&$($mut)? promise.value),
            }
        }
    };
}

impl Expr {
    child_visitor! {
        /// Calls `visit` on each expression directly inside this one, in the order of evaluation.
        for_each_child
    }

    child_visitor! {
        /// As [`Expr::for_each_child`], for a pass that changes them.
        for_each_child_mut, mut
    }
}
