//! Finds the place from which inference took a type, for an error to point at.

use super::Walker;
use crate::check::declarations::{FunctionId, Typing};
use crate::check::errors::{self, Reason};
use crate::check::tree::{Access, Callee, ExprId, ExprKind, VariableKind};
use crate::check::types::Type;

impl Walker<'_> {
    /// What gave `expr` the type `ty`, if inference did.
    pub(super) fn reason_for(&mut self, expr: ExprId, ty: Type) -> Option<Reason> {
        let model = self.model;
        let by_initializer = |name: &str| {
            let value = model.initializer_of(expr)?;
            Some(errors::typed_by_value(self.span(value), name, &self.name(ty)))
        };
        match &model.code.exprs[expr].kind {
            ExprKind::Variable(id) => {
                let variable = &model.code.variables[*id];
                if let VariableKind::Parameter(id) = variable.kind
                    && let Typing::Demanded(_, span) = model.declarations.parameters[id].typing
                {
                    return Some(errors::typed_by_use(span, &variable.name.text, &self.name(ty)));
                }
                by_initializer(&variable.name.text)
            }
            ExprKind::Attribute(access) => by_initializer(&access.name.text),
            ExprKind::Call(call) => match call.callee {
                Callee::Function(function) => self.last_expression(function, ty),
                _ => None,
            },
            ExprKind::MethodCall(access, _) => self.dissenting_override(access),
            _ => None,
        }
    }

    /// The expression that gives a function its result `ty`, if none is written.
    fn last_expression(&self, id: FunctionId, ty: Type) -> Option<Reason> {
        let (model, function) = (self.model, &self.model.declarations.functions[id]);
        let body = &model.code.bodies[function.implementation.body()?];
        let mut last = body.root.filter(|_| body.signature.result.is_none())?;
        while let ExprKind::Block(_) = model.code.exprs[last].kind {
            last = model.tails(last).next()?;
        }
        Some(errors::typed_by_body(self.span(last), &function.name.text, &self.name(ty)))
    }

    /// An override that makes a method's result wider than its original's.
    fn dissenting_override(&mut self, access: &Access) -> Option<Reason> {
        let model = self.model;
        let methods = &model.declarations.methods;
        let receiver = self.findings.notes[model.code.exprs[access.object].position as usize].ty;
        let original =
            model.declarations.method(model.types.as_class(receiver)?, &access.name.text)?;
        if methods[original].signature.result.is_some() || !self.flow.allow_search() {
            return None;
        }
        let body = methods[original].implementation.body()?;
        let own = self.flow.type_in(self.flow.output(model, self.flow.home(body)));
        let mut overrides = methods.iter().filter(|(_, method)| method.overrides == Some(original));
        overrides.find_map(|(id, method)| {
            let result = self.flow.type_in(self.flow.declared_method(model, id).output);
            (model.join(own, result) != own)
                .then(|| errors::typed_by_override(&method.name, &self.name(result)))
        })
    }
}
