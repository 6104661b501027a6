//! Whether a text is a whole entry, the start of one, or neither.

use crate::diagnostic::{ErrorKind, Problem, Severity};
use crate::options::{Dialect, FloatWidth};
use crate::source::{Source, SourceFile};
use crate::syntax::{self, KEYWORDS, Unit};
use crate::{ir, loose};

/// With the keywords, one token of each kind that the parser may be looking ahead for.
const SAMPLE_TOKENS: [&str; 17] =
    ["{", "}", "(", ")", "[", "]", ",", ";", ":", ".", "=", ":=", "=>", "->", "|", "+", "name"];

/// How far the syntax of a text has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// It is right as it stands.
    Finished,
    /// It is right so far, and ends too soon.
    Unfinished,
    /// It has an error that the next line can't mend.
    Broken,
}

impl Progress {
    /// The progress of `entry`. Use it on the large stack.
    pub fn of(entry: &Source, dialect: Dialect) -> Self {
        let text = entry.text();
        if dialect == Dialect::Loose {
            return Self::of_loose(&SourceFile::new("", text));
        }
        let progress = Self::of_hulk(text, dialect);
        if progress == Self::Broken && has_open_bracket(text) && can_go_on(text, dialect) {
            return Self::Unfinished;
        }
        progress
    }

    fn of_hulk(text: &str, dialect: Dialect) -> Self {
        let parsed = syntax::parse(&SourceFile::new("", text), dialect, Unit::Entry);
        if parsed.wants_more { Self::Unfinished } else { Self::after(&parsed.problems) }
    }

    fn of_loose(file: &SourceFile) -> Self {
        if loose::wants_more(file) {
            return Self::Unfinished;
        }
        let mut scratch = ir::Program::new(FloatWidth::default(), ir::Extent::Growing);
        let compiled = loose::Frontend::new(Unit::Entry).compile(file, &mut scratch);
        Self::after(&compiled.err().unwrap_or_default())
    }

    /// The progress of a text that wants no more, and has these problems.
    fn after(problems: &[Problem]) -> Self {
        let is_in_syntax = |problem: &Problem| {
            matches!(problem.severity, Severity::Error(ErrorKind::Lexical | ErrorKind::Syntax))
        };
        if problems.iter().any(is_in_syntax) { Self::Broken } else { Self::Finished }
    }
}

/// Whether some next token makes `text` right so far, by itself or after a name.
///
/// The parser looks up to two tokens ahead. If it finds the end of the text there, it may choose
/// the wrong reading, and blame what it has already read.
fn can_go_on(text: &str, dialect: Dialect) -> bool {
    let tokens = SAMPLE_TOKENS.into_iter().chain(KEYWORDS);
    tokens
        .flat_map(|token| [format!("{text}\n{token}"), format!("{text}\nname {token}")])
        .any(|longer| Progress::of_hulk(&longer, dialect) != Progress::Broken)
}

fn has_open_bracket(text: &str) -> bool {
    let tokens = syntax::lex(&SourceFile::new("", text), Dialect::Hulk).tokens;
    let opened = tokens.iter().filter(|token| token.kind.is_opening()).count();
    opened > tokens.iter().filter(|token| token.kind.is_closing()).count()
}
