//! Lowers calls, lambdas, and functions that are used as values.

use super::support::{Support, is_walking_method};
use super::{Implicit, Writer};
use crate::check::declarations::{FunctionId, Implementation};
use crate::check::flow::UnitId;
use crate::check::tree::{Access, BodyId, Callee, ExprId};
use crate::check::types::Type;
use crate::ir::{self, Builtin, Constant, Expr};

impl Writer<'_, '_> {
    /// The unit that the call or lambda `id` leads to.
    fn target(&self, id: ExprId) -> UnitId {
        self.note(id).unit.expect("the walk notes the unit of each call and lambda")
    }

    pub(super) fn call(&mut self, id: ExprId, callee: Callee, written: &[ExprId]) -> Expr {
        let mut arguments = Vec::with_capacity(written.len() + 1);
        if let Callee::Base(_, receiver) = callee {
            arguments.push(self.variable(receiver));
        }
        arguments.extend(written.iter().map(|&argument| self.expression(argument)));
        let site = self.site_of(id);
        match self.model.implementation_of(callee) {
            Implementation::Written(_) => {
                Expr::Call { function: self.lowering.function(self.target(id)), arguments, site }
            }
            Implementation::Builtin(builtin) => Expr::Builtin { builtin, arguments, site },
            Implementation::Range => {
                let class =
                    self.model.types.as_class(self.note(id).ty).expect("it makes a 'Range'");
                arguments.push(Expr::Constant(Constant::Number(0.0)));
                Expr::New { class: self.lowering.layout(class).class, fields: arguments, site }
            }
        }
    }

    pub(super) fn invocation(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: &[ExprId],
        hides: Option<Callee>,
    ) -> Expr {
        let value = self.expression(callee);
        match hides.filter(|_| self.note(id).took_fallback) {
            // The variable stays in, so that a lambda shares the same ones whatever their types.
            Some(hidden) => Expr::Block(vec![value, self.call(id, hidden, arguments)]),
            None => {
                let (arguments, site) = (self.expressions(arguments), self.site_of(id));
                self.send(value, self.note(callee).ty, "invoke", arguments, site)
            }
        }
    }

    pub(super) fn method_call(
        &mut self,
        id: ExprId,
        access: &Access,
        arguments: &[ExprId],
    ) -> Expr {
        let (receiver, ty, name) = if self.note(id).took_fallback {
            (self.attribute(access, None), Type::OBJECT, "invoke")
        } else {
            (self.expression(access.object), self.note(access.object).ty, access.name.text.as_str())
        };
        let (arguments, site) = (self.expressions(arguments), self.site(access.name.span));
        self.send(receiver, ty, name, arguments, site)
    }

    /// Calls the method `name` of `receiver`, as directly as its type `ty` allows.
    pub(super) fn send(
        &mut self,
        receiver: Expr,
        ty: Type,
        name: &str,
        mut arguments: Vec<Expr>,
        site: ir::SiteId,
    ) -> Expr {
        let model = self.model;
        arguments.insert(0, receiver);
        if let Some(element) = model.types.as_vector(ty) {
            let builtin = match name {
                "size" => Builtin::Size,
                "next" => Builtin::VectorNext,
                "current" => Builtin::VectorCurrent,
                _ => {
                    let function = self.lowering.support(Support::NewCursor(element));
                    return Expr::Call { function, arguments, site };
                }
            };
            return Expr::Builtin { builtin, arguments, site };
        }
        let class = model.types.as_class(model.ancestor(ty));
        let class = class.filter(|&class| model.declarations.method(class, name).is_some());
        if class.is_none() && is_walking_method(name) {
            self.lowering.lowered.equipped.get_or_insert(0);
        }
        let class = class.map(|class| self.lowering.layout(class).class);
        let selector = self.lowering.program.selector(name, arguments.len() - 1);
        Expr::CallMethod { selector, class, arguments, site }
    }

    pub(super) fn lambda(&mut self, id: ExprId, body: BodyId) -> Expr {
        let (unit, site) = (self.target(id), self.site_of(id));
        self.lowering.lowered.lambdas.insert(unit);
        let class = self.lowering.implicit_class(Implicit::Lambda(unit, self.id), self.note(id).ty);
        let body = &self.model.code.bodies[body];
        let parameters = body.parameters.iter().map(|&variable| self.local(variable)).collect();
        let root = body.root.expect("a lambda has code");
        let body = self.inside(unit, |writer| writer.expression(root));
        Expr::Lambda(Box::new(ir::Lambda { class, parameters, body, site }))
    }

    /// A named function as a value. It is made once, so that it is equal to itself.
    pub(super) fn function_value(&mut self, id: ExprId, choices: &[(FunctionId, BodyId)]) -> Expr {
        let (unit, declarations) = (self.target(id), &self.model.declarations);
        self.lowering.lowered.lambdas.insert(unit);
        let wrapper = self.lowering.flow.units[unit].body;
        let chosen =
            choices.iter().find(|&&(_, body)| body == wrapper).map(|&(function, _)| function);
        let function = chosen.expect("the walk chose one of these");
        let parameters = &declarations.functions[function].signature.parameters;
        let key = if declarations.any_open(parameters) {
            Implicit::Mention(unit)
        } else {
            Implicit::Function(function)
        };
        let class = self.lowering.implicit_class(key, self.note(id).ty);
        if let Some(&global) = self.lowering.lowered.function_values.get(&key) {
            return Expr::Global(global);
        }

        let value = Box::new(Expr::New { class, fields: Vec::new(), site: self.site_of(id) });
        let lowering = &mut *self.lowering;
        let invoke = lowering.function(unit);
        lowering.implement(class, "invoke", parameters.len(), invoke);
        let global =
            lowering.program.globals.push(declarations.functions[function].name.text.clone());
        lowering.lowered.function_values.insert(key, global);
        lowering.prologue.push(Expr::SetGlobal { global, value });
        Expr::Global(global)
    }
}
