//! Runs a counted loop a batch of turns at a time, as database engines run queries.
//!
//! If a loop's body only computes, adds to totals and writes items, it is also compiled to
//! *kernels*: closures that each do one operation for all the turns of a batch, in a loop that
//! rustc vectorises. A batch first computes and checks everything, and only then writes. On any
//! doubt it is *refused*, and the ordinary closures run the turns one by one, so errors stay exact.

mod lanes;
mod memory;
mod plan;

use std::cell::{Cell, RefCell};

pub use lanes::Ramp;
pub use plan::{Planner, Turn};

use self::lanes::{Columns, Lanes, TURNS};
use self::memory::Accesses;
use super::closure::Poll;
use crate::runtime::{Float, Frame, Kept, Slot, Value};

/// Fewer turns than this are quicker one by one.
pub const FEWEST_TURNS: i64 = 16;
/// After this many refusals in a row, a loop's turns are taken to depend on each other.
const MOST_REFUSALS: u8 = 8;

/// The batch in progress. Kernels never call or fail, so an engine needs only one.
#[derive(Default)]
pub struct Batch {
    columns: Columns,
    /// The turns that reach the kernel in progress, as booleans.
    mask: Lanes,
    /// The loop's counter, then the variables that its body makes.
    locals: Vec<Lanes>,
    accesses: Accesses,
    /// What the totals are after the batch.
    totals: Vec<(Slot, Value)>,
}

/// An expression, compiled to give its value in each turn of a batch, or `None` to refuse it.
type Kernel = Box<dyn Fn(&mut Batch, Frame) -> Option<Lanes>>;

/// The body of a loop, compiled for batches.
pub struct Batched {
    body: Kernel,
    locals: usize,
    batch: Kept<RefCell<Batch>>,
    poll: Poll,
    refusals: Cell<u8>,
}

impl Batched {
    /// Runs the first of a loop's `turns`, whose counter follows `counter`, and tells how many. It
    /// never runs the last, which gives the loop its value.
    #[inline(always)]
    pub fn run<N: Float>(&self, frame: Frame, counter: Ramp, turns: i64) -> i64 {
        let is_worthwhile = turns > FEWEST_TURNS && self.refusals.get() < MOST_REFUSALS;
        if is_worthwhile { self.run_batches::<N>(frame, counter, turns - 1) } else { 0 }
    }

    #[inline(never)]
    fn run_batches<N: Float>(&self, frame: Frame, counter: Ramp, turns: i64) -> i64 {
        let mut done = 0;
        while turns - done >= FEWEST_TURNS / 2 {
            let size = (turns - done).min(TURNS as i64);
            let counter = Ramp { start: counter.at(done), ..counter };
            if self.run_batch::<N>(frame, counter, size as usize).is_none() {
                self.refusals.set(self.refusals.get() + 1);
                break;
            }
            self.refusals.set(0);
            done += size;
            self.poll.check(frame);
        }
        done
    }

    fn run_batch<N: Float>(&self, frame: Frame, counter: Ramp, turns: usize) -> Option<()> {
        let batch = &mut *self.batch.borrow_mut();
        batch.columns.start(turns);
        batch.mask = Lanes::Same(true.into());
        batch.locals.resize(self.locals, Lanes::default());
        batch.locals[0] = Lanes::Ramp(counter.if_exact::<N>(turns)?);
        batch.accesses.clear();
        batch.totals.clear();
        (self.body)(batch, frame)?;
        batch.accesses.commit(&batch.columns)?;
        batch.totals.iter().for_each(|&(slot, total)| frame.set(slot, total));
        Some(())
    }
}
