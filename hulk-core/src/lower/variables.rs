//! Lowers variables, and the lambdas that share them.
//!
//! A lambda is an object whose fields are the variables that it captures. One that is never
//! assigned is copied. One that is lives in a *cell*, an object with one field, which is copied.

use super::Lowering;
use crate::id::Id;
use crate::ir::{self, Expr};
use crate::types::{ExprId, RoutineId, Variable, VariableId, VariableKind};

impl Lowering<'_> {
    fn local(&mut self, variable: VariableId) -> ir::LocalId {
        let local = self.frame.names.push(self.model.variables[variable].name.text.clone());
        self.frame.locals.insert(variable, local);
        local
    }

    /// Where a session keeps `variable`, if it lasts beyond its entry.
    pub(super) fn global(&mut self, id: VariableId) -> Option<ir::GlobalId> {
        let Variable { name, kind, .. } = &self.model.variables[id];
        let add = || self.program.globals.push(name.text.clone());
        (*kind == VariableKind::Global).then(|| *self.lowered.globals.entry(id).or_insert_with(add))
    }

    /// The site of the cell of `id`, if it needs one.
    fn cell(&mut self, id: VariableId) -> Option<ir::SiteId> {
        let Variable { ref name, is_assigned, is_captured, .. } = self.model.variables[id];
        (is_assigned && is_captured).then(|| self.program.site(name.span))
    }

    /// The local for a parameter or a loop's variable. If that needs a cell, a statement that makes
    /// one goes in `statements`.
    pub(super) fn receive(&mut self, id: VariableId, statements: &mut Vec<Expr>) -> ir::LocalId {
        let local = self.local(id);
        statements.extend(self.cell(id).map(|_| self.definition(id, Expr::Local(local))));
        local
    }

    pub(super) fn definition(&mut self, id: VariableId, mut value: Expr) -> Expr {
        if let Some(site) = self.cell(id) {
            value = self.program.cell(value, site);
        }
        match self.global(id) {
            Some(global) => Expr::SetGlobal { global, value: Box::new(value) },
            None => Expr::Define { local: self.local(id), value: Box::new(value) },
        }
    }

    /// The value of `id`, or its cell. A lambda's closure is its first local.
    fn holder(&mut self, id: VariableId) -> Expr {
        let Some(&field) = self.frame.fields.get(&id) else {
            let global = self.global(id).map(Expr::Global);
            return global.unwrap_or_else(|| Expr::Local(self.frame.locals[&id]));
        };
        let site = self.program.site(self.model.variables[id].name.span);
        Expr::Field { object: Box::new(Expr::Local(ir::LocalId::FIRST)), field, site }
    }

    pub(super) fn variable(&mut self, id: VariableId) -> Expr {
        match (self.holder(id), self.cell(id)) {
            (cell, Some(site)) => Expr::Field { object: Box::new(cell), field: 0, site },
            (value, None) => value,
        }
    }

    pub(super) fn assign_variable(&mut self, id: VariableId, value: ExprId) -> Expr {
        match (Box::new(self.expression(value)), self.global(id), self.cell(id)) {
            (value, Some(global), _) => Expr::SetGlobal { global, value },
            (value, _, Some(site)) => {
                Expr::SetField { object: self.holder(id).into(), field: 0, value, site }
            }
            (value, ..) => Expr::SetLocal { local: self.frame.locals[&id], value },
        }
    }

    pub(super) fn lambda(&mut self, id: ExprId, routine: RoutineId) -> Expr {
        let captures = self.model.routines[routine].captures.iter();
        let fields = captures.map(|&variable| self.holder(variable)).collect();
        self.object(id, fields)
    }
}
