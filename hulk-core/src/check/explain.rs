//! Words a fault. Both rules find the same faults, of a type or of a value that reaches a use.

use super::{Fault, Meaning, Misuse, Obligation, Typing, Use, errors};
use crate::diagnostic::Problem;
use crate::limits::ERRORS_SHOWN;
use crate::resolve::Model;
use crate::resolve::errors::wrong_arity;
use crate::resolve::tree::{Callee, ExprId, ExprKind, VariableKind};
use crate::source::Span;
use crate::syntax::ast::PromiseRole;
use crate::types::declarations::{Constraint, ProtocolId};
use crate::types::{Clash, Relations, Subject, Type};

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
    explained: usize,
}

impl<'a> Explainer<'a> {
    /// An explainer for the faults of `model`.
    pub fn new(model: &'a Model, typing: &'a Typing) -> Self {
        Self { model, typing, relations: typing.relations(model), explained: 0 }
    }

    /// Whether the error will be shown. A search through the program costs too much for the rest.
    pub(super) fn is_worth_a_search(&self) -> bool {
        self.explained <= ERRORS_SHOWN
    }

    /// The error for `fault`.
    pub fn explain(&mut self, fault: Fault, found: &Found) -> Problem {
        self.explained += 1;
        let model = self.model;
        let span = model.code.exprs[fault.operand].use_span();
        let problem = match fault.misuse {
            Misuse::Mismatch(obligation) => self.mismatch(fault.operand, obligation, found),
            Misuse::NoMethod(call) => self.no_method(call, found),
            Misuse::NoAttribute(expr, usage) => return self.no_attribute(expr, usage, Some(found)),
            Misuse::NotCallable(call) => {
                let (callee, span) = self.callee(call, Some(Meaning::Fallback));
                errors::not_callable(span, callee, &found.name)
            }
            Misuse::Arity(call, arity) => {
                let (callee, span) = self.callee(call, self.typing.meaning(call));
                let problem = wrong_arity(span, callee, &[arity], model.arguments(call).len());
                // Where the receiver came from tells nothing of its method's parameters.
                if let ExprKind::MethodCall(..) = model.code.exprs[call].kind {
                    return problem;
                }
                problem
            }
            Misuse::AmbiguousCallee => {
                errors::ambiguous_callee(span, self.place(fault.operand), &found.name)
            }
            Misuse::AnotherKind(target) => {
                let first = &model.code.exprs[model.initializer_of(target).unwrap_or(target)];
                let kind =
                    if let ExprKind::Lambda(_) = first.kind { "a function" } else { "a vector" };
                errors::another_kind(span, self.place(target), (kind, first.span), &found.name)
            }
            Misuse::NotIndexable => {
                errors::not_indexable(span, &found.name, self.relations.element(found.ty).is_some())
            }
            Misuse::NotIterable => errors::not_iterable(span, &found.name),
            Misuse::ImpossibleCast(cast, ty) => {
                errors::impossible_cast(model.code.exprs[cast].span, &self.clash(ty, found))
            }
        };
        self.with_origin(problem, fault.operand)
    }

    pub(super) fn clash(&self, wanted: Type, found: &Found) -> Clash {
        Clash { wanted: self.model.name(wanted), found: found.name.clone() }
    }

    fn mismatch(&self, operand: ExprId, obligation: Obligation, found: &Found) -> Problem {
        let Model { code, declarations, .. } = self.model;
        let (wanted, span) = (obligation.wanted, code.exprs[operand].use_span());
        let clash = &self.clash(wanted, found);
        let variable = |id| Subject::Variable(&code.variables[id].name.text);
        let mut problem = match obligation.usage {
            Use::Operand(operator, span, sides) => {
                let name =
                    |side: Option<Type>| side.map_or(found.name.clone(), |it| self.model.name(it));
                errors::binary(span, operator, &name(sides[0]), &name(sides[1]))
            }
            Use::Unary(operator, span) => errors::unary(span, operator, clash),
            Use::Condition(keyword) => errors::condition(span, keyword, clash),
            Use::Argument(call, parameter) => {
                let (callee, _) = self.callee(call, self.typing.meaning(call));
                let parameter = parameter.map(|id| &declarations.parameters[id]);
                errors::with_parameter(errors::argument(span, callee, clash), parameter, clash)
            }
            Use::Result(body) => {
                errors::result(span, declarations.subject(code.bodies[body].owner).0, clash)
            }
            Use::Override(id) => {
                errors::override_result(span, &declarations.methods[id].name, clash)
            }
            Use::Variable(id) => errors::store(span, variable(id), clash),
            Use::Turn(id) => errors::store(code.variables[id].name.span, variable(id), clash),
            Use::Attribute(id) => errors::store(
                span,
                Subject::Attribute(&declarations.attributes[id].name.text),
                clash,
            ),
            Use::Assignment(target) => {
                self.with_origin(errors::store(span, self.place(target), clash), target)
            }
            Use::Index => errors::index(span, clash),
            Use::Size => errors::vector_size(span, clash),
            Use::Item(None) => errors::vector_item(span, clash),
            Use::Item(Some(vector)) => self.with_origin(errors::vector_item(span, clash), vector),
            Use::Macro(id) => self.broken_by_macro(id, span, clash),
            Use::Promise => errors::broken_promise(span, clash),
        };
        let advice = self.annotation_advice(obligation, found.ty);
        if problem.hints.is_empty() {
            problem.hints.extend(advice.or_else(|| self.misfit(operand, wanted, found)));
        }
        problem
    }

    fn broken_by_macro(&self, promise: ExprId, span: Span, clash: &Clash) -> Problem {
        let ExprKind::Promised(promise) = &self.model.code.exprs[promise].kind else {
            unreachable!("only a promise makes this use")
        };
        let complain =
            if promise.role == PromiseRole::Result { errors::result } else { errors::argument };
        complain(span, Subject::Macro(&promise.macro_name), clash)
    }

    /// How errors speak of the variable or attribute `target`.
    pub(super) fn place(&self, target: ExprId) -> Subject<'a> {
        let code = &self.model.code;
        match &code.exprs[target].kind {
            ExprKind::Variable(id) => Subject::Variable(&code.variables[*id].name.text),
            ExprKind::Attribute(access) => Subject::Attribute(&access.name.text),
            _ => Subject::Unnamed,
        }
    }

    /// How errors speak of what `call` calls, and where that is named.
    fn callee(&self, call: ExprId, meaning: Option<Meaning>) -> (Subject<'a>, Span) {
        let code = &self.model.code;
        match &code.exprs[call].kind {
            ExprKind::Call(call) => (self.model.describe_callee(call.callee).0, call.name),
            ExprKind::MethodCall(access, _) => {
                let subject = if meaning.is_some() { Subject::Function } else { Subject::Method };
                (subject(&access.name.text), access.name.span)
            }
            ExprKind::Invoke { callee, .. } => match self.place(*callee) {
                Subject::Variable(name) => {
                    (Subject::Function(name), code.exprs[*callee].use_span())
                }
                _ => (Subject::Unnamed, code.exprs[*callee].use_span()),
            },
            _ => (Subject::Unnamed, code.exprs[call].span),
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
        let (model, exprs) = (self.model, &self.model.code.exprs);
        if let (Some(value), Some(name)) = (model.initializer_of(expr), self.place(expr).name()) {
            return Some((
                exprs[value].span,
                format!("'{name}' takes the type '{ty}' from this value"),
            ));
        }
        match &exprs[expr].kind {
            ExprKind::Variable(id) => {
                let variable = &model.code.variables[*id];
                let VariableKind::Parameter(id) = variable.kind else { return None };
                let Constraint::Demanded(_, span) = model.declarations.parameters[id].constraint
                else {
                    return None;
                };
                Some((span, errors::must_be(&variable.name.text, ty)))
            }
            ExprKind::Call(call) => {
                let Callee::Function(id) = call.callee else { return None };
                let function = &model.declarations.functions[id];
                let body = &model.code.bodies[function.implementation.body()?];
                let mut last = body.root.filter(|_| body.signature.result.is_none())?;
                while let ExprKind::Block(_) = exprs[last].kind {
                    last = model.tails(last).next()?;
                }
                let name = &function.name.text;
                Some((exprs[last].span, format!("'{name}' returns '{ty}' because of this")))
            }
            ExprKind::MethodCall(access, _) => self.dissenting_override(access),
            _ => None,
        }
    }

    /// The errors of the protocols from `first` on that don't agree with those that they extend.
    pub(super) fn bad_refinements(&self, first: ProtocolId) -> Vec<Problem> {
        let declarations = &self.model.declarations;
        let mut problems = Vec::new();
        for id in declarations.protocols.ids_from(first) {
            let protocol = &declarations.protocols[id];
            for &(kept, replaced) in protocol.refinements.iter() {
                let [offered, required] = [kept, replaced].map(|id| declarations.required(id));
                if !self.relations.can_replace(&offered, &required) {
                    let [new, old] = [kept, replaced].map(|id| &declarations.requirements[id]);
                    let span = if new.protocol == id { new.name.span } else { protocol.name.span };
                    let parent = &declarations.protocols[old.protocol].name.text;
                    let names = (protocol.name.text.as_str(), parent.as_str());
                    problems.push(errors::bad_refinement(span, names, &old.name));
                }
            }
        }
        problems
    }
}
