//! Finds the constructs that an implementation lacks, with a tiny program for each.

use hulk_core::Options;
use hulk_core::tooling::{Construct, Constructs, Failure, Tier, needs};
use serde_json::{Value, json};

use super::{Examinee, Fault, Question};
use crate::excerpt::excerpt;
use crate::parallel;

/// The gaps of an implementation.
#[derive(Default)]
pub struct Survey {
    /// Each of them, the most basic first.
    pub gaps: Vec<Gap>,
}

/// A construct whose tiny program fails.
pub struct Gap {
    /// The construct.
    pub construct: Construct,
    /// How its program fails.
    pub fault: Fault,
    /// It, and the constructs that could not be tried without it.
    covers: Constructs,
}

impl Survey {
    /// Tries the constructs `wanted`, and those that their programs need.
    pub fn take(examinee: &Examinee, wanted: Constructs) -> Result<Self, Failure> {
        let (mut pending, mut wanted) = (Vec::new(), wanted);
        for &construct in Construct::ALL.iter().rev() {
            if wanted.contains(construct) {
                let example = construct.example();
                let others =
                    needs(&example).constructs.iter().filter(|it| *it != construct).collect();
                wanted = wanted | others;
                pending.insert(0, (construct, example, others));
            }
        }
        let mut survey = Self::default();
        while !pending.is_empty() {
            let unknown: Constructs = pending.iter().map(|(construct, ..)| *construct).collect();
            let mut ready = Vec::new();
            for (construct, example, others) in
                pending.extract_if(.., |it| (it.2 & unknown).is_empty())
            {
                match survey.gaps.iter_mut().find(|gap| gap.blocks(others)) {
                    Some(gap) => gap.covers.insert(construct),
                    None => ready.push((construct, example)),
                }
            }
            let gaps =
                parallel::map_quietly(&ready, examinee.jobs(), |&(construct, ref example)| {
                    let fault =
                        examinee.judge(&Question::answered_by_us(example, &Options::default()))?;
                    Ok(fault.map(|fault| Gap {
                        construct,
                        fault,
                        covers: Constructs::from_iter([construct]),
                    }))
                })?;
            survey.gaps.extend(gaps.into_iter().flatten());
        }
        survey.gaps.sort_by_key(|gap| (gap.construct.tier(), gap.construct));
        Ok(survey)
    }

    /// The constructs that a program had better do without.
    pub fn missing(&self) -> Constructs {
        self.gaps.iter().fold(Constructs::default(), |all, gap| all | gap.covers)
    }

    /// The gaps that stand in the way of a program that needs `constructs`.
    pub fn blocking(&self, constructs: Constructs) -> impl Iterator<Item = &Gap> {
        self.gaps.iter().filter(move |gap| gap.blocks(constructs))
    }

    /// Whether it has a gap that the reference does not allow.
    pub fn is_wanting(&self) -> bool {
        self.gaps.iter().any(|gap| !gap.is_allowed())
    }
}

impl Gap {
    fn blocks(&self, constructs: Constructs) -> bool {
        !(self.covers & constructs).is_empty()
    }

    /// Whether the reference lets a compiler have it.
    pub fn is_allowed(&self) -> bool {
        self.construct.tier() == Tier::Inference && self.fault.is_refusal()
    }

    /// Its name and tier.
    pub fn title(&self) -> String {
        let remark = if self.is_allowed() { ", which a compiler may refuse" } else { "" };
        format!("Gap: {} ({}{remark})", self.construct.name(), self.construct.tier().name())
    }

    /// Its program on one line, and what happened on another.
    pub fn evidence(&self) -> String {
        // No example has a comment before its end.
        let words: Vec<_> = self.fault.question.program.split_whitespace().collect();
        excerpt([words.join(" "), format!("→ {}: {}", self.fault.difference, self.fault.gist())], 2)
    }

    /// The gap, for graders.
    pub fn json(&self) -> Value {
        let mut gap = self.fault.json();
        gap["construct"] = json!(self.construct.name());
        gap["tier"] = json!(self.construct.tier().name());
        gap["feature"] = json!(self.construct.feature().name());
        gap["allowed"] = json!(self.is_allowed());
        gap
    }
}
