//! Between byte offsets and the protocol's positions.

use std::ops::Range;

use gen_lsp_types::{self as lsp, Position};

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    /// How many columns `character` takes.
    pub fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
        }
    }
}

/// The lines of a text in which each ends in `\n`.
pub struct Lines {
    encoding: Encoding,
    /// The columns that the editor has before the text: those of a byte-order mark.
    margin: usize,
    starts: Vec<usize>,
    /// The end of each character that has more bytes than columns, and how many more the text has
    /// up to there. With it, a position costs the same however long its line is.
    surpluses: Vec<(usize, usize)>,
}

impl Lines {
    pub fn new(text: &str, encoding: Encoding, margin: usize) -> Self {
        let (mut starts, mut surpluses, mut start, mut total) = (Vec::new(), Vec::new(), 0, 0);
        for line in text.split('\n') {
            starts.push(start);
            // This runs at every key, and few lines need a look at each character.
            if !line.is_ascii() {
                for (offset, character) in line.char_indices() {
                    let surplus = character.len_utf8() - encoding.width(character);
                    total += surplus;
                    let end = start + offset + character.len_utf8();
                    surpluses.extend((surplus > 0).then_some((end, total)));
                }
            }
            start += line.len() + 1;
        }
        Self { encoding, margin, starts, surpluses }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let column = self.columns_before(offset) - self.columns_before(self.starts[line]);
        Position { line: line as u32, character: (self.margin_of(line) + column) as u32 }
    }

    pub fn range(&self, bytes: Range<usize>) -> lsp::Range {
        lsp::Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    /// Where `position` is in `text`, if that has its line. A column past the end of the line means
    /// that end, and one inside a character means its start.
    pub fn offset(&self, text: &str, position: Position) -> Option<usize> {
        let line = position.line as usize;
        let mut offset = *self.starts.get(line)?;
        let mut column = self.margin_of(line);
        for character in text[offset..].chars().take_while(|&character| character != '\n') {
            column += self.encoding.width(character);
            if column > position.character as usize {
                break;
            }
            offset += character.len_utf8();
        }
        Some(offset)
    }

    fn columns_before(&self, offset: usize) -> usize {
        let count = self.surpluses.partition_point(|&(end, _)| end <= offset);
        offset - self.surpluses[..count].last().map_or(0, |&(_, total)| total)
    }

    fn margin_of(&self, line: usize) -> usize {
        if line == 0 { self.margin } else { 0 }
    }
}
