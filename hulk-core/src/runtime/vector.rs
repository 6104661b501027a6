//! Making vectors, finding their items, and the cursors of vectors and ranges.

use std::ops::Range;

use super::raw::Header;
use super::{Fault, Float, Frame, NullUse, Object, Place, Value};
use crate::ir::ClassId;

impl Place {
    /// A vector of `length` items, of which `item` gives each without allocating.
    #[inline]
    pub fn new_vector(
        &self,
        frame: Frame,
        class: ClassId,
        length: usize,
        mut item: impl FnMut(usize) -> Value,
    ) -> Object {
        let vector = u32::try_from(length)
            .or(Err(Fault::OutOfMemory))
            .and_then(|short| self.allocate(frame, Header::values(class, short), length + 1));
        let vector = self.expect(frame, vector);
        (0..length).for_each(|index| vector.set(index, item(index)));
        vector.set_trailer(0);
        vector
    }

    /// The object that `value` refers to, which is an error if it is null.
    #[inline(always)]
    pub fn non_null(&self, frame: Frame, value: Value, purpose: NullUse) -> Object {
        value.reference().unwrap_or_else(|| self.fail_on_null(frame, purpose))
    }

    /// The vector and the position in it that `vector[index]` names.
    #[inline(always)]
    pub fn locate<N: Float>(&self, frame: Frame, vector: Value, index: N) -> (Object, usize) {
        let vector = self.non_null(frame, vector, NullUse::Index);
        match index.position(vector.length()) {
            Some(position) => (vector, position),
            None => self.fail_on_index(frame, vector, index.widen()),
        }
    }

    // These two take their arguments in registers, so their callers need no native frame.
    #[cold]
    #[inline(never)]
    fn fail_on_null(&self, frame: Frame, purpose: NullUse) -> ! {
        self.fail(frame, Fault::Null(purpose))
    }

    #[cold]
    #[inline(never)]
    fn fail_on_index(&self, frame: Frame, vector: Object, index: f64) -> ! {
        self.fail(frame, Fault::BadIndex { index, size: vector.length() })
    }
}

/// `size` as the length of a new vector.
pub fn length(size: f64) -> Result<usize, Fault> {
    // No memory holds this many, and adding a header's words to it can't overflow.
    let length = (size as usize).min(usize::MAX / 2);
    if size >= 0.0 && size.fract() == 0.0 { Ok(length) } else { Err(Fault::BadSize(size)) }
}

/// `vector.next()`. The cursor counts the items passed, and starts over after the last.
pub fn advance(vector: Object) -> bool {
    let has_next = vector.trailer() < vector.length();
    vector.set_trailer(if has_next { vector.trailer() + 1 } else { 0 });
    has_next
}

/// `vector.current()`.
pub fn current(vector: Object) -> Result<Value, Fault> {
    vector.trailer().checked_sub(1).map(|index| vector.get(index)).ok_or(Fault::NoCurrentItem)
}

/// The fields of a range.
const FROM: usize = 0;
const BELOW: usize = 1;
const TURNS: usize = 2;
/// The field that a vector's cursor has beyond those.
const VECTOR: usize = 3;

/// The number of a range's turn `turn`. Adding the count, rather than 1 each time, goes on where
/// a 32-bit number no longer grows by 1.
#[inline(always)]
fn range_item(from: f64, turn: i64) -> f64 {
    from + turn as f64
}

/// The items of any range.
#[inline(always)]
pub fn range_items(from: f64, below: f64) -> impl Iterator<Item = f64> {
    (0..).map(move |turn| range_item(from, turn)).take_while(move |item| *item < below)
}

/// The items of a range as integers, which are cheaper to count, if it starts at a modest one.
#[inline(always)]
pub fn whole_range(from: f64, below: f64) -> Option<Range<i64>> {
    const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let start = from.integer().filter(|_| from.abs() < EXACT && below.abs() < EXACT)?;
    let end = below.truncate();
    Some(start..end + i64::from((end as f64) < below))
}

#[inline(always)]
fn range_position<N: Float>(range: Object) -> f64 {
    range_item(N::reinterpret(range.get(FROM)).widen(), range.get(TURNS).bits() as i64 - 1)
}

/// `range.next()`.
#[inline(always)]
pub fn advance_range<N: Float>(range: Object) -> bool {
    range.set(TURNS, Value::from_bits(range.get(TURNS).bits() + 1));
    range_position::<N>(range) < N::reinterpret(range.get(BELOW)).widen()
}

/// `range.current()`.
#[inline(always)]
pub fn range_current<N: Float>(range: Object) -> N {
    N::narrow(range_position::<N>(range))
}

/// `current()` of what a vector's `iter()` gives.
#[inline(always)]
pub fn cursor_current(cursor: Object) -> Result<Value, Fault> {
    let index = (cursor.get(TURNS).bits() as usize).wrapping_sub(1);
    let vector = cursor.get(VECTOR).reference().filter(|vector| index < vector.length());
    vector.map(|vector| vector.get(index)).ok_or(Fault::NoCurrentItem)
}
