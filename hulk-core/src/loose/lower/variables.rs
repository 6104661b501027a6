//! Variables, and the lambdas that share them.
//!
//! A lambda is an object whose fields are the variables that it captures. One that is never
//! assigned is copied. One that is lives in a *cell*, an object with one field, which is copied.

use std::mem;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Lowering, after};
use crate::id::Table;
use crate::ir::{self, ClassKind, GlobalId, LocalId, SiteId};
use crate::loose::ast::{Expr, Name};
use crate::loose::resolve::Declaration;
use crate::source::Span;

/// The variables of the function that is being written, by the places of their declarations.
#[derive(Default)]
pub(super) struct Scope {
    pub locals: Table<LocalId, SmolStr>,
    own: FxHashMap<Span, LocalId>,
    /// In a lambda: its closure, and where that is made.
    closure: Option<(LocalId, SiteId)>,
    /// The field of each variable that the closure captures.
    fields: FxHashMap<Span, usize>,
}

impl Scope {
    /// The value of `variable`, or its cell.
    fn holder(&mut self, variable: Span) -> ir::Expr {
        if let Some(&local) = self.own.get(&variable) {
            return ir::Expr::Local(local);
        }
        let (closure, site) = self.closure.expect("only a lambda sees the variables around it");
        let count = self.fields.len();
        let field = *self.fields.entry(variable).or_insert(count);
        ir::Expr::Field { object: Box::new(ir::Expr::Local(closure)), field, site }
    }

    fn declare(&mut self, name: Name) -> LocalId {
        let local = self.locals.push(name.text.into());
        self.own.insert(name.span, local);
        local
    }
}

/// Where a variable lives.
enum Place {
    Global(GlobalId),
    /// In the cell that this gives.
    Cell(Box<ir::Expr>, SiteId),
    /// In a local, or in the field that is a copy of one.
    Plain(Span),
}

impl Lowering<'_> {
    fn place(&mut self, name: Name) -> Place {
        match self.uses.declarations[&name.span] {
            Declaration::Earlier(global) => Place::Global(global),
            Declaration::Here(at) if let Some(&global) = self.globals.get(&at) => {
                Place::Global(global)
            }
            Declaration::Here(at) if self.uses.needs_cell(at) => {
                Place::Cell(Box::new(self.scope.holder(at)), self.program.site(name.span))
            }
            Declaration::Here(at) => Place::Plain(at),
        }
    }

    pub(super) fn variable(&mut self, name: Name) -> ir::Expr {
        match self.place(name) {
            Place::Global(global) => ir::Expr::Global(global),
            Place::Cell(object, site) => ir::Expr::Field { object, field: 0, site },
            Place::Plain(variable) => self.scope.holder(variable),
        }
    }

    pub(super) fn assignment(&mut self, name: Name, value: Box<ir::Expr>) -> ir::Expr {
        match self.place(name) {
            Place::Global(global) => ir::Expr::SetGlobal { global, value },
            Place::Cell(object, site) => ir::Expr::SetField { object, field: 0, value, site },
            Place::Plain(at) => ir::Expr::SetLocal { local: self.scope.own[&at], value },
        }
    }

    pub(super) fn definition(&mut self, name: Name, mut value: ir::Expr) -> ir::Expr {
        if self.uses.needs_cell(name.span) {
            let site = self.program.site(name.span);
            value = self.program.cell(value, site);
        }
        ir::Expr::Define { local: self.scope.declare(name), value: Box::new(value) }
    }

    pub(super) fn lambda(&mut self, parameter: Name, body: &Expr, span: Span) -> ir::Expr {
        let class = ir::Class { name: "Function".into(), kind: ClassKind::Function };
        let (class, site) = (self.program.classes.push(class), self.program.site(span));
        self.program.tests[self.functions].classes.push(class);

        let outer = mem::take(&mut self.scope);
        let closure = self.scope.locals.push("closure".into());
        self.scope.closure = Some((closure, site));
        let argument = self.scope.declare(parameter);
        let needs_cell = self.uses.needs_cell(parameter.span);
        let cell = needs_cell.then(|| self.definition(parameter, ir::Expr::Local(argument)));
        let body = after(Vec::from_iter(cell), self.expression(body).code);
        let Scope { locals, fields, .. } = mem::replace(&mut self.scope, outer);

        let (name, parameters) = (Some("lambda".into()), vec![closure, argument]);
        let (function, selector) = (self.program.declare(), self.program.selector("invoke", 1));
        self.program.define(function, ir::Function { name, parameters, locals, body });
        self.program.methods.push(ir::Method { class, selector, function });
        let mut captured = Vec::from_iter(fields);
        captured.sort_by_key(|&(_, field)| field);
        let fields =
            captured.into_iter().map(|(variable, _)| self.scope.holder(variable)).collect();
        ir::Expr::New { class, fields, site }
    }
}
