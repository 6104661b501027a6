//! Runs the recursive passes on a stack that is large enough for the deepest legal program.

use corosensei::stack::DefaultStack;

use crate::limits::COMPILER_STACK_BYTES;

/// Calls `work` on a large stack, on this thread.
///
/// Trees are dropped recursively too, so `work` must drop the ones that it builds.
pub fn with_large_stack<R>(work: impl FnOnce() -> R) -> R {
    match DefaultStack::new(COMPILER_STACK_BYTES) {
        Ok(stack) => corosensei::on_stack(stack, work),
        // Where address space is rationed, the caller's stack still serves ordinary programs.
        Err(_) => work(),
    }
}
