//! Hints that show the user's own line, corrected.

use crate::source::{SourceFile, Span};

/// How many characters of the line are shown on each side of a correction.
const CONTEXT: usize = 60;

/// A hint that shows the line around `span`, with `replacement` in its place.
pub fn write_as(file: &SourceFile, span: Span, replacement: &str) -> String {
    let range = file.range(span);
    let mut before = context(file.text[..range.start].chars().rev());
    before.reverse();
    let after = context(file.text[range.end..].chars());
    let line: String = before.into_iter().chain(replacement.chars()).chain(after).collect();
    match line.trim() {
        "" => "Remove it.".to_owned(),
        line => format!("Write: {line}"),
    }
}

/// The characters up to the edge of the line, or the nearest whole words and `…`.
fn context(outwards: impl Iterator<Item = char>) -> Vec<char> {
    let mut shown: Vec<_> = outwards.take_while(|c| *c != '\n').take(CONTEXT + 1).collect();
    if shown.len() > CONTEXT {
        shown.truncate(shown.iter().rposition(|c| *c == ' ').map_or(CONTEXT, |space| space + 1));
        shown.push('…');
    }
    shown
}
