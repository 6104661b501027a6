//! Lowers calls, and functions that are used as values.

use super::{Writer, after};
use crate::check::Meaning;
use crate::infer::{Decision, Step};
use crate::ir::{self, Builtin, Constant, Expr};
use crate::resolve::tree::{Access, Callee, ExprId};
use crate::types::declarations::Implementation;

impl Writer<'_, '_> {
    pub(super) fn call(&mut self, id: ExprId, callee: Callee, written: &[ExprId]) -> Expr {
        let mut arguments = Vec::with_capacity(written.len() + 1);
        if let Callee::Base(_, receiver) = callee {
            arguments.push(self.variable(receiver));
        }
        arguments.extend(written.iter().map(|&argument| self.expression(argument)));
        let site = self.site_of(id);
        match (self.model.implementation_of(callee), (self.callee(id), self.group(id))) {
            (Implementation::Builtin(builtin), _) => Expr::Builtin { builtin, arguments, site },
            (_, (Some(version), _)) => {
                Expr::Call { function: self.lowering.function(version), arguments, site }
            }
            (_, (_, Some(range))) => new_range(self.lowering.class(range), arguments, site),
            _ => self.never(arguments, site),
        }
    }

    /// A call that is never made, since one of its arguments never has a value.
    pub(super) fn never(&mut self, arguments: Vec<Expr>, site: ir::SiteId) -> Expr {
        let selector = self.lowering.program.selector("$never", 0);
        let null = vec![Expr::Constant(Constant::Null)];
        after(arguments, Expr::CallMethod { selector, arguments: null, site })
    }

    fn takes_fallback(&self, call: ExprId) -> bool {
        self.lowering.solution.typing.meaning(call).is_some()
            || self.decided(call).any(|it| it == Decision::Fallback(true))
    }

    pub(super) fn invocation(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: &[ExprId],
        hides: Option<Callee>,
    ) -> Expr {
        if let Some(hidden) = hides.filter(|_| self.takes_fallback(id)) {
            return self.call(id, hidden, arguments);
        }
        let (callee, arguments) = (self.expression(callee), self.expressions(arguments));
        let site = self.site_of(id);
        self.send((id, Step::Call), "invoke", callee, arguments, site)
    }

    pub(super) fn method_call(
        &mut self,
        id: ExprId,
        access: &Access,
        arguments: &[ExprId],
    ) -> Expr {
        let types = &self.model.types;
        let (receiver, name) = match self.takes_fallback(id) {
            true => (self.attribute(access, None), "invoke"),
            false => (self.expression(access.object), access.name.text.as_str()),
        };
        let (arguments, site) = (self.expressions(arguments), self.site(access.name.span));
        let builtin = match name {
            "size" => Some(Builtin::Size),
            "next" => Some(Builtin::VectorNext),
            "current" => Some(Builtin::VectorCurrent),
            _ => None,
        };
        let is_of_vector = arguments.is_empty()
            && self.is_quick(access.object, |it| types.as_vector(it).is_some());
        match builtin.filter(|_| is_of_vector) {
            Some(builtin) => Expr::Builtin { builtin, arguments: vec![receiver], site },
            None => self.send((id, Step::Call), name, receiver, arguments, site),
        }
    }

    /// The method call that `expr` makes as `step`.
    pub(super) fn send(
        &mut self,
        (expr, step): (ExprId, Step),
        name: &str,
        receiver: Expr,
        mut arguments: Vec<Expr>,
        site: ir::SiteId,
    ) -> Expr {
        let sent = |decision| match decision {
            Decision::Sends(sent, dispatch) if sent == step => Some(dispatch),
            _ => None,
        };
        let mut dispatches: Vec<_> = self.decided(expr).filter_map(sent).collect();
        dispatches.sort_unstable();
        dispatches.dedup();
        let Some(selector) = self.lowering.selector(name, arguments.len(), dispatches) else {
            return receiver;
        };
        arguments.insert(0, receiver);
        Expr::CallMethod { selector, arguments, site }
    }

    /// A named function as a value. It is made once, so that it is equal to itself.
    pub(super) fn function_value(&mut self, id: ExprId) -> Expr {
        let (Some(Meaning::Function(function)), Some(group)) =
            (self.lowering.solution.typing.meaning(id), self.group(id))
        else {
            unreachable!("a function's name stands for one function, which the walk notes")
        };
        let declarations = &self.model.declarations;
        let function = &declarations.functions[function];
        let key = (group, declarations.any_open(&function.signature.parameters).then_some(id));
        if let Some(&global) = self.lowering.lowered.function_values.get(&key) {
            return Expr::Global(global);
        }
        let value =
            Expr::New { class: self.made_by(id), fields: Vec::new(), site: self.site_of(id) };
        let lowering = &mut *self.lowering;
        let global = lowering.program.globals.push(function.name.text.clone());
        lowering.lowered.function_values.insert(key, global);
        lowering.prologue.push(Expr::SetGlobal { global, value: Box::new(value) });
        Expr::Global(global)
    }
}

/// A range with these bounds, before its first turn.
pub(super) fn new_range(class: ir::ClassId, mut bounds: Vec<Expr>, site: ir::SiteId) -> Expr {
    bounds.push(Expr::Constant(Constant::Number(0.0)));
    Expr::New { class, fields: bounds, site }
}
