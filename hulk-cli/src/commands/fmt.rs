//! `hulk fmt`

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use hulk_core::tooling::{self, Console, Failure, escape_controls, status};
use hulk_core::{Dialect, Report, Source};
use tempfile::NamedTempFile;

use crate::{ctrl_c, diff, flags, input, terminal};

#[derive(Args)]
pub struct Arguments {
    /// Programs, or folders of .hulk files; - formats standard input to standard output
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,

    /// Change nothing: show a diff, and exit with 1, if a program is not formatted
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    errors: flags::Errors,
}

/// Formats every program, and returns the status of the first that is wrong.
pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    ctrl_c::ends_the_process();
    terminal::with_console(arguments.errors.format, |console| {
        let mut statuses = Vec::new();
        for path in &arguments.paths {
            let files = programs_at(path).unwrap_or_else(|failure| {
                statuses.push(console.failure(&failure));
                Vec::new()
            });
            for file in files {
                let job = Job { path: &file, is_named: file == *path, check: arguments.check };
                statuses.push(job.run(console).unwrap_or_else(|failure| console.failure(&failure)));
            }
        }
        Ok(statuses.into_iter().find(|code| *code != status::SUCCESS).unwrap_or(status::SUCCESS))
    })
}

/// `path` itself, whatever its name, or the `.hulk` files under it if it is a folder.
fn programs_at(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if input::is_standard_input(path) {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = input::files_under(path)?;
    files.retain(|file| file == path || file.extension().is_some_and(|ending| ending == "hulk"));
    Ok(files)
}

/// One program to format.
struct Job<'a> {
    path: &'a Path,
    /// Whether the user named it, rather than a folder that holds it.
    is_named: bool,
    check: bool,
}

impl Job<'_> {
    fn run(&self, console: &mut Console<'_>) -> Result<u8, Failure> {
        let (name, before) = (input::name(self.path), input::read(self.path)?);
        console.with_source(&name, &before, |console, source| match formatted(source) {
            Err(report) => Ok(console.report(&report)),
            Ok(None) if self.is_named => {
                Err(Failure::Usage(format!("cannot format '{name}': it is in the Loose dialect.")))
            }
            Ok(None) => Ok(status::SUCCESS),
            Ok(Some((text, after))) if self.check && after != before => {
                match console.print(&difference(source, &text)) {
                    Err(failure) if !failure.is_quiet() => Err(failure),
                    _ => Ok(status::DIFFERENCE),
                }
            }
            Ok(Some(_)) if self.check => Ok(status::SUCCESS),
            Ok(Some((_, after))) => self.write(&before, &after, console).map(|()| status::SUCCESS),
        })
    }

    fn write(&self, before: &[u8], after: &[u8], console: &mut Console<'_>) -> Result<(), Failure> {
        if input::is_standard_input(self.path) {
            let written = console.output.write_all(after);
            return written.and_then(|()| console.output.flush()).map_err(Failure::Output);
        }
        if after == before {
            return Ok(());
        }
        // Ctrl-C waits, so that it leaves no temporary file behind.
        ctrl_c::hold();
        let replaced = replace(self.path, after);
        ctrl_c::release();
        replaced.map_err(|error| Failure::Unwritable(input::name(self.path), error))
    }
}

/// The formatted text, and the bytes that its file should hold. `None` for a Loose program.
fn formatted(source: &Source) -> Result<Option<(String, Vec<u8>)>, Report> {
    if tooling::dialect_of(source)? == Dialect::Loose {
        return Ok(None);
    }
    let text = tooling::format_source(source)?;
    let bytes = tooling::encode_formatted(source, &text)?;
    Ok(Some((text, bytes)))
}

fn difference(source: &Source, formatted: &str) -> String {
    let [before, after] = [source.text(), formatted].map(|text| text.lines().collect::<Vec<_>>());
    let mut lines = diff::lines(&before, &after);
    if lines.is_empty() {
        lines.push("Only its line ends differ: the last is missing, or they are mixed.".to_owned());
    }
    format!(
        "{} is not formatted:\n{}",
        escape_controls(source.name()),
        diff::excerpt(lines, usize::MAX)
    )
}

/// Gives the file at `path` new contents in one step, so that a failure leaves the old ones.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // It is the file behind a link that changes, and the link stays.
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    // Renaming needs only the folder's permission, so ask for the file's too.
    drop(OpenOptions::new().write(true).open(&path)?);

    let mut draft = NamedTempFile::new_in(path.parent().expect("a file is in a folder"))?;
    draft.write_all(contents)?;
    keep_owner(draft.as_file(), &metadata);
    draft.as_file().set_permissions(metadata.permissions())?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failed| failed.error)
}

/// Only the superuser may give a file away. For anyone else the new file stays their own.
#[cfg(unix)]
fn keep_owner(file: &File, original: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(original.gid()));
    let _ = fchown(file, Some(original.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_file: &File, _original: &fs::Metadata) {}
