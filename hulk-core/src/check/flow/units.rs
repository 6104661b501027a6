//! Units: a body, for one choice of the types around it.

use std::rc::Rc;

use super::schedule::State;
use super::{CellId, Findings, Flow, Note, Slot};
use crate::check::Model;
use crate::check::declarations::Owner;
use crate::check::tree::{BodyId, ExprId, VariableId, VariableKind};
use crate::check::types::Type;
use crate::id::{Id, define_id};
use crate::limits::CLOSURE_GENERATIONS;

define_id! {
    /// A body, for one choice of the types around it.
    UnitId
}

/// Whose types a unit is inferred for. A lambda's unit has the role of the one that makes it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Everyone's: its errors are the code's own.
    General,
    /// Those of the calls that give a generic function one list of types.
    Instance,
    /// All those of one call, whose arguments are closures made from closures.
    Shared,
}

/// What tells the instances of a generic function apart.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Specialisation {
    /// The types of the open parameters.
    Types(Rc<[Type]>),
    Call(ExprId),
}

/// A body, for one choice of the types around it.
#[derive(Clone)]
pub struct Unit {
    pub body: BodyId,
    pub role: Role,
    /// For a lambda, the unit that makes it.
    pub parent: Option<UnitId>,
    /// For a lambda, the result that is expected where it stands.
    pub expected: Option<Type>,
    /// The generation of the closures that it makes.
    pub generation: u8,
    /// What its last walk found.
    pub findings: Rc<Findings>,
    /// Whether an earlier entry of the session ran with it.
    pub is_pinned: bool,
    /// Its result. The cells of its variables follow, then those of its parameters.
    pub result: CellId,
    pub(super) size: usize,
    pub(super) state: State,
    /// How many walks of it have begun.
    pub(super) walks: u32,
}

impl Flow {
    pub(super) fn add_unit(
        &mut self,
        model: &Model,
        body: BodyId,
        role: Role,
        parent: Option<UnitId>,
        generation: u8,
    ) -> UnitId {
        let code = &model.code.bodies[body];
        let result = self.add_cell(Some(self.units.next_id()));
        for _ in 0..code.variable_count + code.parameters.len() {
            self.add_cell(None);
        }
        let unit = self.units.push(Unit {
            body,
            role,
            parent,
            expected: None,
            generation: (generation + 1).min(CLOSURE_GENERATIONS),
            findings: Rc::default(),
            is_pinned: false,
            result,
            size: code.size,
            state: State::Idle,
            walks: 0,
        });
        if role != Role::General {
            self.schedule.charge_copy(code.size);
        }
        self.enqueue(unit);
        unit
    }

    /// The general unit of a declaration or an entry.
    pub fn home(&self, body: BodyId) -> UnitId {
        self.homes[&body]
    }

    /// The unit of a generic function for `call`, whose open parameters get `types`.
    pub fn instance(
        &mut self,
        model: &Model,
        body: BodyId,
        call: ExprId,
        types: Rc<[Type]>,
    ) -> UnitId {
        if types.iter().all(|ty| ty.is_unknown()) {
            return self.home(body);
        }
        let generation = types.iter().map(|&ty| model.types.generation(ty)).max().unwrap_or(0);
        // `f := compose(f, g)` would make a new closure type on each turn. One unit takes them all.
        let (role, specialisation) = match generation {
            CLOSURE_GENERATIONS => (Role::Shared, Specialisation::Call(call)),
            _ => (Role::Instance, Specialisation::Types(types)),
        };
        let key = (body, specialisation);
        self.instances.get(&key).copied().unwrap_or_else(|| {
            let unit = self.add_unit(model, body, role, None, generation);
            self.instances.insert(key, unit);
            unit
        })
    }

    /// The unit of the lambda `body` as `parent` makes it.
    pub fn lambda(
        &mut self,
        model: &Model,
        body: BodyId,
        parent: UnitId,
        expected: Option<Type>,
    ) -> UnitId {
        let unit = self.lambdas.get(&(parent, body)).copied().unwrap_or_else(|| {
            let Unit { role, generation, .. } = self.units[parent];
            let unit = self.add_unit(model, body, role, Some(parent), generation - 1);
            self.lambdas.insert((parent, body), unit);
            unit
        });
        if std::mem::replace(&mut self.units[unit].expected, expected) != expected {
            self.enqueue(unit);
        }
        unit
    }

    /// `unit`, then the units around it, out to a declaration or an entry.
    pub fn enclosing(&self, unit: UnitId) -> impl Iterator<Item = UnitId> {
        std::iter::successors(Some(unit), |&unit| self.units[unit].parent)
    }

    /// The type of `variable`, as the code of `unit` sees it.
    pub fn variable_slot(&self, model: &Model, unit: UnitId, variable: VariableId) -> Slot {
        let variable = &model.code.variables[variable];
        let fixed = match variable.kind {
            VariableKind::Parameter(parameter) => model.declarations.parameters[parameter].fixed(),
            _ => variable.annotation,
        };
        if let Some(ty) = fixed {
            return Slot::Fixed(ty);
        }
        let maker = self.enclosing(unit).find(|&unit| self.units[unit].body == variable.body);
        let maker = maker.unwrap_or_else(|| self.home(variable.body));
        Slot::Cell(CellId::from_index(self.units[maker].result.index() + 1 + variable.position))
    }

    /// The cell that the arguments for one of `unit`'s parameters go to.
    pub fn parameter_cell(&self, model: &Model, unit: UnitId, position: usize) -> CellId {
        let unit = &self.units[unit];
        let body = &model.code.bodies[unit.body];
        match body.owner {
            Owner::Method(_) | Owner::Class(_) => {
                self.parameter_cells[body.signature.parameters[position]]
            }
            _ => CellId::from_index(unit.result.index() + 1 + body.variable_count + position),
        }
    }

    /// The position of the parameter of `unit` whose cell is `cell`.
    pub fn parameter_position(&self, model: &Model, unit: UnitId, cell: CellId) -> Option<usize> {
        let count = model.code.bodies[self.units[unit].body].parameters.len();
        (0..count).find(|&position| self.parameter_cell(model, unit, position) == cell)
    }

    /// What the last walk of `unit` found of `expr`.
    pub fn note(&self, model: &Model, unit: UnitId, expr: ExprId) -> Note {
        self.units[unit].findings.notes[model.code.exprs[expr].position as usize]
    }
}
