//! The HULK language.

mod check;
mod diagnostic;
mod engine;
mod expand;
mod id;
mod ir;
mod limits;
mod loose;
mod options;
mod runtime;
mod source;
mod stack;
mod syntax;

pub use diagnostic::{Color, Diagnostic, ErrorFormat, ErrorKind, Report, Severity};
pub use options::{Dialect, FloatWidth, Options};
pub use runtime::Interrupt;
pub use source::Source;
