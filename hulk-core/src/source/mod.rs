//! Source text, and places in it.

mod encoding;
mod lines;
mod map;
mod span;
mod text;

pub use lines::Position;
pub use map::{Expansion, SourceFile, SourceMap};
pub use span::{ExpansionId, Span};
pub use text::{Source, encode_like};
