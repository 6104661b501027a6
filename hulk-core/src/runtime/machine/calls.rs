//! Starts a run, and keeps its calls within the stacks.
//!
//! The stack of values grows up and the native stack grows down, so the difference of their tips,
//! the *extent*, grows with either, and one comparison guards both. The limit on it starts low and
//! is raised in steps; each step counts the calls in progress, so calls need not count themselves.
//! Each step also commits the memory that it allows, so the stacks take only what they need.

use std::cell::Ref;

use super::{Machine, Place, Request};
use crate::interrupt::Signal;
use crate::limits::CALL_DEPTH;
use crate::runtime::raw::{
    Stacks, in_new_segment, memory_is_rationed, segment_end, stack_pointer, with_alarm,
};
use crate::runtime::{Fault, Frame, Slot, Value};

/// The least by which the limit is ahead of the stacks when it is set, in bytes.
const SMALLEST_STEP: usize = 8 << 10;

/// The stacks of the run in progress.
#[derive(Clone, Copy)]
pub struct StackState {
    first: Frame,
    /// The extent before the first call.
    origin: isize,
    /// The bytes that the stacks may use before a call takes the slow way.
    allowance: usize,
    /// The most that the allowance may become before more is committed.
    committed: usize,
    /// How many slots the largest frame has.
    largest_frame: usize,
}

/// What the largest function may need beyond the limit, which only its calls check.
#[derive(Clone, Copy, Default)]
pub struct Headroom {
    /// The slots of its frame.
    pub slots: usize,
    /// Its closures, which at worst are all in progress at once.
    pub closures: usize,
}

impl Headroom {
    /// What the runtime's own functions may need, in bytes.
    pub const RESERVE: usize = 1 << 20;

    /// What it comes to on the stack of values.
    pub fn value_bytes(self) -> usize {
        Self::RESERVE + 2 * self.slots * size_of::<Value>()
    }

    /// What it comes to on the native stack.
    #[cfg(not(target_family = "wasm"))]
    pub fn native_bytes(self) -> usize {
        /// More than a closure's native frame in a debug build.
        const PER_CLOSURE: usize = 2 << 10;
        self.closures.saturating_mul(PER_CLOSURE).saturating_add(Self::RESERVE)
    }
}

/// How far the two stacks have grown, from an arbitrary origin, when `frame` is the innermost.
#[inline(always)]
pub fn extent(frame: Frame) -> isize {
    frame.address().wrapping_sub(stack_pointer()) as isize
}

impl Machine {
    /// Runs `program` on fresh stacks, until it ends or `serve` refuses one of its requests.
    /// `None` if there is no memory for the stacks.
    pub fn run<E>(
        &self,
        headroom: Headroom,
        program: impl FnOnce(Frame) -> Value + Copy,
        serve: impl FnMut(Request) -> Result<(), E>,
    ) -> Option<Result<Value, E>> {
        self.stacks.replace(Some(Stacks::new(headroom)?));
        let _run = Run(self);
        self.commit(SMALLEST_STEP, 0).ok()?;
        let start = move |first: Frame| {
            let (origin, largest_frame) = (extent(first), headroom.slots);
            let committed = SMALLEST_STEP;
            self.allow(StackState { first, origin, allowance: 0, committed, largest_frame }, 0);
            program(first)
        };
        let run = || self.stacks().run(&self.caller, start, serve);
        let listener = &self.listener;
        listener.start_run();
        match self.time_limit {
            Some(time_limit) => with_alarm(time_limit, || listener.time_out(), run),
            None => Some(run()),
        }
    }

    /// Gets the memory for stacks of `bytes` and, if it can, for an error `depth` calls deep.
    fn commit(&self, bytes: usize, depth: usize) -> Result<(), Fault> {
        const TRACE_BYTES_PER_CALL: usize = 128;
        self.stacks().commit(bytes).then_some(()).ok_or(Fault::MemoryRefused)?;
        self.spare.hold(depth * TRACE_BYTES_PER_CALL);
        Ok(())
    }

    fn stacks(&self) -> Ref<'_, Stacks> {
        Ref::map(self.stacks.borrow(), |stacks| stacks.as_ref().expect("a program is running"))
    }

    fn stack(&self) -> StackState {
        self.stack.get().expect("a program is running")
    }

    /// The frame of the code that the run started with.
    pub(in crate::runtime) fn first_frame(&self) -> Frame {
        self.stack().first
    }

    /// Lets the stacks use `bytes` and a little more.
    fn allow(&self, state: StackState, bytes: usize) {
        let allowance = (bytes + SMALLEST_STEP).min(state.committed);
        self.stack.set(Some(StackState { allowance, ..state }));
        self.set_limit();
    }

    /// Has calls take the slow way at the end of the allowance or of the segment.
    fn set_limit(&self) {
        let StackState { origin, allowance, .. } = self.stack();
        self.listener.set_limit(origin + allowance.min(segment_end()) as isize);
    }

    /// Fails if the program has been asked to stop.
    pub(in crate::runtime) fn heed_signals(&self) -> Result<(), Fault> {
        match self.listener.take_signal() {
            Some(Signal::Requested) => Err(Fault::Interrupted),
            Some(Signal::OutOfTime) => Err(Fault::OutOfTime),
            None => Ok(()),
        }
    }

    /// The values in the slots under `top` of `frame`, and in the frames of all its callers.
    ///
    /// A slot that is in use and not yet written holds what an earlier call left there. So that
    /// this is never a freed object, the rest of the stack is cleared, as far as a call can have
    /// reached.
    pub(super) fn live_slots(
        &self,
        frame: Frame,
        top: Slot,
    ) -> impl ExactSizeIterator<Item = Value> {
        let state = self.stack();
        let live = (frame.address() - state.first.address()) / size_of::<Value>() + top.0 as usize;
        let reached = state.allowance / size_of::<Value>() + state.largest_frame;
        (live..reached).for_each(|index| state.first.set(Slot(index as u32), Value::ZERO));
        // A frame that is still in progress may yet write past `live`, within the new allowance.
        self.allow(state, state.used(frame).max(live * size_of::<Value>()));
        (0..live as u32).map(move |index| state.first.get(Slot(index)))
    }
}

/// Gives back what a run took, however it ends.
struct Run<'a>(&'a Machine);

impl Drop for Run<'_> {
    fn drop(&mut self) {
        self.0.stack.set(None);
        self.0.stacks.take();
        self.0.spare.release();
    }
}

impl StackState {
    fn used(&self, frame: Frame) -> usize {
        (extent(frame) - self.origin).max(0) as usize
    }
}

impl Place {
    /// Makes a `call` that the limit has stopped.
    #[inline(always)]
    pub fn call_slowly<R>(&self, frame: Frame, call: impl FnOnce() -> R + Copy) -> R {
        let machine = &*self.machine;
        let used = machine.stack().used(frame.callee(self.top));
        if used < segment_end() {
            self.renew_limit(frame);
            return call();
        }
        // A loop may cross the end of a segment at every turn, so that alone counts no calls.
        if used >= machine.stack().allowance {
            self.renew_limit(frame);
        }
        let result = in_new_segment(used, move || {
            machine.set_limit();
            call()
        });
        machine.set_limit();
        self.expect(frame, result.ok_or(Fault::StackOverflow))
    }

    /// What a call or a loop does when the limit stops it: heeds a signal, finds that the recursion
    /// has run away, or raises the limit.
    #[cold]
    #[inline(never)]
    pub fn renew_limit(&self, frame: Frame) {
        let machine = &*self.machine;
        self.expect(frame, machine.heed_signals());
        let state = machine.stack();
        let used = state.used(frame.callee(self.top));
        let depth = Place::callers(frame, state.first).count() + 1;
        if depth > CALL_DEPTH || used >= Stacks::CAPACITY {
            self.fail(frame, Fault::StackOverflow);
        }
        // Growing by a share keeps the counting linear, and a small share wastes little memory.
        // The last step aims just past the deepest legal call.
        let share = if memory_is_rationed() { used / 8 } else { used };
        let more = share.min((used / depth).saturating_mul(CALL_DEPTH + CALL_DEPTH / 16 - depth));
        let wanted = (used + more).max(state.allowance);
        let committed = (wanted + SMALLEST_STEP).clamp(state.committed, Stacks::CAPACITY);
        self.expect(frame, machine.commit(committed, depth));
        machine.allow(StackState { committed, ..state }, wanted);
    }
}
