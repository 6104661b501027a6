//! Declares what a program declares, and resolves every name that does not depend on a type.

mod annotations;
mod calls;
mod classes;
pub mod errors;
mod expressions;
mod functions;
mod hierarchy;
mod model;
pub mod prelude;
mod protocols;
mod scope;
mod slots;
pub mod tree;
mod unknown;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

pub use self::model::{Frontier, Model};
use self::scope::Scope;
pub use self::slots::Slot;
use self::tree::{Body, BodyId, Expr, ExprId, ExprKind, VariableId, VariableKind};
use crate::diagnostic::Problem;
use crate::options::{Dialect, FloatWidth};
use crate::source::Span;
use crate::syntax::Unit;
use crate::syntax::ast::{self, Item, Name};
use crate::types::declarations::{ClassId, FunctionId, MethodId, Owner, Signature, TypeName};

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
    /// The body that holds its expressions.
    pub entry: BodyId,
    pub problems: Vec<Problem>,
    /// What each item declared.
    pub declared: Vec<Option<Declared>>,
    /// In a session: each declaration that calls a function that is not declared yet, with the
    /// name.
    pub missing: Vec<(Declared, Name)>,
    /// In a session: each place that names a function or a type.
    pub uses: Vec<Mention>,
}

/// What an item declares.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Declared {
    Function(FunctionId),
    Type(TypeName),
}

/// A place that names a function or a type.
pub struct Mention {
    /// The declaration that it stands in, if it stands in one.
    pub user: Option<Declared>,
    pub used: Declared,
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
    /// The declaration whose signatures or code are being resolved.
    declaration: Option<Declared>,
    /// The body that new expressions and variables join.
    body: BodyId,
    scope: Scope,
    /// The variables whose initialisers are being resolved.
    defining: Vec<SmolStr>,
    /// The names that top-level `let`s bind, which declarations do not see.
    top_level_names: FxHashSet<&'a str>,
}

/// Adds `items` to `model`.
pub fn resolve<'a>(model: &'a mut Model, settings: Settings, items: &'a [Item]) -> Resolved {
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
    let frontier = model.frontier();
    let entry = model.code.bodies.push(Body::new(Owner::Entry, Signature::default()));
    let mut resolver = Resolver {
        model,
        settings,
        resolved: Resolved {
            frontier,
            entry,
            problems: Vec::new(),
            declared: Vec::new(),
            missing: Vec::new(),
            uses: Vec::new(),
        },
        context: Context::Entry,
        declaration: None,
        body: entry,
        scope: Scope::default(),
        defining: Vec::new(),
        top_level_names: exprs.iter().flat_map(|expr| names_left_in_scope(expr)).collect(),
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

    let mut ids = (function_ids.into_iter(), class_ids.into_iter(), protocol_ids.into_iter());
    let declared = items.iter().map(|item| match item {
        Item::Function(_) => ids.0.next().map(Declared::Function),
        Item::Type(_) => ids.1.next().map(TypeName::Class).map(Declared::Type),
        Item::Protocol(_) => ids.2.next().map(TypeName::Protocol).map(Declared::Type),
        Item::Expr(_) | Item::Macro(_) => None,
    });
    Resolved { declared: declared.collect(), ..resolver.resolved }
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
        Self {
            owner,
            signature,
            parent: None,
            captures: Vec::new(),
            receiver: None,
            parameters: Vec::new(),
            root: None,
            size: 0,
            variable_count: 0,
        }
    }
}

impl Resolver<'_> {
    fn entry_body(&mut self, body: BodyId, exprs: &[&ast::Expr]) {
        self.enter(Context::Entry);
        self.body = body;
        let (Some(first), Some(last)) = (exprs.first(), exprs.last()) else { return };
        let span = first.span.to(last.span);
        let lasts = self.settings.unit == Unit::Entry;
        let kind = if lasts { VariableKind::Global } else { VariableKind::Local };
        let items = self.statements(exprs.iter().copied(), kind);
        for &item in items.iter().filter(|_| lasts) {
            if let ExprKind::Define(variable, _) = self.model.code.exprs[item].kind {
                self.model.declarations.globals.push(variable);
            }
        }
        self.model.code.bodies[body].root = Some(self.push(ExprKind::Block(items.into()), span));
    }

    /// Makes the body of a declaration, to be filled once everything is declared.
    fn new_body(&mut self, owner: Owner, signature: Signature) -> BodyId {
        self.model.code.bodies.push(Body::new(owner, signature))
    }

    fn enter(&mut self, context: Context) {
        self.context = context;
        self.declaration = match context {
            Context::Function(id) => Some(Declared::Function(id)),
            _ => self.enclosing_class().map(|class| Declared::Type(TypeName::Class(class))),
        };
    }

    fn note_use(&mut self, used: Declared, span: Span) {
        if self.settings.unit == Unit::Entry {
            self.resolved.uses.push(Mention { user: self.declaration, used, span });
        }
    }

    fn push(&mut self, kind: ExprKind, span: Span) -> ExprId {
        let size = &mut self.model.code.bodies[self.body].size;
        let position = *size as u32;
        *size += 1;
        self.model.code.exprs.push(Expr { kind, span, mention: None, body: self.body, position })
    }

    fn report(&mut self, problem: Problem) {
        self.resolved.problems.push(problem);
    }

    /// Reports something that other compilers may lack, if the dialect asks for that.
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
