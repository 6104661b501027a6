//! A program that grows an entry at a time.

use std::fmt;

use super::pipeline::Pipeline;
use super::{Compiler, Host, Outcome, Progress, Settings};
use crate::diagnostic::Report;
use crate::engine::Echo;
use crate::options::{Dialect, Options};
use crate::source::Source;
use crate::stack::with_large_stack;
use crate::syntax::Unit;

/// Runs entries one after another, each against the declarations of those before it.
///
/// An entry that fails to check declares nothing, and the session goes on after any outcome.
/// A panic in the [`Host`] ends its entry as a runtime error would, and then passes to the caller.
/// What the options leave open is settled by the first entry, as it would be by a file.
///
/// ```
/// use hulk_core::{Host, Options, Session, Source};
///
/// let mut session = Session::new(Options::default());
/// let mut output = Vec::new();
/// for entry in ["function half(n) => n / 2;", "half(true)", "half(9)"] {
///     let _ = session.evaluate(&Source::new("entry", entry), Host::new(&mut output));
/// }
/// assert_eq!(output, b"4.5\n");
/// ```
pub struct Session {
    options: Options,
    settings: Settings,
    /// Absent until the first entry has settled the settings.
    pipeline: Option<Pipeline>,
}

impl Session {
    /// A session in which nothing is declared.
    pub fn new(options: Options) -> Self {
        Self { settings: Settings::chosen(&options), options, pipeline: None }
    }

    /// Checks an entry and, if it has no errors, runs it.
    pub fn run(&mut self, entry: &Source, host: Host<'_>) -> Outcome {
        self.enter(entry, Echo::Silent, host)
    }

    /// As [`Session::run`], and then prints the entry's value, unless that is the last thing that
    /// it printed.
    pub fn evaluate(&mut self, entry: &Source, host: Host<'_>) -> Outcome {
        self.enter(entry, Echo::Value, host)
    }

    /// Whether the only thing wrong with the syntax of `entry` so far is that it ends too soon.
    pub fn wants_more(&self, entry: &Source) -> bool {
        self.progress(entry) == Progress::Unfinished
    }

    /// Forgets every entry.
    pub fn reset(&mut self) {
        *self = Self::new(self.options.clone());
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.settings.dialect
    }

    /// How far the syntax of `entry` has got, in the dialect that it would be run in.
    pub(crate) fn progress(&self, entry: &Source) -> Progress {
        let Ok(wanted) = Settings::of(entry, &self.options) else { return Progress::Broken };
        let settings = if self.pipeline.is_some() { self.settings } else { wanted };
        with_large_stack(|| Progress::of(entry, settings.dialect))
    }

    /// Whether `entry` asks for settings that it is too late to give it.
    pub(crate) fn overrules(&self, entry: &Source) -> bool {
        let wanted = self.settings.amended(entry, &self.options);
        self.pipeline.is_some() && wanted.is_ok_and(|wanted| wanted != self.settings)
    }

    /// The type of an expression, or `None` in a dialect without static types.
    pub(crate) fn type_of(&mut self, expression: &Source) -> Option<Result<String, Report>> {
        self.with_compiler(|compiler| compiler.type_of(expression))
    }

    /// The declared and builtin names.
    pub(crate) fn names(&mut self) -> Vec<String> {
        self.with_compiler(|compiler| compiler.names())
    }

    /// Asks the compiler a question, without settling the settings.
    fn with_compiler<R>(&mut self, ask: impl FnOnce(&mut Compiler) -> R) -> R {
        with_large_stack(|| match &mut self.pipeline {
            Some(pipeline) => ask(&mut pipeline.compiler),
            None => ask(&mut Compiler::new(self.settings, Unit::Entry)),
        })
    }

    fn enter(&mut self, entry: &Source, echo: Echo, host: Host<'_>) -> Outcome {
        let wanted = match Settings::of(entry, &self.options) {
            Ok(wanted) => wanted,
            Err(report) => return Outcome::Failed(report),
        };
        with_large_stack(|| {
            let pipeline = self.pipeline.get_or_insert_with(|| {
                self.settings = wanted;
                Pipeline::new(wanted, Unit::Entry, &self.options)
            });
            pipeline.run(entry, echo, host)
        })
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Session").field("options", &self.options).finish_non_exhaustive()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if let Some(pipeline) = self.pipeline.take() {
            with_large_stack(|| drop(pipeline));
        }
    }
}
