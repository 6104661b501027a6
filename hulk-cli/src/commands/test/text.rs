//! The results of `hulk test`, for people: the failures, the gaps, then a table by folder.

use std::cmp::Reverse;

use hulk_core::tooling::escape_controls;

use super::failures;
use super::summary::{Counts, Summary};
use crate::external::{Examined, comparison, describe_unsteady};
use crate::table;

/// How much of a report is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// What fits in about two screens.
    Digest,
    All,
}

/// A digest sets a table of more rows than this in two halves, side by side.
const TALLEST_TABLE: usize = 12;

/// How many reasons for skipping a digest lists. Each ruling is a reason of its own.
const SKIP_REASONS: usize = 4;

pub fn render(summary: &Summary<'_>, extent: Extent) -> String {
    let mut text = match extent {
        Extent::Digest => failures::digest(summary),
        Extent::All => failures::in_full(summary),
    };
    text.extend(summary.unsteady.iter().map(|fault| describe_unsteady(fault) + "\n"));
    for gap in &summary.survey.gaps {
        text += &format!(
            "{} blocks {} case(s)\n{}",
            gap.title(),
            summary.blocked_by(gap),
            gap.evidence()
        );
    }
    let space = if summary.survey.gaps.is_empty() { "" } else { "\n" };
    let Counts { passed, failed, blocked, .. } = summary.total;
    let gaps = if blocked > 0 { format!(", {blocked} blocked by gaps") } else { String::new() };
    let conclusion =
        format!("{passed} of {} passed, {failed} failed{gaps}.", summary.total.judged());
    format!("{text}{space}{}{}\n{conclusion}\n", table(summary, extent), skips(summary, extent))
}

/// One table of how many cases each of several implementations passed.
pub fn compare(all: &[Examined<Summary<'_>>]) -> String {
    const TOTAL: &str = "all folders";
    const GAPS: &str = "gaps";
    let any = all.iter().find_map(|(_, summary)| summary.as_ref().ok());
    let folders = any.into_iter().flat_map(|summary| summary.features.keys().cloned());
    let rows: Vec<_> = folders.chain([TOTAL.into(), GAPS.into()]).collect();
    comparison(all, &rows, |summary, row| {
        let counts = summary.features.get(row).or((row == TOTAL).then_some(&summary.total));
        counts.map_or(summary.survey.gaps.len().to_string(), |it| {
            format!("{}/{}", it.passed, it.judged())
        })
    })
}

fn table(summary: &Summary<'_>, extent: Extent) -> String {
    let Counts { blocked, skipped, .. } = summary.total;
    let is_shown = [true, true, true, blocked > 0, skipped > 0];
    let shown = |cells: [String; 5]| -> Vec<_> {
        cells
            .into_iter()
            .zip(is_shown)
            .filter_map(|(cell, is_shown)| is_shown.then_some(cell))
            .collect()
    };
    let mut rows =
        vec![shown(["folder", "passed", "failed", "blocked", "skipped"].map(String::from))];
    for (name, &Counts { passed, failed, blocked, skipped }) in &summary.features {
        let [passed, failed, blocked, skipped] =
            [passed, failed, blocked, skipped].map(|it| it.to_string());
        rows.push(shown([escape_controls(name), passed, failed, blocked, skipped]));
    }
    let lines = table::lines(&rows);
    if extent == Extent::All || lines.len() <= TALLEST_TABLE {
        return lines.concat();
    }
    let (left, right) = lines.split_at(1 + lines.len() / 2);
    let mut right = lines[..1].iter().chain(right);
    let beside = |line: &String| match right.next() {
        Some(other) => format!("{}    {other}", line.trim_end()),
        None => line.clone(),
    };
    left.iter().map(beside).collect()
}

/// How many cases were skipped and why, the commonest reason first.
fn skips(summary: &Summary<'_>, extent: Extent) -> String {
    let mut text = match summary.total.skipped {
        0 => return String::new(),
        count => format!("\nSkipped {count} case(s):\n"),
    };
    let mut reasons = Vec::from_iter(&summary.skips);
    reasons.sort_by_key(|(_, count)| Reverse(*count));
    let listed =
        if extent == Extent::All { reasons.len() } else { SKIP_REASONS.min(reasons.len()) };
    let rare = reasons.split_off(listed);
    for (reason, count) in reasons {
        text += &format!("{count:>6} {}\n", escape_controls(reason));
    }
    match rare.into_iter().map(|(_, count)| count).sum::<usize>() {
        0 => text,
        count => format!("{text}{count:>6} for other reasons, which --all lists\n"),
    }
}
