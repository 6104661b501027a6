//! Declares what a program declares, and resolves every name that does not depend on a type.

mod annotations;
mod calls;
mod classes;
mod expressions;
mod functions;
mod hierarchy;
mod protocols;
mod scope;
mod unknown;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use self::scope::Scope;
use super::declarations::{ClassId, FunctionId, MethodId, Owner, Signature};
use super::tree::{Body, BodyId, Expr, ExprId, ExprKind, VariableId, VariableKind};
use super::types::Type;
use super::{Model, Settings};
use crate::diagnostic::Problem;
use crate::options::Dialect;
use crate::source::Span;
use crate::syntax::Unit;
use crate::syntax::ast::{self, Item, Name};

/// What resolving a file or an entry found.
pub struct Resolved {
    /// The body that holds its expressions.
    pub entry: BodyId,
    /// The bodies that it added, lambdas aside.
    pub bodies: Vec<BodyId>,
    pub problems: Vec<Problem>,
    /// The function that each declaration became, in order.
    pub functions: Vec<FunctionId>,
    /// In a session: each function that calls one that is not declared yet, with that one's name.
    pub missing: Vec<(FunctionId, Name)>,
    /// In a session: each place that names a function.
    pub uses: Vec<FunctionUse>,
    /// Whether a new method changes what earlier code may assume of an ancestor, in a way that no
    /// cell would tell it: by writing an open parameter's type, or adding `current` to an `iter`.
    pub outdates_earlier_code: bool,
    /// Whether some expression could not be resolved.
    pub has_holes: bool,
}

/// A place that names a function.
pub struct FunctionUse {
    /// The function that it stands in, if it stands in one.
    pub user: Option<FunctionId>,
    pub used: FunctionId,
    pub span: Span,
}

/// The declaration that an expression stands in, however many lambdas lie between.
#[derive(Clone, Copy)]
enum Context {
    Entry,
    Function(FunctionId),
    Initializers(ClassId),
    /// A method, with its `self`.
    Method(MethodId, VariableId),
}

struct Resolver<'a> {
    model: &'a mut Model,
    settings: Settings,
    resolved: Resolved,
    context: Context,
    /// The body that new expressions and variables join.
    body: BodyId,
    scope: Scope,
    /// The variables whose initialisers are being resolved.
    defining: Vec<SmolStr>,
    /// The names that top-level `let`s bind, which declarations do not see.
    top_level_names: FxHashSet<&'a str>,
    /// The structural types that `is` and `as` have asked about.
    tested: FxHashSet<Type>,
}

/// Adds `items` to `model`.
pub fn resolve<'a>(model: &'a mut Model, settings: Settings, items: &[&'a Item]) -> Resolved {
    let (mut functions, mut classes, mut protocols, mut exprs) = (vec![], vec![], vec![], vec![]);
    for item in items {
        match item {
            Item::Function(function) => functions.push(function),
            Item::Type(class) => classes.push(class),
            Item::Protocol(protocol) => protocols.push(protocol),
            Item::Expr(expr) => exprs.push(expr),
            Item::Macro(_) => {}
        }
    }
    let entry = model.code.bodies.push(Body::new(Owner::Entry, Signature::default()));
    let mut resolver = Resolver {
        model,
        settings,
        resolved: Resolved {
            entry,
            bodies: Vec::new(),
            problems: Vec::new(),
            functions: Vec::new(),
            missing: Vec::new(),
            uses: Vec::new(),
            outdates_earlier_code: false,
            has_holes: false,
        },
        context: Context::Entry,
        body: entry,
        scope: Scope::default(),
        defining: Vec::new(),
        top_level_names: exprs.iter().flat_map(|expr| names_left_in_scope(expr)).collect(),
        tested: FxHashSet::default(),
    };

    let (class_ids, protocol_ids) = resolver.name_types(items);
    resolver.declare_protocols(&protocol_ids, &protocols);
    let methods = resolver.declare_classes(&class_ids, &classes);
    let function_ids: Vec<_> =
        functions.iter().map(|function| resolver.declare_function(function)).collect();

    for (&id, function) in function_ids.iter().zip(functions) {
        resolver.function_body(id, function);
    }
    for (&id, class) in class_ids.iter().zip(classes) {
        resolver.initializers(id, class);
    }
    for (id, method) in methods {
        resolver.method_body(id, method);
    }
    resolver.entry_body(entry, &exprs);
    Resolved { functions: function_ids, ..resolver.resolved }
}

/// The names that `expr` binds for what follows it.
fn names_left_in_scope(expr: &ast::Expr) -> impl Iterator<Item = &str> {
    let bindings = match &expr.kind {
        ast::ExprKind::Let { bindings, body: None } => bindings.as_slice(),
        _ => &[],
    };
    bindings.iter().map(|binding| binding.name.text.as_str())
}

impl Body {
    fn new(owner: Owner, signature: Signature) -> Self {
        let parameters = Vec::new();
        Self {
            owner,
            signature,
            receiver: None,
            parameters,
            root: None,
            size: 0,
            variable_count: 0,
        }
    }
}

impl Resolver<'_> {
    fn entry_body(&mut self, body: BodyId, exprs: &[&ast::Expr]) {
        (self.context, self.body) = (Context::Entry, body);
        self.resolved.bodies.push(body);
        let (Some(first), Some(last)) = (exprs.first(), exprs.last()) else { return };
        let span = first.span.to(last.span);
        let items = self.statements(exprs.iter().copied());
        if self.settings.unit == Unit::Entry {
            for &item in &items {
                if let ExprKind::Define(variable, value) = self.model.code.exprs[item].kind {
                    self.model.code.variables[variable].kind = VariableKind::Global(value);
                    self.model.declarations.globals.push(variable);
                }
            }
        }
        self.model.code.bodies[body].root = Some(self.push(ExprKind::Block(items.into()), span));
    }

    /// Makes the body of a declaration, to be filled once everything is declared.
    fn new_body(&mut self, owner: Owner, signature: Signature) -> BodyId {
        let body = self.model.code.bodies.push(Body::new(owner, signature));
        self.resolved.bodies.push(body);
        body
    }

    fn push(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.resolved.has_holes |= matches!(kind, ExprKind::Error(_));
        let size = &mut self.model.code.bodies[self.body].size;
        let position = *size as u32;
        *size += 1;
        self.model.code.exprs.push(Expr { kind, span, mention: None, body: self.body, position })
    }

    fn report(&mut self, problem: Problem) {
        self.resolved.problems.push(problem);
    }

    /// Reports the use of an extension, if the dialect refuses those.
    fn report_if_strict(&mut self, problem: impl FnOnce() -> Problem) {
        if self.settings.dialect == Dialect::Strict {
            self.report(problem());
        }
    }

    /// The class whose declaration is being resolved.
    fn enclosing_class(&self) -> Option<ClassId> {
        match self.context {
            Context::Initializers(class) => Some(class),
            Context::Method(method, _) => Some(self.model.declarations.methods[method].class),
            Context::Entry | Context::Function(_) => None,
        }
    }
}
