//! A span turned into a file name, a line and a column, and a copy of the line to show.

use std::fmt;
use std::ops::Range;

use super::escape_controls;
use crate::source::{Position, SourceMap, Span};

/// The longest line that is shown whole, in characters.
const WHOLE_LINE: usize = 120;
/// How much of a longer line is shown before, within and after the marked part, in characters.
const WINDOW: usize = 36;

/// Where something is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub file: String,
    pub start: Position,
    pub end: Position,
    /// The same stretch, in bytes of the file.
    pub bytes: Range<usize>,
    /// `None` when the place is a whole file.
    pub excerpt: Option<Excerpt>,
}

/// The first line of a span, ready for a terminal: trimmed, and with its controls escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Excerpt {
    pub text: String,
    /// The bytes of `text` to underline.
    pub marked: Range<usize>,
}

impl Place {
    pub fn new(span: Span, sources: &SourceMap) -> Self {
        let file = sources.file_of(span);
        let range = file.range(span);
        let (_, line) = file.line_at(range.start);
        let marked_end = range.end.min(line.end);
        let excerpt = Excerpt::new(
            &file.text[line.start..range.start],
            &file.text[range.start..marked_end],
            &file.text[marked_end..line.end],
        );
        Self {
            file: file.name.clone(),
            start: file.position(range.start),
            end: file.position(range.end),
            bytes: range,
            excerpt: Some(excerpt),
        }
    }

    pub fn whole_file(file: String) -> Self {
        let start = Position { line: 1, column: 1 };
        Self { file, start, end: start, bytes: 0..0, excerpt: None }
    }

    /// Whether one copy of a source line can show both places.
    pub fn shares_line_with(&self, other: &Self) -> bool {
        self.file == other.file
            && self.start.line == other.start.line
            && self.excerpt.as_ref().map(|excerpt| &excerpt.text)
                == other.excerpt.as_ref().map(|excerpt| &excerpt.text)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.start.line, self.start.column)
    }
}

impl Excerpt {
    fn new(before: &str, marked: &str, after: &str) -> Self {
        let mut characters = before.chars().chain(marked.chars()).chain(after.chars());
        let parts = if characters.nth(WHOLE_LINE).is_none() {
            [before.to_owned(), marked.to_owned(), after.to_owned()]
        } else if marked.chars().nth(2 * WINDOW).is_none() {
            [tail(before), marked.to_owned(), head(after)]
        } else {
            [tail(before), head(marked), String::new()]
        };
        let [before, marked, after] = parts.map(|part| escape_controls(&part));
        Self {
            marked: before.len()..before.len() + marked.len(),
            text: [before, marked, after].concat(),
        }
    }
}

fn head(text: &str) -> String {
    match text.char_indices().nth(WINDOW) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}

fn tail(text: &str) -> String {
    match text.char_indices().nth_back(WINDOW) {
        Some((cut, _)) => format!("...{}", &text[cut..]),
        None => text.to_owned(),
    }
}
