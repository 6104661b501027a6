//! The errors of a file that cannot be a source at all.

use super::Diagnostic;
use crate::limits::SOURCE_BYTES;
use crate::source::Source;

impl Source {
    /// A source from the bytes of a file in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    ///
    /// A lexical error if there are more than [`Source::MAX_BYTES`] bytes, or if they are not text.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let name = name.into();
        check_size(&name, bytes.len())?;
        Self::from_bytes(&name, bytes).ok_or_else(|| {
            let message = "The file is not text in UTF-8, UTF-16 or Windows-1252.";
            Diagnostic::about_file(name, message.to_owned())
        })
    }

    /// Fails if [`Source::new`] was given more text than a file may hold.
    pub(crate) fn check_size(&self) -> Result<(), Diagnostic> {
        check_size(self.name(), self.size())
    }
}

fn check_size(name: &str, bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= SOURCE_BYTES {
        return Ok(());
    }
    let message = format!("The file is larger than {} MiB.", SOURCE_BYTES >> 20);
    Err(Diagnostic::about_file(name.to_owned(), message))
}
