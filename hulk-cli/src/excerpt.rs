//! Quotes text that is not ours.

use hulk_core::tooling::escape_controls;

/// How much of a line is quoted.
const LINE_BYTES: usize = 200;

/// At most `most` of `lines`, indented, cut short and made safe for a terminal.
pub fn excerpt(lines: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut lines = lines.into_iter();
    let mut text = String::new();
    for line in lines.by_ref().take(most) {
        let line = line.as_ref();
        let (start, rest) = line.split_at(line.floor_char_boundary(LINE_BYTES));
        let ellipsis = if rest.is_empty() { "" } else { "…" };
        text += &format!("    {}{ellipsis}\n", escape_controls(start));
    }
    match lines.count() {
        0 => text,
        more => format!("{text}    … and {more} more line(s)\n"),
    }
}
