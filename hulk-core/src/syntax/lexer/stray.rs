//! Characters that start no token: unusual spaces and letters, and other languages' punctuation.

use super::{Lexer, starts_word};
use crate::diagnostic::{Hint, Problem, Proposal, abbreviate};
use crate::syntax::token::TokenKind;

impl Lexer<'_> {
    /// The token that starts with a character that no pattern matches; `None` for a space or
    /// a comment.
    pub(super) fn stray(&mut self) -> Option<TokenKind> {
        let first = self.text().chars().next()?;
        if is_space(first) {
            return None;
        }
        Some(match first {
            _ if starts_word(first) => self.word(TokenKind::Name),
            '\'' | '`' | '´' | '‘' | '’' => self.foreign_string(&['\'', '`', '´', '‘', '’']),
            '“' | '”' | '„' | '«' => self.foreign_string(&['“', '”', '»', '"']),
            '#' => {
                self.foreign_comment();
                return None;
            }
            _ => {
                self.take_while(|next| next == first || (!next.is_ascii() && is_symbol(next)));
                self.foreign_symbol(first)
            }
        })
    }

    /// Reports the current token.
    pub(super) fn invalid_token(&mut self, hint: Option<Hint>) -> TokenKind {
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
            let corrected = format!("\"{}\"", self.text()[opening_length..].replace('"', "\\\""));
            self.scanner.bump(closing.len_utf8());
            problem.span = self.span();
            problem = problem.with_fix(Proposal::replace(self.span(), corrected));
        }
        self.error(problem);
        TokenKind::Invalid
    }

    fn foreign_comment(&mut self) {
        let slashes = Proposal::replace(self.span(), "//").because("A comment starts with '//'.");
        self.invalid_token(Some(slashes.into()));
        self.line_comment();
    }

    fn foreign_symbol(&mut self, symbol: char) -> TokenKind {
        let (spelling, kind) = match symbol {
            '−' | '–' | '—' => ("-", TokenKind::Minus),
            '×' | '·' => ("*", TokenKind::Star),
            '÷' => ("/", TokenKind::Slash),
            '≤' => ("<=", TokenKind::LessOrEqual),
            '≥' => (">=", TokenKind::GreaterOrEqual),
            '≠' => ("!=", TokenKind::NotEquals),
            '⇒' => ("=>", TokenKind::FatArrow),
            '→' => ("->", TokenKind::Arrow),
            '\u{37e}' | '；' => (";", TokenKind::Semicolon),
            _ => return self.invalid_token(hint_for_symbol(symbol).map(Hint::from)),
        };
        let advice = format!("Write '{spelling}' for '{symbol}'.");
        // A run of symbols is one error, and only the first is known.
        let hint = match self.text().chars().count() {
            1 => Proposal::replace(self.span(), spelling).or(advice).into(),
            _ => advice.into(),
        };
        self.invalid_token(Some(hint));
        kind
    }
}

fn hint_for_symbol(symbol: char) -> Option<String> {
    match symbol {
        '?' => Some("A conditional is written: if (condition) a else b".to_owned()),
        _ if symbol.is_ascii() => None,
        _ => Some(format!("It starts with the character U+{:04X}.", u32::from(symbol))),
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
