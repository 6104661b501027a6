//! The layout of operators, calls and literals.

use super::writer::{Gap, Writer};
use crate::syntax::TokenKind;
use crate::syntax::ast::{Expr, ExprKind, Iteration, Link, NewVector};

/// A row of method calls may go one to a line only if it has this many.
const LONG_CALL_CHAIN: usize = 3;

impl Writer<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Number(_)
            | ExprKind::String(_)
            | ExprKind::Boolean(_)
            | ExprKind::Name(_) => self.token(),
            ExprKind::Group(inner) => self.parenthesized(inner),
            ExprKind::Unary { operand, .. } | ExprKind::Symbol(operand) => {
                self.token();
                self.expr(operand);
            }
            ExprKind::Chain { first, links } => self.chain(first, links),
            ExprKind::Assign { target, value } => {
                self.expr(target);
                self.spaced_token();
                self.value(value);
            }
            ExprKind::Is { value, target } | ExprKind::As { value, target } => {
                self.expr(value);
                self.spaced_token();
                self.spaced_type(target);
            }
            ExprKind::Call { .. } | ExprKind::Member { .. } | ExprKind::Index { .. } => {
                self.suffixed(expr)
            }
            ExprKind::Block(statements) => self.braces(statements, Self::expr),
            ExprKind::Let { bindings, body } => self.let_expression(bindings, body.as_deref()),
            ExprKind::If { arms, otherwise } => self.if_expression(arms, otherwise),
            ExprKind::While { condition, body } => self.while_loop(condition, body),
            ExprKind::For(iteration) => self.for_loop(iteration),
            ExprKind::Generator(iteration) => self.generator(iteration),
            ExprKind::Vector(items) => self.vector(items),
            ExprKind::New { arguments, .. } => {
                self.token();
                self.spaced_token();
                self.arguments(arguments);
            }
            ExprKind::NewVector(vector) => self.new_vector(vector),
            ExprKind::Lambda(lambda) => self.lambda(lambda),
            ExprKind::BlockCall { arguments, block, .. } => {
                self.token();
                self.arguments(arguments);
                self.body(block);
            }
            ExprKind::Match { subject, cases } => self.match_expression(subject, cases),
            ExprKind::Capture { annotation, .. } => {
                self.token();
                self.annotation(Some(annotation));
            }
            ExprKind::Promised(_) | ExprKind::Error => {
                unreachable!("only a tree that was parsed without errors is formatted")
            }
        }
    }

    /// What follows `=` or `:=`. It starts on the same line unless it has branches to line up.
    pub(super) fn value(&mut self, value: &Expr) {
        if is_control(value) {
            self.body(value);
        } else {
            self.gap(Gap::Space);
            self.expr(value);
        }
    }

    /// `(inner)` or `[inner]`
    pub(super) fn parenthesized(&mut self, inner: &Expr) {
        if is_control(inner) {
            self.brackets(Gap::MaybeBreak, |writer| writer.expr(inner));
        } else {
            self.token();
            self.expr(inner);
            self.token();
        }
    }

    /// Breaks before the operators, unless an operand ends in a block and has its own lines.
    fn chain(&mut self, first: &Expr, links: &[Link]) {
        if let [link] = links
            && (ends_in_block(&link.operand) || is_simple(&link.operand))
        {
            self.expr(first);
            self.spaced_token();
            self.gap(Gap::Space);
            return self.expr(&link.operand);
        }
        self.group(|writer| {
            writer.expr(first);
            writer.indented(|writer| {
                for link in links {
                    // On the line after a block, a `-` would start another statement.
                    let stays =
                        writer.at(TokenKind::Minus) && writer.follows(TokenKind::CloseBrace);
                    writer.gap(if stays { Gap::LevelSpace } else { Gap::SpaceOrBreak });
                    writer.token();
                    writer.gap(Gap::Space);
                    writer.expr(&link.operand);
                }
            });
        });
    }

    /// An operand with its calls, members and indices.
    fn suffixed(&mut self, outermost: &Expr) {
        let steps: Vec<_> =
            std::iter::successors(Some(outermost), |step| inside_suffix(step)).collect();
        let (operand, suffixes) = steps.split_last().expect("the outermost is one of them");
        self.expr(operand);
        if suffixes.iter().filter(|step| is_method_call(step)).count() < LONG_CALL_CHAIN {
            return suffixes.iter().rev().for_each(|step| self.suffix(step));
        }
        self.group(|writer| {
            writer.indented(|writer| {
                for step in suffixes.iter().rev() {
                    if writer.at(TokenKind::Dot)
                        && writer.peek(2).kind == TokenKind::OpenParenthesis
                    {
                        writer.gap(Gap::MaybeBreak);
                    }
                    writer.suffix(step);
                }
            });
        });
    }

    fn suffix(&mut self, step: &Expr) {
        match &step.kind {
            ExprKind::Call { arguments, .. } => self.arguments(arguments),
            ExprKind::Index { index, .. } => self.parenthesized(index),
            _ => {
                self.token();
                self.token();
            }
        }
    }

    /// `(a, b)`. A last argument that ends in a block starts on the line of the call.
    pub(super) fn arguments(&mut self, arguments: &[Expr]) {
        let hugs = match arguments {
            [only] if is_simple(only) => !self.has_comment_before(self.peek(2).span),
            [others @ .., last] if ends_in_block(last) => {
                !others.iter().any(has_body) && !self.has_comment_before(last.span)
            }
            _ => false,
        };
        if !hugs {
            return self.list(arguments, Self::expr);
        }
        self.token();
        self.separated(arguments, Self::expr, |writer| writer.gap(Gap::Space));
        self.token();
    }

    /// Simple items fill their lines; others go one to a line.
    fn vector(&mut self, items: &[Expr]) {
        if !items.iter().all(is_simple) {
            return self.list(items, Self::expr);
        }
        self.brackets(Gap::MaybeBreak, |writer| {
            writer.separated(items, Self::expr, |writer| {
                writer.group(|writer| writer.gap(Gap::SpaceOrBreak))
            });
        });
    }

    fn generator(&mut self, iteration: &Iteration) {
        self.brackets(Gap::MaybeBreak, |writer| {
            writer.expr(&iteration.body);
            writer.gap(Gap::SpaceOrBreak);
            writer.token();
            writer.gap(Gap::Space);
            writer.iteration_header(iteration);
        });
    }

    fn new_vector(&mut self, vector: &NewVector) {
        self.token();
        self.spaced_type(&vector.element);
        self.parenthesized(&vector.size);
        if let Some((_, item)) = &vector.initializer {
            self.brackets(Gap::SpaceOrBreak, |writer| {
                writer.token();
                writer.arrow_body(item);
                writer.token_if(TokenKind::Semicolon);
            });
        }
    }
}

/// What the last suffix of `expr` applies to.
fn inside_suffix(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Call { callee: inside, .. }
        | ExprKind::Member { object: inside, .. }
        | ExprKind::Index { vector: inside, .. } => Some(inside),
        _ => None,
    }
}

fn is_method_call(expr: &Expr) -> bool {
    let ExprKind::Call { callee, .. } = &expr.kind else { return false };
    matches!(callee.kind, ExprKind::Member { .. })
}

fn is_control(expr: &Expr) -> bool {
    use ExprKind::*;
    matches!(expr.kind, Let { .. } | If { .. } | While { .. } | For(_))
}

fn has_body(expr: &Expr) -> bool {
    is_control(expr) || matches!(expr.kind, ExprKind::Block(_) | ExprKind::Lambda(_))
}

/// Whether it is a block, or a lambda with one.
fn ends_in_block(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Lambda(lambda) => matches!(lambda.body.kind, ExprKind::Block(_)),
        kind => matches!(kind, ExprKind::Block(_)),
    }
}

/// Whether it is a literal or a name, perhaps with a sign.
fn is_simple(expr: &Expr) -> bool {
    let unsigned = match &expr.kind {
        ExprKind::Unary { operand, .. } => &operand.kind,
        kind => kind,
    };
    matches!(
        unsigned,
        ExprKind::Number(_) | ExprKind::String(_) | ExprKind::Boolean(_) | ExprKind::Name(_)
    )
}
