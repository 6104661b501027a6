//! The failures of `hulk test`, for people: each in full, or a digest by cause.

use hulk_core::tooling::escape_controls;

use super::case;
use super::judge::{Mismatch, Verdict};
use super::summary::{Entry, Summary};
use crate::excerpt::excerpt;
use crate::external::{Difference, Ending, Fault};

/// How many lines of a diff, or of a program, are shown when there are several failures.
const LINES: usize = 40;

/// How many lines of a failing run's standard error are shown.
const ERROR_LINES: usize = 8;

/// A digest shows failures in full until they have taken this many lines,
const DIGEST_LINES: usize = 24;

/// with this many of each program and diff,
const DIGEST_EXCERPT: usize = 10;

/// and then this many causes in a line or two each.
const DIGEST_CAUSES: usize = 10;

type Failed<'a> = (&'a Entry<'a>, &'a Mismatch);

/// Every failure in full, the gravest first.
pub fn in_full(summary: &Summary<'_>) -> String {
    let most = if summary.total.failed == 1 { 25 * LINES } else { LINES };
    let each =
        |failed: &Failed| format!("{}\n{}\n", heading(failed), details(failed.1, summary, most));
    broken(summary) + &failures(summary).iter().map(each).collect::<String>()
}

/// The shortest case of each cause, the gravest first, in about a screen.
pub fn digest(summary: &Summary<'_>) -> String {
    if summary.total.failed == 1 {
        return in_full(summary);
    }
    let mut causes: Vec<Vec<Failed>> = Vec::new();
    for failed in failures(summary) {
        match causes.iter_mut().find(|cause| have_one_cause(&cause[0], &failed)) {
            Some(cause) => cause.push(failed),
            None => causes.push(vec![failed]),
        }
    }
    let (mut text, mut brief, mut unlisted) = (String::new(), Vec::new(), 0);
    for cause in &causes {
        let (first @ (_, mismatch), others) = (&cause[0], cause.len() - 1);
        let more = if others == 0 { String::new() } else { format!(", and {others} more like it") };
        if text.lines().count() < DIGEST_LINES {
            text += &format!(
                "{}{more}\n{}\n",
                heading(first),
                details(mismatch, summary, DIGEST_EXCERPT)
            );
        } else if brief.len() < DIGEST_CAUSES {
            let gist = mismatch.fault.symptom.is_telling().then(|| mismatch.fault.gist());
            brief.push(format!("{}{more}\n{}", heading(first), excerpt(gist, 1)));
        } else {
            unlisted += cause.len();
        }
    }
    text += &brief.concat();
    if unlisted > 0 {
        text += &format!("… and {unlisted} more failure(s).\n");
    }
    if !brief.is_empty() || causes.iter().any(|cause| cause.len() > 1) {
        text += "--all shows every failure in full, and --only NAME one of them.\n\n";
    }
    broken(summary) + &text
}

fn broken(summary: &Summary<'_>) -> String {
    let each = |entry: &Entry| match &entry.verdict {
        Verdict::Broken(reason) => Some(format!("FAIL {}\n  {reason}\n\n", name(entry))),
        _ => None,
    };
    summary.entries.iter().filter_map(each).collect()
}

/// The failures by their kind, and then the shortest program first.
fn failures<'a>(summary: &'a Summary<'a>) -> Vec<Failed<'a>> {
    let failed = |entry: &'a Entry<'a>| match &entry.verdict {
        Verdict::Failed(mismatch) => Some((entry, &**mismatch)),
        _ => None,
    };
    let mut all: Vec<_> = summary.entries.iter().filter_map(failed).collect();
    all.sort_by_key(|(_, it)| (it.fault.difference, it.fault.question.program.len()));
    all
}

/// Where the symptom doesn't tell the cause, the case's folder is the best guess. Each missed
/// error is a check of its own.
fn have_one_cause((first, one): &Failed, (second, other): &Failed) -> bool {
    let Fault { symptom, difference, .. } = &one.fault;
    *difference != Difference::WrongAcceptance
        && symptom.matches(&other.fault.symptom)
        && (symptom.is_telling() || first.feature == second.feature)
}

fn name(entry: &Entry) -> String {
    escape_controls(&case::name(entry.path))
}

fn heading((entry, mismatch): &Failed) -> String {
    format!("FAIL {}: {}", name(entry), mismatch.reason)
}

fn details(Mismatch { fault, diff, .. }: &Mismatch, summary: &Summary<'_>, most: usize) -> String {
    let (actual, status) = (&fault.actual, fault.question.expected.status);
    let mut text = String::new();
    let mut section = |heading: &str, body: String| {
        if !body.is_empty() {
            text += &format!("  {heading}\n{body}");
        }
    };
    if summary.suite.is_carried() {
        section("The program:", excerpt(fault.question.program.lines(), most));
    }
    section("What was expected (-) and what came (+):", excerpt(diff, most));
    if actual.ending != Ending::Exited(status.into()) {
        section("Its errors:", excerpt(actual.errors.lines(), ERROR_LINES.min(most / 3)));
        text += &format!("  It {}, but should {}.\n", actual.ending, duty(status));
    }
    text
}

fn duty(status: u8) -> String {
    match status {
        0 => "succeed".into(),
        1 => "report a lexical error (status 1)".into(),
        2 => "report a syntax error (status 2)".into(),
        3 => "report a semantic error (status 3)".into(),
        4 => "fail at run time".into(),
        _ => format!("exit with status {status}"),
    }
}
