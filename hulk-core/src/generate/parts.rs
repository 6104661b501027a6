//! The expressions inside a program or an expression, each with what its place asks of it.

use super::code::Level;
use crate::syntax::ast::{Expr, ExprKind, Function, Item, Member, Name, Parameter, Program};

/// An expression in its place.
#[derive(Clone)]
pub struct Part<'a> {
    /// The expression.
    pub expr: &'a Expr,
    /// The least level that can stand here without parentheses.
    pub level: Level,
    /// What becomes of its value.
    pub role: Role,
    /// The variables that it sees and the expression around it doesn't.
    pub declared: Vec<&'a Name>,
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Nothing.
    Statement,
    /// It is used.
    Operand,
    /// It is the result of a function or a method.
    FunctionBody,
    /// It is the result of a macro.
    MacroBody,
    /// It is the result of a lambda, or of what a compiler might turn into one.
    ClosureBody,
}

impl<'a> Part<'a> {
    fn operand(expr: &'a Expr, level: Level) -> Self {
        Self { expr, level, role: Role::Operand, declared: Vec::new() }
    }

    fn value(expr: &'a Expr) -> Self {
        Self::operand(expr, Level::Open)
    }

    fn statement(expr: &'a Expr) -> Self {
        Self::operand(expr, Level::Assignment).acting_as(Role::Statement)
    }

    fn body(function: &'a Function) -> Self {
        Self::value(&function.body)
            .acting_as(Role::FunctionBody)
            .seeing(names(&function.signature.parameters))
    }

    fn acting_as(self, role: Role) -> Self {
        Self { role, ..self }
    }

    fn seeing(self, declared: impl IntoIterator<Item = &'a Name>) -> Self {
        Self { declared: declared.into_iter().collect(), ..self }
    }

    /// The outermost expressions of `program`.
    pub fn roots(program: &'a Program) -> Vec<Self> {
        let mut roots = Vec::new();
        for item in &program.items {
            match item {
                Item::Expr(main) => roots.push(Self::statement(main)),
                Item::Function(function) => roots.push(Self::body(function)),
                Item::Macro(declared) => {
                    roots.push(Self::value(&declared.body).acting_as(Role::MacroBody))
                }
                Item::Protocol(_) => {}
                Item::Type(declared) => {
                    let passed =
                        declared.parent.iter().flat_map(|parent| parent.arguments.iter().flatten());
                    roots.extend(passed.map(Self::value));
                    roots.extend(declared.members.iter().map(|member| match member {
                        Member::Attribute(binding) => Self::value(&binding.value),
                        Member::Method(method) => Self::body(method),
                    }));
                }
            }
        }
        roots
    }

    /// Every expression of `program`, each before those inside it.
    pub fn all(program: &'a Program) -> Vec<Self> {
        let (mut all, mut pending) = (Vec::new(), Self::roots(program));
        while let Some(part) = pending.pop() {
            pending.extend(part.children().into_iter().rev());
            all.push(part);
        }
        all
    }

    /// The expressions directly inside this one.
    pub fn children(&self) -> Vec<Self> {
        let passed_on = if self.role == Role::Statement { Role::Statement } else { Role::Operand };
        let tail = |expr| Self::statement(expr).acting_as(passed_on);
        let branch = |expr| Self::value(expr).acting_as(passed_on);
        let closure = |expr, level| Self::operand(expr, level).acting_as(Role::ClosureBody);
        let primary = |expr| Self::operand(expr, Level::Primary);
        match &self.expr.kind {
            ExprKind::Group(inner) => vec![tail(inner)],
            ExprKind::Unary { operand: only, .. }
            | ExprKind::Is { value: only, .. }
            | ExprKind::As { value: only, .. }
            | ExprKind::Member { object: only, .. } => vec![primary(only)],
            ExprKind::Chain { first, links } => {
                let (chain, level) = Level::of_operator(links[0].operator);
                // The course's suite ends a sum in a bare `if`.
                let later = |operand: &'a Expr| match operand.kind {
                    ExprKind::If { .. } if chain == Level::Sum => Self::value(operand),
                    _ => Self::operand(operand, level),
                };
                let later = links.iter().map(|link| later(&link.operand));
                [Self::operand(first, level)].into_iter().chain(later).collect()
            }
            ExprKind::Block(items) => {
                let Some((last, others)) = items.split_last() else { return Vec::new() };
                others.iter().map(Self::statement).chain([tail(last)]).collect()
            }
            ExprKind::Let { bindings, body } => {
                let before = |count: usize| bindings[..count].iter().map(|binding| &binding.name);
                let values = bindings.iter().enumerate();
                let values = values
                    .map(|(index, binding)| Self::value(&binding.value).seeing(before(index)));
                values
                    .chain(body.iter().map(|body| tail(body).seeing(before(bindings.len()))))
                    .collect()
            }
            ExprKind::If { arms, otherwise } => {
                let arms =
                    arms.iter().flat_map(|arm| [Self::value(&arm.condition), branch(&arm.body)]);
                arms.chain([branch(otherwise)]).collect()
            }
            ExprKind::While { condition, body } => vec![Self::value(condition), tail(body)],
            ExprKind::For(each) => {
                vec![Self::value(&each.items), tail(&each.body).seeing([&each.variable])]
            }
            ExprKind::Generator(each) => {
                vec![
                    Self::value(&each.items),
                    closure(&each.body, Level::Concat).seeing([&each.variable]),
                ]
            }
            ExprKind::NewVector(vector) => {
                let item = vector.initializer.iter();
                let item = item.map(|(index, item)| closure(item, Level::Open).seeing([index]));
                [Self::value(&vector.size)].into_iter().chain(item).collect()
            }
            ExprKind::Lambda(lambda) => {
                vec![closure(&lambda.body, Level::Open).seeing(names(&lambda.signature.parameters))]
            }
            ExprKind::BlockCall { arguments, block, .. } => {
                arguments.iter().map(Self::value).chain([Self::statement(block)]).collect()
            }
            _ => {
                let mut children = Vec::new();
                self.expr
                    .for_each_child(|child| children.push(Self::operand(child, Level::Assignment)));
                children
            }
        }
    }
}

fn names(parameters: &[Parameter]) -> impl Iterator<Item = &Name> {
    parameters.iter().map(|parameter| &parameter.name)
}
