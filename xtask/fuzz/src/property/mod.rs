//! The properties, and what they have in common.

mod annotations;
mod expressions;
mod fixes;
mod generated;
mod idioms;
mod laws;
mod mutation;
mod numbers;

use std::fmt;

use hulk_core::tooling::Record;
use hulk_core::{FloatWidth, Options};

/// Something that must hold of every program of some kind.
pub struct Property {
    /// What reports call it.
    pub name: &'static str,
    /// On how many seeds `cargo test` tries it. The fuzzer keeps the same proportions.
    pub share: u64,
    /// Makes the trial that a seed stands for.
    pub trial: fn(u64) -> Trial,
}

const PROPERTIES: [Property; 16] = [
    generated::PROGRAMS,
    generated::SHRINKING,
    annotations::STRIPPING,
    expressions::EVALUATION,
    fixes::OFFERED_FIXES,
    idioms::NEAR_MISSES,
    laws::ORDER,
    laws::UNCALLED_CODE,
    laws::NAMING,
    laws::INDEPENDENCE,
    laws::SHOWN_TYPES,
    laws::SOUNDNESS,
    mutation::BROKEN_CORPUS,
    mutation::TWISTED_CORPUS,
    mutation::TWISTED_PROGRAMS,
    numbers::READING_BACK,
];

impl Property {
    /// What each property is called.
    pub fn names() -> [&'static str; PROPERTIES.len()] {
        PROPERTIES.map(|property| property.name)
    }

    /// The property that the fuzzer tries with `seed`.
    pub fn for_seed(seed: u64) -> &'static Self {
        let mut place = seed % PROPERTIES.iter().map(|property| property.share).sum::<u64>();
        let found = PROPERTIES
            .iter()
            .find(|property| place.checked_sub(property.share).map(|rest| place = rest).is_none());
        found.expect("the place is below the sum of the shares")
    }

    /// Tries it on its share of seeds, and says how many of their programs ran.
    #[cfg(test)]
    fn assert_holds(&self) -> usize {
        let run = |seed| {
            let trial = (self.trial)(seed);
            let verdict = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| trial.run()));
            let verdict = verdict.unwrap_or_else(|_| Err("It panicked.".into()));
            verdict.unwrap_or_else(|reason| panic!("seed {seed}\n{trial}\n{reason}"))
        };
        let ran = (0..self.share).map(run).filter(|passed| *passed == Passed::Running).count();
        assert!(ran as u64 * 100 >= self.share, "only {ran} of {} programs ran", self.share);
        ran
    }
}

/// One program, and the judge of it.
pub struct Trial {
    program: Program,
    judge: Box<dyn Fn(&Program) -> Verdict>,
}

/// How a trial passed, or why it failed.
type Verdict = Result<Passed, String>;

/// How far a trial that passed got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passed {
    /// The program was refused, as it was allowed to be.
    Refusal,
    /// The program ran.
    Running,
}

impl Trial {
    fn new(program: Program, judge: impl Fn(&Program) -> Verdict + 'static) -> Self {
        Self { program, judge: Box::new(judge) }
    }

    /// Judges the program.
    pub fn run(&self) -> Verdict {
        (self.judge)(&self.program)
    }
}

impl fmt::Display for Trial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "--- {}\n{}", self.program.name, self.program.text.trim_end())
    }
}

/// A file that is on no disk.
struct Program {
    name: &'static str,
    text: String,
}

impl Program {
    fn hulk(text: String) -> Self {
        Self { name: "program.hulk", text }
    }

    /// What `hulk` shows for it.
    fn run(&self, options: &Options) -> Record {
        let no_files = |_: &_| Err(std::io::ErrorKind::NotFound.into());
        Record::of(self.name, self.text.as_bytes(), options, &no_files)
    }

    /// What it prints. It must succeed.
    fn output(&self, options: &Options) -> Result<String, String> {
        let record = self.run(options);
        if record.status == 0 {
            Ok(record.output)
        } else {
            Err(format!("With {options:?}:\n{record}"))
        }
    }

    /// Checks that it succeeds and prints `expected`.
    fn must_print(&self, expected: &str, options: &Options) -> Verdict {
        let output = self.output(options)?;
        if output == expected {
            return Ok(Passed::Running);
        }
        Err(format!("With {options:?} it prints:\n{output}--- and not:\n{expected}"))
    }
}

const WIDTHS: [FloatWidth; 2] = [FloatWidth::Bits32, FloatWidth::Bits64];

/// The options for `width`, with the optimiser and without.
fn both_ways(width: FloatWidth) -> [Options; 2] {
    [true, false].map(|optimize| {
        let mut options = Options::default();
        (options.float, options.optimize) = (Some(width), optimize);
        options
    })
}

/// The number that `text` means at `width`.
fn read(text: &str, width: FloatWidth) -> Option<f64> {
    match width {
        FloatWidth::Bits32 => text.parse::<f32>().ok().map(f64::from),
        FloatWidth::Bits64 => text.parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fuzzer_gives_each_property_its_share() {
        let round: u64 = PROPERTIES.iter().map(|property| property.share).sum();
        for property in PROPERTIES {
            let chosen = (0..round).filter(|seed| Property::for_seed(*seed).name == property.name);
            assert_eq!(chosen.count() as u64, property.share);
        }
    }
}
