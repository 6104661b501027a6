//! Resolves calls, `new`, and functions that are used as values.

use super::expressions::{constant, is_mention};
use super::{Context, FunctionUse, Resolver};
use crate::check::declarations::{FunctionId, Owner, Parameter, ParameterId, Signature};
use crate::check::errors;
use crate::check::tree::{Body, BodyId, Call, Callee, ExprId, ExprKind};
use crate::check::types::Shape;
use crate::source::Span;
use crate::syntax::Unit;
use crate::syntax::ast::{self, ExprKind as Written, Name};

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
            return ExprKind::Invoke { callee, arguments: self.expressions(written), hides };
        }
        let arguments = self.expressions(written);
        match function {
            _ if name.text == "base" && (base.is_some() || !is_function) => {
                self.base_call(name, None, arguments)
            }
            Some(function) => {
                self.note_use(function, name.span);
                self.call_of(Callee::Function(function), name, arguments)
            }
            None => {
                self.report_missing_function(name, arguments.len());
                ExprKind::Error(arguments)
            }
        }
    }

    fn note_use(&mut self, used: FunctionId, span: Span) {
        if self.settings.unit == Unit::Entry {
            let user = match self.context {
                Context::Function(function) => Some(function),
                _ => None,
            };
            self.resolved.uses.push(FunctionUse { user, used, span });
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
            Some(found) => return self.call_of(Callee::Base(found, receiver), place, arguments),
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
                let callee = errors::Callee::Class(&name.text);
                self.report(errors::wrong_arity(name.span, callee, &[0], arguments.len()));
            }
            Shape::Invalid => {}
            Shape::Protocol(_) => self.report(errors::new_protocol(name)),
            _ => self.report(errors::new_primitive(name)),
        }
        ExprKind::Error(arguments)
    }

    pub(super) fn function_value(&mut self, name: &Name) -> ExprKind {
        let functions = self.model.declarations.functions_named(&name.text).to_vec();
        let wrap = |function| (function, self.wrapper(function, name.span));
        ExprKind::FunctionValue(functions.into_iter().map(wrap).collect())
    }

    /// A lambda that calls `function`, so that each mention of a generic one has types of its own.
    fn wrapper(&mut self, function: FunctionId, span: Span) -> BodyId {
        self.note_use(function, span);
        let declarations = &mut self.model.declarations;
        let originals = declarations.functions[function].signature.parameters.clone();
        let copies: Vec<_> = originals
            .iter()
            .map(|&id| Parameter { owner: Owner::Lambda, ..declarations.parameters[id].clone() })
            .collect();
        // No text names these variables, so they stand nowhere.
        let unplaced = |copy: &Parameter| Name { span: Span::default(), ..copy.name.clone() };
        let names: Vec<_> = copies.iter().map(unplaced).collect();
        let parameters: Vec<ParameterId> =
            copies.into_iter().map(|copy| declarations.parameters.push(copy)).collect();
        let signature = Signature { parameters: parameters.into(), result: None };
        let body = self.model.code.bodies.push(Body::new(Owner::Lambda, signature));
        self.fill(body, names.iter(), |resolver| {
            let variables = resolver.model.code.bodies[body].parameters.clone().into_iter();
            let arguments =
                variables.map(|id| resolver.push(ExprKind::Variable(id), span)).collect();
            let call = Call { callee: Callee::Function(function), name: span, arguments };
            resolver.push(ExprKind::Call(Box::new(call)), span)
        });
        body
    }
}
