//! What can go wrong around a program rather than in it.

use std::fmt;
use std::io::{self, ErrorKind};

use super::status;
use crate::diagnostic::escape_controls;

/// Why a command could not do its work.
#[derive(Debug)]
pub enum Failure {
    /// It was used wrongly. The message is in lower case, and ends in a full stop.
    Usage(String),
    /// The file or folder of this name could not be read.
    Unreadable(String, io::Error),
    /// The file or folder of this name could not be written.
    Unwritable(String, io::Error),
    /// Standard output could not be written.
    Output(io::Error),
    /// The user pressed Ctrl-C.
    Interrupted,
}

impl Failure {
    /// The exit status of a command that ends this way.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Usage(_) => status::USAGE,
            Self::Unreadable(..) => status::UNREADABLE,
            Self::Output(error) if error.kind() == ErrorKind::BrokenPipe => status::SUCCESS,
            Self::Unwritable(..) | Self::Output(_) => status::WRITE_FAILED,
            Self::Interrupted => status::INTERRUPTED,
        }
    }

    /// Whether it is the user's own doing, as with `| head` and Ctrl-C, and so needs no message.
    pub(super) fn is_quiet(&self) -> bool {
        matches!(self.exit_status(), status::SUCCESS | status::INTERRUPTED)
    }

    /// Passes over a quiet failure to show a verdict. A reader that stops early, as `head` does,
    /// must not turn a bad verdict into a success.
    pub fn unless_quiet(self) -> Result<(), Self> {
        if self.is_quiet() { Ok(()) } else { Err(self) }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = match self {
            Self::Usage(message) => message.clone(),
            Self::Unreadable(name, error) => format!("cannot read '{name}': {}.", reason(error)),
            Self::Unwritable(name, error) => format!("cannot write '{name}': {}.", reason(error)),
            Self::Output(error) => format!("cannot write the output: {}.", reason(error)),
            Self::Interrupted => "interrupted.".to_owned(),
        };
        write!(formatter, "hulk: {}", escape_controls(&message))
    }
}

/// The common reasons are in our own words, which are the same on every system.
fn reason(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        ErrorKind::NotADirectory | ErrorKind::AlreadyExists => "a file is in the way".to_owned(),
        ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        ErrorKind::StorageFull => "the disk is full".to_owned(),
        _ => error.to_string(),
    }
}
