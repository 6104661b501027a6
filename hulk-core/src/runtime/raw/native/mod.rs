//! What the interpreter needs of an operating system: stacks, a timer and a seed.
//!
//! A program runs on two stacks: one of values, and a native one for its closures. It is a
//! coroutine. To print, it hands control back to whoever runs it; to fail, it does the same and is
//! never resumed. Closures own nothing, so there is nothing to unwind: an error takes no time
//! however deep it happens, and no closure returns a `Result`.

#[cfg(unix)]
mod growing;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::ptr::NonNull;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use corosensei::stack::Stack;
use corosensei::{Coroutine, CoroutineResult, Yielder};
pub use system::memory_is_rationed;
use system::{NativeStack, ValueStack};

use super::Frame;
use crate::exhaustion;
use crate::limits::{CALL_STACK_BYTES, COMPILER_STACK_BYTES};
use crate::runtime::{Headroom, Value};

/// Calls `work` on a large stack, on this thread.
///
/// Trees are dropped recursively too, so `work` must drop the ones that it builds.
pub fn with_large_stack<R>(work: impl FnOnce() -> R) -> R {
    let stack = NativeStack::new(COMPILER_STACK_BYTES).unwrap_or_else(|| exhaustion::give_up());
    corosensei::on_stack(stack.lend(), work)
}

/// Calls `run`, and `ring` if `delay` passes first. `None` if there is no memory for a timer.
pub fn with_alarm<R>(
    delay: Duration,
    ring: impl FnOnce() + Send,
    run: impl FnOnce() -> R,
) -> Option<R> {
    const TIMER_STACK_BYTES: usize = 128 << 10;
    thread::scope(|scope| {
        // Dropping the sender, when `run` returns, wakes the timer.
        let (_running, finished) = mpsc::channel::<()>();
        let wait = move || {
            if finished.recv_timeout(delay) == Err(mpsc::RecvTimeoutError::Timeout) {
                ring();
            }
        };
        thread::Builder::new().stack_size(TIMER_STACK_BYTES).spawn_scoped(scope, wait).ok()?;
        Some(run())
    })
}

/// A number that differs from run to run.
pub fn fresh_seed() -> u64 {
    RandomState::new().hash_one(())
}

/// How much of the stacks may be in use before a call needs a new segment. Here there is only one.
pub fn segment_end() -> usize {
    usize::MAX
}

/// Calls `work` in a new segment, if there is room for one.
pub fn in_new_segment<R>(_used: usize, _work: impl FnOnce() -> R) -> Option<R> {
    None
}

/// The addresses of both stacks. They take memory as they are [committed](Stacks::commit).
pub struct Stacks {
    values: ValueStack,
    native: NativeStack,
    headroom: Headroom,
}

/// A program's way to reach whoever runs it, with requests of type `R`.
pub struct Caller<R>(Cell<Option<NonNull<Yielder<(), R>>>>);

impl Stacks {
    /// The most that the two stacks may use between them, in bytes.
    pub const CAPACITY: usize = CALL_STACK_BYTES;

    /// Stacks that can each grow to the capacity, and `headroom` more.
    pub fn new(headroom: Headroom) -> Option<Self> {
        let values = ValueStack::new(Self::CAPACITY.checked_add(headroom.value_bytes())?)?;
        let native = NativeStack::new(Self::CAPACITY.checked_add(headroom.native_bytes())?)?;
        Some(Self { values, native, headroom })
    }

    /// Makes `bytes` of each stack usable, and the headroom, if the system has the memory.
    #[must_use]
    pub fn commit(&self, bytes: usize) -> bool {
        // The native headroom is a gross overestimate, and that stack also grows by being used.
        self.values.commit(bytes + self.headroom.value_bytes())
            && self.native.commit(bytes + Headroom::RESERVE)
    }

    /// Runs `program` on the first frame, and has `serve` answer each request that it makes of
    /// `caller`. If `serve` fails or panics, the program is abandoned where it stands.
    pub fn run<R, E>(
        &self,
        caller: &Caller<R>,
        program: impl FnOnce(Frame) -> Value + Copy,
        mut serve: impl FnMut(R) -> Result<(), E>,
    ) -> Result<Value, E> {
        let length = (Self::CAPACITY + self.headroom.value_bytes()) / size_of::<Value>();
        let frame = Frame::first(NonNull::slice_from_raw_parts(self.values.start().cast(), length));
        let start = |yielder: &Yielder<(), R>, ()| {
            caller.0.set(Some(NonNull::from(yielder)));
            program(frame)
        };
        // SAFETY: the coroutine ends within this call, so what it borrows outlives it.
        let coroutine = unsafe { Coroutine::with_stack_unchecked(self.native.lend(), start) };
        let mut running = Running { coroutine, caller };
        loop {
            match running.coroutine.resume(()) {
                CoroutineResult::Return(value) => return Ok(value),
                CoroutineResult::Yield(request) => serve(request)?,
            }
        }
    }
}

/// A program that has started. Dropping it abandons it.
struct Running<'a, R, S: Stack> {
    coroutine: Coroutine<(), R, Value, S>,
    caller: &'a Caller<R>,
}

impl<R, S: Stack> Drop for Running<'_, R, S> {
    fn drop(&mut self) {
        // SAFETY: the program has ended or has made a request, which it does only when none of its
        // native frames holds anything with a destructor.
        unsafe { self.coroutine.force_reset() };
        self.caller.0.set(None);
    }
}

impl<R> Default for Caller<R> {
    fn default() -> Self {
        Self(Cell::new(None))
    }
}

impl<R> Caller<R> {
    /// Waits until `request` is served. If it is refused, this never returns and runs no
    /// destructor.
    pub fn ask(&self, request: R) {
        let yielder = self.0.get().expect("only a running program makes requests");
        // SAFETY: it is set only while its coroutine is alive, and only that coroutine asks.
        unsafe { yielder.as_ref() }.suspend(request);
    }
}
