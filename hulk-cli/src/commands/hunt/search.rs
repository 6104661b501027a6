//! The course of a hunt: gaps first, then endurance, then random programs and their twins.
//!
//! One bug must not hide the next. So programs leave out every gap, and some construct of each
//! finding so far; and one that fails in a known way is tried again a scene at a time.

use hulk_core::Options;
use hulk_core::tooling::{
    Construct, Constructs, Failure, Feature, MANY_TURNS, Random, Recipe, Rule, endurance_programs,
    generate_without, scenes,
};

use super::Arguments;
use super::checks::{Checker, Miss};
use super::finding::{Finding, Kind, keeps_clear};
use super::report::Report;
use crate::external::{Difference, Examinee, Expected, Fault, Question, Survey};
use crate::parallel;

/// How many twins of each accepted program are tried.
const TWINS: usize = 3;

/// How many scenes are tried of a program that fails in a known way.
const SCENES: usize = 3;

/// How many turns any loop can be expected to take.
const FEW_TURNS: u32 = 10;

/// How many programs each job is given at a time. A finding makes the rest of them out of date.
const PROGRAMS_AHEAD: u64 = 4;

/// Hunts as `arguments` say. The findings do not depend on the number of jobs.
pub fn hunt(
    arguments: &Arguments,
    examinee: &Examinee,
    report: &mut Report,
) -> Result<(), Failure> {
    let features = arguments.features.chosen();
    let wanted = Construct::ALL.iter().copied().filter(|it| it.is_within(&features)).collect();
    let survey = Survey::take(examinee, wanted)?;
    let barred = survey.missing() | Constructs::outside(&features);
    report.add_gaps(survey)?;
    let is_wanted =
        |rule: &Rule| rule.feature() == Feature::Minimal || features.contains(&rule.feature());
    let mut search = Search {
        arguments,
        examinee,
        checker: Checker { examinee, barred },
        rules: Rule::ALL.iter().copied().filter(is_wanted).collect(),
        misses: Vec::new(),
        spare_shrinks: arguments.max_failures.get(),
        report,
    };
    search.endure()?;
    search.try_the_plainest_error()?;
    search.try_programs()?;
    search.shrink_misses()
}

struct Search<'a> {
    arguments: &'a Arguments,
    examinee: &'a Examinee,
    checker: Checker<'a>,
    /// The rules that are not yet known to go unchecked.
    rules: Vec<Rule>,
    /// A twin for each of the others. They wait, so as not to crowd out the deeper bugs.
    misses: Vec<Miss>,
    /// How many more failures may be shrunk only to turn out known.
    spare_shrinks: usize,
    report: &'a mut Report,
}

/// What came of one seed.
#[derive(Default)]
struct Outcome {
    /// The first of its programs that failed in what may be a new way.
    fault: Option<Fault>,
    /// The finding that its program showed again, by its index.
    known: Option<usize>,
    twins: usize,
    misses: Vec<Miss>,
}

impl Search<'_> {
    fn is_done(&self) -> bool {
        let most = self.arguments.max_failures.get();
        self.report.len() + self.misses.len().min(most.div_ceil(2)) >= most
    }

    fn endure(&mut self) -> Result<(), Failure> {
        let question = |program: &str| {
            Question::new(program, Expected { output: Some("1\n".into()), status: 0 })
        };
        for (long, short) in
            endurance_programs(MANY_TURNS).iter().zip(endurance_programs(FEW_TURNS))
        {
            if self.is_done() || !keeps_clear(long, self.checker.barred) {
                continue;
            }
            let Some(fault) = self.examinee.ask_patiently(&question(long))? else { continue };
            if let Some(fault) = self.examinee.judge(&question(&short))? {
                self.investigate(fault, None)?;
            } else if fault.difference == Difference::TimeOut {
                // To be slow is no bug.
                return self
                    .report
                    .note("A million turns took too long, so endurance was not judged.");
            } else if let Some(fault) = self.examinee.confirm(fault)? {
                self.report.add(Finding { fault, kind: Kind::Endurance }, None)?;
            }
        }
        Ok(())
    }

    /// An implementation that has another status for every semantic error has only that one fault.
    fn try_the_plainest_error(&mut self) -> Result<(), Failure> {
        const PROGRAM: &str = "print(1);\n";
        for twin in self.checker.twins(PROGRAM, &[Rule::UnknownVariable], 1, 0) {
            let Some(miss) = self.checker.ask(PROGRAM, twin)? else { continue };
            let Some(miss) = self.checker.confirm(miss)? else { continue };
            let has_own_statuses = miss.fault.difference == Difference::WrongErrorKind;
            self.rules.retain(|rule| !has_own_statuses && *rule != miss.breach.rule);
            self.misses.push(miss);
        }
        Ok(())
    }

    fn try_programs(&mut self) -> Result<(), Failure> {
        let Arguments { seed: first, count, .. } = *self.arguments;
        let mut next = 0;
        self.report.expect(count);
        self.report.add_unsteady(self.examinee.take_unsteady())?;
        while next < count && !self.is_done() {
            let jobs = self.examinee.jobs();
            let ahead = 1 + (parallel::threads(jobs) as u64 - 1) * PROGRAMS_AHEAD;
            let seeds: Vec<_> =
                (next..count.min(next + ahead)).map(|it| first.wrapping_add(it)).collect();
            let outcomes = parallel::map_quietly(&seeds, jobs, |&seed| self.try_seed(seed))?;
            for (seed, outcome) in seeds.into_iter().zip(outcomes) {
                next += 1;
                if self.learn(seed, outcome)? {
                    break;
                }
            }
            self.report.add_unsteady(self.examinee.take_unsteady())?;
        }
        Ok(())
    }

    /// Takes in what came of `seed`, and tells whether that changes what later seeds should do.
    fn learn(&mut self, seed: u64, outcome: Outcome) -> Result<bool, Failure> {
        let Outcome { fault, known, twins, misses } = outcome;
        self.report.count_program(twins);
        known.into_iter().for_each(|index| self.report.add_seed(index, seed));
        let mut is_news = false;
        for miss in misses {
            if self.rules.contains(&miss.breach.rule) {
                self.rules.retain(|rule| *rule != miss.breach.rule);
                self.misses.push(miss);
                is_news = true;
            }
        }
        Ok(fault.map_or(Ok(false), |fault| self.investigate(fault, Some(seed)))? || is_news)
    }

    /// Shrinks and reports `fault`, and tells whether it is a new finding.
    fn investigate(&mut self, fault: Fault, seed: Option<u64>) -> Result<bool, Failure> {
        if self.spare_shrinks == 0 && !fault.symptom.is_telling() {
            self.report.count_unshrunk();
            return Ok(false);
        }
        let finding = Finding::shrunk(fault, self.examinee, self.checker.barred)?;
        let is_new = finding.map_or(Ok(false), |finding| self.report.add(finding, seed))?;
        self.spare_shrinks = self.spare_shrinks.saturating_sub(usize::from(!is_new));
        Ok(is_new)
    }

    fn try_seed(&self, seed: u64) -> Result<Outcome, Failure> {
        let mut random = Random::new(seed);
        let recipe =
            Recipe { seed, size: self.arguments.size, features: self.arguments.features.chosen() };
        let program = generate_without(&recipe, self.checker.barred | self.shunned(&mut random));
        let mut outcome = Outcome::default();
        self.try_program(&program, seed, TWINS, &mut outcome)?;
        if outcome.known.is_some() {
            let mut scenes = scenes(&program);
            random.shuffle(&mut scenes);
            for scene in scenes.iter().take(SCENES) {
                self.try_program(scene, random.bits(), TWINS / SCENES, &mut outcome)?;
            }
        }
        Ok(outcome)
    }

    /// One construct of each finding. Any may be innocent, so each program picks its own.
    fn shunned(&self, random: &mut Random) -> Constructs {
        let shun = |finding: &Finding| {
            // To meet a telling symptom again costs one run, not a shrinking.
            let is_spared = finding.fault.symptom.is_telling() && random.percent(30);
            random.any(finding.suspects().iter()).filter(|_| !is_spared)
        };
        self.report
            .findings()
            .filter(|it| matches!(it.kind, Kind::Wrong))
            .filter_map(shun)
            .collect()
    }

    fn try_program(
        &self,
        program: &str,
        seed: u64,
        twins: usize,
        outcome: &mut Outcome,
    ) -> Result<(), Failure> {
        let question = Question::answered_by_us(program, &Options::default());
        let Some(fault) = self.examinee.ask(&question)? else {
            for twin in self.checker.twins(program, &self.rules, twins, seed) {
                outcome.twins += 1;
                if let Some(miss) = self.checker.ask(program, twin)? {
                    outcome.misses.extend(self.checker.confirm(miss)?);
                }
            }
            return Ok(());
        };
        let explains = |it: &Finding| {
            let symptom = &it.fault.symptom;
            matches!(it.kind, Kind::Wrong)
                && symptom.is_telling()
                && symptom.matches(&fault.symptom)
        };
        match self.report.findings().position(explains) {
            Some(index) => outcome.known = outcome.known.or(Some(index)),
            None if outcome.fault.is_none() => outcome.fault = self.examinee.confirm(fault)?,
            None => {}
        }
        Ok(())
    }

    fn shrink_misses(self) -> Result<(), Failure> {
        for miss in self.misses {
            if self.report.len() >= self.arguments.max_failures.get() {
                self.report.add_unshrunk_check(miss.breach.rule);
            } else if let Some(finding) = self.checker.shrunk(miss)? {
                self.report.add(finding, None)?;
            }
        }
        self.report.add_unsteady(self.examinee.take_unsteady())
    }
}
