//! Resolves calls, `new`, and functions that are used as values.

use super::errors;
use super::expressions::{constant, is_mention};
use super::tree::{Call, Callee, ExprId, ExprKind};
use super::{Context, Declared, Resolver};
use crate::syntax::ast::{self, ExprKind as Written, Name};
use crate::types::{Shape, Subject};

impl Resolver<'_> {
    pub(super) fn call(&mut self, callee: &ast::Expr, arguments: &[ast::Expr]) -> ExprKind {
        match &callee.kind {
            // A macro's argument that names a function or a method is called by that name.
            Written::Group(inner)
                if is_mention(inner, callee.span)
                    && matches!(inner.kind, Written::Name(_) | Written::Member { .. }) =>
            {
                self.call(inner, arguments)
            }
            Written::Name(name) => self.call_by_name(name, arguments),
            Written::Member { object, name } => match &object.kind {
                Written::Name(base) if base.text == "base" && self.variable(base).is_none() => {
                    self.report_if_strict(|| errors::strict_base_member(callee.span, &name.text));
                    let arguments = self.expressions(arguments);
                    self.base_call(base, Some(name), arguments)
                }
                _ => ExprKind::MethodCall(self.access(object, name), self.expressions(arguments)),
            },
            _ => {
                let callee = self.expression(callee);
                ExprKind::Invoke { callee, arguments: self.expressions(arguments), hides: None }
            }
        }
    }

    fn call_by_name(&mut self, name: &Name, written: &[ast::Expr]) -> ExprKind {
        let declarations = &self.model.declarations;
        let function = declarations.function(&name.text, written.len());
        let is_function = declarations.function_names.contains_key(&name.text);
        let base = if name.text == "base" { self.overridden() } else { None };
        if self.variable(name).is_some() || (!is_function && constant(name).is_some()) {
            let callee = self.name(name);
            let callee = self.push(callee, name.span);
            let takes_these = |&callee: &Callee| {
                self.model.parameters_of(callee).is_some_and(|list| list.len() == written.len())
            };
            let hides = base.filter(takes_these).or(function.map(Callee::Function));
            if let Some(Callee::Base(_, receiver)) = hides {
                self.capture(receiver);
            }
            return ExprKind::Invoke { callee, arguments: self.expressions(written), hides };
        }
        let arguments = self.expressions(written);
        match function {
            _ if name.text == "base" && (base.is_some() || !is_function) => {
                self.base_call(name, None, arguments)
            }
            Some(function) => {
                self.note_use(Declared::Function(function), name.span);
                self.call_of(Callee::Function(function), name, arguments)
            }
            None => {
                self.report_missing_function(name, arguments.len());
                ExprKind::Error(arguments)
            }
        }
    }

    /// A call of `callee`, if it takes so many arguments.
    pub(super) fn call_of(
        &mut self,
        callee: Callee,
        name: &Name,
        arguments: Box<[ExprId]>,
    ) -> ExprKind {
        let Some(arity) = self.model.parameters_of(callee).map(<[_]>::len) else {
            return ExprKind::Error(arguments);
        };
        if arity == arguments.len() {
            return ExprKind::Call(Box::new(Call { callee, name: name.span, arguments }));
        }
        let (described, declared) = self.model.describe_callee(callee);
        let mut problem = errors::wrong_arity(name.span, described, &[arity], arguments.len());
        if matches!(callee, Callee::Parent(_)) && arguments.is_empty() {
            problem = problem.with_hint(errors::pass_to_parent(&name.text));
        }
        self.report(errors::declared_at(problem, declared));
        ExprKind::Error(arguments)
    }

    /// What `base(…)` calls here.
    fn overridden(&self) -> Option<Callee> {
        let Context::Method(method, receiver) = self.context else { return None };
        Some(Callee::Base(self.model.declarations.methods[method].overrides?, receiver))
    }

    /// `base(…)`, or `base.member(…)`.
    fn base_call(
        &mut self,
        base: &Name,
        member: Option<&Name>,
        arguments: Box<[ExprId]>,
    ) -> ExprKind {
        let Context::Method(method, receiver) = self.context else {
            self.report(errors::outside_method(base));
            return ExprKind::Error(arguments);
        };
        let declarations = &self.model.declarations;
        let method = &declarations.methods[method];
        let class = &declarations.classes[method.class];
        let wanted = &member.unwrap_or(&method.name).text;
        let place = member.unwrap_or(base);
        match class.parent.and_then(|parent| declarations.method(parent, wanted)) {
            Some(found) => {
                self.capture(receiver);
                return self.call_of(Callee::Base(found, receiver), place, arguments);
            }
            None if class.is_incomplete => {}
            None => self.report(errors::no_base_method(place.span, &class.name.text, wanted)),
        }
        ExprKind::Error(arguments)
    }

    /// `new name(arguments)`
    pub(super) fn instantiation(&mut self, name: &Name, arguments: &[ast::Expr]) -> ExprKind {
        let ty = self.named_type(name);
        let arguments = self.expressions(arguments);
        match self.model.types.shape(ty) {
            Shape::Class(class) => {
                return match self.call_of(Callee::Constructor(class), name, arguments) {
                    // The type of the result is still plain, so its uses can be checked.
                    failed @ ExprKind::Error(_) => ExprKind::As(self.push(failed, name.span), ty),
                    call => call,
                };
            }
            Shape::Object if arguments.is_empty() => return ExprKind::PlainObject,
            Shape::Object => {
                let callee = Subject::Class(&name.text);
                self.report(errors::wrong_arity(name.span, callee, &[0], arguments.len()));
            }
            Shape::Invalid => {}
            Shape::Protocol(_) => self.report(errors::new_protocol(name)),
            _ => self.report(errors::new_primitive(name)),
        }
        ExprKind::Error(arguments)
    }

    pub(super) fn function_value(&mut self, name: &Name) -> ExprKind {
        let functions = self.model.declarations.function_names[&name.text].clone();
        functions.iter().for_each(|&id| self.note_use(Declared::Function(id), name.span));
        ExprKind::FunctionValue(functions)
    }
}
