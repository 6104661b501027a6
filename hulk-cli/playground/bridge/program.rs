//! The program in the editor, with the page's choices and its way of counting places.

use std::ops::Range;

use hulk_core::tooling::{DIALECTS, Settings, WIDTHS};
use hulk_core::{Options, Source};
use serde::Deserialize;
use serde_json::{Value, json};

/// What a program may hold. A tab that takes much more is ended by a phone, without a word.
const MEMORY_MIB: u64 = 512;

/// The page's menus. They are to a program what the flags of `hulk` are, and spelt the same.
#[derive(Default, Deserialize)]
pub struct Choices {
    float: Option<String>,
    dialect: Option<String>,
}

impl Choices {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.float = look_up(&WIDTHS, self.float.as_deref());
        options.dialect = look_up(&DIALECTS, self.dialect.as_deref());
        options.memory_limit_mib = MEMORY_MIB;
        options
    }
}

/// The choices that would give `settings`.
pub fn spell(settings: Settings) -> Value {
    let float = WIDTHS.iter().find(|(_, width)| *width == settings.width);
    let dialect = DIALECTS.iter().find(|(_, dialect)| *dialect == settings.dialect);
    json!({ "float": float.map(|(name, _)| name), "dialect": dialect.map(|(name, _)| name) })
}

fn look_up<T: Copy>(table: &[(&str, T)], name: Option<&str>) -> Option<T> {
    table.iter().find(|(known, _)| Some(*known) == name).map(|(_, value)| *value)
}

/// A program as the page sends it.
#[derive(Deserialize)]
struct Sent {
    name: String,
    text: String,
    choices: Choices,
}

/// A program, ready for the core.
#[derive(Deserialize)]
#[serde(from = "Sent")]
pub struct Program {
    pub source: Source,
    pub options: Options,
    pub offsets: Offsets,
}

impl From<Sent> for Program {
    fn from(Sent { name, text, choices }: Sent) -> Self {
        let has_mark = text.starts_with('\u{feff}');
        let source = Source::new(name, text);
        let offsets = Offsets::new(source.text(), usize::from(has_mark));
        Self { source, options: choices.options(), offsets }
    }
}

impl Program {
    /// The settings that it runs with, or would if its `// hulk:` comment had no error.
    pub fn settings(&self) -> Settings {
        let Self { source, options, .. } = self;
        Settings::of(source, options).unwrap_or_else(|_| Settings::chosen(options))
    }
}

/// Converts between the core's offsets, in bytes, and the page's, in UTF-16 units.
pub struct Offsets {
    /// The start of the text and the end of each character that is not ASCII, in bytes and units.
    marks: Vec<(usize, usize)>,
}

impl Offsets {
    /// For a `text` that starts at the page's offset `start`.
    pub fn new(text: &str, start: usize) -> Self {
        let (mut marks, mut units) = (vec![(0, start)], start);
        for (byte, character) in text.char_indices() {
            units += character.len_utf16();
            if !character.is_ascii() {
                marks.push((byte + character.len_utf8(), units));
            }
        }
        Self { marks }
    }

    /// The page's `[from, to]` for a range of bytes.
    pub fn units(&self, range: Range<usize>) -> [usize; 2] {
        [range.start, range.end].map(|offset| {
            let before = self.marks.partition_point(|&(bytes, _)| bytes <= offset) - 1;
            let (bytes, units) = self.marks[before];
            units + (offset - bytes)
        })
    }

    /// The place in `text` that the page's `offset` stands for.
    pub fn bytes(&self, text: &str, offset: usize) -> usize {
        let before = self.marks.partition_point(|&(_, units)| units <= offset).saturating_sub(1);
        let (bytes, units) = self.marks[before];
        text.floor_char_boundary(bytes + offset.saturating_sub(units))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_agree_with_utf16_at_every_character() {
        let text = "añ😀 = \"→\";";
        let offsets = Offsets::new(text, 1);
        for byte in (0..=text.len()).filter(|&byte| text.is_char_boundary(byte)) {
            let unit = 1 + text[..byte].encode_utf16().count();
            assert_eq!(offsets.units(0..byte), [1, unit]);
            assert_eq!(offsets.bytes(text, unit), byte);
        }
    }

    #[test]
    fn an_offset_inside_a_character_or_outside_the_text_is_moved_to_a_real_place() {
        let offsets = Offsets::new("a😀", 1);
        assert_eq!([0, 3, 99].map(|offset| offsets.bytes("a😀", offset)), [0, 1, 5]);
    }
}
