//! The names in expressions.

use super::{Kind, Walk, annotated};
use crate::syntax::ast::{Binding, Expr, ExprKind, Iteration, Name, NewVector, TypeExpr};

impl Walk<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        let outer = self.scope;
        match &expr.kind {
            ExprKind::Name(name) => self.value_name(name),
            ExprKind::Member { object, name } => {
                self.expr(object);
                self.member_name(name);
            }
            ExprKind::Is { value, target } | ExprKind::As { value, target } => {
                self.expr(value);
                self.type_expr(target);
            }
            ExprKind::New { name, .. } => {
                self.type_name(name);
                self.children(expr);
            }
            ExprKind::Call { callee, arguments } => match &callee.kind {
                ExprKind::Name(name) => self.call(name, arguments, None),
                _ => self.children(expr),
            },
            ExprKind::BlockCall { name, arguments, block } => {
                self.call(name, arguments, Some(block));
            }
            ExprKind::Let { bindings, body } => {
                for Binding { name, annotation, value } in bindings {
                    self.expr(value);
                    self.new_variable(name, annotation.as_ref(), Kind::Variable);
                }
                body.iter().for_each(|body| self.expr(body));
            }
            ExprKind::For(iteration) | ExprKind::Generator(iteration) => self.iteration(iteration),
            ExprKind::NewVector(vector) => self.new_vector(vector),
            ExprKind::Lambda(lambda) => {
                lambda.signature.result.iter().for_each(|result| self.type_expr(result));
                self.with_parameters(&lambda.signature.parameters, &lambda.body);
            }
            ExprKind::Match { subject, cases } => {
                self.expr(subject);
                cases.iter().for_each(|case| self.case(case));
            }
            _ => self.children(expr),
        }
        if !expr.is_open_let() {
            self.return_to(outer);
        }
    }

    fn children(&mut self, expr: &Expr) {
        expr.for_each_child(|child| self.expr(child));
    }

    fn iteration(&mut self, Iteration { variable, annotation, items, body }: &Iteration) {
        self.expr(items);
        self.new_variable(variable, annotation.as_ref(), Kind::Variable);
        self.expr(body);
    }

    fn new_vector(&mut self, NewVector { element, size, initializer }: &NewVector) {
        self.type_expr(element);
        self.expr(size);
        if let Some((index, item)) = initializer {
            self.new_bare_variable(index);
            self.expr(item);
        }
    }

    /// Declares and binds a variable or a parameter.
    pub(super) fn new_variable(&mut self, name: &Name, annotation: Option<&TypeExpr>, kind: Kind) {
        if self.is_placeholder(name) {
            self.value_name(name);
            annotation.into_iter().for_each(|annotation| self.type_expr(annotation));
        } else {
            let id = self.declare(name, kind, || annotated(&name.text, annotation));
            self.annotation(id, name.span, annotation);
            self.bind(id);
        }
    }

    /// Declares and binds a variable after which no type can be written.
    pub(super) fn new_bare_variable(&mut self, name: &Name) {
        if self.is_placeholder(name) {
            self.value_name(name);
        } else {
            let id = self.declare(name, Kind::Variable, || name.text.to_string());
            self.bind(id);
        }
    }
}
