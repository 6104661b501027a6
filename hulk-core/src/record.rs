//! All that a run shows, and the snapshot that keeps it.

use std::fmt;
use std::io::{self, Write};

use crate::diagnostic::{Color, ErrorFormat};
use crate::driver::Console;
use crate::options::Options;
use crate::repl::{ReadFile, Repl};

const OUTPUT_HEADING: &str = "--- output\n";
const ERRORS_HEADING: &str = "--- errors\n";
// This one comes last, as insta would trim white space at the end of the other two parts.
const STATUS_HEADING: &str = "--- exit status ";

/// How much output is recorded before a run is taken for an endless one.
const OUTPUT_BYTES: usize = 64 << 20;

/// What a run of `hulk` shows. It displays as the body of a snapshot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// Standard output.
    pub output: String,
    /// Standard error.
    pub errors: String,
    /// The exit status.
    pub status: u8,
}

impl Record {
    /// What `hulk NAME` shows for a file with these bytes; `hulk < NAME` for a `*.repl` file.
    pub fn of(name: &str, mut bytes: &[u8], options: &Options, read_file: ReadFile<'_>) -> Self {
        let (mut output, mut errors) = (Capped::default(), Vec::new());
        let mut console = Console {
            output: &mut output,
            errors: &mut errors,
            format: ErrorFormat::Human,
            color: Color::Never,
        };
        let result = if name.ends_with(".repl") {
            Repl::new(options.clone(), read_file).run_script(&mut bytes, &mut console)
        } else {
            console.with_source(name, bytes, |console, source| {
                console.run(|host| crate::run(source, options, host))
            })
        };
        let status = result.unwrap_or_else(|failure| console.failure(&failure));
        Self { output: text(&output.0), errors: text(&errors), status }
    }

    /// Reads a snapshot file, header and all.
    pub fn from_snapshot(snapshot: &[u8]) -> Option<Self> {
        let snapshot = text(snapshot);
        let (_header, body) = snapshot.split_once(OUTPUT_HEADING)?;
        // A program may print anything, so the other headings are looked for from the end.
        let (body, status) = body.rsplit_once(STATUS_HEADING)?;
        let (output, errors) = body.rsplit_once(ERRORS_HEADING)?;
        Some(Self {
            output: output.into(),
            errors: errors.into(),
            status: status.trim().parse().ok()?,
        })
    }
}

impl fmt::Display for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { output, errors, status } = self;
        writeln!(
            formatter,
            "{OUTPUT_HEADING}{output}{ERRORS_HEADING}{errors}{STATUS_HEADING}{status}"
        )
    }
}

/// Snapshots do not tell CRLF from LF: insta doesn't, and Git may turn one into the other.
fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).replace("\r\n", "\n")
}

/// Output that refuses to grow past [`OUTPUT_BYTES`].
#[derive(Default)]
struct Capped(Vec<u8>);

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > OUTPUT_BYTES {
            return Err(io::Error::other(format!("it is over {} MiB", OUTPUT_BYTES >> 20)));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snapshot_reads_back_even_if_the_program_prints_its_headings() {
        let output = format!("{OUTPUT_HEADING}{ERRORS_HEADING}{STATUS_HEADING}7\n  \n");
        let record = Record { output, errors: "! RUNTIME ERROR: Oops.\n".into(), status: 4 };
        let snapshot = format!("---\nsource: harness.rs\n---\n{record}").replace('\n', "\r\n");
        assert_eq!(Record::from_snapshot(snapshot.as_bytes()), Some(record));
    }

    #[test]
    fn another_tools_snapshot_is_no_record() {
        assert_eq!(Record::from_snapshot(b"---\nsource: other.rs\n---\n42\n"), None);
    }
}
