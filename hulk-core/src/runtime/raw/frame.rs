//! A call's variables and temporaries: a window on the stack of values.
//!
//! A caller writes the arguments just past the slots that it is using, and they become the first
//! slots of the callee's frame. Between the two lies one word, the link, which says where the call
//! was made and how far down the caller's frame is.

use std::ptr::NonNull;

use crate::runtime::{Float, Value};

/// A position in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub u32);

impl Slot {
    /// The slot `count` places further on.
    #[inline(always)]
    pub fn plus(self, count: usize) -> Self {
        Self(self.0 + count as u32)
    }
}

/// The slots of one call.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    start: NonNull<Value>,
    #[cfg(debug_assertions)]
    stack_end: NonNull<Value>,
}

impl Frame {
    /// The frame at the start of `stack`.
    pub(super) fn first(stack: NonNull<[Value]>) -> Self {
        Self {
            start: stack.cast(),
            // SAFETY: one past the end of an allocation is a valid address.
            #[cfg(debug_assertions)]
            stack_end: unsafe { stack.cast().add(stack.len()) },
        }
    }

    #[inline(always)]
    pub(super) fn pointer(self, slot: Slot, distance: usize) -> NonNull<Value> {
        // SAFETY: every call checks that the stack has room for the largest frame (rule 3).
        let pointer = unsafe { self.start.add(slot.0 as usize).add(distance) };
        #[cfg(debug_assertions)]
        assert!(pointer < self.stack_end, "a slot lies outside the stack");
        pointer
    }

    /// The value in `slot`.
    #[inline(always)]
    pub fn get(self, slot: Slot) -> Value {
        // SAFETY: the slot is within the stack, which starts out zeroed.
        unsafe { self.pointer(slot, 0).read() }
    }

    /// The number in `slot`. It is read as one, so that it doesn't pass through an integer
    /// register.
    #[inline(always)]
    pub fn number<N: Float>(self, slot: Slot) -> N {
        let low_part =
            if cfg!(target_endian = "big") { size_of::<Value>() - size_of::<N>() } else { 0 };
        // SAFETY: as in `get`; `N` is `f32` or `f64`, so it fits and any bits will do.
        unsafe { self.pointer(slot, 0).byte_add(low_part).cast::<N>().read() }
    }

    /// Puts `value` in `slot`.
    #[inline(always)]
    pub fn set(self, slot: Slot, value: Value) {
        self.set_after(slot, 0, value);
    }

    /// Puts `value` in the slot `distance` places after `slot`.
    #[inline(always)]
    pub fn set_after(self, slot: Slot, distance: usize, value: Value) {
        // SAFETY: the slot is within the stack, and no Rust reference points into that.
        unsafe { self.pointer(slot, distance).write(value) }
    }

    /// The frame whose link is in the slot `link` of this one.
    #[inline(always)]
    pub fn callee(mut self, link: Slot) -> Self {
        self.start = self.pointer(link, 1);
        self
    }

    /// The word under this frame, which a call made.
    pub fn link(self) -> Value {
        // SAFETY: `callee` made this frame, so there is a slot under it.
        unsafe { self.start.sub(1).read() }
    }

    /// The frame that has this one's link in its slot `link`.
    pub fn caller(mut self, link: Slot) -> Self {
        // SAFETY: this undoes the step that `callee` took.
        self.start = unsafe { self.start.sub(link.0 as usize + 1) };
        self
    }

    /// Where it starts. Deeper calls have higher addresses.
    #[inline(always)]
    pub fn address(self) -> usize {
        self.start.addr().get()
    }
}
