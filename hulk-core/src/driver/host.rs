//! What a running program is given of the world outside it.

use std::fmt;
use std::io::Write;

use crate::diagnostic::Report;

/// Where a program's output and warnings go.
pub struct Host<'a> {
    pub(super) output: &'a mut dyn Write,
    pub(super) on_warnings: Box<dyn FnOnce(Report) + 'a>,
    pub(super) on_late_warning: LateWarning<'a>,
}

/// Takes a warning that comes while the program runs, and is lent the output meanwhile.
type LateWarning<'a> = Box<dyn FnMut(Report, &mut dyn Write) + 'a>;

impl<'a> Host<'a> {
    /// A host that ignores warnings and prints to `output`, one write a line, never flushing it.
    pub fn new(output: &'a mut dyn Write) -> Self {
        Self { output, on_warnings: Box::new(drop), on_late_warning: Box::new(|_, _| {}) }
    }

    /// Hands the program's warnings, if it has any, to `receive` before it starts to run.
    #[must_use]
    pub fn on_warnings(self, receive: impl FnOnce(Report) + 'a) -> Self {
        Self { on_warnings: Box::new(receive), ..self }
    }
}

impl fmt::Debug for Host<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Host").finish_non_exhaustive()
    }
}
