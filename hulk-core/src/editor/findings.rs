//! The errors and warnings of a file, with their places in bytes.

use std::ops::Range;

use crate::diagnostic::{Fix, Severity};
use crate::driver::check;
use crate::options::Options;
use crate::source::Source;

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Whether it is an error, and of which kind.
    pub severity: Severity,
    /// The text at fault. It is empty where something is missing.
    pub range: Range<usize>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub hints: Vec<String>,
    /// The changes that remove it, the likeliest first. Each stands by itself.
    pub fixes: Vec<Fix>,
    /// Other places that explain it, each with what it has to do with it.
    pub related: Vec<(Range<usize>, String)>,
}

/// What `hulk check` reports of `source`. It needs no [`Analysis`](super::Analysis), so a change
/// that nobody asks a question about costs only this.
pub fn findings(source: &Source, options: &Options) -> Vec<Finding> {
    let report = check(source, options);
    let findings = report.diagnostics().iter().map(|diagnostic| Finding {
        severity: diagnostic.severity(),
        range: diagnostic.bytes(),
        message: diagnostic.message().to_owned(),
        hints: diagnostic.hints().to_vec(),
        fixes: diagnostic.fixes().collect(),
        related: diagnostic.labels().map(|(range, label)| (range, label.to_owned())).collect(),
    });
    findings.collect()
}
