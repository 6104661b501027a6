//! Source text, and places in it.

mod map;
mod span;

pub use map::{SourceFile, SourceMap};
pub use span::{ExpansionId, Span};
