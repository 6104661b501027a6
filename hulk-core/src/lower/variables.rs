//! Lowers variables, and the lambdas that share them.
//!
//! A lambda is an object whose fields are the variables that it captures. One that is never
//! assigned is copied. One that is lives in a *cell*, an object with one field, which is copied.

use super::{Writer, define};
use crate::ir::{self, ClassKind, Expr};
use crate::resolve::tree::{BodyId, ExprId, VariableId, VariableKind};

impl Writer<'_, '_> {
    fn local(&mut self, variable: VariableId) -> ir::LocalId {
        let local = self.names.push(self.model.code.variables[variable].name.text.clone());
        self.locals.insert(variable, local);
        local
    }

    /// Where a session keeps `variable`, if it lasts beyond its entry.
    pub(super) fn global(&mut self, id: VariableId) -> Option<ir::GlobalId> {
        let variable = &self.model.code.variables[id];
        let (globals, names) =
            (&mut self.lowering.lowered.globals, &mut self.lowering.program.globals);
        matches!(variable.kind, VariableKind::Global(_))
            .then(|| *globals.entry(id).or_insert_with(|| names.push(variable.name.text.clone())))
    }

    fn needs_cell(&self, id: VariableId) -> bool {
        let variable = &self.model.code.variables[id];
        variable.is_assigned && variable.is_captured
    }

    fn site_of_variable(&mut self, id: VariableId) -> ir::SiteId {
        self.site(self.model.code.variables[id].name.span)
    }

    /// The local for a parameter or a loop's variable. If that needs a cell, a statement that makes
    /// one goes in `statements`.
    pub(super) fn receive(&mut self, id: VariableId, statements: &mut Vec<Expr>) -> ir::LocalId {
        let local = self.local(id);
        if self.needs_cell(id) {
            statements.push(self.definition(id, Expr::Local(local)));
        }
        local
    }

    pub(super) fn definition(&mut self, id: VariableId, mut value: Expr) -> Expr {
        if let Some(global) = self.global(id) {
            return Expr::SetGlobal { global, value: Box::new(value) };
        }
        if self.needs_cell(id) {
            let (site, lowering) = (self.site_of_variable(id), &mut *self.lowering);
            let cell = || ir::Class { name: "Cell".into(), kind: ClassKind::Object };
            let class =
                *lowering.lowered.cell.get_or_insert_with(|| lowering.program.classes.push(cell()));
            value = Expr::New { class, fields: vec![value], site };
        }
        define(self.local(id), value)
    }

    /// The value of `id`, or its cell.
    fn holder(&mut self, id: VariableId) -> Expr {
        match self
            .closure
            .as_ref()
            .and_then(|(closure, fields)| Some((*closure, *fields.get(&id)?)))
        {
            Some((closure, field)) => {
                let object = Box::new(Expr::Local(closure));
                Expr::Field { object, field, site: self.site_of_variable(id) }
            }
            None => Expr::Local(self.locals[&id]),
        }
    }

    pub(super) fn variable(&mut self, id: VariableId) -> Expr {
        if let Some(global) = self.global(id) {
            Expr::Global(global)
        } else if self.needs_cell(id) {
            Expr::Field {
                object: Box::new(self.holder(id)),
                field: 0,
                site: self.site_of_variable(id),
            }
        } else {
            self.holder(id)
        }
    }

    pub(super) fn assign_variable(&mut self, id: VariableId, value: Box<Expr>) -> Expr {
        if let Some(global) = self.global(id) {
            Expr::SetGlobal { global, value }
        } else if self.needs_cell(id) {
            let (object, site) = (Box::new(self.holder(id)), self.site_of_variable(id));
            Expr::SetField { object, field: 0, value, site }
        } else {
            Expr::SetLocal { local: self.locals[&id], value }
        }
    }

    pub(super) fn lambda(&mut self, id: ExprId, body: BodyId) -> Expr {
        let fields =
            self.model.code.bodies[body].captures.iter().map(|&it| self.holder(it)).collect();
        Expr::New { class: self.made_by(id), fields, site: self.site_of(id) }
    }

    /// The local for the closure of the lambda that is being written.
    pub(super) fn closure(&mut self, captures: &[VariableId]) -> ir::LocalId {
        let local = self.temporary("closure");
        self.closure = Some((local, captures.iter().copied().zip(0..).collect()));
        local
    }
}
