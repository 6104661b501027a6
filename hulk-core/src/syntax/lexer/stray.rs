//! Characters that start no token: unusual spaces and letters, and other languages' punctuation.

use super::{Lexer, starts_word};
use crate::diagnostic::{Problem, abbreviate};
use crate::syntax::hint::write_as;
use crate::syntax::token::TokenKind;

impl Lexer<'_> {
    /// The token that starts with a character that no pattern matches; `None` for a space.
    pub(super) fn stray(&mut self) -> Option<TokenKind> {
        let first = self.text().chars().next()?;
        if is_space(first) {
            return None;
        }
        Some(match first {
            _ if starts_word(first) => self.word(TokenKind::Name),
            '\'' | '`' | '´' | '‘' | '’' => self.foreign_string(&['\'', '`', '´', '‘', '’']),
            '“' | '”' | '„' | '«' => self.foreign_string(&['“', '”', '»', '"']),
            '#' => self.foreign_comment(),
            _ => {
                self.take_while(|next| next == first || (!next.is_ascii() && is_symbol(next)));
                let hint = self.hint_for_symbol(first);
                self.invalid_token(hint)
            }
        })
    }

    /// Reports the current token.
    pub(super) fn invalid_token(&mut self, hint: Option<String>) -> TokenKind {
        let message = format!("'{}' is not valid token.", abbreviate(self.text()));
        let mut problem = Problem::lexical(self.span(), message);
        problem.hints.extend(hint);
        self.error(problem);
        TokenKind::Invalid
    }

    fn foreign_string(&mut self, closing_quotes: &[char]) -> TokenKind {
        let opening_length = self.text().len();
        self.take_while(|character| character != '\n' && !closing_quotes.contains(&character));
        let closing = self.scanner.remainder().chars().next().filter(|next| *next != '\n');
        let mut problem =
            Problem::lexical(self.span(), "A string needs straight double quotes (\").");
        if let Some(closing) = closing {
            let corrected = format!("\"{}\"", abbreviate(&self.text()[opening_length..]));
            self.scanner.bump(closing.len_utf8());
            problem.span = self.span();
            problem = problem.with_hint(write_as(self.file, self.span(), &corrected));
        }
        self.error(problem);
        TokenKind::Invalid
    }

    fn foreign_comment(&mut self) -> TokenKind {
        let hint =
            format!("A comment starts with '//'. {}", write_as(self.file, self.span(), "//"));
        let kind = self.invalid_token(Some(hint));
        self.take_while(|character| character != '\n');
        kind
    }

    fn hint_for_symbol(&self, symbol: char) -> Option<String> {
        let replacement = match symbol {
            '?' => return Some("A conditional is written: if (condition) a else b".to_owned()),
            '−' | '–' | '—' => "-",
            '×' | '·' => "*",
            '÷' => "/",
            '≤' => "<=",
            '≥' => ">=",
            '≠' => "!=",
            '⇒' => "=>",
            '→' => "->",
            '\u{37e}' | '；' => ";",
            _ if symbol.is_ascii() => return None,
            _ => return Some(format!("It starts with the character U+{:04X}.", u32::from(symbol))),
        };
        Some(write_as(self.file, self.span(), replacement))
    }
}

/// Any space, and the invisible marks that come along with text pasted from the web or joined
/// from several files.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}' | '\u{1a}')
}

fn is_symbol(character: char) -> bool {
    !is_space(character) && !character.is_alphabetic()
}
