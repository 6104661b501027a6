//! A variable or a constant, read by the same few instructions.
//!
//! Telling the two apart by a branch would cost time, and by a type would double the closures that
//! rustc must write for each operand.

use std::ptr;

use super::{Frame, Kept, Slot};
use crate::runtime::{Float, Value};

/// A value that takes no computing. It lies at `offset`, from the frame or from address zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Leaf {
    /// All ones for a slot, and zero for a constant.
    frame_mask: usize,
    offset: usize,
}

impl Leaf {
    /// The value in `slot`.
    pub fn slot(slot: Slot) -> Self {
        Self { frame_mask: usize::MAX, offset: (slot.0 as usize).wrapping_mul(size_of::<Value>()) }
    }

    /// A constant of the program's.
    pub fn kept(value: Kept<Value>) -> Self {
        Self { frame_mask: 0, offset: ptr::from_ref::<Value>(&value).expose_provenance() }
    }

    /// A constant of the engine's.
    pub fn fixed(value: &'static Value) -> Self {
        Self { frame_mask: 0, offset: ptr::from_ref(value).expose_provenance() }
    }

    /// Its slot, unless it is a constant.
    pub fn as_slot(self) -> Option<Slot> {
        (self.frame_mask != 0).then_some(Slot((self.offset / size_of::<Value>()) as u32))
    }

    /// Its value, if it is a constant.
    pub fn as_constant(self) -> Option<Value> {
        // SAFETY: as in `get`.
        (self.frame_mask == 0).then(|| unsafe { *ptr::with_exposed_provenance(self.offset) })
    }

    #[inline(always)]
    fn pointer(self, frame: Frame) -> *const Value {
        #[cfg(debug_assertions)]
        self.as_slot().map(|slot| frame.get(slot));
        let start = frame.pointer(Slot(0), 0).as_ptr().expose_provenance();
        ptr::with_exposed_provenance((start & self.frame_mask) + self.offset)
    }

    /// The value.
    #[inline(always)]
    pub fn get(self, frame: Frame) -> Value {
        // SAFETY: a slot is within the stack (rule 3), and a constant is static or kept (rule 4).
        unsafe { self.pointer(frame).read() }
    }

    /// The number that it is known to be, read as [`Frame::number`] reads one.
    #[inline(always)]
    pub fn number<N: Float>(self, frame: Frame) -> N {
        let low_part =
            if cfg!(target_endian = "big") { size_of::<Value>() - size_of::<N>() } else { 0 };
        // SAFETY: as in `get`; `N` is `f32` or `f64`, so it fits and any bits will do.
        unsafe { self.pointer(frame).byte_add(low_part).cast::<N>().read() }
    }
}
