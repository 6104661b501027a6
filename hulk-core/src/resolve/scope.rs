//! The variables and the types that are visible at a point.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{BUILTIN_TYPES, Resolver, refusal};
use crate::source::ExpansionId;
use crate::syntax::ast::{self, Name, TypeExpr, TypeExprKind};
use crate::types::{Role, RoutineId, Shape, Type, VariableId, VariableKind};

/// A variable's identity. The expansion keeps a macro's variables apart from its caller's.
type Key = (SmolStr, Option<ExpansionId>);

pub(super) fn key(name: &Name) -> Key {
    (name.text.clone(), name.span.expansion)
}

#[derive(Default)]
pub(super) struct Scope {
    pub visible: FxHashMap<Key, VariableId>,
    /// Each binding in force, oldest first, with the variable that it hides.
    bindings: Vec<(Key, Option<VariableId>)>,
    /// Each lambda, with each variable that it is known to capture.
    captured: FxHashSet<(RoutineId, VariableId)>,
    /// The variables whose initialisers are being resolved.
    pub defining: Vec<SmolStr>,
    /// The names that top-level `let`s bind, which declarations do not see.
    pub top_level: FxHashSet<SmolStr>,
}

impl Scope {
    /// The scope of a program with these expressions at its top level.
    pub fn new(exprs: &[&ast::Expr]) -> Self {
        let bindings = exprs.iter().flat_map(|expr| match &expr.kind {
            ast::ExprKind::Let { bindings, body: None } => bindings.as_slice(),
            _ => &[],
        });
        Self { top_level: bindings.map(|it| it.name.text.clone()).collect(), ..Self::default() }
    }
}

impl Resolver<'_> {
    /// Calls `work`, then forgets the variables that it made visible.
    pub(super) fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.scope.bindings.len();
        let result = work(self);
        for (key, hidden) in self.scope.bindings.drain(outer..).rev() {
            match hidden {
                Some(variable) => self.scope.visible.insert(key, variable),
                None => self.scope.visible.remove(&key),
            };
        }
        result
    }

    /// Makes `variable` visible.
    pub(super) fn bind(&mut self, variable: VariableId) {
        let key = key(&self.model.variables[variable].name);
        self.scope.bindings.push((key.clone(), self.scope.visible.insert(key, variable)));
    }

    /// Notes a use of `id`, which the lambdas between here and its maker then capture.
    pub(super) fn capture(&mut self, id: VariableId) {
        let (model, mut routine) = (&mut self.model.declarations, self.routine);
        while routine != model.variables[id].routine
            && model.variables[id].kind != VariableKind::Global
            && let Role::Lambda(outer) = model.routines[routine].role
            && self.scope.captured.insert((routine, id))
        {
            model.variables[id].is_captured = true;
            model.routines[routine].captures.push(id);
            routine = outer;
        }
    }

    /// The variable that `name` stands for here.
    pub(super) fn variable(&self, name: &Name) -> Option<VariableId> {
        let of_session = || self.global(name).filter(|_| self.role() == Role::Entry);
        self.scope.visible.get(&key(name)).copied().or_else(of_session)
    }

    /// The variable of a session that is called `name`.
    pub(super) fn global(&self, name: &Name) -> Option<VariableId> {
        let mut globals = self.model.globals.iter().copied();
        globals.rfind(|&id| key(&self.model.variables[id].name) == key(name))
    }

    /// The type that is written, if one is.
    pub(super) fn annotation(&mut self, written: &Option<TypeExpr>) -> Option<Type> {
        written.as_ref().map(|written| self.written_type(written))
    }

    pub(super) fn written_type(&mut self, written: &TypeExpr) -> Type {
        let types = self.model.types.clone();
        match &written.kind {
            TypeExprKind::Named(name) => self.named_type(name),
            TypeExprKind::Vector(element) => types.vector(self.written_type(element)),
            TypeExprKind::Iterable(element) => types.iterable(self.written_type(element)),
            TypeExprKind::Function { parameters, result } => {
                let from = Vec::from_iter(parameters.iter().map(|it| self.written_type(it)));
                let to = self.written_type(result);
                if to == Type::INVALID || from.contains(&Type::INVALID) {
                    return Type::INVALID;
                }
                types.intern(Shape::Function(from.into(), to))
            }
        }
    }

    pub(super) fn named_type(&mut self, name: &Name) -> Type {
        if let Some(&class) = self.model.class_names.get(&name.text) {
            self.model.mentions.push((name.span, class, self.routine));
            return self.model.classes[class].ty;
        }
        let is_meant = |&(own, alias, _): &_| name.text == own || Some(&*name.text) == alias;
        let Some((builtin, _, ty)) = BUILTIN_TYPES.into_iter().find(is_meant) else {
            self.report(self.unknown_type(name));
            return Type::INVALID;
        };
        if name.text != builtin {
            let alias = format!("The type name '{name}'");
            self.report_if_strict(refusal(name.span, &alias, &format!("Write '{builtin}'.")));
        }
        ty
    }
}
