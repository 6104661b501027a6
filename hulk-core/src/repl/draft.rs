//! An entry that is still being gathered, a line at a time.

use crate::limits::SOURCE_BYTES;

/// Up to this many bytes, an entry is parsed after each of its lines.
const SHORT: usize = 4 << 10;

/// The lines of an entry so far.
#[derive(Default)]
pub struct Draft {
    text: String,
    /// The length of the text when the parser last saw it.
    parsed: usize,
    /// Opening brackets less closing ones.
    depth: isize,
}

impl Draft {
    /// The text so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds lines, and says whether it is time to ask the parser if the entry is finished.
    ///
    /// Asking after every line would take quadratic time on a long entry. So a long one is parsed
    /// only where it looks finished, and each time it doubles, in case an error hides its end.
    pub fn push(&mut self, lines: &str) -> bool {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text.push_str(lines);
        let code: String = lines.split('\n').map(code_of).collect();
        self.depth += code.matches(['(', '[', '{']).count().cast_signed();
        self.depth -= code.matches([')', ']', '}']).count().cast_signed();
        let looks_finished = self.depth <= 0 && (code.ends_with(';') || code == "}");
        let length = self.text.len();
        let is_due = length <= SHORT || length >= SOURCE_BYTES.min(2 * self.parsed);
        if is_due || looks_finished {
            self.parsed = length;
        }
        self.parsed == length
    }
}

/// `line` without its strings, its `//` comment and the space at its end.
fn code_of(line: &str) -> String {
    let mut code = String::new();
    let mut characters = line.chars().peekable();
    let mut in_string = false;
    while let Some(character) = characters.next() {
        match character {
            '"' => in_string = !in_string,
            '\\' if in_string => drop(characters.next()),
            _ if in_string => {}
            '/' if characters.peek() == Some(&'/') => break,
            _ => code.push(character),
        }
    }
    code.truncate(code.trim_end().len());
    code
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_entry_is_parsed_a_few_times_and_at_its_end() {
        let mut draft = Draft::default();
        draft.push("{");
        let parses = (0..100_000).filter(|_| draft.push(r#"print("\"}"); // )"#)).count();
        assert!(parses < 300, "it was parsed {parses} times");
        assert!(draft.push("}"));
    }
}
