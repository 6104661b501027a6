//! The second step of inference: a fixpoint over the types that flow through a program.
//!
//! Every type that is not written lives in a [cell](cells), which starts at `Never` and only
//! grows. Code is inferred one [unit](units) at a time, and again whenever a cell that it read has
//! grown. So when nothing is left to do, each unit's last walk saw only final types, and its
//! [`Findings`] are the result of checking it.

mod cells;
mod doubts;
mod findings;
mod members;
mod schedule;
mod units;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use self::cells::{Cell, Reader, ReaderId};
pub use self::cells::{CellId, Inferred};
pub use self::doubts::Doubt;
pub use self::findings::{Fault, Findings, Note, Pass};
pub use self::members::{Callable, Input, Slot};
use self::schedule::Schedule;
use self::units::Specialisation;
pub use self::units::{Role, Unit, UnitId};
use super::declarations::{AttributeId, MethodId, Owner, ParameterId};
use super::tree::{BodyId, ExprId};
use super::types::Type;
use super::{Model, Settings};
use crate::id::Table;

/// All that inference knows. A session clones it to take back an entry that fails.
#[derive(Clone, Default)]
pub struct Flow {
    cells: Table<CellId, Cell>,
    readers: Table<ReaderId, Reader>,
    /// What the arguments of each method's and class's parameters have been.
    parameter_cells: Table<ParameterId, CellId>,
    attribute_cells: Table<AttributeId, CellId>,
    /// What a call of each method can give, whichever override runs.
    dispatch_cells: Table<MethodId, CellId>,

    pub units: Table<UnitId, Unit>,
    /// The unit of each declaration and entry; for a generic function, the one that knows nothing
    /// of its arguments.
    homes: FxHashMap<BodyId, UnitId>,
    instances: FxHashMap<(BodyId, Specialisation), UnitId>,
    lambdas: FxHashMap<(UnitId, BodyId), UnitId>,
    /// The loops whose bodies give no value, so that theirs can only be null.
    stuck_loops: FxHashSet<(UnitId, ExprId)>,
    /// The direct calls that earlier entries ran with, and on which types.
    direct_calls: FxHashMap<ExprId, BTreeSet<Type>>,
    schedule: Schedule,
}

/// Why inference gave up.
#[derive(Clone, Copy)]
pub enum Runaway {
    /// There were too many instances, most of all of this function.
    Instances(BodyId),
    /// There were too many walks, the last of them in this body.
    Steps(BodyId),
}

impl Flow {
    /// Takes in the declarations that are new in `model`, whose bodies are `bodies`.
    pub fn extend(&mut self, model: &Model, bodies: &[BodyId]) {
        let has_new_methods = self.dispatch_cells.len() < model.declarations.methods.len();
        if has_new_methods {
            self.revisit(|unit| matches!(model.code.bodies[unit.body].owner, Owner::Test(..)));
        }
        for &body in bodies {
            let unit = self.add_unit(model, body, Role::General, None, 0);
            self.homes.insert(body, unit);
        }
        let declarations = &model.declarations;
        for _ in declarations.parameters.ids_from(self.parameter_cells.next_id()) {
            let cell = self.add_cell(None);
            self.parameter_cells.push(cell);
        }
        for id in declarations.attributes.ids_from(self.attribute_cells.next_id()) {
            let constructor = declarations.classes[declarations.attributes[id].class].constructor;
            let cell = self.add_cell(constructor.body().map(|body| self.home(body)));
            self.attribute_cells.push(cell);
        }
        for id in declarations.methods.ids_from(self.dispatch_cells.next_id()) {
            let body = declarations.methods[id].implementation.body();
            let cell = self.add_cell(body.map(|body| self.home(body)));
            self.dispatch_cells.push(cell);
        }
    }

    /// Infers until nothing changes, and returns the units that the program is made of.
    ///
    /// `is_broken` tells that errors are already known, so that no doubt is worth settling.
    pub fn solve(
        &mut self,
        model: &Model,
        settings: Settings,
        is_broken: bool,
    ) -> Result<Vec<UnitId>, Runaway> {
        self.schedule.renew_budgets(model);
        loop {
            self.run_queued(model, settings, usize::MAX);
            if let Some(runaway) = self.runaway(model) {
                return Err(runaway);
            }
            let live = self.live_units();
            self.schedule.spend(live.len());
            let has_error = |&unit: &UnitId| self.units[unit].findings.has_error();
            let is_broken = is_broken || live.iter().any(has_error);
            if !self.settle_doubts(model, &live, is_broken) {
                return Ok(live);
            }
        }
    }

    /// The units that calls lead to. The rest were made for types that have since grown.
    fn live_units(&self) -> Vec<UnitId> {
        let is_root =
            |unit: &Unit| unit.is_pinned || (unit.role == Role::General && unit.parent.is_none());
        let mut is_live: Table<UnitId, bool> = self.units.iter().map(|(_, u)| is_root(u)).collect();
        let mut live: Vec<_> = self.units.ids().filter(|&unit| is_live[unit]).collect();
        let mut visited = 0;
        while let Some(&unit) = live.get(visited) {
            visited += 1;
            for &used in &self.units[unit].findings.uses {
                if !std::mem::replace(&mut is_live[used], true) {
                    live.push(used);
                }
            }
        }
        live
    }

    /// Notes that the program is about to run, so that values of today's types outlast any
    /// entry that follows.
    pub fn commit(&mut self, live: &[UnitId]) {
        for &unit in live {
            self.units[unit].is_pinned = true;
            for &(call, ty) in &self.units[unit].findings.direct_calls {
                self.direct_calls.entry(call).or_default().insert(ty);
            }
        }
        self.seal_cells();
    }

    /// The types on which earlier entries made `call` without its fallback.
    pub fn called_directly_on(&self, call: ExprId) -> BTreeSet<Type> {
        self.direct_calls.get(&call).cloned().unwrap_or_default()
    }
}
