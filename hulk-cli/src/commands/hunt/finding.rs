//! A program that another implementation gets wrong.

use hulk_core::tooling::{Failure, shrink};
use hulk_core::{Host, Options, Source};

use super::probe::Timed;
use crate::external::{Difference, Expected, Run};

/// A program, and what each implementation does with it.
#[derive(Clone)]
pub struct Finding {
    /// The seed of the program that it was, or was shrunk from.
    pub seed: u64,
    /// Its text.
    pub program: String,
    /// What we print.
    pub expected: String,
    /// What the other implementation did.
    pub actual: Run,
    /// What is wrong with that.
    pub difference: Difference,
}

impl Finding {
    /// Runs `program` on both implementations, and returns a finding if they differ.
    pub fn of(seed: u64, program: &str, other: &Timed) -> Result<Option<Self>, Failure> {
        let mut output = Vec::new();
        let source = Source::new("program.hulk", program);
        let status =
            hulk_core::run(&source, &Options::default(), Host::new(&mut output)).exit_status();
        let expected = String::from_utf8_lossy(&output).into_owned();
        let actual = other.implementation.run(program.as_bytes(), other.time_limit)?;
        let difference = Expected { output: Some(expected.clone()), status }.difference(&actual);
        Ok(difference.map(|difference| Self {
            seed,
            program: program.into(),
            expected,
            actual,
            difference,
        }))
    }

    /// The smallest program found that fails in the same way.
    pub fn shrunk(&self, other: &Timed) -> Result<Self, Failure> {
        let mut smallest = self.clone();
        // The shrinker's answer is the last program that it was told yes about.
        shrink(&self.program, |program| {
            let finding = Self::of(self.seed, program, other)?.filter(|it| it.fails_like(self));
            Ok(finding.map(|finding| smallest = finding).is_some())
        })?;
        Ok(smallest)
    }

    /// Whether the two end alike, so that shrinking doesn't slide from one bug to another.
    fn fails_like(&self, other: &Self) -> bool {
        self.difference == other.difference && self.actual.ending == other.actual.ending
    }
}
