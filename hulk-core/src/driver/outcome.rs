//! How a run ended.

use std::io;

use super::status;
use crate::diagnostic::Report;

/// How a program, or one entry of a session, ended.
#[derive(Debug)]
#[must_use]
#[non_exhaustive]
pub enum Outcome {
    /// It ran to its end.
    Finished,
    /// It has errors and did not run, or it stopped at a runtime error.
    Failed(Report),
    /// Its [`Interrupt`](crate::Interrupt) was triggered.
    Interrupted,
    /// Its output could not be written.
    OutputFailed(io::Error),
}

impl Outcome {
    /// The exit status of a process that ends this way: 0, the error's 1 to 4, 130 or 74.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Finished => status::SUCCESS,
            Self::Failed(report) => status::of(report),
            Self::Interrupted => status::INTERRUPTED,
            Self::OutputFailed(_) => status::WRITE_FAILED,
        }
    }
}
