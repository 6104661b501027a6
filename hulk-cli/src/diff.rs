//! Shows how two texts differ, and quotes text that is not ours.

use std::time::Duration;

use hulk_core::tooling::escape_controls;
use similar::{ChangeTag, TextDiff};

/// How many characters of a line are quoted.
const COLUMNS: usize = 200;

/// The lines of a diff from `expected` to `actual`, with a little context. None if they are equal.
pub fn lines(expected: &[&str], actual: &[&str]) -> Vec<String> {
    // Past its deadline, the search settles for a diff that is longer than it need be.
    let diff = TextDiff::configure().timeout(Duration::from_secs(1)).diff_slices(expected, actual);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(2) {
        if let Some(start) = group.first().map(|first| first.old_range().start).filter(|n| *n > 0) {
            lines.push(format!("@ line {}", start + 1));
        }
        lines.extend(group.iter().flat_map(|operation| diff.iter_changes(operation)).map(
            |change| {
                let sign = match change.tag() {
                    ChangeTag::Equal => ' ',
                    ChangeTag::Delete => '-',
                    ChangeTag::Insert => '+',
                };
                format!("{sign} {}", change.value())
            },
        ));
    }
    lines
}

/// At most `most` of `lines`, indented, cut short and made safe for a terminal.
pub fn excerpt(lines: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut lines = lines.into_iter();
    let mut text = String::new();
    for line in lines.by_ref().take(most) {
        let line = line.as_ref();
        let (start, rest) = line.split_at(line.floor_char_boundary(COLUMNS));
        text +=
            &format!("    {}{}\n", escape_controls(start), if rest.is_empty() { "" } else { "…" });
    }
    match lines.count() {
        0 => text,
        more => format!("{text}    … and {more} more line(s)\n"),
    }
}
