//! Any value in one word.
//!
//! A number is its own bits, so arithmetic neither tags nor untags: a 64-bit number fills the word
//! and a 32-bit one its low half. Everything else hides in NaNs that no operation produces. Typed
//! code never looks at the tags; they are for the collector, `==`, `is` and `print`.

use super::Object;

const BOOLEAN_TAG: u64 = 0xFFFC << 48;
const REFERENCE_TAG: u64 = 0xFFFF << 48;

/// A number, a boolean, null or a reference to the heap. `==` compares the bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64);

impl Value {
    /// Zero at either width, and what fresh memory holds.
    pub const ZERO: Self = Self(0);
    /// The reference to address zero, so that untagging a reference also tests it for null.
    pub const NULL: Self = Self(REFERENCE_TAG);
    /// No program's value: an unset global holds it, and a loop's body ends the loop with it.
    pub const ABSENT: Self = Self(BOOLEAN_TAG | 2);

    /// The bits of a number, or a count of the runtime's own, which passes for one.
    #[inline(always)]
    pub fn from_bits(bits: u64) -> Self {
        debug_assert!(bits < BOOLEAN_TAG, "{bits:#x} would pass for a tagged value");
        Self(bits)
    }

    /// The whole word.
    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0
    }

    /// Whether it is a number.
    #[inline(always)]
    pub fn is_number(self) -> bool {
        self.0 < BOOLEAN_TAG
    }

    /// Whether it is a boolean.
    #[inline(always)]
    pub fn is_boolean(self) -> bool {
        self.0 >> 1 == BOOLEAN_TAG >> 1
    }

    /// The boolean that it is known to be.
    #[inline(always)]
    pub fn boolean(self) -> bool {
        debug_assert!(self.is_boolean(), "{self:x?} is not a boolean");
        self.0 & 1 != 0
    }

    /// The object that it is known to refer to; `None` if it is null.
    #[inline(always)]
    pub fn reference(self) -> Option<Object> {
        debug_assert!(self.0 >= REFERENCE_TAG, "{self:x?} is not a reference");
        Object::at((self.0 << 16 >> 16) as usize)
    }

    /// The object that it refers to, if it is a reference at all.
    #[inline(always)]
    pub fn as_object(self) -> Option<Object> {
        if self.0 > REFERENCE_TAG { self.reference() } else { None }
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(boolean: bool) -> Self {
        Self(BOOLEAN_TAG | u64::from(boolean))
    }
}

impl From<Object> for Value {
    #[inline(always)]
    fn from(object: Object) -> Self {
        debug_assert!((object.address() as u64) >> 48 == 0, "addresses fit in 48 bits");
        Self(REFERENCE_TAG | object.address() as u64)
    }
}
