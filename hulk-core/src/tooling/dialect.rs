//! Which language a file is in.

use crate::diagnostic::Report;
use crate::driver::Settings;
use crate::options::{Dialect, Options};
use crate::source::Source;

/// The dialect that the name or the `// hulk:` comment of `source` chooses; or the comment's error.
pub fn dialect_of(source: &Source) -> Result<Dialect, Report> {
    Ok(Settings::of(source, &Options::default())?.dialect)
}
