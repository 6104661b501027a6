//! Shows how two texts differ.

use std::time::Duration;

use similar::{ChangeTag, TextDiff};

/// The lines of a diff from `expected` to `actual`, with a little context. None if they are equal.
pub fn lines(expected: &[&str], actual: &[&str]) -> Vec<String> {
    // Past its deadline, the search settles for a diff that is longer than it need be.
    let diff = TextDiff::configure().timeout(Duration::from_secs(1)).diff_slices(expected, actual);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(2) {
        if let Some(start) = group.first().map(|first| first.old_range().start).filter(|n| *n > 0) {
            lines.push(format!("@ line {}", start + 1));
        }
        for change in group.iter().flat_map(|operation| diff.iter_changes(operation)) {
            let sign = match change.tag() {
                ChangeTag::Equal => ' ',
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
            };
            lines.push(format!("{sign} {}", change.value()));
        }
    }
    lines
}
