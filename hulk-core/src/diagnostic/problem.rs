//! What a stage reports: a message tied to spans, not yet to lines and columns.

use super::{Hint, Hints, Proposal};
use crate::source::Span;

/// The stage that found an error. Kinds are ordered as the stages run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not made of valid tokens.
    Lexical,
    /// The tokens do not form a program.
    Syntax,
    /// The program breaks a rule about names or types.
    Semantic,
    /// The program failed while it ran.
    Runtime,
}

impl ErrorKind {
    /// The status that a process exits with after an error of this kind: 1 to 4.
    pub fn exit_status(self) -> u8 {
        match self {
            Self::Lexical => 1,
            Self::Syntax => 2,
            Self::Semantic => 3,
            Self::Runtime => 4,
        }
    }
}

/// Whether a diagnostic stops the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It does, with the exit status of its kind.
    Error(ErrorKind),
    /// It doesn't.
    Warning,
}

/// A second place that explains a problem.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// What it has to do with the problem.
    pub message: String,
}

/// One line of a runtime error's list of calls in progress.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TraceLine {
    /// A call of `function`, made at `span`, `times` times in a row.
    Call { function: String, span: Span, times: Repeats },
    /// Outer calls that are not listed.
    More,
}

/// How often one call stands in a row in a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeats {
    /// This many times, at least once.
    Exactly(usize),
    /// Until the stack ran out. The count would depend on the build, so there is none.
    Endlessly,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    /// Whether it is an error, and of which kind.
    pub severity: Severity,
    /// One or two sentences, ending in a full stop.
    pub message: String,
    /// Where the carets go.
    pub span: Span,
    /// Other places that explain it.
    pub labels: Vec<Label>,
    /// What to do about it.
    pub hints: Hints,
    /// For a runtime error, the calls in progress, innermost first.
    pub trace: Vec<TraceLine>,
}

/// A semantic error at a span, whose message is written as for `format!`.
macro_rules! semantic {
    ($span:expr, $($message:tt)+) => {
        $crate::diagnostic::Problem::semantic($span, format!($($message)+))
    };
}
pub(crate) use semantic;

impl Problem {
    fn new(severity: Severity, span: Span, message: String) -> Self {
        let hints = Hints::default();
        Self { severity, message, span, labels: Vec::new(), hints, trace: Vec::new() }
    }

    /// A lexical error.
    pub fn lexical(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error(ErrorKind::Lexical), span, message.into())
    }

    /// A syntax error.
    pub fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error(ErrorKind::Syntax), span, message.into())
    }

    /// A semantic error.
    pub fn semantic(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error(ErrorKind::Semantic), span, message.into())
    }

    /// A runtime error.
    pub fn runtime(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error(ErrorKind::Runtime), span, message.into())
    }

    /// A warning.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, span, message.into())
    }

    /// Points at a second place, unless that is in no file, as a builtin's declaration is.
    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Self {
        if !span.is_in_no_file() {
            self.labels.push(Label { span, message: message.into() });
        }
        self
    }

    /// Adds advice.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.extend([hint]);
        self
    }

    /// Adds `hint`, if there is one and nothing has explained the problem yet.
    pub fn or_hint(mut self, hint: Option<impl Into<Hint>>) -> Self {
        self.hints.extend(hint.filter(|_| self.hints.is_empty()));
        self
    }

    /// Suggests a change to the text, which is offered only if it proves to work.
    pub fn with_fix(mut self, proposal: Proposal) -> Self {
        self.hints.extend([proposal]);
        self
    }

    /// Adds "Did you mean" if one of `candidates` is close to `name`, which the carets are under.
    pub fn with_suggestion<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let span = self.span;
        self.with_suggestion_at(span, name, candidates)
    }

    /// As [`Problem::with_suggestion`], for a name that stands at `span`.
    pub fn with_suggestion_at<'a>(
        self,
        span: Span,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        match super::closest(name, candidates) {
            Some(meant) => self.with_fix(Proposal::respell(span, meant)),
            None => self,
        }
    }

    /// Whether it stops the program.
    pub fn is_error(&self) -> bool {
        self.severity != Severity::Warning
    }
}
