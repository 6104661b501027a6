//! Cuts lines that arrive together into entries and commands.
//!
//! What would run as a file is one entry, so that it means the same. Only what no file could hold
//! is cut, and a program with a mistake in it stays whole, so that no fragment of it runs.

use std::mem;

use super::draft::Draft;
use crate::driver::{Progress, Session};
use crate::source::Source;

/// `text` as commands, and the stretches of code between them.
pub fn parts(text: &str, session: &Session) -> Vec<String> {
    let lines: Vec<&str> = text.split('\n').collect();
    // A line of code may look like a command, as one of a comment may.
    if !lines.iter().any(|line| looks_like_command(line))
        || progress(text, session) != Progress::Broken
    {
        return vec![text.to_owned()];
    }
    let are_code =
        |line: &&str, next: &&str| !looks_like_command(line) && !looks_like_command(next);
    lines.chunk_by(are_code).map(|lines| lines.join("\n")).collect()
}

/// `part` as one entry, unless it makes sense only as several that were typed without their `;`.
pub fn entries(part: String, session: &Session) -> Vec<String> {
    if !part.contains('\n') || progress(&part, session) != Progress::Broken {
        return vec![part];
    }
    as_typed(&part, session).unwrap_or_else(|| vec![part])
}

/// The entries that the lines of `code` make, if none is broken. An indented line starts none.
fn as_typed(code: &str, session: &Session) -> Option<Vec<String>> {
    let (mut entries, mut draft) = (Vec::new(), Draft::default());
    let mut lines = code.trim_end().split('\n').peekable();
    while let Some(line) = lines.next() {
        let is_due = draft.push(line);
        if lines.peek().is_some_and(|next| !is_due || next.starts_with([' ', '\t'])) {
            continue;
        }
        match progress(draft.text(), session) {
            Progress::Broken => return None,
            Progress::Unfinished if lines.peek().is_some() => {}
            _ => entries.push(mem::take(&mut draft).text().to_owned()),
        }
    }
    Some(entries)
}

fn looks_like_command(line: &str) -> bool {
    let name = line.trim_start().strip_prefix(':');
    name.is_some_and(|name| name.starts_with(char::is_lowercase))
}

fn progress(text: &str, session: &Session) -> Progress {
    session.progress(&Source::new("", text))
}
