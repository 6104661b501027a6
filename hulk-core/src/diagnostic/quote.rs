//! Makes a user's text safe and short enough to stand in a message.

use std::borrow::Cow;

/// The start of `text`, with `…` in place of whatever follows its first line or 40 characters.
pub fn abbreviate(text: &str) -> Cow<'_, str> {
    const LONGEST: usize = 40;
    let cut =
        text.char_indices().enumerate().find(|&(count, (_, c))| count == LONGEST || c == '\n');
    match cut {
        Some((_, (offset, _))) => format!("{}…", text[..offset].trim_end()).into(),
        None => text.into(),
    }
}

/// `message` with each word abbreviated that is longer than any number or sensible name.
pub(super) fn abbreviate_words(message: &str) -> String {
    const LONGEST_WORD: usize = 400;
    let is_break = |character: char| character.is_whitespace() || character == '\'';
    let mut shortened = String::new();
    for piece in message.split_inclusive(is_break) {
        let (word, end) = piece.split_at(piece.trim_end_matches(is_break).len());
        let word = if word.len() > LONGEST_WORD { abbreviate(word) } else { word.into() };
        shortened.extend([&word, end]);
    }
    shortened
}

/// `text` with an escape such as `\u{1b}` for each character that a terminal would obey.
pub fn escape_controls(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if is_obeyed(character) {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Controls other than the tab, line separators, and the marks that reverse the text after them.
fn is_obeyed(character: char) -> bool {
    (character.is_control() && character != '\t')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
