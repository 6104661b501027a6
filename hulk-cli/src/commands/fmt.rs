//! `hulk fmt`

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use hulk_core::Source;
use hulk_core::tooling::{Console, Failure, Formatted, escape_controls, format_source, status};

use crate::excerpt::excerpt;
use crate::replace::replace;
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
///
/// Links in a folder are passed over: one may lead to a file that the user did not mean.
fn programs_at(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if input::is_standard_input(path) {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = input::files_under(path)?;
    let is_program = |file: &Path| file.extension().is_some_and(|ending| ending == "hulk");
    files.retain(|file| file == path || (is_program(file) && !file.is_symlink()));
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
        console.with_source(&name, &before, |console, source| match format_source(source) {
            Ok(Some(formatted)) => self.apply(source, &before, &formatted, console),
            Ok(None) if self.is_named => {
                Err(Failure::Usage(format!("cannot format '{name}': it is in the Loose dialect.")))
            }
            Ok(None) => Ok(status::SUCCESS),
            Err(report) => Ok(console.report(&report)),
        })
    }

    fn apply(
        &self,
        source: &Source,
        before: &[u8],
        formatted: &Formatted,
        console: &mut Console<'_>,
    ) -> Result<u8, Failure> {
        if !self.check {
            return self.write(before, &formatted.bytes, console).map(|()| status::SUCCESS);
        }
        if formatted.bytes == before {
            return Ok(status::SUCCESS);
        }
        console.print(&difference(source, &formatted.text)).or_else(Failure::unless_quiet)?;
        Ok(status::DIFFERENCE)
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

fn difference(source: &Source, formatted: &str) -> String {
    let [before, after] = [source.text(), formatted].map(|text| text.lines().collect::<Vec<_>>());
    let mut lines = diff::lines(&before, &after);
    if lines.is_empty() {
        lines.push("Only its line ends differ: the last is missing, or they are mixed.".to_owned());
    }
    format!("{} is not formatted:\n{}", escape_controls(source.name()), excerpt(lines, usize::MAX))
}
