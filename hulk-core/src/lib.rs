//! HULK, the University of Havana's teaching language: a checker and a fast interpreter.
//!
//! [`check()`] finds a program's errors, [`run()`] runs it, and a [`Session`] runs one entry after
//! another, as a REPL does. The crate touches no terminal, file or process: a [`Source`] comes in,
//! and output goes to the writer that a [`Host`] holds.
//!
//! ```
//! use hulk_core::{ErrorKind, FloatWidth, Host, Options, Source};
//!
//! let mut options = Options::default();
//! options.float = Some(FloatWidth::Bits64);
//!
//! let source = Source::new("third.hulk", "function third(x) => x / 3; print(third(1));");
//! let mut output = Vec::new();
//! let outcome = hulk_core::run(&source, &options, Host::new(&mut output));
//! assert_eq!(outcome.exit_status(), 0);
//! assert_eq!(output, b"0.3333333333333333\n");
//!
//! let report = hulk_core::check(&Source::new("wrong.hulk", "print(1 + true);"), &options);
//! assert_eq!(report.error_kind(), Some(ErrorKind::Semantic));
//! assert_eq!(report.diagnostics()[0].line(), 1);
//! ```
//!
//! Later releases keep these items working. The wording of messages is no part of that promise.

mod check;
mod diagnostic;
mod driver;
mod editor;
mod engine;
mod exhaustion;
mod expand;
mod format;
mod generate;
mod id;
mod infer;
mod interrupt;
mod ir;
mod limits;
mod loose;
mod lower;
mod numeral;
mod options;
mod record;
mod repl;
mod resolve;
mod runtime;
mod source;
mod stack;
mod syntax;
#[doc(hidden)]
pub mod tooling;
mod types;

pub use diagnostic::{Color, Diagnostic, ErrorFormat, ErrorKind, Report, Severity};
pub use driver::{Host, Outcome, Session, check, evaluate, run};
pub use interrupt::Interrupt;
pub use options::{Dialect, FloatWidth, Options};
pub use source::Source;

/// Makes the example in the crate's readme a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
