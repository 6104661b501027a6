//! What a running program needs: values, memory, the operations too large to be a closure's own
//! few instructions, and the ways out when it fails.

mod fault;
mod machine;
pub mod number;
mod raw;
mod string;
mod text;
mod trace;
mod value;
pub mod vector;

pub use fault::{Fault, NullUse};
pub use machine::{Headroom, Machine, Place, Request, Rounded, extent};
pub use number::Float;
pub use raw::{Arena, BoxedClosure, Frame, Header, Kept, Leaf, Object, Slot, vectorized};
pub use raw::{memory_is_rationed, with_large_stack};
pub use string::equal;
pub use value::Value;

pub use crate::interrupt::{Interrupt, Limit};
