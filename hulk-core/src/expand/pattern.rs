//! Compares a syntax tree with a pattern.
//!
//! `a: T` captures any part. A name with no type fits only that name; if it is a parameter of the
//! macro, only what was passed for it. Parentheses don't count, and `a + b + c` is `(a + b) + c`.

use rustc_hash::FxHashMap;

use super::call::without_checks;
use super::copy::duplicate;
use super::scope::{Meaning, Scope};
use crate::syntax::ast::{
    BinaryOperator, Expr, ExprKind, Link, Name, TypeExpr, TypeExprKind, UnaryOperator,
};

/// What `pattern` captures if it fits `subject`, and how many comparisons that took.
pub fn attempt<'a>(
    pattern: &'a Expr,
    subject: &'a Expr,
    scope: &Scope,
) -> (Option<Vec<Capture<'a>>>, usize) {
    let mut matcher = Matcher { scope, captures: FxHashMap::default(), steps: 0 };
    let fits = matcher.fits(Tree::of(pattern), Tree::of(subject), Side::Pattern);
    (fits.then(|| matcher.captures.into_values().collect()), matcher.steps)
}

/// `expr` without the parentheses around it, or what expansion put there.
pub fn bare(mut expr: &Expr) -> &Expr {
    loop {
        expr = match (&expr.kind, without_checks(expr)) {
            (ExprKind::Group(inner), _) => inner,
            (ExprKind::Promised(promise), _) => &promise.value,
            (_, Some(value)) => value,
            _ => return expr,
        };
    }
}

/// An expression, or the first few operands of a chain.
#[derive(Clone, Copy)]
struct Tree<'a> {
    first: &'a Expr,
    links: &'a [Link],
}

impl<'a> Tree<'a> {
    fn of(expr: &'a Expr) -> Self {
        let expr = bare(expr);
        match &expr.kind {
            ExprKind::Chain { first, links } => Self { first, links },
            _ => Self { first: expr, links: &[] },
        }
    }

    /// The two sides of its last operator.
    fn split(self) -> Option<(Self, BinaryOperator, Self)> {
        let (last, links) = self.links.split_last()?;
        let left = if links.is_empty() { Self::of(self.first) } else { Self { links, ..self } };
        Some((left, last.operator, Self::of(&last.operand)))
    }

    /// A copy, and the number of nodes in it.
    fn to_expr(self) -> (Expr, usize) {
        let Some(last) = self.links.last() else { return duplicate(self.first) };
        let (first, mut nodes) = duplicate(self.first);
        let links = self.links.iter().map(|link| {
            let (operand, size) = duplicate(&link.operand);
            nodes += size;
            Link { operand, ..*link }
        });
        let kind = ExprKind::Chain { links: links.collect(), first: Box::new(first) };
        (Expr { kind, span: self.first.span.to(last.operand.span) }, nodes + 1)
    }

    /// Its type, where its form alone tells.
    fn evident_type(self) -> Option<&'static str> {
        use BinaryOperator::*;
        match (self.links.last().map(|link| link.operator), &self.first.kind) {
            (Some(Add | Subtract | Multiply | Divide | Remainder | Power), _)
            | (
                None,
                ExprKind::Number(_) | ExprKind::Unary { operator: UnaryOperator::Negate, .. },
            ) => Some("Number"),
            (Some(Concat | ConcatWithSpace), _) | (None, ExprKind::String(_)) => Some("String"),
            (Some(_), _)
            | (None, ExprKind::Boolean(_) | ExprKind::Unary { .. } | ExprKind::Is { .. }) => {
                Some("Boolean")
            }
            _ => None,
        }
    }

    /// Whether its form allows it to be of type `wanted`. The checker has the last word.
    fn may_be(self, wanted: &TypeExpr) -> bool {
        match (self.evident_type(), &wanted.kind) {
            (None, _) => true,
            (Some(evident), TypeExprKind::Named(name)) => {
                name.text == "Object" || name.text.eq_ignore_ascii_case(evident)
            }
            (Some(_), _) => false,
        }
    }
}

/// A part of the subject, and the name that the case's body has for it.
pub struct Capture<'a> {
    pub name: &'a Name,
    pub annotation: Option<&'a TypeExpr>,
    part: Tree<'a>,
}

impl Capture<'_> {
    /// A copy of the part, and the number of nodes in it.
    pub fn to_expr(&self) -> (Expr, usize) {
        self.part.to_expr()
    }
}

/// What the left tree of a comparison is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Pattern,
    /// Code of the caller's, whose names stand for themselves.
    Argument,
}

struct Matcher<'a, 'scope> {
    scope: &'scope Scope,
    captures: FxHashMap<&'a str, Capture<'a>>,
    /// The comparisons made, which count against the budget of nodes.
    steps: usize,
}

impl<'a> Matcher<'a, '_> {
    fn fits(&mut self, mut pattern: Tree<'a>, mut subject: Tree<'a>, side: Side) -> bool {
        self.steps += 1;
        // A loop, because a chain may be of any length.
        while let Some((pattern_left, operator, pattern_right)) = pattern.split() {
            match subject.split() {
                Some((left, found, right))
                    if found == operator && self.fits(pattern_right, right, side) =>
                {
                    (pattern, subject) = (pattern_left, left);
                }
                _ => return false,
            }
        }
        match &pattern.first.kind {
            ExprKind::Capture { name, annotation } => {
                subject.may_be(annotation) && self.capture(name, Some(annotation), subject)
            }
            ExprKind::Name(name) if side == Side::Pattern => self.name_fits(name, subject),
            _ => subject.links.is_empty() && self.node_fits(pattern.first, subject.first, side),
        }
    }

    /// A name that is captured twice must stand for the same tree both times.
    fn capture(
        &mut self,
        name: &'a Name,
        annotation: Option<&'a TypeExpr>,
        part: Tree<'a>,
    ) -> bool {
        if let Some(earlier) = self.captures.get(name.text.as_str()) {
            return self.fits(earlier.part, part, Side::Argument);
        }
        self.captures.insert(&name.text, Capture { name, annotation, part });
        true
    }

    fn name_fits(&mut self, name: &'a Name, subject: Tree<'a>) -> bool {
        let found = match &subject.first.kind {
            ExprKind::Name(found) if subject.links.is_empty() => Some(&found.text),
            _ => None,
        };
        match self.scope.get(name) {
            Some(Meaning::Argument(argument)) => {
                argument.borrow().value.as_ref().is_some_and(|value| {
                    let mut matcher =
                        Matcher { scope: self.scope, captures: FxHashMap::default(), steps: 0 };
                    let is_same = matcher.fits(Tree::of(value), subject, Side::Argument);
                    self.steps += matcher.steps;
                    is_same
                })
            }
            Some(Meaning::Placeholder(callers, _)) => found == Some(&callers.text),
            _ => found == Some(&name.text) && self.capture(name, None, subject),
        }
    }

    fn node_fits(&mut self, pattern: &'a Expr, subject: &'a Expr, side: Side) -> bool {
        if !is_same_form(&pattern.kind, &subject.kind) {
            return false;
        }
        let (patterns, subjects) = (children(pattern), children(subject));
        self.steps += subjects.len();
        patterns.len() == subjects.len()
            && std::iter::zip(patterns, subjects).enumerate().all(|(index, (part, found))| {
                // `sin(a: Number)` names a function, which the case's body can name by itself.
                let is_callee = index == 0 && matches!(pattern.kind, ExprKind::Call { .. });
                let is_global =
                    matches!(&part.kind, ExprKind::Name(name) if self.scope.get(name).is_none());
                let side = if is_callee && is_global { Side::Argument } else { side };
                self.fits(Tree::of(part), Tree::of(found), side)
            })
    }
}

fn children(expr: &Expr) -> Vec<&Expr> {
    let mut children = Vec::new();
    expr.for_each_child(|child| children.push(child));
    children
}

/// Whether two expressions are alike but for their children.
fn is_same_form(one: &ExprKind, other: &ExprKind) -> bool {
    use ExprKind::*;
    match (one, other) {
        (Number(one), Number(other)) => one.parse::<f64>() == other.parse::<f64>(),
        (String(one), String(other)) => one == other,
        (Boolean(one), Boolean(other)) => one == other,
        (Unary { operator: one, .. }, Unary { operator: other, .. }) => one == other,
        (Name(one), Name(other))
        | (Member { name: one, .. }, Member { name: other, .. })
        | (New { name: one, .. }, New { name: other, .. }) => one.text == other.text,
        (Is { target: one, .. }, Is { target: other, .. })
        | (As { target: one, .. }, As { target: other, .. }) => {
            one.to_string() == other.to_string()
        }
        (Assign { .. }, Assign { .. })
        | (Call { .. }, Call { .. })
        | (Index { .. }, Index { .. })
        | (Block(_), Block(_))
        | (If { .. }, If { .. })
        | (While { .. }, While { .. })
        | (Vector(_), Vector(_)) => true,
        _ => false,
    }
}
