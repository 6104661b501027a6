//! Takes a source through the stages. These are the crate's entry points.

mod checker;
mod compiler;
mod console;
mod dump;
mod failure;
mod host;
mod outcome;
mod pipeline;
mod progress;
mod rounding;
mod session;
mod settings;
mod signatures;
mod slots;
pub mod status;
mod waiting;

pub use checker::Checker;
pub use compiler::{Compiler, without_errors};
pub use console::Console;
pub use dump::{Stage, dump, tokens, tree};
pub use failure::Failure;
pub use host::Host;
pub use outcome::Outcome;
pub use progress::Progress;
pub use session::Session;
pub use settings::Settings;
pub use signatures::Signatures;
pub use slots::Slot;

use crate::diagnostic::Report;
use crate::engine::Echo;
use crate::options::{Dialect, Options};
use crate::source::Source;
use crate::stack::with_large_stack;
use crate::syntax::Unit;
use pipeline::Pipeline;

/// Finds the errors and warnings of a program, without running it.
pub fn check(source: &Source, options: &Options) -> Report {
    with_large_stack(|| match Settings::of(source, options) {
        Ok(settings) => Compiler::new(settings, Unit::File).check(source),
        Err(report) => report,
    })
}

/// Checks a whole program and, if it has no errors, runs it.
pub fn run(source: &Source, options: &Options, host: Host<'_>) -> Outcome {
    run_whole(source, options, Echo::Silent, host)
}

/// As [`run`], and then prints the program's value, unless that is the last thing it printed.
pub fn evaluate(source: &Source, options: &Options, host: Host<'_>) -> Outcome {
    run_whole(source, options, Echo::Value, host)
}

fn run_whole(source: &Source, options: &Options, echo: Echo, host: Host<'_>) -> Outcome {
    with_large_stack(|| match Settings::of(source, options) {
        Ok(settings) => {
            // A Loose file must end in `;`, which nobody types after an expression to evaluate.
            let is_entry = echo == Echo::Value && settings.dialect == Dialect::Loose;
            let unit = if is_entry { Unit::Entry } else { Unit::File };
            let mut pipeline = Pipeline::new(settings, unit, options);
            let outcome = pipeline.run(source, echo, host);
            if !options.frees_at_end {
                std::mem::forget(pipeline);
            }
            outcome
        }
        Err(report) => Outcome::Failed(report),
    })
}
