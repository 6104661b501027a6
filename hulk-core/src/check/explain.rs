//! Words a fault. Both rules find the same faults, of a type or of a value that reaches a use.

use super::advice::{STRINGS_ARE_WHOLE, VECTOR_NOT_ITERABLE, WHAT_FOR_WALKS};
use super::{Fault, Misuse, Obligation, Typing, Use};
use crate::diagnostic::{Problem, semantic};
use crate::resolve::{Access, ExprKind, Model, wrong_arity};
use crate::source::Span;
use crate::syntax::ast::{Name, PromiseRole, UnaryOperator};
use crate::types::{ClassId, Constraint, ExprId, Relations, Role, RoutineId, Type, Variable};

const RENAME: &str =
    "A declared function has its name, so either could be meant. Rename one of them.";

/// The value that fails a use.
pub struct Found {
    /// Its type, as nearly as one tells it.
    pub ty: Type,
    pub name: String,
}

/// Words faults.
pub struct Explainer<'a> {
    pub(super) model: &'a Model,
    pub(super) typing: &'a Typing,
    pub(super) relations: Relations<'a>,
    pub(super) explained: usize,
}

pub(super) fn must_be(name: &Name, ty: &str) -> String {
    format!("'{name}' must be '{ty}' because of this")
}

/// The error for an override at `span` whose result does not conform to that of `first`.
pub(super) fn override_result(span: Span, first: &Name, [wanted, found]: [&str; 2]) -> Problem {
    let rule = format!("return '{wanted}', like the one it overrides");
    semantic!(span, "Method '{first}' must {rule}, not '{found}'.")
        .with_label(first.span, "the method that it overrides")
}

/// As [`override_result`], where the result of `first` is only inferred.
pub fn wider_override(span: Span, first: &Name, types: [&str; 2]) -> Problem {
    override_result(span, first, types).with_hint(annotate_original(first))
}

pub(super) fn annotate_original(method: &Name) -> String {
    format!("Write a result type that fits both on the first version of '{method}'.")
}

impl<'a> Explainer<'a> {
    /// An explainer for the faults of `model`.
    pub fn new(model: &'a Model, typing: &'a Typing) -> Self {
        Self { model, typing, relations: typing.relations(model), explained: 0 }
    }

    /// The error for `fault`.
    pub fn explain(&mut self, Fault { operand, misuse }: Fault, found: &Found) -> Problem {
        self.explained += 1;
        let (model, span, name) = (self.model, self.model.use_span(operand), found.name.as_str());
        let of_string = (name == "String").then_some(STRINGS_ARE_WHOLE);
        let problem = match misuse {
            Misuse::Mismatch(obligation) => self.mismatch(operand, obligation, found),
            Misuse::NoMethod(call) => self.no_method(&self.access(call).name, found),
            Misuse::NoAttribute(expr, usage) => {
                return self.no_attribute(self.access(expr), usage, Some(found));
            }
            Misuse::NotCallable(call) => self.not_callable(call, name),
            Misuse::Arity(call, arity) => {
                let (span, given) = (self.called_name(call).1, model.arguments(call).len());
                wrong_arity(span, &self.callee(call), &[arity], given)
            }
            Misuse::AmbiguousCallee => {
                let it = self.holder(operand);
                semantic!(span, "{it} may hold a function, and may hold '{name}'.")
                    .with_hint(RENAME)
            }
            Misuse::AnotherKind(target) => {
                let first = model.initializer_of(target).unwrap_or(target);
                let is_lambda = matches!(model.kind(first), ExprKind::Lambda(_));
                let kind = if is_lambda { "a function" } else { "a vector" };
                semantic!(span, "{} holds {kind}, not '{name}'.", self.holder(target))
                    .with_label(model.span(first), format!("it starts as {kind} here"))
            }
            Misuse::NotIndexable => semantic!(span, "A value of type '{name}' cannot be indexed.")
                .or_hint(of_string)
                .or_hint(self.relations.element(found.ty).map(|_| VECTOR_NOT_ITERABLE)),
            Misuse::NotIterable => semantic!(span, "A value of type '{name}' cannot be iterated.")
                .or_hint((name == "Number").then_some("To count up to n, walk 'range(0, n)'."))
                .or_hint(of_string.or(Some(WHAT_FOR_WALKS))),
            Misuse::ImpossibleCast(cast, ty) => {
                let (span, wanted) = (model.span(cast), model.name(ty));
                semantic!(span, "A value of type '{name}' can never be cast to '{wanted}'.")
                    .with_hint("'as' converts nothing: it only tells which subtype a value has.")
            }
        };
        match misuse {
            // Where the receiver came from tells nothing of its method's parameters.
            Misuse::Arity(call, _) if let ExprKind::MethodCall(..) = model.kind(call) => problem,
            _ => self.with_origin(problem, operand),
        }
    }

    fn not_callable(&self, call: ExprId, ty: &str) -> Problem {
        let problem = match self.called_name(call) {
            (Some(name), span) => {
                semantic!(span, "'{name}' cannot be called, because it is '{ty}'.")
            }
            (None, span) => semantic!(span, "A value of type '{ty}' cannot be called."),
        };
        let product = (ty == "Number").then_some("To multiply, write '*' before the parenthesis.");
        let item = ty.ends_with("[]").then_some("An index goes in brackets: 'v[0]'.");
        problem.or_hint(product.or(item))
    }

    fn mismatch(&self, operand: ExprId, obligation: Obligation, found: &Found) -> Problem {
        let (model, span, name) = (self.model, self.model.use_span(operand), found.name.as_str());
        let wanted = &model.name(obligation.wanted);
        let claim =
            |who: &str, verb: &str| semantic!(span, "{who} {verb} '{wanted}', not '{name}'.");
        let problem = match obligation.usage {
            Use::Operand(operator, span, sides) => {
                let [left, right] = sides.map(|side| side.map_or(name.into(), |ty| model.name(ty)));
                let (it, has_text) = (operator.symbol(), left == "String" || right == "String");
                semantic!(span, "Operator '{it}' cannot be used between '{left}' and '{right}'.")
                    .or_hint((it == "+" && has_text).then_some("Use '@' to join text."))
            }
            Use::Unary(operator, span) => {
                let symbol = if operator == UnaryOperator::Not { '!' } else { '-' };
                semantic!(span, "Operator '{symbol}' cannot be used on '{name}'.")
            }
            Use::Condition(keyword) => claim(&format!("The condition of '{keyword}'"), "must be")
                .or_hint((name == "Number").then_some("Compare it, as in 'x != 0'.")),
            Use::Argument(call, None) => claim(&self.callee(call), "receives"),
            Use::Argument(call, Some(id)) => {
                with_parameter(claim(&self.callee(call), "receives"), &model.variables[id], wanted)
            }
            Use::Result(routine) => claim(&model.subject(routine), "must return"),
            Use::Override(id) => override_result(span, &model.routines[id].name, [wanted, name]),
            Use::Variable(id) => claim(&model.holder(id), "holds"),
            Use::Turn(id) => {
                Problem { span: model.variables[id].name.span, ..claim(&model.holder(id), "holds") }
            }
            Use::Assignment(target) => {
                self.with_origin(claim(&self.holder(target), "holds"), target)
            }
            Use::Index => claim("An index", "must be"),
            Use::Size => claim("The size of a vector", "must be"),
            Use::Item(None) => claim("This vector", "holds"),
            Use::Item(Some(vector)) => self.with_origin(claim("This vector", "holds"), vector),
            Use::Macro(id) if let ExprKind::Promised(it) = model.kind(id) => {
                let verb = if it.role == PromiseRole::Result { "must return" } else { "receives" };
                claim(&format!("Macro '{}'", it.macro_name), verb)
            }
            Use::Macro(_) | Use::Promise => {
                semantic!(span, "This must give '{wanted}', as its type says, not '{name}'.")
            }
        };
        let problem = problem.or_hint(self.annotation_advice(obligation, found.ty));
        problem.or_hint(self.misfit(operand, obligation.wanted, found))
    }

    fn access(&self, expr: ExprId) -> &'a Access {
        match self.model.kind(expr) {
            ExprKind::Attribute(access) | ExprKind::MethodCall(access, _) => access,
            _ => unreachable!("only these two name a member"),
        }
    }

    /// The variable or attribute `target`, as the subject of a sentence.
    fn holder(&self, target: ExprId) -> String {
        self.model.place(target).map_or("This place".into(), |id| self.model.holder(id))
    }

    /// The name of the value or the method that `call` calls, if it has one, and where that stands.
    fn called_name(&self, call: ExprId) -> (Option<&Name>, Span) {
        let model = self.model;
        match *model.kind(call) {
            ExprKind::MethodCall(ref access, _) => (Some(&access.name), access.name.span),
            ExprKind::Invoke(callee, ..) => match *model.kind(callee) {
                ExprKind::Variable(id) => (Some(&model.variables[id].name), model.use_span(callee)),
                _ => (None, model.use_span(callee)),
            },
            _ => (None, model.span(call)),
        }
    }

    /// What `call` calls, as the subject of a sentence.
    fn callee(&self, call: ExprId) -> String {
        match (self.model.kind(call), self.called_name(call).0, self.typing.meaning(call)) {
            (ExprKind::Call(callee, ..), ..) => self.model.subject(callee.routine),
            (ExprKind::MethodCall(..), Some(name), None) => format!("Method '{name}'"),
            (_, Some(name), _) => format!("Function '{name}'"),
            (_, None, _) => "This function".into(),
        }
    }

    /// Points at what gave `expr` its type, if that is neither written nor open.
    fn with_origin(&self, problem: Problem, expr: ExprId) -> Problem {
        let ty = self.typing.type_of(expr);
        match self.origin(expr, &self.model.name(ty)).filter(|_| ty.is_closed()) {
            Some((span, text)) if span != problem.span => problem.with_label(span, text),
            _ => problem,
        }
    }

    fn origin(&self, expr: ExprId, ty: &str) -> Option<(Span, String)> {
        let model = self.model;
        match model.kind(expr) {
            ExprKind::Call(callee, ..) => {
                let function = &model.routines[callee.routine];
                let is_inferred = function.role == Role::Function && function.result.is_none();
                let mut last = function.root().filter(|_| is_inferred)?;
                while let ExprKind::Block(_) = model.kind(last) {
                    last = model.tails(last).next()?;
                }
                let label = format!("'{}' returns '{ty}' because of this", function.name);
                Some((model.span(last), label))
            }
            ExprKind::MethodCall(access, _) => self.dissenting_override(access),
            _ => {
                let Variable { name, original, .. } = &model.variables[model.place(expr)?];
                if let Constraint::Demanded(_, span) = model.variables[*original].constraint {
                    return Some((span, must_be(name, ty)));
                }
                let value = model.span(model.initializer_of(expr)?);
                Some((value, format!("'{name}' takes the type '{ty}' from this value")))
            }
        }
    }

    /// An override that makes a method's result wider than its original's.
    fn dissenting_override(&self, Access { object, name, .. }: &Access) -> Option<(Span, String)> {
        let (model, result) = (self.model, |method| self.relations.declared(method).result);
        let id = model.method(model.types.as_class(self.typing.type_of(*object))?, &name.text)?;
        let (original, own) = (&model.routines[id], self.typing.result(model, id));
        let mut others = original.overriders.iter().filter(|_| original.result.is_none());
        let &other = others.find(|&&it| !self.relations.allows(result(it), own))?;
        let label = format!("this override returns '{}'", model.name(result(other)));
        Some((model.routines[other].name.span, label))
    }

    /// The error if the first method of `pair` cannot stand in for the second in the protocol `id`.
    pub(super) fn bad_refinement(&self, id: ClassId, pair: [RoutineId; 2]) -> Option<Problem> {
        let (model, [new, old]) = (self.model, pair.map(|method| &self.model.routines[method]));
        let [offered, required] = pair.map(|method| self.relations.declared(method));
        if self.relations.can_replace(&offered, &required) {
            return None;
        }
        let name = &old.name;
        let [own, parent] = [id, old.role.class()?].map(|class| model.class_name(class));
        let span = if new.role == Role::Method(id) { new.name.span } else { own.span };
        let problem =
            semantic!(span, "Method '{name}' of '{own}' does not conform to that of '{parent}'.");
        let rule = "It may only widen the types of the parameters, and narrow the result.";
        Some(problem.with_label(name.span, "declared here").with_hint(rule))
    }
}

/// Points at what gave `parameter` the type `ty`, which an argument lacks.
fn with_parameter(problem: Problem, parameter: &Variable, ty: &str) -> Problem {
    let name = &parameter.name;
    let (span, label) = match parameter.constraint {
        Constraint::Written(_) => (name.span, format!("'{name}' is declared as '{ty}'")),
        Constraint::Demanded(_, span) | Constraint::Bounded(_, span) => (span, must_be(name, ty)),
        Constraint::Free => return problem,
    };
    if span == problem.span { problem } else { problem.with_label(span, label) }
}
