//! Numbers and strings.

use smol_str::SmolStr;

use super::{Lexer, is_word_character};
use crate::diagnostic::{Problem, Proposal};
use crate::limits::ERRORS_COUNTED;
use crate::options::Dialect;
use crate::syntax::extension::Extension;
use crate::syntax::token::TokenKind;

impl Lexer<'_> {
    /// The rest of a number, after its first digit.
    pub(super) fn number(&mut self) -> TokenKind {
        self.take_digits();
        self.take_digits_after(&["."]);
        let has_exponent = self.take_digits_after(&["e", "e+", "e-", "E", "E+", "E-"]);

        let valid_length = self.text().len();
        self.take_while(is_word_character);
        while self.take_digits_after(&["."]) {
            self.take_while(is_word_character);
        }
        let excess = &self.text()[valid_length..];
        if excess.starts_with('.') {
            return self.invalid_token(Some("A number has at most one decimal point.".into()));
        }
        if !excess.is_empty() {
            let hint = "A name starts with a letter, and a number holds only digits.";
            return self.invalid_token(Some(hint.into()));
        }
        if self.text().starts_with('.') {
            let start = self.range().start;
            let hint = if self.file.text[..start].ends_with('.') {
                "HULK has no '..'. To count from 1 to 9, write: range(1, 10)".into()
            } else {
                Proposal::replace(self.span().before(), "0").into()
            };
            return self.invalid_token(Some(hint));
        }
        if has_exponent {
            self.extension(Extension::Exponent);
        }
        TokenKind::Number
    }

    fn take_digits(&mut self) {
        self.take_while(|character| character.is_ascii_digit());
    }

    /// Takes one of `prefixes` and the digits after it, if there is at least one.
    fn take_digits_after(&mut self, prefixes: &[&str]) -> bool {
        let rest = self.scanner.remainder();
        let found = prefixes.iter().find(|prefix| {
            rest.strip_prefix(**prefix)
                .is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
        });
        let Some(prefix) = found else { return false };
        self.scanner.bump(prefix.len());
        self.take_digits();
        true
    }

    /// The rest of a string, after its opening quote.
    pub(super) fn string(&mut self) -> TokenKind {
        loop {
            self.take_while(|character| !matches!(character, '"' | '\\' | '\n'));
            match self.scanner.remainder().as_bytes().first() {
                Some(b'"') => {
                    self.scanner.bump(1);
                    return TokenKind::String;
                }
                Some(b'\\') => self.escape(),
                _ => return self.unclosed_string(),
            }
        }
    }

    fn escape(&mut self) {
        let start = self.range().end;
        self.scanner.bump(1);
        let Some(letter) = self.scanner.remainder().chars().next().filter(|c| *c != '\n') else {
            return;
        };
        self.scanner.bump(letter.len_utf8());
        let span = self.file.span(start..self.range().end);
        if letter == 'r' && self.dialect == Dialect::Strict {
            let problem = Problem::warning(span, r"Other compilers may lack the escape '\r'.");
            let warning = problem.with_hint(r#"The portable escapes are \", \\, \n and \t."#);
            self.output
                .warnings
                .extend((self.output.warnings.len() < ERRORS_COUNTED).then_some(warning));
        } else if escaped(letter).is_none() {
            let problem = Problem::lexical(span, format!("'\\{letter}' is not a valid escape."));
            self.error(problem.with_hint(r#"The escapes are \", \\, \n, \t and \r."#));
        }
    }

    fn unclosed_string(&mut self) -> TokenKind {
        let problem = Problem::lexical(self.span(), "Missing closing quote at the end of string.");
        let hint = match length_of_continuation(self.scanner.remainder()) {
            Some(length) => {
                self.scanner.bump(length);
                r"A string stays on one line. Write '\n' for a line break."
            }
            None => "End the string with '\"' on the same line.",
        };
        self.error(problem.with_hint(hint));
        TokenKind::Invalid
    }
}

/// How far a string that is open at the end of a line goes on in `rest`, if the next quote looks
/// like its end. Taking that quote for the start of another string would make a second error.
fn length_of_continuation(rest: &str) -> Option<usize> {
    let (inside, after) = rest.split_once('"')?;
    let rest_of_line = after.lines().next().unwrap_or_default();
    let could_start_string = inside.trim_end().ends_with(['(', ',', '=', '@', '>', '[']);
    let is_unpaired = rest_of_line.matches('"').count().is_multiple_of(2);
    (is_unpaired && !could_start_string).then_some(inside.len() + 1)
}

fn escaped(letter: char) -> Option<char> {
    match letter {
        '"' | '\\' => Some(letter),
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        _ => None,
    }
}

/// The value of a [`TokenKind::String`] token.
pub fn unescape(literal: &str) -> SmolStr {
    let inside = &literal[1..literal.len() - 1];
    if !inside.contains('\\') {
        return inside.into();
    }
    let mut characters = inside.chars();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next().map(|letter| escaped(letter).unwrap_or(letter)),
        character => Some(character),
    })
    .collect()
}
