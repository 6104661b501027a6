//! Shows a run as `hulk` does, on whatever streams it is handed.

use std::cell::RefCell;
use std::io::Write;

use super::{Failure, Host, Outcome, status};
use crate::diagnostic::{Color, Diagnostic, ErrorFormat, Report};
use crate::source::Source;

/// An output stream and an error stream. The corpus records what `hulk` shows by swapping them.
pub struct Console<'a> {
    /// Standard output. It is flushed before anything goes to `errors`.
    pub output: &'a mut dyn Write,
    /// Standard error.
    pub errors: &'a mut dyn Write,
    /// How diagnostics are written.
    pub format: ErrorFormat,
    /// Whether they are coloured.
    pub color: Color,
}

impl Console<'_> {
    /// Decodes a file and hands it to `work`, or else shows why it is no text.
    /// Returns the exit status.
    pub fn with_source(
        &mut self,
        name: &str,
        bytes: &[u8],
        work: impl FnOnce(&mut Self, &Source) -> Result<u8, Failure>,
    ) -> Result<u8, Failure> {
        match Source::decode(name, bytes) {
            Ok(source) => work(self, &source),
            Err(diagnostic) => Ok(self.diagnostic(&diagnostic)),
        }
    }

    /// Calls `run` with a host on these streams, shows how it ended and returns the exit status.
    pub fn run(&mut self, run: impl FnOnce(Host<'_>) -> Outcome) -> Result<u8, Failure> {
        let Self { output, errors, format, color } = self;
        let errors = RefCell::new(errors);
        let show = |warnings: Report| {
            write_error(**errors.borrow_mut(), &warnings.render(*format, *color));
        };
        let on_late_warning = Box::new(|warning, output: &mut dyn Write| {
            // A failure comes back with the next write, or with the last flush.
            let _ = output.flush();
            show(warning);
        });
        let outcome = run(Host { output, on_warnings: Box::new(show), on_late_warning });
        let flushed = self.output.flush().map_err(Failure::Output);
        match outcome {
            Outcome::Finished => flushed.map(|()| status::SUCCESS),
            Outcome::Failed(report) => {
                let status = self.report(&report);
                flushed.or_else(Failure::unless_quiet).map(|()| status)
            }
            Outcome::Interrupted => Err(Failure::Interrupted),
            Outcome::OutputFailed(error) => Err(Failure::Output(error)),
        }
    }

    /// Writes `text` to standard output, and flushes it.
    pub fn print(&mut self, text: &str) -> Result<(), Failure> {
        let written = self.output.write_all(text.as_bytes());
        written.and_then(|()| self.output.flush()).map_err(Failure::Output)
    }

    /// Writes a line to standard error.
    pub fn note(&mut self, line: &str) {
        write_error(self.errors, &format!("{line}\n"));
    }

    /// Shows a report and returns its exit status.
    pub fn report(&mut self, report: &Report) -> u8 {
        write_error(self.errors, &report.render(self.format, self.color));
        status::of(report)
    }

    /// Shows one diagnostic and returns its exit status.
    pub fn diagnostic(&mut self, diagnostic: &Diagnostic) -> u8 {
        self.report(&Report::from(diagnostic.clone()))
    }

    /// Shows a failure and returns its exit status.
    pub fn failure(&mut self, failure: &Failure) -> u8 {
        if !failure.is_quiet() {
            self.note(&failure.to_string());
        }
        failure.exit_status()
    }
}

fn write_error(errors: &mut dyn Write, text: &str) {
    // If this fails there is nowhere left to say so, and the exit status still tells the rest.
    let _ = errors.write_all(text.as_bytes());
}
