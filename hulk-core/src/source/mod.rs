//! Source text, and places in it.

mod encoding;
mod lines;
mod map;
mod options_comment;
mod span;
mod text;

pub use lines::Position;
pub use map::{Expansion, SourceFile, SourceMap};
pub use options_comment::options_comment;
pub use span::{ExpansionId, Span};
pub use text::{Source, encode_like};
