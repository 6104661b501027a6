//! The order in which units are walked, and the budgets that make it end.
//!
//! Any order reaches a sound fixpoint; this one reaches it in linear time. Small units go first,
//! and before a unit reads a cell it lets much smaller ones catch up. So a long `main` is not
//! walked once for each of the calls in it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{CellId, Flow, Runaway, Unit, UnitId};
use crate::check::{Model, Settings, infer};
use crate::limits::{
    ERRORS_SHOWN, INFERENCE_STEPS, NESTING, SPECIALISED_EXPRESSIONS, TYPE_LOOKUPS,
};

/// What a unit costs beside its expressions, measured in expressions.
const OVERHEAD: usize = 16;
/// How many times over a program may be copied into instances, beyond the fixed allowance.
const COPIES: usize = 4;
/// How many times over a program may be walked, beyond the fixed allowance.
const WALKS: usize = 32;
/// How many looks at a type each expression of a program earns, beyond the fixed allowance.
const LOOKUPS: usize = 128;
/// How many errors may search the whole program for advice. Some are found on several walks.
const SEARCHES: usize = 8 * ERRORS_SHOWN;
/// How deep the walks in progress may nest together before no other is begun to hurry a result.
const NESTED_DEPTH: usize = 8 * NESTING;

/// Where a unit stands in the schedule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Idle,
    Queued,
    Walking,
    /// Being walked, with a type that has since grown.
    Outdated,
}

#[derive(Clone, Default)]
pub(super) struct Schedule {
    /// By size. A unit that was walked out of turn leaves an entry that is skipped.
    queue: BinaryHeap<Reverse<(usize, UnitId)>>,
    /// A bound on how deep the walks in progress have recursed.
    depth: usize,
    steps_left: usize,
    copies_left: usize,
    searches_left: usize,
    /// The count of looks at types that ends inference.
    last_lookup: usize,
    /// The unit whose walk began last.
    latest: Option<UnitId>,
}

impl Schedule {
    pub fn renew_budgets(&mut self, model: &Model) {
        let program_size = model.code.exprs.len();
        self.last_lookup = model.types.lookups() + TYPE_LOOKUPS + LOOKUPS * program_size;
        self.steps_left = INFERENCE_STEPS + WALKS * program_size;
        self.copies_left = SPECIALISED_EXPRESSIONS + COPIES * program_size;
        self.searches_left = SEARCHES;
    }

    pub fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    pub fn charge_copy(&mut self, size: usize) {
        self.copies_left = self.copies_left.saturating_sub(size + OVERHEAD);
    }
}

impl Flow {
    /// Has `unit` walked again.
    pub fn enqueue(&mut self, id: UnitId) {
        let unit = &mut self.units[id];
        match unit.state {
            State::Idle => {
                unit.state = State::Queued;
                self.schedule.queue.push(Reverse((unit.size, id)));
            }
            State::Walking => unit.state = State::Outdated,
            State::Queued | State::Outdated => {}
        }
    }

    /// Has each unit that `is_affected` walked again.
    pub fn revisit(&mut self, is_affected: impl Fn(&Unit) -> bool) {
        for unit in self.units.ids() {
            if is_affected(&self.units[unit]) {
                self.enqueue(unit);
            }
        }
    }

    /// Counts work that the size of a unit does not show.
    pub fn spend(&mut self, steps: usize) {
        self.schedule.spend(steps);
    }

    /// Whether a budget is used up, so that nothing more that is found will count.
    pub fn is_exhausted(&self, model: &Model) -> bool {
        let Schedule { steps_left, copies_left, last_lookup, .. } = self.schedule;
        steps_left == 0 || copies_left == 0 || model.types.lookups() >= last_lookup
    }

    /// Whether an error may still search the whole program for advice. If so, it is taken to.
    pub fn allow_search(&mut self) -> bool {
        let left = &mut self.schedule.searches_left;
        left.checked_sub(1).map(|fewer| *left = fewer).is_some()
    }

    /// Does the pending work that is likely to change `cell`, before `reader` reads it.
    pub fn catch_up(&mut self, model: &Model, settings: Settings, reader: UnitId, cell: CellId) {
        if let Some(producer) = self.producer(cell)
            && self.units[producer].walks == 0
            && self.schedule.depth < NESTED_DEPTH
        {
            self.walk(model, settings, producer);
        }
        self.run_queued(model, settings, self.units[reader].size / 2);
    }

    /// Walks queued units until none is left that is smaller than `limit`.
    pub(super) fn run_queued(&mut self, model: &Model, settings: Settings, limit: usize) {
        while let Some(&Reverse((size, unit))) = self.schedule.queue.peek()
            && size < limit
        {
            self.schedule.queue.pop();
            self.walk(model, settings, unit);
        }
    }

    fn walk(&mut self, model: &Model, settings: Settings, id: UnitId) {
        if self.units[id].state != State::Queued || self.is_exhausted(model) {
            return;
        }
        let unit = &mut self.units[id];
        unit.state = State::Walking;
        unit.walks += 1;
        let depth = unit.size.min(NESTING) + 1;
        self.schedule.spend(unit.size + OVERHEAD);
        self.schedule.latest = Some(id);

        self.schedule.depth += depth;
        let findings = infer::walk(model, self, settings, id);
        self.schedule.depth -= depth;

        let unit = &mut self.units[id];
        unit.findings = Rc::new(findings);
        if std::mem::replace(&mut unit.state, State::Idle) == State::Outdated {
            self.enqueue(id);
        }
    }

    /// What used up a budget, if one is used up.
    pub(super) fn runaway(&self, model: &Model) -> Option<Runaway> {
        if !self.is_exhausted(model) {
            return None;
        }
        let mut counts = FxHashMap::default();
        for &(body, _) in self.instances.keys().filter(|_| self.schedule.copies_left == 0) {
            *counts.entry(body).or_insert(0_usize) += 1;
        }
        let most_copied = counts.into_iter().max_by_key(|&(body, count)| (count, Reverse(body)));
        let latest = self.schedule.latest.and_then(|unit| self.enclosing(unit).last());
        let steps = latest.map(|unit| Runaway::Steps(self.units[unit].body));
        most_copied.map(|(body, _)| Runaway::Instances(body)).or(steps)
    }
}
