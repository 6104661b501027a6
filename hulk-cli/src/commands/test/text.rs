//! The results of `hulk test`, for people: each failure, then a table by feature.

use std::cmp::Reverse;

use hulk_core::tooling::escape_controls;

use super::case;
use super::judge::{Mismatch, Verdict};
use super::summary::{Counts, Summary};
use crate::excerpt::excerpt;
use crate::external::Ending;

/// How many lines of a diff, or of a program, are shown when there are several failures.
const LINES: usize = 40;

/// How many lines of a failing run's standard error are shown.
const ERROR_LINES: usize = 8;

/// How many of the reasons for skipping are listed. Each ruling is a reason of its own.
const SKIP_REASONS: usize = 16;

pub fn render(summary: &Summary<'_>) -> String {
    let mut text = String::new();
    for entry in &summary.entries {
        let name = escape_controls(&case::name(entry.path));
        match &entry.verdict {
            Verdict::Passed | Verdict::Skipped(_) => {}
            Verdict::Broken(failure) => text += &format!("FAIL {name}\n  {failure}\n\n"),
            Verdict::Failed(mismatch) => {
                text +=
                    &format!("FAIL {name}: {}\n{}\n", mismatch.reason, details(mismatch, summary));
            }
        }
    }
    let Counts { passed, failed, .. } = summary.total;
    let conclusion = format!("{passed} of {} passed, {failed} failed.", passed + failed);
    format!("{text}{}{}\n{conclusion}\n", table(summary), skips(summary))
}

fn details(mismatch: &Mismatch, summary: &Summary<'_>) -> String {
    let Mismatch { program, expected, actual, diff, .. } = mismatch;
    let most = if summary.total.failed == 1 { 25 * LINES } else { LINES };
    let mut text = String::new();
    let mut section = |heading: &str, body: String| {
        if !body.is_empty() {
            text += &format!("  {heading}\n{body}");
        }
    };
    if summary.suite.is_carried() {
        section("The program:", excerpt(case::text(program).lines(), most));
    }
    section("What was expected (-) and what came (+):", excerpt(diff, most));
    if actual.ending != Ending::Exited(expected.status.into()) {
        section("Its standard error:", excerpt(actual.errors.lines(), ERROR_LINES));
        text += &format!("  It {}, but should {}.\n", actual.ending, duty(expected.status));
    }
    if actual.ending == Ending::Exited(127) {
        text += "  The command runs in a folder of its own: name its files by their full paths.\n";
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

fn table(summary: &Summary<'_>) -> String {
    let rows: Vec<_> = summary
        .features
        .iter()
        .map(|(feature, counts)| (escape_controls(feature), *counts))
        .collect();
    let width = rows.iter().map(|(name, _)| name.chars().count()).fold("folder".len(), usize::max);
    let line = |name: &str, [passed, failed, skipped]: [String; 3]| {
        let skipped =
            if summary.skips.is_empty() { String::new() } else { format!("{skipped:>9}") };
        format!("{name:width$}{passed:>8}{failed:>8}{skipped}\n")
    };
    let mut text = line("folder", ["passed", "failed", "skipped"].map(str::to_owned));
    for (name, Counts { passed, failed, skipped }) in rows {
        text += &line(&name, [passed, failed, skipped].map(|count| count.to_string()));
    }
    text
}

/// How many cases were skipped and why, the commonest reason first.
fn skips(summary: &Summary<'_>) -> String {
    let mut text = match summary.total.skipped {
        0 => return String::new(),
        count => format!("\nSkipped {count} case(s) that other compilers are not held to:\n"),
    };
    let mut reasons = Vec::from_iter(&summary.skips);
    reasons.sort_by_key(|(_, count)| Reverse(*count));
    let rare = reasons.split_off(SKIP_REASONS.min(reasons.len()));
    for (reason, count) in reasons {
        text += &format!("{count:>6} {}\n", escape_controls(reason));
    }
    match rare.into_iter().map(|(_, count)| count).sum::<usize>() {
        0 => text,
        count => format!("{text}{count:>6} for rarer reasons, which --format json lists\n"),
    }
}
