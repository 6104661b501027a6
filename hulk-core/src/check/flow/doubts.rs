//! The two guesses that inference makes, and how it takes them back when they prove wrong.

use rustc_hash::FxHashMap;

use super::{CellId, Flow, UnitId};
use crate::check::Model;
use crate::check::declarations::Owner;
use crate::check::tree::ExprId;
use crate::check::types::Type;

/// A hope that does not hold yet. If it still doesn't when nothing changes, it is given up.
#[derive(Clone, Copy)]
pub enum Doubt {
    /// That this loop's body will come to have a type. Otherwise the loop gives null.
    StuckLoop(ExprId),
    /// That a vector put in this cell will come to have the cell's vector type. Otherwise the
    /// cell holds vectors of several types.
    DistinctVectors(CellId),
}

impl Flow {
    /// Gives up the hopes that the fixpoint did not bear out, and tells whether there were any.
    pub(super) fn settle_doubts(
        &mut self,
        model: &Model,
        live: &[UnitId],
        is_broken: bool,
    ) -> bool {
        let mut starved = FxHashMap::default();
        let mut any = false;
        for &unit in live {
            for &doubt in &self.units[unit].findings.clone().doubts {
                match doubt {
                    // The body may lack a type only for an error, or for arguments that never come.
                    Doubt::StuckLoop(_)
                        if is_broken || self.is_unreachable(model, unit, &mut starved) =>
                    {
                        continue;
                    }
                    Doubt::StuckLoop(expr) => drop(self.stuck_loops.insert((unit, expr))),
                    Doubt::DistinctVectors(cell) => self.keep_vectors_apart(model, cell),
                }
                self.enqueue(unit);
                any = true;
            }
        }
        any
    }

    /// Whether the loop `expr` of `unit` has turned out to give only null.
    pub fn is_stuck(&self, unit: UnitId, expr: ExprId) -> bool {
        self.stuck_loops.contains(&(unit, expr))
    }

    /// Whether `unit` cannot run, since no argument reaches a parameter of it, of the code around
    /// it or of its class. `starved` remembers that of each unit's own parameters.
    pub fn is_unreachable(
        &self,
        model: &Model,
        unit: UnitId,
        starved: &mut FxHashMap<UnitId, bool>,
    ) -> bool {
        let declarations = &model.declarations;
        let body_of = |unit: UnitId| &model.code.bodies[self.units[unit].body];
        let constructor = self.enclosing(unit).find_map(|unit| match body_of(unit).owner {
            Owner::Method(id) => {
                declarations.classes[declarations.methods[id].class].constructor.body()
            }
            _ => None,
        });
        let is_starved = |&unit: &UnitId| {
            body_of(unit).signature.parameters.iter().enumerate().any(|(position, &id)| {
                declarations.parameters[id].fixed().is_none()
                    && self.peek(self.parameter_cell(model, unit, position)).ty == Type::NEVER
            })
        };
        let mut units = self.enclosing(unit).chain(constructor.map(|body| self.home(body)));
        units.any(|unit| *starved.entry(unit).or_insert_with_key(is_starved))
    }
}
