//! The state that all the closures of one engine share.

mod calls;
mod memory;
mod place;
mod rounding;
mod spare;

use std::cell::{Cell, RefCell};
use std::time::Duration;

pub use calls::{Headroom, extent};
pub use place::{Place, PlaceId};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
pub use rounding::{Rounded, RoundingWatch};

use super::raw::{Caller, Heap, Stacks, fresh_seed};
use super::{Fault, Float, Frame, Interrupt, Kept, Limit, Value};
use crate::id::Table;
use crate::interrupt::Listener;
use crate::ir::{Class, ClassId, FunctionId, SiteId};
use crate::options::{FloatWidth, Options};

/// What a program asks of whoever runs it.
#[derive(Clone, Copy, Debug)]
pub enum Request {
    /// To write the line in [`Machine::text`], which shows this value.
    Print(Value),
    /// To warn of the number that [`Machine::rounding`] has seen at this place, in this frame.
    Warn(PlaceId, Frame),
    /// To end the run, because of what happened at this place, in this frame.
    Fail(Fault, PlaceId, Frame),
}

/// The heap, and all else that outlives a call.
pub struct Machine {
    /// The width of the numbers in its values.
    pub width: FloatWidth,
    /// The program's classes, for printing their values.
    pub classes: RefCell<Table<ClassId, Class>>,
    /// Values that stay alive without being on the stack: constants and a session's variables.
    pub roots: RefCell<Vec<Kept<Cell<Value>>>>,
    /// Where text is put together before it is printed or becomes a string.
    pub text: RefCell<Vec<u8>>,
    /// Looks at each number that becomes text.
    pub rounding: RoundingWatch,
    /// How long one run may take.
    pub(super) time_limit: Option<Duration>,
    /// How many bytes the program may hold.
    pub(super) memory_limit: usize,
    /// What each place is in the IR.
    pub(super) places: RefCell<Table<PlaceId, (FunctionId, SiteId)>>,
    listener: Listener,
    heap: Heap,
    schedule: memory::Schedule,
    /// The stacks of the run in progress.
    stacks: RefCell<Option<Stacks>>,
    stack: Cell<Option<calls::StackState>>,
    spare: spare::Spare,
    caller: Caller<Request>,
    random: RefCell<Xoshiro256PlusPlus>,
}

impl Machine {
    /// A machine with an empty heap.
    pub fn new(width: FloatWidth, options: &Options, interrupt: Interrupt) -> Self {
        let seed = options.seed.unwrap_or_else(fresh_seed);
        let memory_limit = options.memory_limit_mib.saturating_mul(1 << 20);
        Self {
            width,
            classes: RefCell::default(),
            roots: RefCell::default(),
            text: RefCell::default(),
            rounding: RoundingWatch::new(options.float),
            time_limit: options.time_limit,
            memory_limit: usize::try_from(memory_limit).unwrap_or(usize::MAX),
            places: RefCell::default(),
            listener: Listener::new(interrupt),
            heap: Heap::default(),
            schedule: memory::Schedule::default(),
            stacks: RefCell::default(),
            stack: Cell::new(None),
            spare: spare::Spare::default(),
            caller: Caller::default(),
            random: RefCell::new(Xoshiro256PlusPlus::seed_from_u64(seed)),
        }
    }

    /// The word that calls and loops check.
    pub fn limit(&self) -> &Limit {
        self.listener.limit()
    }

    /// A number in [0, 1), from as many random bits as its width holds exactly.
    pub fn random<N: Float>(&self) -> N {
        let bits = self.random.borrow_mut().next_u64() >> (u64::BITS - N::PRECISION);
        N::narrow(bits as f64 / (1u64 << N::PRECISION) as f64)
    }
}
