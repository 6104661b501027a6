//! An error or warning that carries everything needed to show it.

use std::fmt;
use std::ops::Range;

use super::place::Place;
use super::quote::abbreviate_words;
use super::{Color, ErrorFormat, ErrorKind, Fix, Hint, Problem, Repeats, Severity, TraceLine};
use crate::source::{SourceMap, Span};

/// How many of the innermost macro calls behind a span are listed, besides the outermost.
const INNER_MACRO_CALLS: usize = 2;

/// An error or a warning, with its place. It displays in the [`ErrorFormat::Human`] format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(pub(super) Box<Details>);

/// Boxed so that a `Result` with a diagnostic in it stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Details {
    pub severity: Severity,
    pub message: String,
    pub place: Place,
    pub labels: Vec<(Place, String)>,
    pub hints: Vec<String>,
    pub fixes: Vec<Fix<Place>>,
    pub trace: Vec<Frame>,
}

/// A [`TraceLine`] with its place resolved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Frame {
    Call { function: String, place: Place, times: Repeats },
    More,
}

impl Diagnostic {
    /// Looks up the places of `problem`, and points at the macro calls that made its text.
    pub(crate) fn resolve(problem: &Problem, sources: &SourceMap) -> Self {
        let labels = problem.labels.iter().map(|label| (label.span, label.message.clone()));
        let labels = labels.chain(macro_calls(problem.span, sources));
        let labels =
            labels.map(|(span, text)| (Place::new(span, sources), abbreviate_words(&text)));
        let frame = |line: &TraceLine| match line {
            TraceLine::Call { function, span, times } => Frame::Call {
                function: abbreviate_words(function),
                place: Place::new(*span, sources),
                times: *times,
            },
            TraceLine::More => Frame::More,
        };
        let hints = problem.hints.0.iter();
        let fixes = hints.clone().filter_map(Hint::fix);
        Self(Box::new(Details {
            severity: problem.severity,
            message: abbreviate_words(&problem.message),
            place: Place::new(problem.span, sources),
            labels: labels.collect(),
            hints: hints.filter_map(Hint::text).map(abbreviate_words).collect(),
            fixes: fixes.map(|fix| fix.map(|span| Place::new(*span, sources))).collect(),
            trace: problem.trace.iter().map(frame).collect(),
        }))
    }

    /// A lexical error about a whole file, of which no line can be shown.
    pub(crate) fn about_file(name: String, message: String) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error(ErrorKind::Lexical),
            message,
            place: Place::whole_file(name),
            labels: Vec::new(),
            hints: Vec::new(),
            fixes: Vec::new(),
            trace: Vec::new(),
        }))
    }

    /// Whether it is an error, and of which kind.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What is wrong, in a sentence or two.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The name of the source that it is in.
    pub fn file(&self) -> &str {
        &self.0.place.file
    }

    /// Its line, counted from 1.
    pub fn line(&self) -> usize {
        self.0.place.start.line
    }

    /// Its column, counted from 1 in characters.
    pub fn column(&self) -> usize {
        self.0.place.start.column
    }

    /// The bytes of its file that it points at.
    pub(crate) fn bytes(&self) -> Range<usize> {
        self.0.place.bytes.clone()
    }

    /// The bytes of each other place that explains it, and what that has to do with it.
    pub(crate) fn labels(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.0.labels.iter().map(|(place, message)| (place.bytes.clone(), message.as_str()))
    }

    /// What to do about it.
    pub(crate) fn hints(&self) -> &[String] {
        &self.0.hints
    }

    /// The changes that remove it, with their places in bytes of its file.
    pub(crate) fn fixes(&self) -> impl Iterator<Item = Fix> {
        self.0.fixes.iter().map(|fix| fix.map(|place| place.bytes.clone()))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.render(ErrorFormat::Human, Color::Never).trim_end())
    }
}

impl std::error::Error for Diagnostic {}

/// Labels for the macro calls that produced `span`, innermost first, without the middle ones.
fn macro_calls(span: Span, sources: &SourceMap) -> Vec<(Span, String)> {
    let behind = |span: Span| span.expansion.map(|id| &sources.expansions[id]);
    let calls: Vec<_> = std::iter::successors(behind(span), |inner| behind(inner.call)).collect();
    let Some((outermost, inner)) = calls.split_last() else { return Vec::new() };

    let mut labels: Vec<(Span, String)> = Vec::new();
    for expansion in inner.iter().take(INNER_MACRO_CALLS) {
        let call = Span { expansion: None, ..expansion.call };
        if labels.iter().all(|(listed, _)| *listed != call) {
            labels.push((call, format!("in this call of macro '{}'", expansion.name)));
        }
    }
    let folded = match inner.len() - labels.len() {
        0 => String::new(),
        count => format!(", through {count} more macro call(s)"),
    };
    labels.push((outermost.call, format!("in this call of macro '{}'{folded}", outermost.name)));
    labels
}
