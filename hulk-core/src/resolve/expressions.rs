//! Resolves expressions, calls aside.

use super::{
    Access, CONSTANTS, ExprKind, Exprs, Iteration, NewVector, Promise, Resolver, unportable,
};
use crate::diagnostic::{Problem, semantic};
use crate::ir::Constant;
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind as Written, Name, TypeExpr};
use crate::syntax::{Unit, rounding_warning};
use crate::types::{ExprId, Role, Type, VariableId, VariableKind};

impl Resolver<'_> {
    pub(super) fn expression(&mut self, written: &ast::Expr) -> ExprId {
        let (span, width) = (written.span, self.settings.width);
        let kind = match &written.kind {
            Written::Group(inner) => return self.group(inner, span),
            Written::Number(literal) => {
                self.resolved.problems.extend(rounding_warning(literal, width, span));
                ExprKind::Constant(Constant::Number(width.parse(literal)), Type::NUMBER)
            }
            Written::String(it) => ExprKind::Constant(Constant::String(it.clone()), Type::STRING),
            Written::Boolean(value) => ExprKind::Constant(Constant::Boolean(*value), Type::BOOLEAN),
            Written::Name(name) => self.name(name),
            Written::Unary { operator, operand } => {
                ExprKind::Unary(*operator, self.expression(operand))
            }
            Written::Chain { first, links } => {
                let first = self.expression(first);
                let links = links.iter().map(|it| (it.operator, self.expression(&it.operand)));
                ExprKind::Chain(first, links.collect())
            }
            Written::Assign { target, value } => {
                ExprKind::Assign(self.target(target), self.expression(value))
            }
            Written::Is { value, target } => {
                ExprKind::Is(self.expression(value), self.tested(target))
            }
            Written::As { value, target } => {
                ExprKind::As(self.expression(value), self.tested(target))
            }
            Written::Call { callee, arguments } => self.call(callee, arguments),
            Written::Member { object, name } => ExprKind::Attribute(self.access(object, name)),
            Written::Index { vector, index } => {
                ExprKind::Index(self.expression(vector), self.expression(index))
            }
            Written::Block(items) => self.scoped(|this| this.block(items, VariableKind::Local)),
            Written::Let { bindings, body } => self.scoped(|this| {
                let mut items = this.define(bindings, VariableKind::Local);
                items.extend(body.as_ref().map(|body| this.expression(body)));
                ExprKind::Block(items)
            }),
            Written::If { arms, otherwise } => {
                let arms = arms
                    .iter()
                    .map(|it| (self.expression(&it.condition), self.expression(&it.body)));
                ExprKind::If(arms.collect(), self.expression(otherwise))
            }
            Written::While { condition, body } => {
                ExprKind::While(self.expression(condition), self.expression(body))
            }
            Written::For(it) => ExprKind::For(self.iteration(it, VariableKind::Turn)),
            Written::Generator(it) => ExprKind::Generator(self.iteration(it, VariableKind::Item)),
            Written::Vector(items) => ExprKind::Vector(self.expressions(items)),
            Written::New { name, arguments } => self.instantiation(name, arguments),
            Written::NewVector(vector) => self.new_vector(vector),
            Written::Lambda(it) => {
                let id = self.declare(&Name::default(), Role::Lambda(self.routine), &it.signature);
                self.fill(id, |this| this.expression(&it.body));
                ExprKind::Lambda(id)
            }
            Written::Promised(promise) => ExprKind::Promised(Box::new(Promise {
                value: self.expression(&promise.value),
                ty: self.written_type(&promise.annotation),
                macro_name: promise.macro_name.clone(),
                role: promise.role,
            })),
            // An error, or a form of macros. The parser or the expander has reported it.
            _ => ExprKind::Error(Exprs::default()),
        };
        self.push(kind, span)
    }

    /// Parentheses, or the seam at which expansion joined the texts of a macro and its caller.
    fn group(&mut self, inner: &ast::Expr, span: Span) -> ExprId {
        let id = self.expression(inner);
        if inner.span.expansion != span.expansion {
            self.model.exprs[id].mention = is_mention(inner, span).then(|| span.into());
        }
        id
    }

    pub(super) fn expressions(&mut self, written: &[ast::Expr]) -> Exprs {
        written.iter().map(|expr| self.expression(expr)).collect()
    }

    /// A block. A `let` with no `in` makes variables of `kind`, in the current scope.
    pub(super) fn block<'w>(
        &mut self,
        written: impl IntoIterator<Item = &'w ast::Expr>,
        kind: VariableKind,
    ) -> ExprKind {
        let mut items = Exprs::new();
        for statement in written {
            match &statement.kind {
                Written::Let { bindings, body: None } => items.extend(self.define(bindings, kind)),
                _ => items.push(self.expression(statement)),
            }
        }
        ExprKind::Block(items)
    }

    fn define(&mut self, bindings: &[ast::Binding], kind: VariableKind) -> Exprs {
        let mut items = Exprs::new();
        for ast::Binding { name, annotation, value } in bindings {
            self.scope.defining.push(name.text.clone());
            let (annotation, value) = (self.annotation(annotation), self.expression(value));
            self.scope.defining.pop();
            let variable = self.local(name, kind, annotation);
            self.model.globals.extend((kind == VariableKind::Global).then_some(variable));
            items.push(self.definition(variable, value));
        }
        items
    }

    /// Gives a variable or an attribute its initialiser.
    pub(super) fn definition(&mut self, variable: VariableId, value: ExprId) -> ExprId {
        self.model.variables[variable].source = Some(value);
        self.push(ExprKind::Define(variable, value), self.model.variables[variable].name.span)
    }

    fn local(&mut self, name: &Name, kind: VariableKind, annotation: Option<Type>) -> VariableId {
        let variable = self.model.add_variable(self.routine, name, kind, annotation);
        self.bind(variable);
        variable
    }

    pub(super) fn name(&mut self, name: &Name) -> ExprKind {
        if let Some(variable) = self.variable(name) {
            self.capture(variable);
            ExprKind::Variable(variable)
        } else if let Some(value) = constant(name) {
            ExprKind::Constant(Constant::Number(self.settings.width.round(value)), Type::NUMBER)
        } else if let functions @ [_, ..] = self.model.functions(&name.text) {
            ExprKind::FunctionValue(functions.into())
        } else {
            self.fail(self.unknown_variable(name), Exprs::default())
        }
    }

    /// What stands on the left of `:=`.
    fn target(&mut self, target: &ast::Expr) -> ExprId {
        let kind = match &target.kind {
            Written::Group(inner) => return self.target(inner),
            Written::Name(name) => self.assigned(name),
            _ => return self.expression(target),
        };
        self.push(kind, target.span)
    }

    fn assigned(&mut self, name: &Name) -> ExprKind {
        let is_assignable = |&id: &_| self.model.variables[id].kind != VariableKind::Receiver;
        let Some(id) = self.variable(name).filter(is_assignable) else {
            return self.fail(self.unassignable(name), Exprs::default());
        };
        self.capture(id);
        self.model.variables[id].is_assigned = true;
        if self.model.variables[id].routine != self.routine && self.settings.unit == Unit::File {
            let what = "a lambda that assigns a variable from outside it";
            let why =
                "Their lambdas may work on a copy of it. Keep it in an attribute of an object.";
            self.report_if_strict(unportable(name.span, what, why));
        }
        ExprKind::Variable(id)
    }

    fn unassignable(&self, name: &Name) -> Option<Problem> {
        let declaration = format!("let {name} = … in …");
        let (what, advice) = if self.variable(name).is_some() {
            ("", "Assign its attributes instead, as in 'self.x := 1'.".into())
        } else if constant(name).is_some() || !self.model.functions(&name.text).is_empty() {
            let what = if constant(name).is_some() { "Constant " } else { "Function " };
            (what, format!("Declare a variable of that name: {declaration}"))
        } else {
            let advice = format!("':=' changes a variable. Declare it first: {declaration}");
            return Some(self.unknown_variable(name)?.or_hint(Some(advice)));
        };
        Some(semantic!(name.span, "{what}'{name}' cannot be assigned.").with_hint(advice))
    }

    pub(super) fn access(&mut self, object: &ast::Expr, name: &Name) -> Box<Access> {
        let class = self.role().class().map(|class| &self.model.classes[class]);
        let attribute = class.and_then(|class| class.attributes.get(&name.text).copied());
        Box::new(Access { object: self.expression(object), name: name.clone(), attribute })
    }

    /// The type after `is` or `as`.
    fn tested(&mut self, written: &TypeExpr) -> Type {
        let ty = self.written_type(written);
        if self.model.types.is_structural(ty) {
            let why = "In the reference, protocols do not exist at run time. Test for a 'type'.";
            self.report_if_strict(unportable(written.span, "'is' or 'as' with a protocol", why));
        }
        ty
    }

    fn iteration(&mut self, written: &ast::Iteration, kind: VariableKind) -> Iteration {
        let annotation = self.annotation(&written.annotation);
        if let Some(TypeExpr { span, .. }) = written.annotation {
            let what = "a type on a loop's variable";
            self.report_if_strict(unportable(span, what, "Leave the type out."));
        }
        let items = self.expression(&written.items);
        self.scoped(|this| {
            let variable = this.local(&written.variable, kind, annotation);
            this.model.variables[variable].source = Some(items);
            Iteration { variable, items, body: this.expression(&written.body) }
        })
    }

    fn new_vector(&mut self, written: &ast::NewVector) -> ExprKind {
        let (element, size) = (self.written_type(&written.element), self.expression(&written.size));
        let items = self.scoped(|this| {
            let (index, item) = written.initializer.as_ref()?;
            Some((this.local(index, VariableKind::Item, Some(Type::NUMBER)), this.expression(item)))
        });
        ExprKind::NewVector(NewVector { element, size, items })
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
