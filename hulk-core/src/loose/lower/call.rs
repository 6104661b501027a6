//! Calls of any value.

use super::convert::{Kind, Value};
use super::{Lowering, after};
use crate::ir::{self, Builtin};
use crate::loose::ast::{Call, Expr};
use crate::source::Span;

impl Lowering<'_> {
    /// `callee(a)(b)`, as one statement a call so that the IR stays shallow.
    pub(super) fn calls(&mut self, callee: &Expr, calls: &[Call]) -> (ir::Expr, Kind) {
        let mut items = Vec::new();
        let mut so_far = self.expression(callee);
        for call in calls {
            so_far = self.call(so_far, call, &mut items);
        }
        (after(items, so_far.code), so_far.kind)
    }

    /// Appends to `items` what evaluates the callee and the argument, and returns the call itself.
    /// Calling a number or a boolean gives that same value.
    fn call(&mut self, callee: Value, call: &Call, items: &mut Vec<ir::Expr>) -> Value {
        let held = self.temporary("callee", callee.code, items);
        let argument = self.expression(&call.argument).code;
        let (code, kind) = match callee.kind {
            Kind::Function => (self.invoke(held, argument, call.span), Kind::Unknown),
            Kind::Number | Kind::Boolean => {
                items.push(argument);
                (ir::Expr::Local(held), callee.kind)
            }
            Kind::Unknown => {
                let argument = ir::Expr::Local(self.temporary("argument", argument, items));
                let value = Box::new(ir::Expr::Local(held));
                let is_function = ir::Expr::Is { value, test: self.functions };
                let arms = vec![(is_function, self.invoke(held, argument, call.span))];
                let itself = Value { code: ir::Expr::Local(held), ..callee };
                let otherwise = Box::new(itself.through(Builtin::Callable, self.program));
                (ir::Expr::If { arms, otherwise }, Kind::Unknown)
            }
        };
        Value { code, kind, span: call.span }
    }

    fn invoke(&mut self, function: ir::LocalId, argument: ir::Expr, span: Span) -> ir::Expr {
        ir::Expr::CallMethod {
            selector: self.program.selector("invoke", 1),
            arguments: vec![ir::Expr::Local(function), argument],
            site: self.program.site(span),
        }
    }
}
