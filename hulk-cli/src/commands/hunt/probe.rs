//! Makes sure that a command works at all, before its failures are taken for bugs.

use std::time::{Duration, Instant};

use hulk_core::ErrorFormat;
use hulk_core::tooling::Failure;

use super::finding::Finding;
use super::report::behaviour;
use crate::external::{Ending, Implementation};
use crate::terminal;

const PROGRAM: &str = "print(1);";

/// How long that program may take, unless the user says otherwise.
const TIME_LIMIT: Duration = Duration::from_secs(30);

/// Each step of shrinking a hang costs the whole time limit, so the default is fitted to the
/// compiler: this many times what the probe took, and no less than the least limit.
const SLOWEST_FACTOR: u32 = 20;
const LEAST_TIME_LIMIT: Duration = Duration::from_secs(2);

/// An implementation, and how long each of its runs may take.
pub struct Timed {
    pub implementation: Implementation,
    pub time_limit: Duration,
}

/// `implementation` with its time limit; or `None`, after saying why, if it can't print a number.
pub fn working(
    implementation: Implementation,
    time_limit: Option<Duration>,
) -> Result<Option<Timed>, Failure> {
    let patient = Timed { implementation, time_limit: time_limit.unwrap_or(TIME_LIMIT) };
    let start = Instant::now();
    let Some(finding) = Finding::of(0, &format!("{PROGRAM}\n"), &patient)? else {
        let fitted = LEAST_TIME_LIMIT.max(start.elapsed() * SLOWEST_FACTOR);
        return Ok(Some(Timed { time_limit: time_limit.unwrap_or(fitted), ..patient }));
    };
    let advice = match finding.actual.ending {
        Ending::Exited(0) if finding.actual.output.is_empty() => {
            "If your compiler builds an executable, run that too: '~/my/hulk {} && ./output'."
        }
        Ending::Exited(0) => "Standard output must hold only what the program prints.",
        _ => "It runs in a folder of its own, so name its files by their full paths.",
    };
    let headline = format!("cannot run '{PROGRAM}', so there is no use in hunting yet");
    let message =
        format!("hulk: the command {headline}.\n{}  {advice}", behaviour(&finding.actual));
    terminal::with_console(ErrorFormat::Human, |console| console.note(&message));
    Ok(None)
}
