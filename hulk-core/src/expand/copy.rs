//! Copies of trees, with their sizes, so that expansion can keep to its budget.

use crate::source::{ExpansionId, Span};
use crate::syntax::ast::{Expr, ExprKind, Macro, Name, Parameter, TypeExpr, TypeExprKind};

/// A copy of `expr`, and the number of nodes in it.
pub fn duplicate(expr: &Expr) -> (Expr, usize) {
    let (mut copy, mut stamp) = (expr.clone(), Stamp { expansion: None, nodes: 0 });
    stamp.expr(&mut copy);
    (copy, stamp.nodes)
}

/// A copy of `declaration` whose spans belong to `expansion`, and the number of nodes in it.
pub fn instantiate(declaration: &Macro, expansion: ExpansionId) -> (Macro, usize) {
    let (mut copy, mut stamp) =
        (declaration.clone(), Stamp { expansion: Some(expansion), nodes: 0 });
    copy.parameters.iter_mut().for_each(|(_, parameter)| stamp.parameter(parameter));
    stamp.annotation(&mut copy.result);
    stamp.expr(&mut copy.body);
    (copy, stamp.nodes)
}

/// Visits every span of a tree, to count the nodes and perhaps to mark them.
struct Stamp {
    expansion: Option<ExpansionId>,
    nodes: usize,
}

impl Stamp {
    fn span(&self, span: &mut Span) {
        span.expansion = self.expansion.or(span.expansion);
    }

    fn expr(&mut self, expr: &mut Expr) {
        self.nodes += 1;
        self.span(&mut expr.span);
        self.own_parts(&mut expr.kind);
        expr.for_each_child_mut(|child| self.expr(child));
    }

    /// The parts of an expression that are not expressions.
    fn own_parts(&mut self, kind: &mut ExprKind) {
        match kind {
            ExprKind::Name(name)
            | ExprKind::Member { name, .. }
            | ExprKind::New { name, .. }
            | ExprKind::BlockCall { name, .. } => self.span(&mut name.span),
            ExprKind::Chain { links, .. } => {
                links.iter_mut().for_each(|link| self.span(&mut link.span))
            }
            ExprKind::Match { cases, .. } => {
                cases.iter_mut().for_each(|case| self.span(&mut case.span))
            }
            ExprKind::Is { target, .. } | ExprKind::As { target, .. } => self.type_expr(target),
            ExprKind::Promised(promise) => self.type_expr(&mut promise.annotation),
            ExprKind::Capture { name, annotation } => {
                self.span(&mut name.span);
                self.type_expr(annotation);
            }
            ExprKind::Let { bindings, .. } => {
                for binding in bindings {
                    self.variable(&mut binding.name, &mut binding.annotation);
                }
            }
            ExprKind::For(iteration) | ExprKind::Generator(iteration) => {
                self.variable(&mut iteration.variable, &mut iteration.annotation);
            }
            ExprKind::NewVector(vector) => {
                self.type_expr(&mut vector.element);
                vector.initializer.iter_mut().for_each(|(index, _)| self.span(&mut index.span));
            }
            ExprKind::Lambda(lambda) => {
                let signature = &mut lambda.signature;
                signature.parameters.iter_mut().for_each(|parameter| self.parameter(parameter));
                self.annotation(&mut signature.result);
                self.span(&mut signature.parentheses);
            }
            _ => {}
        }
    }

    fn parameter(&mut self, parameter: &mut Parameter) {
        self.nodes += 1;
        self.variable(&mut parameter.name, &mut parameter.annotation);
    }

    fn variable(&mut self, name: &mut Name, annotation: &mut Option<TypeExpr>) {
        self.span(&mut name.span);
        self.annotation(annotation);
    }

    fn annotation(&mut self, annotation: &mut Option<TypeExpr>) {
        annotation.iter_mut().for_each(|annotation| self.type_expr(annotation));
    }

    fn type_expr(&mut self, written: &mut TypeExpr) {
        self.nodes += 1;
        self.span(&mut written.span);
        match &mut written.kind {
            TypeExprKind::Named(name) => self.span(&mut name.span),
            TypeExprKind::Vector(item) | TypeExprKind::Iterable(item) => self.type_expr(item),
            TypeExprKind::Function { parameters, result } => {
                parameters.iter_mut().for_each(|parameter| self.type_expr(parameter));
                self.type_expr(result);
            }
        }
    }
}
