//! The messages about types, which arrive here already named.

mod declarations;
mod members;
mod values;

pub use self::declarations::*;
pub use self::members::*;
pub use self::values::*;
