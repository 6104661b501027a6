//! The verdicts of a run of a suite, and their counts.

use std::collections::BTreeMap;
use std::path::Path;

use super::case::{self, Suite};
use super::judge::Verdict;
use crate::external::{Fault, Gap, Survey};

/// Everything that a report says.
pub struct Summary<'a> {
    /// The suite that was run.
    pub suite: &'a Suite,
    /// Each case, in order.
    pub entries: Vec<Entry<'a>>,
    /// The counts of each feature.
    pub features: BTreeMap<String, Counts>,
    /// How many cases were skipped for each reason.
    pub skips: BTreeMap<String, usize>,
    /// The counts of the whole suite.
    pub total: Counts,
    /// The gaps of the implementation, if it is another.
    pub survey: Survey,
    /// Its wrong answers that were right the second time.
    pub unsteady: Vec<Fault>,
}

/// One case.
pub struct Entry<'a> {
    /// Its program.
    pub path: &'a Path,
    /// Its folder, from the one that holds all the cases.
    pub feature: String,
    /// What became of it.
    pub verdict: Verdict,
}

/// How many cases ended in each way.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub passed: usize,
    pub failed: usize,
    pub blocked: usize,
    pub skipped: usize,
}

impl<'a> Summary<'a> {
    /// Counts `verdicts`, which are those of the suite's cases in order.
    pub fn new(suite: &'a Suite, verdicts: Vec<Verdict>) -> Self {
        let root = common_folder(suite);
        let mut summary = Self {
            suite,
            entries: Vec::new(),
            features: BTreeMap::new(),
            skips: BTreeMap::new(),
            total: Counts::default(),
            survey: Survey::default(),
            unsteady: Vec::new(),
        };
        for (path, verdict) in suite.cases.iter().zip(verdicts) {
            let feature = feature(folder(path), root);
            summary.features.entry(feature.clone()).or_default().add(&verdict);
            summary.total.add(&verdict);
            if let Verdict::Skipped(reason) = &verdict {
                *summary.skips.entry(reason.clone()).or_default() += 1;
            }
            summary.entries.push(Entry { path, feature, verdict });
        }
        summary
    }

    /// How many cases `gap` blocks.
    pub fn blocked_by(&self, gap: &Gap) -> usize {
        let is_blocked =
            |it: &&Entry| matches!(it.verdict, Verdict::Blocked { by, .. } if by == gap.construct);
        self.entries.iter().filter(is_blocked).count()
    }

    /// Whether the implementation did something that it must not.
    pub fn has_faults(&self) -> bool {
        let lacks = |it: &Entry| matches!(it.verdict, Verdict::Blocked { is_allowed: false, .. });
        self.total.failed > 0 || !self.unsteady.is_empty() || self.entries.iter().any(lacks)
    }
}

impl Counts {
    /// How many were not skipped.
    pub fn judged(self) -> usize {
        self.passed + self.failed + self.blocked
    }

    fn add(&mut self, verdict: &Verdict) {
        match verdict {
            Verdict::Passed => self.passed += 1,
            Verdict::Failed(_) | Verdict::Broken(_) => self.failed += 1,
            Verdict::Blocked { .. } => self.blocked += 1,
            Verdict::Skipped(_) => self.skipped += 1,
        }
    }
}

fn folder(case: &Path) -> &Path {
    case.parent().unwrap_or(Path::new(""))
}

fn common_folder(suite: &Suite) -> &Path {
    let holds_all = |root: &&Path| suite.cases.iter().all(|case| case.starts_with(root));
    let root = suite.cases.first().and_then(|first| folder(first).ancestors().find(holds_all));
    root.unwrap_or(Path::new(""))
}

fn feature(folder: &Path, root: &Path) -> String {
    match folder.strip_prefix(root).unwrap_or(folder) {
        inside if inside != Path::new("") => case::name(inside),
        _ => folder.file_name().map_or(".".into(), |name| name.display().to_string()),
    }
}
