//! Times whole processes, and checks what they print.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Result;

/// A command, and the output that it must give.
pub struct Job {
    program: OsString,
    arguments: Vec<OsString>,
    expected: String,
}

/// The medians of a job's runs.
#[derive(Clone, Copy)]
pub struct Measurement {
    /// The time from start to exit.
    pub milliseconds: f64,
    /// The peak resident memory.
    pub megabytes: f64,
}

impl Job {
    /// The job of running `program flags file`.
    pub fn new(program: impl AsRef<OsStr>, flags: &[&str], file: &Path, expected: &str) -> Self {
        let arguments = flags.iter().map(OsString::from).chain([file.into()]).collect();
        Self { program: program.as_ref().into(), arguments, expected: expected.into() }
    }

    fn run(&self) -> Result<Measurement> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).stdin(Stdio::null()).stdout(Stdio::piped());
        let start = Instant::now();
        let mut child = command.spawn()?;
        let output = io::read_to_string(child.stdout.take().ok_or("the output is not piped")?)?;
        let end = child.wait4()?;
        let milliseconds = start.elapsed().as_secs_f64() * 1e3;
        if !end.status.success() || output.trim_end() != self.expected.trim_end() {
            let (status, expected) = (end.status, &self.expected);
            return Err(
                format!("{command:?} printed {output:?} ({status}), not {expected:?}").into()
            );
        }
        Ok(Measurement { milliseconds, megabytes: end.rusage.maxrss as f64 / 1e6 })
    }
}

/// Runs the jobs in turn, `runs` times over, so that a slow spell of the machine hits them all.
pub fn interleaved(jobs: &[Job], runs: usize) -> Result<Vec<Measurement>> {
    let round = |_| jobs.iter().map(Job::run).collect::<Result<Vec<_>>>();
    let rounds = (0..runs).map(round).collect::<Result<Vec<_>>>()?;
    let medians = |job: usize| Measurement {
        milliseconds: median(rounds.iter().map(|round| round[job].milliseconds).collect()),
        megabytes: median(rounds.iter().map(|round| round[job].megabytes).collect()),
    };
    Ok((0..jobs.len()).map(medians).collect())
}

/// How many times as long `second` takes as `first`. Each run is compared with its neighbour, which
/// tells small differences from the machine's slow spells.
pub fn paired_ratio(first: &Job, second: &Job, runs: usize) -> Result<f64> {
    let pair = |_| Ok(first.run()?.milliseconds.recip() * second.run()?.milliseconds);
    Ok(median((0..runs).map(pair).collect::<Result<_>>()?))
}

/// The middle one of `samples`, which is not empty.
pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}
