//! Memory that a run holds back where memory is rationed. Once the program has taken all the
//! rest, the collector still needs some for its lists, and an error for its trace.

use std::cell::RefCell;

use crate::exhaustion::refusable;
use crate::runtime::raw::memory_is_rationed;

/// What is held in any case, in bytes.
const BASE: usize = 1 << 20;

/// An allocation that is never used.
#[derive(Default)]
pub struct Spare(RefCell<Vec<u8>>);

impl Spare {
    /// Holds at least `bytes` beyond the base, or else as much as there is.
    pub fn hold(&self, bytes: usize) {
        if memory_is_rationed() {
            let mut held = self.0.borrow_mut();
            let mut sizes = (0..6).map(|halvings| (BASE + bytes) >> halvings);
            sizes.any(|size| refusable(|| held.try_reserve_exact(size)).is_ok());
        }
    }

    /// Gives it all back, and tells how much that was beyond the base.
    pub fn release(&self) -> usize {
        self.0.take().capacity().saturating_sub(BASE)
    }
}
