//! Resolves calls and `new`.

use super::expressions::{constant, is_mention};
use super::unknown::outside_method;
use super::{Callee, ExprKind, Exprs, Resolver, refusal};
use crate::diagnostic::{Problem, semantic};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind as Written, Name};
use crate::types::{Role, Shape, Type};

/// The error for a call with `given` arguments of `callee`, which takes one of `arities`.
pub fn wrong_arity(span: Span, callee: &str, arities: &[usize], given: usize) -> Problem {
    let arities = arities.iter().map(usize::to_string).collect::<Vec<_>>().join(" or ");
    let were = if given == 1 { "was" } else { "were" };
    semantic!(span, "{callee} receives {arities} argument(s), but {given} {were} given.")
}

impl Resolver<'_> {
    pub(super) fn call(&mut self, callee: &ast::Expr, arguments: &[ast::Expr]) -> ExprKind {
        let is_named = |kind: &_| matches!(kind, Written::Name(_) | Written::Member { .. });
        match &callee.kind {
            // A macro's argument that names a function or a method is called by that name.
            Written::Group(inner) if is_mention(inner, callee.span) && is_named(&inner.kind) => {
                self.call(inner, arguments)
            }
            Written::Name(name) => self.call_by_name(name, arguments),
            Written::Member { object, name } => match &object.kind {
                Written::Name(base) if base.text == "base" && self.variable(base).is_none() => {
                    let portable = format!("Write 'base(…)', inside the method '{name}'.");
                    self.report_if_strict(refusal(
                        callee.span,
                        &format!("'base.{name}'"),
                        &portable,
                    ));
                    self.base_call(base, Some(name), arguments)
                }
                _ => ExprKind::MethodCall(self.access(object, name), self.expressions(arguments)),
            },
            _ => ExprKind::Invoke(self.expression(callee), self.expressions(arguments), None),
        }
    }

    fn call_by_name(&mut self, name: &Name, written: &[ast::Expr]) -> ExprKind {
        let functions = self.model.functions(&name.text);
        let callee = |routine| Callee { routine, receiver: None };
        let function = self.model.with_arity(functions, written.len()).map(callee);
        let base = self.model.outermost(self.routine).overrides.filter(|_| name.text == "base");
        if self.variable(name).is_some() || (functions.is_empty() && constant(name).is_some()) {
            let base = self.model.with_arity(base.as_slice(), written.len());
            let (value, receiver) = (self.name(name), self.receiver());
            if let (Some(_), Some(receiver)) = (base, receiver) {
                self.capture(receiver);
            }
            let hides = base.map(|routine| Callee { routine, receiver }).or(function);
            return ExprKind::Invoke(self.push(value, name.span), self.expressions(written), hides);
        }
        if name.text == "base" && (base.is_some() || functions.is_empty()) {
            return self.base_call(name, None, written);
        }
        let arguments = self.expressions(written);
        let Some(function) = function else {
            let problem = self.missing_function(name, arguments.len());
            return self.fail(problem, arguments);
        };
        ExprKind::Call(function, name.span, arguments)
    }

    /// A call of `callee`, if it takes so many arguments.
    pub(super) fn call_of(&mut self, callee: Callee, name: &Name, given: Exprs) -> ExprKind {
        let routine = &self.model.routines[callee.routine];
        let class = self.model.constructed(callee);
        if class.is_some_and(|class| self.model.classes[class].heritage.has_lost_parameters) {
            return ExprKind::Error(given);
        }
        if routine.parameters.len() == given.len() {
            return ExprKind::Call(callee, name.span, given);
        }
        let (subject, arity) = (self.model.subject(callee.routine), routine.parameters.len());
        let advice = (class.and(callee.receiver).is_some() && given.is_empty()).then(|| {
            format!("A type with its own parameters must give its parent's: inherits {name}(…)")
        });
        let problem = wrong_arity(name.span, &subject, &[arity], given.len()).or_hint(advice);
        self.fail(problem.with_label(routine.name.span, "declared here"), given)
    }

    /// `base(…)`, or `base.member(…)`.
    fn base_call(&mut self, base: &Name, member: Option<&Name>, written: &[ast::Expr]) -> ExprKind {
        let (arguments, place) = (self.expressions(written), member.unwrap_or(base));
        let (Role::Method(class), Some(receiver)) = (self.role(), self.receiver()) else {
            return self.fail(outside_method(base), arguments);
        };
        let wanted = member.unwrap_or(&self.model.outermost(self.routine).name);
        let (name, heritage) = (self.model.class_name(class), self.model.classes[class].heritage);
        let inherited = heritage.parent.and_then(|parent| self.model.method(parent, &wanted.text));
        let Some(routine) = inherited else {
            let message =
                format!("No ancestor of '{name}' has a method '{wanted}' for 'base' to call.");
            let problem = (!heritage.is_incomplete).then(|| Problem::semantic(place.span, message));
            return self.fail(problem, arguments);
        };
        self.capture(receiver);
        self.call_of(Callee { routine, receiver: Some(receiver) }, place, arguments)
    }

    /// `new name(arguments)`
    pub(super) fn instantiation(&mut self, name: &Name, arguments: &[ast::Expr]) -> ExprKind {
        let (ty, arguments) = (self.named_type(name), self.expressions(arguments));
        let (what, advice) = match self.model.types.shape(ty) {
            Shape::Class(class) => {
                let routine = self.model.classes[class].constructor;
                return match self.call_of(Callee { routine, receiver: None }, name, arguments) {
                    // The type of the result is still plain, so its uses can be checked.
                    failed @ ExprKind::Error(_) => ExprKind::As(self.push(failed, name.span), ty),
                    call => call,
                };
            }
            Shape::Simple(Type::OBJECT) => return self.plain_object(name, arguments),
            Shape::Simple(Type::INVALID) => return ExprKind::Error(arguments),
            Shape::Protocol(_) => {
                ("Protocol", "Make an object of a type that has the protocol's methods.")
            }
            _ => ("Type", "Write the value itself, such as 0, \"\" or false."),
        };
        let problem = semantic!(name.span, "{what} '{name}' cannot be used with 'new'.");
        self.fail(problem.with_hint(advice), arguments)
    }

    /// A call of the constructor of `Object`.
    pub(super) fn plain_object(&mut self, name: &Name, arguments: Exprs) -> ExprKind {
        match arguments.len() {
            0 => ExprKind::PlainObject,
            given => self.fail(wrong_arity(name.span, "Type 'Object'", &[0], given), arguments),
        }
    }
}
