//! A copy of a text with some edits made, and how it is shown to the user.

use std::ops::{Range, RangeInclusive};

use super::abbreviate;
use super::fix::{Edit, HOLE};

/// How many characters of the line are shown on each side of a correction.
const CONTEXT: usize = 60;

/// A text after some edits.
pub(super) struct Draft<'a> {
    original: &'a str,
    edits: Vec<Edit>,
    pub text: String,
    /// Where the text of each edit lies in `text`.
    written: Vec<Range<usize>>,
}

impl<'a> Draft<'a> {
    /// `None` if the edits overlap. Insertions at one place keep their order.
    pub fn new(original: &'a str, mut edits: Vec<Edit>) -> Option<Self> {
        edits.sort_by_key(|edit| (edit.place.start, edit.place.end));
        let (mut text, mut written, mut copied) = (String::new(), Vec::new(), 0);
        for edit in &edits {
            text.push_str(original.get(copied..edit.place.start)?);
            written.push(text.len()..text.len() + edit.text.len());
            text.push_str(&edit.text);
            copied = edit.place.end;
        }
        text.push_str(&original[copied..]);
        Some(Self { original, edits, text, written })
    }

    /// Where the byte at `offset` of the original is now.
    pub fn moved(&self, offset: usize) -> usize {
        match self.edits.partition_point(|edit| edit.place.end <= offset).checked_sub(1) {
            Some(last) => self.written[last].end + (offset - self.edits[last].place.end),
            None => offset,
        }
    }

    /// From the start of the first edit to the end of the last.
    fn edited(&self) -> Range<usize> {
        let start = self.written.first().map_or(0, |first| first.start);
        start..self.written.last().map_or(0, |last| last.end)
    }

    /// The offsets on the lines of the edits, and between them.
    pub fn edited_lines(&self) -> RangeInclusive<usize> {
        let Range { start, end } = self.edited();
        let first = self.text[..start].rfind('\n').map_or(0, |line_end| line_end + 1);
        first..=self.text[end..].find('\n').map_or(self.text.len(), |length| end + length)
    }

    /// The offset of each [`HOLE`] that the edits leave.
    pub fn holes(&self) -> impl Iterator<Item = usize> {
        let in_edit = |written: &Range<usize>| {
            self.text[written.clone()].find(HOLE).map(|offset| written.start + offset)
        };
        self.written.iter().filter_map(in_edit)
    }

    /// The edits in a few words.
    pub fn title(&self) -> String {
        let [edit] = self.edits.as_slice() else { return self.corrected_line() };
        let [old, new] = [&self.original[edit.place.clone()], &edit.text].map(str::trim);
        match (abbreviate(old).as_ref(), abbreviate(new)) {
            ("", new) => format!("Insert '{new}'"),
            (old, new) if new.is_empty() => format!("Remove '{old}'"),
            (old, new) => format!("Replace '{old}' with '{new}'"),
        }
    }

    /// "Write:" and the line with the edits made. What is far from them is left out.
    pub fn corrected_line(&self) -> String {
        let Range { start, end } = self.edited();
        let mut middle = self.text[start..end].to_owned();
        if middle.contains('\n') || middle.chars().nth(2 * CONTEXT).is_some() {
            let [head, tail] = [head(&middle), tail(&middle)];
            middle =
                format!("{} … {}", head.trim_matches([' ', '…']), tail.trim_matches([' ', '…']));
        }
        match [tail(&self.text[..start]), middle, head(&self.text[end..])].concat().trim() {
            "" => "Remove it.".to_owned(),
            line => format!("Write: {line}"),
        }
    }
}

fn head(text: &str) -> String {
    context(text.chars()).into_iter().collect()
}

fn tail(text: &str) -> String {
    context(text.chars().rev()).into_iter().rev().collect()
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
