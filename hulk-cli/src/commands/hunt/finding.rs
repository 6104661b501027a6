//! A bug in another implementation, and the smallest program that is known to show it.

use hulk_core::Options;
use hulk_core::tooling::{Constructs, Failure, Feature, Rule, needs, shrink};

use crate::external::{Examinee, Fault, Question};

/// How many runs the shrinking of one program may take. Most take about a hundred.
const SHRINKING_RUNS: usize = 1_000;

/// A program that is got wrong every time.
#[derive(Clone)]
pub struct Finding {
    /// The program, and what the implementation does with it.
    pub fault: Fault,
    /// What sort of bug it shows.
    pub kind: Kind,
}

/// What sort of bug a finding shows.
#[derive(Clone)]
pub enum Kind {
    /// A correct program goes wrong.
    Wrong,
    /// A correct program goes wrong, though not when its loop is short.
    Endurance,
    /// A program that breaks a rule is not refused for it.
    MissingCheck {
        rule: Rule,
        /// What `hulk` says of the program.
        error: String,
        /// The program without the breach, which the implementation gets right.
        twin: Question,
    },
}

impl Finding {
    /// The constructs of its program that other programs can do without.
    pub fn suspects(&self) -> Constructs {
        let constructs = needs(&self.fault.question.program).constructs;
        constructs.iter().filter(|construct| !construct.is_essential()).collect()
    }

    /// The family that it belongs to.
    pub fn feature(&self) -> Feature {
        match self.kind {
            Kind::MissingCheck { rule, .. } => rule.feature(),
            _ => {
                let last = needs(&self.fault.question.program).constructs.iter().next_back();
                last.map_or(Feature::Minimal, |construct| construct.feature())
            }
        }
    }

    /// Whether it and `other` are taken for one bug.
    pub fn is_like(&self, other: &Self) -> bool {
        let symptom = &self.fault.symptom;
        match (&self.kind, &other.kind) {
            (Kind::Wrong, Kind::Wrong) => {
                symptom.matches(&other.fault.symptom)
                    && (symptom.is_telling() || self.suspects() == other.suspects())
            }
            (Kind::Endurance, Kind::Endurance) => symptom.matches(&other.fault.symptom),
            _ => false,
        }
    }

    /// The smallest program found that fails as `fault` does, without the constructs `barred`.
    /// There is none if that one doesn't fail again.
    pub fn shrunk(
        fault: Fault,
        examinee: &Examinee,
        barred: Constructs,
    ) -> Result<Option<Self>, Failure> {
        let smallest = shrink_with(&fault.question.program, examinee, barred, |program| {
            let answer = examinee.ask(&Question::answered_by_us(program, &Options::default()))?;
            Ok(answer.filter(|smaller| smaller.symptom.matches(&fault.symptom)))
        })?;
        let fault = examinee.confirm(smallest.unwrap_or(fault))?;
        Ok(fault.map(|fault| Self { fault, kind: Kind::Wrong }))
    }
}

/// Shrinks `program` for as long as `evidence` is found in it, and gives the last evidence.
pub fn shrink_with<T>(
    program: &str,
    examinee: &Examinee,
    barred: Constructs,
    mut evidence: impl FnMut(&str) -> Result<Option<T>, Failure>,
) -> Result<Option<T>, Failure> {
    let (mut last, most_runs) = (None, examinee.runs() + SHRINKING_RUNS);
    shrink(program, |smaller| {
        if examinee.runs() > most_runs || !keeps_clear(smaller, barred) {
            return Ok(false);
        }
        Ok::<_, Failure>(evidence(smaller)?.map(|found| last = Some(found)).is_some())
    })?;
    Ok(last)
}

/// Whether `program` needs none of the constructs `barred`.
pub fn keeps_clear(program: &str, barred: Constructs) -> bool {
    (needs(program).constructs & barred).is_empty()
}
