//! Shows and saves each gap and finding as it comes, and keeps the counts of a hunt.

use std::path::{Path, PathBuf};

use hulk_core::tooling::{Failure, Rule, escape_controls};
use indicatif::ProgressBar;
use serde_json::{Value, json};

use super::finding::{Finding, Kind};
use super::save::save;
use crate::excerpt::excerpt;
use crate::external::{Difference, Ending, Entrant, Fault, Survey, describe_unsteady};
use crate::flags::Format;
use crate::parallel;
use crate::terminal::print_verdict;

/// How many seeds of a finding are listed.
const SEEDS: usize = 8;

/// What a hunt has found so far.
pub struct Report {
    folder: PathBuf,
    format: Format,
    progress: ProgressBar,
    survey: Survey,
    groups: Vec<Group>,
    unsteady: Vec<Fault>,
    /// The missing checks that there was no room to show.
    more_checks: Vec<Rule>,
    /// How many programs failed when shrinking had long stopped finding anything new.
    unshrunk: usize,
    programs: usize,
    twins: usize,
    runs: usize,
}

/// A finding, and the seeds of all the programs that showed it.
struct Group {
    finding: Finding,
    file: PathBuf,
    seeds: Vec<u64>,
}

impl Report {
    /// An empty report. Findings will be saved in `folder` or, for one of several, in one below it.
    pub fn start(entrant: &Entrant, folder: &Path, format: Format) -> Result<Self, Failure> {
        let report = Self {
            folder: entrant.number.map_or(folder.into(), |number| folder.join(number.to_string())),
            format,
            progress: ProgressBar::hidden(),
            survey: Survey::default(),
            groups: Vec::new(),
            unsteady: Vec::new(),
            more_checks: Vec::new(),
            unshrunk: 0,
            programs: 0,
            twins: 0,
            runs: 0,
        };
        if let Some(number) = entrant.number {
            report.note(&format!("Compiler {number}: {}", escape_controls(&entrant.name)))?;
        }
        Ok(report)
    }

    /// Shows a paragraph.
    pub fn note(&self, text: &str) -> Result<(), Failure> {
        self.show(&format!("{}\n\n", text.trim_end()))
    }

    fn show(&self, text: &str) -> Result<(), Failure> {
        match self.format {
            Format::Text => self.progress.suspend(|| print_verdict(text)),
            Format::Json => Ok(()),
        }
    }

    /// Starts to show the progress through `count` programs.
    pub fn expect(&mut self, count: u64) {
        self.progress = parallel::progress_bar(count);
    }

    pub fn count_program(&mut self, twins: usize) {
        self.progress.inc(1);
        self.programs += 1;
        self.twins += twins;
    }

    pub fn count_unshrunk(&mut self) {
        self.unshrunk += 1;
    }

    pub fn add_unshrunk_check(&mut self, rule: Rule) {
        self.more_checks.push(rule);
    }

    /// Notes that the program of `seed` showed the finding at `index`.
    pub fn add_seed(&mut self, index: usize, seed: u64) {
        self.groups[index].seeds.push(seed);
    }

    pub fn add_gaps(&mut self, survey: Survey) -> Result<(), Failure> {
        for gap in &survey.gaps {
            self.show(&format!("{}\n{}", gap.title(), gap.evidence()))?;
            if !gap.is_allowed() {
                save(&self.folder, "gap", &gap.fault.question, None)?;
            }
        }
        self.survey = survey;
        match self.survey.gaps.len() {
            0 => Ok(()),
            count => self.note(&format!("\nThe hunt goes on without those {count} construct(s).")),
        }
    }

    pub fn add_unsteady(&mut self, faults: Vec<Fault>) -> Result<(), Failure> {
        faults.iter().try_for_each(|fault| self.note(&describe_unsteady(fault)))?;
        self.unsteady.extend(faults);
        Ok(())
    }

    /// Shows and saves `finding` if it is of a new kind, and tells whether it is.
    pub fn add(&mut self, finding: Finding, seed: Option<u64>) -> Result<bool, Failure> {
        if let Some(group) = self.groups.iter_mut().find(|group| group.finding.is_like(&finding)) {
            group.seeds.extend(seed);
            return Ok(false);
        }
        self.note(&format!("Finding {}: {}", self.groups.len() + 1, describe(&finding)))?;
        let twin =
            if let Kind::MissingCheck { twin, .. } = &finding.kind { Some(twin) } else { None };
        let name = kind(&finding).replace([' ', '-'], "_");
        let file = save(&self.folder, &name, &finding.fault.question, twin)?;
        self.groups.push(Group { finding, file, seeds: Vec::from_iter(seed) });
        Ok(true)
    }

    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.groups.iter().map(|group| &group.finding)
    }

    /// How many things have been found, gaps aside.
    pub fn len(&self) -> usize {
        self.groups.len() + self.unsteady.len()
    }

    /// Whether nothing was found that a compiler must not do.
    pub fn is_clean(&self) -> bool {
        self.len() == 0 && !self.survey.is_wanting()
    }

    /// How many gaps and how many findings belong to `family`.
    pub fn counts(&self, family: &str) -> (usize, usize) {
        let gaps = self.survey.gaps.iter().map(|gap| gap.construct.feature());
        let checks = self.more_checks.iter().map(|rule| rule.feature());
        let findings = self.findings().map(Finding::feature).chain(checks);
        (
            gaps.filter(|it| it.name() == family).count(),
            findings.filter(|it| it.name() == family).count(),
        )
    }

    /// Sums up a hunt that took `runs` runs.
    pub fn finish(&mut self, runs: usize) -> Result<(), Failure> {
        self.runs = runs;
        self.progress.finish_and_clear();
        let (programs, twins) = (self.programs, self.twins);
        if self.len() == 0 {
            let other = if self.survey.gaps.is_empty() { "" } else { "other " };
            return self.show(&format!(
                "Tried {} program(s), and found no {other}difference.\n",
                self.programs
            ));
        }
        let mut text =
            format!("Tried {programs} program(s) and {twins} ill-typed twin(s), in {runs} runs.\n");
        if self.unshrunk > 0 {
            text += &format!(
                "{} more failed, probably in the same ways, and were not shrunk.\n",
                self.unshrunk
            );
        }
        if !self.more_checks.is_empty() {
            text += "These were not refused either. A larger --max-failures shows them:\n";
            text += &excerpt(self.more_checks.iter().map(|rule| rule.breach()), Rule::ALL.len());
        }
        if !self.groups.is_empty() {
            text += &format!("Saved {} finding(s), as cases for 'hulk test':\n", self.groups.len());
        }
        for (number, Group { file, seeds, .. }) in (1..).zip(&self.groups) {
            text += &format!(
                "{number:>4}. {}{}\n",
                escape_controls(&file.to_string_lossy()),
                origin(seeds)
            );
        }
        self.show(&text)
    }

    /// All of it, for graders.
    pub fn json(&self, families: &[String]) -> Value {
        let counts = |family: &String| {
            let (gaps, findings) = self.counts(family);
            (family.clone(), json!({ "gaps": gaps, "findings": findings }))
        };
        json!({
            "programs": self.programs,
            "twins": self.twins,
            "runs": self.runs,
            "features": families.iter().map(counts).collect::<Value>(),
            "gaps": self.survey.gaps.iter().map(|gap| gap.json()).collect::<Value>(),
            "findings": self.groups.iter().map(Group::json).collect::<Value>(),
            "more_missing_checks": self.more_checks.iter().map(|it| it.breach()).collect::<Value>(),
            "unshrunk": self.unshrunk,
            "unsteady": self.unsteady.iter().map(Fault::json).collect::<Value>(),
        })
    }
}

impl Group {
    fn json(&self) -> Value {
        let mut object = self.finding.fault.json();
        object["kind"] = json!(kind(&self.finding));
        object["feature"] = json!(self.finding.feature().name());
        object["file"] = json!(self.file.to_string_lossy());
        object["seeds"] = json!(self.seeds);
        if let Kind::MissingCheck { rule, twin, .. } = &self.finding.kind {
            object["check"] = json!(rule.breach());
            object["twin"] = json!(twin.program);
        }
        object
    }
}

fn kind(Finding { fault, kind }: &Finding) -> String {
    match kind {
        Kind::Endurance => "endurance".into(),
        Kind::MissingCheck { .. } if fault.difference != Difference::WrongErrorKind => {
            "missing check".into()
        }
        Kind::Wrong | Kind::MissingCheck { .. } => fault.difference.to_string(),
    }
}

fn describe(finding: &Finding) -> String {
    let (heading, fault) = (kind(finding), &finding.fault);
    match &finding.kind {
        Kind::Wrong => format!("{heading}\n{}", fault.describe()),
        Kind::Endurance => format!(
            "{heading}\n{}  With few turns it is right. Does each turn take some of the stack?",
            fault.describe()
        ),
        Kind::MissingCheck { rule, error, twin } => format!(
            "{heading}: {}\n{}{}  hulk refuses that one, with status 3: {error}\n{}",
            rule.breach(),
            twin.describe("A correct program, which yours gets right"),
            fault.question.describe("Its twin, with one change"),
            if fault.actual.ending == Ending::Exited(0) {
                "  Yours accepts it.".into()
            } else {
                fault.behaviour()
            },
        ),
    }
}

fn origin(seeds: &[u64]) -> String {
    let listed: Vec<_> = seeds.iter().take(SEEDS).map(u64::to_string).collect();
    match seeds.len() {
        0 => String::new(),
        1..=SEEDS => format!(", from seed(s) {}", listed.join(", ")),
        count => format!(", from seed(s) {} and {} more", listed.join(", "), count - SEEDS),
    }
}
