//! All the `unsafe` code of the interpreter, behind types that the rest uses freely.
//!
//! Those types skip the checks that the compiler has already made. They are sound as long as:
//!
//! 1. the IR is well typed, so that a reference is used only as the kind of object that it is;
//! 2. a value that is needed after an allocation is in a slot under the allocating
//!    [`Place`](super::Place)'s top, where the collector finds it;
//! 3. a [`Slot`] is used only with frames of the function that reserved it; and
//! 4. nothing that an [`Arena`] keeps is used once the arena is gone.
//!
//! Debug builds check the first three at every access, and collect early and often.
#![allow(unsafe_code, reason = "this is the one place for it")]

mod arena;
mod boxed;
mod frame;
mod heap;
mod leaf;
mod object;
#[cfg_attr(not(target_family = "wasm"), path = "native/mod.rs")]
#[cfg_attr(target_family = "wasm", path = "web.rs")]
mod port;
mod processor;
mod vectorize;

pub use arena::{Arena, Kept};
pub use boxed::BoxedClosure;
pub use frame::{Frame, Slot};
pub use heap::Heap;
pub use leaf::Leaf;
pub use object::{Header, Layout, Object};
pub use port::{
    Caller, Stacks, fresh_seed, in_new_segment, memory_is_rationed, segment_end, with_alarm,
    with_large_stack,
};
pub use processor::{stack_pointer, truncate_double, truncate_single};
pub use vectorize::vectorized;
