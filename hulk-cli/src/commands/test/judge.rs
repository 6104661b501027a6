//! Runs one case, and says whether it passed.

use std::path::Path;
use std::time::Duration;

use hulk_core::Options;
use hulk_core::tooling::{Failure, Record};

use super::case::{Case, Expectation, Suite};
use super::portability;
use crate::diff;
use crate::external::{Difference, Ending, Expected, Implementation, Run, Step, lines_agree};

/// What became of a case.
pub enum Verdict {
    Passed,
    /// It was not run, for this reason.
    Skipped(String),
    Failed(Box<Mismatch>),
    /// Its own files are at fault.
    Broken(Failure),
}

/// A run that is not as it should be.
pub struct Mismatch {
    /// What is wrong, in two or three words.
    pub reason: String,
    /// The program.
    pub program: Vec<u8>,
    /// What it should have done.
    pub expected: Expected,
    /// What it did.
    pub actual: Run,
    /// The lines of a diff from the one to the other.
    pub diff: Vec<String>,
}

/// Runs a case on this implementation, which must match it exactly.
pub fn ours(suite: &Suite, path: &Path, options: &Options) -> Verdict {
    let Case { program, expectation } = match suite.load(path) {
        Ok(case) => case,
        Err(failure) => return Verdict::Broken(failure),
    };
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let record =
        Record::of(&name, &program, options, &|file| suite.read(&path.with_file_name(file)));
    let diff = match &expectation {
        Expectation::Plain(expected) => output_diff(expected, &record.output, |a, b| a == b),
        Expectation::Snapshot(snapshot) => {
            let (before, after) = (snapshot.to_string(), record.to_string());
            diff::lines(&Vec::from_iter(before.split('\n')), &Vec::from_iter(after.split('\n')))
        }
    };
    let expected = expected(expectation);
    let reason = if expected.status != record.status {
        "wrong exit status"
    } else if !diff.is_empty() {
        "wrong output"
    } else {
        return Verdict::Passed;
    };
    let ending = Ending::Exited(record.status.into());
    let actual = Run { output: record.output, errors: record.errors, ending, step: Step::Whole };
    Verdict::Failed(Box::new(Mismatch { reason: reason.into(), program, expected, actual, diff }))
}

/// Runs a case on another implementation, if it is portable.
pub fn theirs(
    suite: &Suite,
    path: &Path,
    other: &Implementation,
    time_limit: Duration,
) -> Result<Verdict, Failure> {
    let Case { program, expectation } = match suite.load(path) {
        Ok(case) => case,
        Err(failure) => return Ok(Verdict::Broken(failure)),
    };
    if let Expectation::Snapshot(_) = expectation
        && let Some(obstacle) = portability::obstacle(path, &program)
    {
        return Ok(Verdict::Skipped(obstacle));
    }
    let expected = expected(expectation);
    let actual = other.run(&program, time_limit)?;
    let Some(difference) = expected.difference(&actual) else { return Ok(Verdict::Passed) };
    // If it printed nothing because it never got going, the missing lines are no news.
    let diff = if difference == Difference::WrongOutput || !actual.output.is_empty() {
        output_diff(&expected, &actual.output, lines_agree)
    } else {
        Vec::new()
    };
    let reason = difference.to_string();
    Ok(Verdict::Failed(Box::new(Mismatch { reason, program, expected, actual, diff })))
}

fn expected(expectation: Expectation) -> Expected {
    match expectation {
        Expectation::Plain(expected) => expected,
        Expectation::Snapshot(Record { output, status, .. }) => {
            Expected { output: Some(output), status }
        }
    }
}

/// A diff that ignores the space at the ends of lines, and lines that `agree` in their place.
fn output_diff(expected: &Expected, actual: &str, agree: fn(&str, &str) -> bool) -> Vec<String> {
    let Some(expected) = &expected.output else { return Vec::new() };
    let expected: Vec<_> = expected.lines().map(str::trim_end).collect();
    let mut actual: Vec<_> = actual.lines().map(str::trim_end).collect();
    for (ours, theirs) in expected.iter().zip(&mut actual) {
        if agree(ours, theirs) {
            *theirs = ours;
        }
    }
    diff::lines(&expected, &actual)
}
