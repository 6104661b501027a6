//! Chooses which of a run's problems the user sees, and in what order.

use std::fmt;

use rustc_hash::FxHashSet;
use serde_json::json;

use super::{Color, Diagnostic, ErrorFormat, ErrorKind, Problem, Severity};
use crate::limits::{ERRORS_COUNTED, ERRORS_SHOWN};
use crate::source::{SourceMap, Span};

/// The errors of the earliest stage that failed, in source order, and then the warnings.
///
/// It displays in the [`ErrorFormat::Human`] format.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    omitted_errors: usize,
    omitted_warnings: usize,
}

impl Report {
    /// Sorts `problems`, and drops repeats and the errors of later stages.
    pub(crate) fn new(mut problems: Vec<Problem>, sources: &SourceMap) -> Self {
        let earliest = earliest_kind(&problems);
        problems.retain(|problem| !problem.is_error() || kind_of(problem.severity) == earliest);

        // Each expansion of a macro repeats the faults in its text. One of them says it all.
        let mut seen = FxHashSet::default();
        let mut distinct: Vec<_> = problems
            .iter()
            .filter(|problem| seen.insert((problem.span.start, problem.span.end, &problem.message)))
            .collect();
        distinct.sort_by_cached_key(|problem| written_at(problem.span, sources).start);
        let (errors, warnings): (Vec<&Problem>, Vec<_>) =
            distinct.into_iter().partition(|problem| problem.is_error());

        let shown = errors.iter().take(ERRORS_SHOWN).chain(warnings.iter().take(ERRORS_SHOWN));
        Self {
            diagnostics: shown.map(|problem| Diagnostic::resolve(problem, sources)).collect(),
            omitted_errors: errors.len().saturating_sub(ERRORS_SHOWN),
            omitted_warnings: warnings.len().saturating_sub(ERRORS_SHOWN),
        }
    }

    /// The first 50 errors, then the first 50 warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The kind of its errors; `None` if it has only warnings, or nothing.
    pub fn error_kind(&self) -> Option<ErrorKind> {
        kind_of(self.diagnostics.first()?.severity())
    }

    /// Its text in `format`, each line with its line end. An empty report has no text.
    pub fn render(&self, format: ErrorFormat, color: Color) -> String {
        let mut parts: Vec<_> =
            self.diagnostics.iter().map(|diagnostic| diagnostic.render(format, color)).collect();
        parts.extend(count_of_rest(self.omitted_errors, "error", format));
        parts.extend(count_of_rest(self.omitted_warnings, "warning", format));
        parts.join(if format == ErrorFormat::Human { "\n" } else { "" })
    }
}

impl From<Diagnostic> for Report {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic], ..Self::default() }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.render(ErrorFormat::Human, Color::Never).trim_end())
    }
}

impl std::error::Error for Report {}

/// The kind of the errors that a report of `problems` shows.
pub(super) fn earliest_kind(problems: &[Problem]) -> Option<ErrorKind> {
    problems.iter().filter_map(|problem| kind_of(problem.severity)).min()
}

fn kind_of(severity: Severity) -> Option<ErrorKind> {
    match severity {
        Severity::Error(kind) => Some(kind),
        Severity::Warning => None,
    }
}

/// `span` itself, or the outermost macro call that produced it.
fn written_at(mut span: Span, sources: &SourceMap) -> Span {
    while let Some(expansion) = span.expansion {
        span = sources.expansions[expansion].call;
    }
    span
}

fn count_of_rest(count: usize, noun: &str, format: ErrorFormat) -> Option<String> {
    let at_least = if count + ERRORS_SHOWN >= ERRORS_COUNTED { "at least " } else { "" };
    let message = format!("And {at_least}{count} more {noun}(s).");
    (count > 0).then(|| match format {
        ErrorFormat::Human | ErrorFormat::Course => format!("{message}\n"),
        ErrorFormat::Json => {
            format!("{}\n", json!({ "severity": "note", "message": message, "omitted": count }))
        }
    })
}
