//! Cells, which hold the sets that grow, and the queue of the instances that must hear of it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::mem;

use rustc_hash::FxBuildHasher;

use super::{InstanceId, Place, Set, Solver};
use crate::id::{Few, define_id};

/// The size from which a cell takes new atoms in batches. One at a time would be quadratic.
const LARGE: usize = 32;
/// The range of the priorities that a shuffled queue gives.
const SHUFFLED_PRIORITIES: u64 = 1024;

define_id! {
    /// A set that grows: what a place holds, or what a call gives.
    CellId
}

/// A set that grows.
#[derive(Default)]
pub struct Cell {
    pub value: Set,
    /// What it has yet to take in.
    pending: Few<Set>,
    /// Those that have read it since it changed, each with the walk that did.
    readers: Few<(InstanceId, u32), 2>,
    /// The cells that hold all that it does.
    supersets: Few<CellId>,
}

/// An instance's priority, the depth of its class, and its turn. An heir's code goes first, since
/// objects pass from it to its ancestors'.
type Rank = (usize, Reverse<usize>, usize);

/// The instances to walk, the smallest first.
#[derive(Default)]
pub struct Queue {
    waiting: BinaryHeap<Reverse<(Rank, InstanceId)>>,
    turns: usize,
    unflushed: Vec<CellId>,
}

impl Solver<'_> {
    pub(super) fn cell(&mut self, place: Place) -> CellId {
        let (heap, cells) = (&self.flow.heap, &mut self.flow.cells);
        *self.flow.places.entry(place).or_insert_with(|| {
            let value = heap.contents.get(&place).copied().unwrap_or_default();
            cells.push(Cell { value, ..Cell::default() })
        })
    }

    /// What `cell` holds. `reader` is walked again if that grows.
    ///
    /// Much smaller instances catch up first, so that a long entry is not walked once for each of
    /// the calls in it. Walks then nest no deeper than the logarithm of its length.
    pub(super) fn read(&mut self, id: CellId, reader: InstanceId) -> Set {
        self.run_queue(self.priority(reader) / 2);
        let cell = &self.flow.cells[id];
        if cell.pending.len() * 2 > self.flow.heap.sets.atoms(cell.value).len() {
            self.flush(id);
        }
        let (cell, walk) = (&mut self.flow.cells[id], (reader, self.flow.instances[reader].walks));
        if cell.readers.last() != Some(&walk) {
            cell.readers.push(walk);
        }
        cell.value
    }

    /// All the receivers that have come to `id`, whose walk is starting. It takes even those that
    /// wait for a batch, so that they pass up a line of `base` calls in one go.
    pub(super) fn receivers(&mut self, id: InstanceId) -> Set {
        let cell = self.cell(Place::Argument(id, None));
        self.flush(cell);
        self.read(cell, id)
    }

    /// Makes `id` hold `value`.
    pub(super) fn grow(&mut self, id: CellId, value: Set) {
        let (cell, sets) = (&mut self.flow.cells[id], &mut self.flow.heap.sets);
        if sets.atoms(cell.value).len() < LARGE {
            let both = sets.union(cell.value, value);
            return self.replace(id, both);
        }
        if value != cell.value {
            sets.work += sets.atoms(value).len();
            if !sets.atoms(value).iter().all(|&atom| sets.contains(cell.value, atom)) {
                self.queue.unflushed.extend(cell.pending.is_empty().then_some(id));
                cell.pending.push(value);
            }
        }
    }

    /// Makes `superset` hold all that `subset` ever does.
    pub(super) fn include(&mut self, superset: CellId, subset: CellId) {
        self.flow.cells[subset].supersets.push(superset);
        self.grow(superset, self.flow.cells[subset].value);
    }

    fn flush(&mut self, id: CellId) {
        let cell = &mut self.flow.cells[id];
        let mut parts = mem::take(&mut cell.pending);
        parts.push(cell.value);
        let all = self.flow.heap.sets.union_all(parts);
        self.replace(id, all);
    }

    fn replace(&mut self, id: CellId, value: Set) {
        let cell = &mut self.flow.cells[id];
        if mem::replace(&mut cell.value, value) == value {
            return;
        }
        for (reader, walk) in mem::take(&mut cell.readers) {
            if self.flow.instances[reader].walks == walk {
                self.enqueue(reader);
            }
        }
        for position in 0..self.flow.cells[id].supersets.len() {
            self.steps += 1;
            self.grow(self.flow.cells[id].supersets[position], value);
        }
    }

    fn priority(&self, id: InstanceId) -> usize {
        match self.task.job.shuffle {
            Some(seed) => (FxBuildHasher.hash_one((seed, id)) % SHUFFLED_PRIORITIES) as usize,
            None => self.model.routines[self.flow.instances[id].key.routine].size,
        }
    }

    /// Has `id` walked again.
    pub(super) fn enqueue(&mut self, id: InstanceId) {
        if !mem::replace(&mut self.flow.instances[id].is_queued, true) {
            self.queue.turns += 1;
            let class = self.model.routines[self.flow.instances[id].key.routine].role.class();
            let depth = Reverse(class.map_or(0, |class| self.model.classes[class].heritage.depth));
            self.queue.waiting.push(Reverse(((self.priority(id), depth, self.queue.turns), id)));
        }
    }

    /// Walks the instances in the queue whose priority is under `limit`. One that is being walked
    /// has a higher one.
    fn run_queue(&mut self, limit: usize) {
        while let Some(&Reverse(((priority, ..), id))) = self.queue.waiting.peek()
            && priority < limit
            && !self.is_exhausted()
        {
            self.queue.waiting.pop();
            self.flow.instances[id].is_queued = false;
            self.walk(id);
        }
    }

    /// Works until no cell grows, or the budget is used up.
    pub(super) fn run(&mut self) {
        self.run_queue(usize::MAX);
        while !self.queue.unflushed.is_empty() && !self.is_exhausted() {
            mem::take(&mut self.queue.unflushed).into_iter().for_each(|cell| self.flush(cell));
            self.run_queue(usize::MAX);
        }
    }
}
