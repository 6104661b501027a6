//! Decides when to collect garbage, and enforces the limit on memory.

use std::cell::Cell;

use super::{Machine, Place};
use crate::exhaustion;
use crate::runtime::raw::Header;
use crate::runtime::{Fault, Frame, Object, Value};

/// The least that is allocated between two collections. Short-lived objects then stay in the cache.
const SMALLEST_CYCLE: usize = 256 << 10;

/// How many collections a debug build makes as early as it can, so that even a small program
/// shows up a value that the collector can't see.
const EAGER_COLLECTIONS: usize = if cfg!(debug_assertions) { 200 } else { 0 };

/// When the next collection is due.
pub struct Schedule {
    /// The size of the heap at which it is, in bytes.
    due_at: Cell<usize>,
    /// How many eager collections are still to come.
    eager: Cell<usize>,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { due_at: Cell::new(SMALLEST_CYCLE), eager: Cell::new(EAGER_COLLECTIONS) }
    }
}

impl Machine {
    /// An object with `words` unfilled words after its header. It collects nothing.
    pub(in crate::runtime) fn allocate(&self, header: Header, words: usize) -> Option<Object> {
        // Its callers are outside any run, with no place to report an error at.
        self.try_allocate(header, words).or_else(|| exhaustion::give_up())
    }

    fn try_allocate(&self, header: Header, words: usize) -> Option<Object> {
        let batch = if self.schedule.eager.get() > 0 { 0 } else { SMALLEST_CYCLE };
        self.heap.allocate(header, words, batch)
    }
}

impl Place {
    /// An object with `words` words after its header, which the caller must fill at once.
    /// It may free whatever is not in a slot under [`Place::top`].
    #[inline(always)]
    pub fn allocate(&self, frame: Frame, header: Header, words: usize) -> Result<Object, Fault> {
        match self.machine.heap.allocate_quickly(header, words) {
            Some(object) => Ok(object),
            None => self.allocate_slowly(frame, header, words),
        }
    }

    #[cold]
    #[inline(never)]
    fn allocate_slowly(&self, frame: Frame, header: Header, words: usize) -> Result<Object, Fault> {
        let machine = &*self.machine;
        let Schedule { due_at, eager } = &machine.schedule;
        let wanted = words.saturating_mul(size_of::<Value>());
        if eager.get() > 0 || machine.heap.in_use().saturating_add(wanted) > due_at.get() {
            eager.set(eager.get().saturating_sub(1));
            let root_bytes = self.collect(frame) * size_of::<Value>();
            let held = machine.heap.in_use().saturating_add(wanted);
            let room = machine.memory_limit.checked_sub(held).ok_or(Fault::OutOfMemory)?;
            // Allocating as much as was traced pays for the tracing. Near the limit the cycles
            // shorten, but not so far that the program does nothing but collect.
            let cycle = (held + root_bytes).min(room.max(machine.memory_limit / 8));
            due_at.set(held + cycle.max(SMALLEST_CYCLE));
        }
        let object = machine.try_allocate(header, words);
        object.or_else(|| self.make_room(frame, header, words)).ok_or(Fault::MemoryRefused)
    }

    /// Allocates from what is garbage, now that the system has refused. It gives up if there is so
    /// little that the program would do nothing but collect.
    fn make_room(&self, frame: Frame, header: Header, words: usize) -> Option<Object> {
        let heap = &self.machine.heap;
        let before = heap.in_use();
        // The second collection hands back the blocks that the first one emptied.
        (0..2).find_map(|_| {
            self.collect(frame);
            let is_worthwhile = before.saturating_sub(heap.in_use()) >= heap.in_use() / 8;
            is_worthwhile.then(|| self.machine.try_allocate(header, words))?
        })
    }

    /// Collects garbage, and tells how many roots there were.
    fn collect(&self, frame: Frame) -> usize {
        let roots = self.machine.roots.borrow();
        let slots = self.machine.live_slots(frame, self.top);
        let count = roots.len() + slots.len();
        let spare = self.machine.spare.release();
        self.machine.heap.collect(slots.chain(roots.iter().map(|root| root.get())));
        // The next sweep lists the blocks of a heap that may be twice this size.
        self.machine.spare.hold(spare.max(self.machine.heap.in_use() / 64));
        count
    }
}
