//! Looks for missing checks, with the ill-typed twins of programs that the implementation accepts.

use hulk_core::Options;
use hulk_core::tooling::{Breach, Constructs, Failure, Random, Rule, Twin, breaches};

use super::finding::{Finding, Kind, keeps_clear, shrink_with};
use crate::external::{Examinee, Expected, Fault, Question};

/// How many of a program's breaches of one rule are tried, for one that gives a fit twin.
const TRIES: usize = 3;

/// What is needed to ask about twins.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub examinee: &'a Examinee,
    /// The constructs for which a twin might be refused anyway.
    pub barred: Constructs,
}

/// A twin that was not refused as it should be.
pub struct Miss {
    pub breach: Breach,
    pub fault: Fault,
    error: String,
    /// The correct program that it was made of.
    original: String,
}

impl Checker<'_> {
    /// Twins of `program` that break `count` of `rules`, or as many as it is open to.
    pub fn twins(
        self,
        program: &str,
        rules: &[Rule],
        count: usize,
        seed: u64,
    ) -> Vec<(Breach, Twin)> {
        let (mut all, mut rules, mut random) =
            (breaches(program), rules.to_vec(), Random::new(seed));
        random.shuffle(&mut all);
        random.shuffle(&mut rules);
        let twin =
            |rule: Rule| self.commit(program, all.iter().filter(|it| it.rule == rule)).next();
        rules.into_iter().filter_map(twin).take(count).collect()
    }

    fn commit<'a>(
        self,
        program: &str,
        breaches: impl Iterator<Item = &'a Breach>,
    ) -> impl Iterator<Item = (Breach, Twin)> {
        breaches.take(TRIES).filter_map(move |breach| {
            let twin = breach.commit(program).filter(|it| keeps_clear(&it.program, self.barred))?;
            Some((breach.clone(), twin))
        })
    }

    /// Asks about a twin of `original`, once.
    pub fn ask(
        self,
        original: &str,
        (breach, twin): (Breach, Twin),
    ) -> Result<Option<Miss>, Failure> {
        let question = Question::new(&twin.program, Expected { output: None, status: 3 });
        let fault = self.examinee.ask(&question)?;
        Ok(fault.map(|fault| Miss { breach, fault, error: twin.error, original: original.into() }))
    }

    /// `miss`, if it happens again.
    pub fn confirm(self, miss: Miss) -> Result<Option<Miss>, Failure> {
        Ok(self.examinee.confirm(miss.fault.clone())?.map(|fault| Miss { fault, ..miss }))
    }

    /// The smallest pair found that shows the same check to be missing.
    ///
    /// It is the correct program that shrinks, for as long as some twin of it gets through.
    pub fn shrunk(self, miss: Miss) -> Result<Option<Finding>, Failure> {
        let smallest = shrink_with(&miss.original, self.examinee, self.barred, |program| {
            let mut all = breaches(program);
            all.retain(|breach| breach.rule == miss.breach.rule);
            all.sort_by_key(|breach| breach.replacement != miss.breach.replacement);
            for twin in self.commit(program, all.iter()) {
                let smaller = self.ask(program, twin)?;
                if smaller.as_ref().is_some_and(|it| it.fault.difference == miss.fault.difference) {
                    return Ok(smaller);
                }
            }
            Ok(None)
        })?;
        // If the smallest correct program fails too, its twin shows nothing about a check.
        for miss in smallest.into_iter().chain([miss]) {
            let twin = Question::answered_by_us(&miss.original, &Options::default());
            if self.examinee.judge(&twin)?.is_none() {
                return Ok(self.confirm(miss)?.map(|Miss { breach, fault, error, .. }| Finding {
                    fault,
                    kind: Kind::MissingCheck { rule: breach.rule, error, twin },
                }));
            }
        }
        Ok(None)
    }
}
