//! A resolved program, and the questions about it that need no inference.

use std::ops::{Deref, DerefMut};

use super::{Callee, Expr, ExprKind};
use crate::id::Table;
use crate::ir::Builtin;
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::types::{
    Class, ClassId, Code, Constraint, Declarations, ExprId, Role, Routine, RoutineId, Shape, Type,
    Variable, VariableId, VariableKind,
};

/// The declarations of a file or a session, with their code.
#[derive(Default)]
pub struct Model {
    pub declarations: Declarations,
    pub exprs: Table<ExprId, Expr>,
    /// Each place where the latest file or entry names a class, with the routine that it is in.
    pub mentions: Vec<(Span, ClassId, RoutineId)>,
}

impl Deref for Model {
    type Target = Declarations;

    fn deref(&self) -> &Declarations {
        &self.declarations
    }
}

impl DerefMut for Model {
    fn deref_mut(&mut self) -> &mut Declarations {
        &mut self.declarations
    }
}

/// Where a model's tables ended before the code that is being checked was added.
#[derive(Clone, Copy)]
pub struct Frontier {
    pub expr: ExprId,
    pub variable: VariableId,
    pub class: ClassId,
    /// The entry of that code, which is its first routine.
    pub entry: RoutineId,
}

impl Model {
    /// Where the tables end now.
    pub fn frontier(&self) -> Frontier {
        let (expr, variable) = (self.exprs.next_id(), self.variables.next_id());
        Frontier { expr, variable, class: self.classes.next_id(), entry: self.routines.next_id() }
    }

    pub(super) fn add_routine(&mut self, name: &Name, role: Role) -> RoutineId {
        self.routines.push(Routine { name: name.clone(), role, ..Routine::default() })
    }

    pub(super) fn add_class(&mut self, name: &Name, shape: fn(ClassId) -> Shape) -> ClassId {
        let id = self.classes.next_id();
        let ty = self.types.intern(shape(id));
        let constructor = self.add_routine(name, Role::Constructor(id));
        let (heritage, fields, attributes, methods, refinements) = Default::default();
        let class = Class { ty, constructor, heritage, fields, attributes, methods, refinements };
        self.classes.push(class)
    }

    pub(super) fn add_variable(
        &mut self,
        routine: RoutineId,
        name: &Name,
        kind: VariableKind,
        annotation: Option<Type>,
    ) -> VariableId {
        let (original, owner) = (self.variables.next_id(), &mut self.routines[routine]);
        let position = owner.variable_count;
        owner.variable_count += 1;
        owner.parameters.extend((kind == VariableKind::Parameter).then_some(original));
        self.variables.push(Variable {
            name: name.clone(),
            kind,
            original,
            constraint: annotation.map_or(Constraint::Free, Constraint::Written),
            source: None,
            routine,
            position,
            is_assigned: false,
            is_captured: false,
        })
    }

    /// The form of `expr`.
    pub fn kind(&self, expr: ExprId) -> &ExprKind {
        &self.exprs[expr].kind
    }

    /// Where `expr` is written.
    pub fn span(&self, expr: ExprId) -> Span {
        self.exprs[expr].span
    }

    /// Where the value of `expr` is used, which for a macro's argument is not where it is written.
    pub fn use_span(&self, expr: ExprId) -> Span {
        self.exprs[expr].mention.as_deref().copied().unwrap_or(self.span(expr))
    }

    /// The class that `callee` constructs, if it does.
    pub fn constructed(&self, callee: Callee) -> Option<ClassId> {
        let Role::Constructor(class) = self.routines[callee.routine].role else { return None };
        Some(class)
    }

    /// What `callee` gives, if the text says so.
    pub fn written_result(&self, callee: Callee) -> Option<Type> {
        let made = self.constructed(callee).map(|class| self.classes[class].ty);
        made.or(self.routines[callee.routine].result)
    }

    /// Whether `callee` is `print`, which gives back its argument.
    pub fn is_print(&self, callee: Callee) -> bool {
        self.routines[callee.routine].code == Code::Builtin(Builtin::Print)
    }

    /// The bounds of `expr`, if it makes a `Range` on the spot.
    pub fn literal_range(&self, expr: ExprId) -> Option<(ExprId, ExprId)> {
        let ExprKind::Call(callee, _, bounds) = self.kind(expr) else { return None };
        (self.routines[callee.routine].code == Code::Range).then(|| (bounds[0], bounds[1]))
    }

    /// The variable or attribute that `expr` names.
    pub fn place(&self, expr: ExprId) -> Option<VariableId> {
        match self.kind(expr) {
            ExprKind::Variable(variable) => Some(*variable),
            ExprKind::Attribute(access) => access.attribute,
            _ => None,
        }
    }

    /// The initialiser that gives what `expr` names its type, if none is written.
    pub fn initializer_of(&self, expr: ExprId) -> Option<ExprId> {
        let variable = &self.variables[self.place(expr).filter(|&id| self.fixed(id).is_none())?];
        let is_of_loop = matches!(variable.kind, VariableKind::Turn | VariableKind::Item);
        variable.source.filter(|_| !is_of_loop)
    }

    /// The arguments of `expr`, if it is a call.
    pub fn arguments(&self, expr: ExprId) -> &[ExprId] {
        match self.kind(expr) {
            ExprKind::Call(.., all) | ExprKind::Invoke(_, all, _) => all,
            ExprKind::MethodCall(_, all) => all,
            _ => &[],
        }
    }

    /// What gives the items of `expr`, if it is a vector literal or a generator.
    pub fn items(&self, expr: ExprId) -> &[ExprId] {
        match self.kind(expr) {
            ExprKind::Vector(items) => items,
            ExprKind::Generator(iteration) => std::slice::from_ref(&iteration.body),
            _ => &[],
        }
    }

    /// The expressions whose value becomes that of `expr` as it is.
    pub fn tails(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        let (arms, last): (&[(ExprId, ExprId)], _) = match self.kind(expr) {
            ExprKind::Block(items) => (&[], items.last().copied()),
            ExprKind::If(arms, otherwise) => (arms, Some(*otherwise)),
            ExprKind::While(_, body) => (&[], Some(*body)),
            ExprKind::For(iteration) => (&[], Some(iteration.body)),
            _ => (&[], None),
        };
        arms.iter().map(|&(_, body)| body).chain(last)
    }
}
