//! What can become of a case, and what does on this implementation.

use std::path::Path;

use hulk_core::Options;
use hulk_core::tooling::{Construct, Constructs, Record, needs};

use super::case::{self, Case, Expectation, Suite};
use crate::diff;
use crate::external::{Difference, Ending, Expected, Fault, Run, Step};

/// What became of a case.
#[derive(Clone)]
pub enum Verdict {
    Passed,
    /// It doesn't count, for this reason.
    Skipped(String),
    /// It needs a construct that the implementation lacks.
    Blocked {
        by: Construct,
        /// Whether a correct compiler may lack it.
        is_allowed: bool,
    },
    Failed(Box<Mismatch>),
    /// Its own files are at fault, as this message says.
    Broken(String),
}

/// A run that is not as it should be.
#[derive(Clone)]
pub struct Mismatch {
    /// What is wrong, in two or three words.
    pub reason: String,
    /// The case, and the run.
    pub fault: Fault,
    /// The lines of a diff from what it should have shown to what it did.
    pub diff: Vec<String>,
}

/// The case at `path`; or its verdict, if it is broken or needs one of the constructs `unwanted`.
pub fn load(suite: &Suite, path: &Path, unwanted: Constructs) -> Result<Case, Verdict> {
    let case = suite.load(path).map_err(|failure| Verdict::Broken(failure.to_string()))?;
    let needed = || needs(&case::text(&case.program)).constructs;
    if unwanted.is_empty() || (needed() & unwanted).is_empty() {
        return Ok(case);
    }
    Err(Verdict::Skipped("outside the features that were chosen".into()))
}

/// Runs `case` on this implementation, which must match it exactly.
pub fn ours(suite: &Suite, path: &Path, case: &Case, options: &Options) -> Verdict {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let run = |options: &Options| {
        Record::of(&name, &case.program, options, &|file| suite.read(&path.with_file_name(file)))
    };
    let record = run(options);
    let diff = match &case.expectation {
        Expectation::Plain(expected) => output_diff(expected, &record.output, |a, b| a == b),
        Expectation::Snapshot(snapshot) => {
            let (before, after) = (snapshot.to_string(), record.to_string());
            // The first release did not warn of rounding, and nor does a run whose width is chosen.
            if record.errors != snapshot.errors && record.output == snapshot.output {
                let mut chosen = options.clone();
                chosen.float.get_or_insert_default();
                if run(&chosen).to_string() == before {
                    return Verdict::Passed;
                }
            }
            diff::lines(&Vec::from_iter(before.split('\n')), &Vec::from_iter(after.split('\n')))
        }
    };
    let question = case.question();
    let reason = if question.expected.status != record.status {
        "wrong exit status"
    } else if !diff.is_empty() {
        "wrong output"
    } else {
        return Verdict::Passed;
    };
    let ending = Ending::Exited(record.status.into());
    let actual = Run { output: record.output, errors: record.errors, ending, step: Step::Whole };
    let difference = question.expected.difference(&actual).unwrap_or(Difference::WrongOutput);
    let fault = Fault::new(question, actual, difference);
    Verdict::Failed(Box::new(Mismatch { reason: reason.into(), fault, diff }))
}

/// A diff that ignores the space at the ends of lines, and lines that `agree` in their place.
pub fn output_diff(
    expected: &Expected,
    actual: &str,
    agree: fn(&str, &str) -> bool,
) -> Vec<String> {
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
