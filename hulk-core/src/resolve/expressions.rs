//! Resolves expressions, calls aside.

use super::Resolver;
use super::errors;
use super::prelude::CONSTANTS;
use super::tree::{Access, ExprId, ExprKind, Iteration, Link, Promise, VariableKind};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::Unit;
use crate::syntax::ast::{self, ExprKind as Written, Name};
use crate::syntax::rounding_warning;
use crate::types::Type;

impl Resolver<'_> {
    pub(super) fn expression(&mut self, written: &ast::Expr) -> ExprId {
        let span = written.span;
        let kind = match &written.kind {
            Written::Group(inner) => return self.group(inner, span),
            Written::Number(literal) => self.number(literal, span),
            Written::String(text) => ExprKind::String(text.clone()),
            Written::Boolean(value) => ExprKind::Boolean(*value),
            Written::Name(name) => self.name(name),
            Written::Unary { operator, operand } => {
                ExprKind::Unary(*operator, self.expression(operand))
            }
            Written::Chain { first, links } => self.chain(first, links),
            Written::Assign { target, value } => self.assignment(target, value),
            Written::Is { value, target } => {
                ExprKind::Is(self.expression(value), self.tested_type(target))
            }
            Written::As { value, target } => {
                ExprKind::As(self.expression(value), self.tested_type(target))
            }
            Written::Call { callee, arguments } => self.call(callee, arguments),
            Written::Member { object, name } => ExprKind::Attribute(self.access(object, name)),
            Written::Index { vector, index } => {
                ExprKind::Index { vector: self.expression(vector), index: self.expression(index) }
            }
            Written::Block(items) => ExprKind::Block(
                self.scoped(|resolver| resolver.statements(items, VariableKind::Local)).into(),
            ),
            Written::Let { bindings, body } => self.let_in(bindings, body.as_deref()),
            Written::If { arms, otherwise } => self.conditional(arms, otherwise),
            Written::While { condition, body } => ExprKind::While {
                condition: self.expression(condition),
                body: self.expression(body),
            },
            Written::For(iteration) => ExprKind::For(self.iteration(iteration)),
            Written::Generator(iteration) => ExprKind::Generator(self.iteration(iteration)),
            Written::Vector(items) => ExprKind::Vector(self.expressions(items)),
            Written::New { name, arguments } => self.instantiation(name, arguments),
            Written::NewVector(vector) => self.new_vector(vector),
            Written::Lambda(lambda) => ExprKind::Lambda(self.lambda(lambda)),
            Written::Promised(promise) => self.promise(promise),
            // The parser or the expander has reported whichever of these is left.
            Written::BlockCall { .. }
            | Written::Symbol(_)
            | Written::Match { .. }
            | Written::Capture { .. }
            | Written::Error => ExprKind::Error(Box::default()),
        };
        self.push(kind, span)
    }

    /// Parentheses, or the seam at which expansion joined the texts of a macro and its caller.
    fn group(&mut self, inner: &ast::Expr, span: Span) -> ExprId {
        let id = self.expression(inner);
        if inner.span.expansion != span.expansion {
            self.model.code.exprs[id].mention = is_mention(inner, span).then(|| span.into());
        }
        id
    }

    pub(super) fn expressions(&mut self, written: &[ast::Expr]) -> Box<[ExprId]> {
        written.iter().map(|expr| self.expression(expr)).collect()
    }

    /// The items of a block. A `let` with no `in` binds its names in the current scope.
    pub(super) fn statements<'w>(
        &mut self,
        written: impl IntoIterator<Item = &'w ast::Expr>,
        kind: fn(ExprId) -> VariableKind,
    ) -> Vec<ExprId> {
        let mut items = Vec::new();
        for statement in written {
            match &statement.kind {
                Written::Let { bindings, body: None } => self.define(bindings, kind, &mut items),
                _ => items.push(self.expression(statement)),
            }
        }
        items
    }

    fn let_in(&mut self, bindings: &[ast::Binding], body: Option<&ast::Expr>) -> ExprKind {
        let mut items = Vec::with_capacity(bindings.len() + 1);
        self.scoped(|resolver| {
            resolver.define(bindings, VariableKind::Local, &mut items);
            items.extend(body.map(|body| resolver.expression(body)));
        });
        ExprKind::Block(items.into())
    }

    fn define(
        &mut self,
        bindings: &[ast::Binding],
        kind: fn(ExprId) -> VariableKind,
        items: &mut Vec<ExprId>,
    ) {
        for ast::Binding { name, annotation, value } in bindings {
            let annotation = self.annotation(annotation.as_ref());
            self.defining.push(name.text.clone());
            let value = self.expression(value);
            self.defining.pop();
            let variable = self.bind(name, kind(value), annotation);
            items.push(self.push(ExprKind::Define(variable, value), name.span));
        }
    }

    fn number(&mut self, literal: &str, span: Span) -> ExprKind {
        let width = self.settings.width;
        self.resolved.problems.extend(rounding_warning(literal, width, span));
        ExprKind::Number(width.parse(literal))
    }

    pub(super) fn name(&mut self, name: &Name) -> ExprKind {
        if let Some(variable) = self.variable(name) {
            self.capture(variable);
            ExprKind::Variable(variable)
        } else if let Some(value) = constant(name) {
            ExprKind::Number(self.settings.width.round(value))
        } else if self.model.declarations.function_names.contains_key(&name.text) {
            self.function_value(name)
        } else {
            self.failure(self.unknown_variable(name))
        }
    }

    /// Stands for an expression that has an error.
    fn failure(&mut self, problem: Option<Problem>) -> ExprKind {
        self.resolved.problems.extend(problem);
        ExprKind::Error(Box::default())
    }

    fn chain(&mut self, first: &ast::Expr, links: &[ast::Link]) -> ExprKind {
        let first = self.expression(first);
        let resolve = |link: &ast::Link| Link {
            operator: link.operator,
            operand: self.expression(&link.operand),
        };
        ExprKind::Chain(first, links.iter().map(resolve).collect())
    }

    fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> ExprKind {
        let target = match &target.kind {
            Written::Group(inner) => return self.assignment(inner, value),
            Written::Name(name) => {
                let kind = self.assigned_name(name);
                self.push(kind, target.span)
            }
            _ => self.expression(target),
        };
        ExprKind::Assign { target, value: self.expression(value) }
    }

    fn assigned_name(&mut self, name: &Name) -> ExprKind {
        let problem = match self.variable(name) {
            Some(id) if self.model.code.variables[id].kind != VariableKind::Receiver => {
                self.capture(id);
                let variable = &mut self.model.code.variables[id];
                variable.is_assigned = true;
                if variable.body != self.body && self.settings.unit == Unit::File {
                    self.report_if_strict(|| errors::unportable_capture(name));
                }
                return ExprKind::Variable(id);
            }
            Some(_) => errors::self_assigned(name.span),
            None if constant(name).is_some() => errors::not_assignable("Constant", name),
            None if self.model.declarations.function_names.contains_key(&name.text) => {
                errors::not_assignable("Function", name)
            }
            None => {
                let problem = self.unknown_variable(name);
                return self
                    .failure(problem.map(|problem| errors::not_a_declaration(problem, name)));
            }
        };
        self.failure(Some(problem))
    }

    pub(super) fn access(&mut self, object: &ast::Expr, name: &Name) -> Box<Access> {
        let class = self.enclosing_class().map(|class| &self.model.declarations.classes[class]);
        let attribute = class.and_then(|class| class.members.attributes.get(&name.text).copied());
        Box::new(Access { object: self.expression(object), name: name.clone(), attribute })
    }

    fn conditional(&mut self, arms: &[ast::Arm], otherwise: &ast::Expr) -> ExprKind {
        let resolve =
            |arm: &ast::Arm| (self.expression(&arm.condition), self.expression(&arm.body));
        let arms = arms.iter().map(resolve).collect();
        ExprKind::If { arms, otherwise: self.expression(otherwise) }
    }

    fn iteration(&mut self, written: &ast::Iteration) -> Iteration {
        let annotation = self.annotation(written.annotation.as_ref());
        if let Some(annotation) = &written.annotation {
            self.report_if_strict(|| errors::unportable_turn(annotation.span));
        }
        let items = self.expression(&written.items);
        self.scoped(|resolver| {
            let variable = resolver.bind(&written.variable, VariableKind::Turn, annotation);
            Iteration { variable, items, body: resolver.expression(&written.body) }
        })
    }

    fn new_vector(&mut self, written: &ast::NewVector) -> ExprKind {
        let element = self.written_type(&written.element);
        let size = self.expression(&written.size);
        let initializer = written.initializer.as_ref().map(|(index, item)| {
            self.scoped(|resolver| {
                let index = resolver.bind(index, VariableKind::Turn, Some(Type::NUMBER));
                (index, resolver.expression(item))
            })
        });
        ExprKind::NewVector { element, size, initializer }
    }

    fn promise(&mut self, written: &ast::Promise) -> ExprKind {
        ExprKind::Promised(Box::new(Promise {
            value: self.expression(&written.value),
            ty: self.written_type(&written.annotation),
            macro_name: written.macro_name.clone(),
            role: written.role,
        }))
    }
}

/// Whether the group at `span` puts an argument in a macro's text, which was copied later than it.
pub(super) fn is_mention(inner: &ast::Expr, span: Span) -> bool {
    inner.span.expansion < span.expansion
}

/// The value of `PI` or `E`.
pub(super) fn constant(name: &Name) -> Option<f64> {
    CONSTANTS.iter().find(|&&(constant, _)| name.text == constant).map(|&(_, value)| value)
}
