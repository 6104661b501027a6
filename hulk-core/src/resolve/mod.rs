//! Declares what a program declares, and resolves every name that does not depend on a type.

mod calls;
mod classes;
mod expressions;
mod habits;
mod hierarchy;
mod model;
mod prelude;
mod routines;
mod scope;
mod tree;
mod unknown;

pub use self::calls::wrong_arity;
pub use self::habits::VECTOR_SIZE;
pub use self::model::{Frontier, Model};
pub use self::prelude::{BUILTIN_TYPES, CONSTANTS, RANGE, reserved_functions};
use self::scope::Scope;
pub use self::tree::*;
use crate::diagnostic::{Problem, semantic};
use crate::options::{Dialect, FloatWidth};
use crate::source::Span;
use crate::syntax::Unit;
use crate::syntax::ast::{Item, Name};
use crate::types::{ExprId, Role, RoutineId, VariableId, VariableKind};

/// The choices that hold for all of a file or a session.
#[derive(Clone, Copy)]
pub struct Settings {
    pub dialect: Dialect,
    pub width: FloatWidth,
    pub unit: Unit,
}

/// What resolving a file or an entry found.
pub struct Resolved {
    /// Where the model ended before.
    pub frontier: Frontier,
    pub problems: Vec<Problem>,
    /// In a session: each routine that calls a function that is not declared yet, with the name.
    pub missing: Vec<(RoutineId, Name)>,
}

struct Resolver<'a> {
    model: &'a mut Model,
    settings: Settings,
    resolved: Resolved,
    /// The routine whose signature or code is being resolved.
    routine: RoutineId,
    scope: Scope,
}

/// Adds `items` to `model`. All are declared first, so that any can name any other.
pub fn resolve(model: &mut Model, settings: Settings, items: &[Item]) -> Resolved {
    let (mut functions, mut classes, mut exprs) = (vec![], vec![], vec![]);
    for item in items {
        match item {
            Item::Function(function) => functions.push(function),
            Item::Type(_) | Item::Protocol(_) => classes.push(item),
            Item::Expr(expr) => exprs.push(expr),
            Item::Macro(_) => {}
        }
    }
    model.mentions.clear();
    let resolved = Resolved { frontier: model.frontier(), problems: vec![], missing: vec![] };
    let (entry, scope) = (model.add_routine(&Name::default(), Role::Entry), Scope::new(&exprs));
    let mut resolver = Resolver { model, settings, resolved, routine: entry, scope };

    let methods = resolver.declare_classes(&classes);
    let functions = Vec::from_iter(functions.iter().map(|it| (resolver.declare_function(it), *it)));
    for (id, function) in functions {
        resolver.fill(id, |resolver| resolver.expression(&function.body));
    }
    for (id, item) in resolver.model.classes.ids_from(resolver.resolved.frontier.class).zip(classes)
    {
        if let Item::Type(class) = item {
            resolver.constructor(id, class);
        }
    }
    for (id, method) in methods {
        resolver.fill(id, |resolver| resolver.expression(&method.body));
    }
    if let (Some(first), Some(last)) = (exprs.first(), exprs.last()) {
        let lasts = settings.unit == Unit::Entry;
        let kind = if lasts { VariableKind::Global } else { VariableKind::Local };
        resolver.fill(entry, |resolver| {
            let block = resolver.block(exprs.iter().copied(), kind);
            resolver.push(block, first.span.to(last.span))
        });
    }
    resolver.resolved
}

/// The error for an extension, with what to write instead.
pub fn refusal(span: Span, extension: &str, portable: &str) -> Problem {
    semantic!(span, "{extension} is an extension, which 'strict' refuses.").with_hint(portable)
}

/// A warning of something that `strict` accepts and that other compilers may not.
pub fn unportable(span: Span, what: &str, portable: &str) -> Problem {
    Problem::warning(span, format!("Other compilers may not accept {what}.")).with_hint(portable)
}

impl Resolver<'_> {
    fn push(&mut self, kind: ExprKind, span: Span) -> ExprId {
        let (routine, position) = (self.routine, self.model.routines[self.routine].size as u32);
        self.model.routines[routine].size += 1;
        self.model.exprs.push(Expr { kind, span, mention: None, routine, position })
    }

    /// The role of the declaration that is being resolved, however many lambdas lie between.
    fn role(&self) -> Role {
        self.model.outermost(self.routine).role
    }

    /// The `self` of that declaration.
    fn receiver(&self) -> Option<VariableId> {
        self.model.outermost(self.routine).receiver
    }

    fn report(&mut self, problem: Problem) {
        self.resolved.problems.push(problem);
    }

    /// Reports something that other compilers may lack, if the dialect asks for that.
    fn report_if_strict(&mut self, problem: Problem) {
        self.resolved
            .problems
            .extend((self.settings.dialect == Dialect::Strict).then_some(problem));
    }

    /// Stands for an expression that has an error, with the parts that can still be checked.
    fn fail(&mut self, problem: impl Into<Option<Problem>>, parts: Exprs) -> ExprKind {
        self.resolved.problems.extend(problem.into());
        ExprKind::Error(parts)
    }
}
