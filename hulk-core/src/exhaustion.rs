//! What happens when the system refuses memory, as it does under `ulimit -v`.
//!
//! A running program's heap and stacks can take no for an answer, and end in a runtime error. All
//! else, such as the checker's tables and its stack, cannot go on, and ends the process.

use std::cell::Cell;
use std::process;
use std::sync::OnceLock;

static LAST_RESORT: OnceLock<fn() -> !> = OnceLock::new();

thread_local! {
    static IS_REFUSABLE: Cell<bool> = const { Cell::new(false) };
}

/// Has `end` called instead of an abort. It must not allocate, and may run in a signal handler.
pub fn set_last_resort(end: fn() -> !) {
    LAST_RESORT.get_or_init(|| end);
}

/// Calls `allocate`, which copes with a refusal.
pub fn refusable<R>(allocate: impl FnOnce() -> R) -> R {
    IS_REFUSABLE.set(true);
    let result = allocate();
    IS_REFUSABLE.set(false);
    result
}

/// For the global allocator to call when it has no memory. It returns only if its caller copes.
#[cold]
pub fn on_refusal() {
    if !IS_REFUSABLE.get() {
        give_up();
    }
}

/// Ends the process for want of memory.
pub(crate) fn give_up() -> ! {
    LAST_RESORT.get().copied().unwrap_or(process::abort)()
}
