//! From text to tokens.
//!
//! A lexical error covers the whole of what the writer meant as one thing, such as `14a` or
//! `'some text'`, so that it is reported once.

mod literal;
mod stray;

use std::ops::Range;

pub use literal::unescape;
use logos::Logos;
use smol_str::SmolStr;
pub use stray::is_space;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::extension::Extension;
use super::token::{Token, TokenKind};
use crate::diagnostic::Problem;
use crate::limits::ERRORS_COUNTED;
use crate::options::Dialect;
use crate::source::{SourceFile, Span};

/// What the lexer made of a text.
#[derive(Debug, Default)]
pub struct Lexed {
    /// The tokens. The last is [`TokenKind::End`].
    pub tokens: Vec<Token>,
    /// The comments, a `#!` line included.
    pub comments: Vec<Span>,
    /// The lexical errors.
    pub errors: Vec<Problem>,
    /// The syntax errors for extensions that the dialect refuses.
    pub refusals: Vec<Problem>,
    /// The warnings of `strict` about what it accepts and other compilers may not.
    pub warnings: Vec<Problem>,
    /// Whether the text ends inside a `/* … */` comment.
    pub ends_in_comment: bool,
}

/// Splits `file` into tokens.
pub fn lex(file: &SourceFile, dialect: Dialect) -> Lexed {
    let mut lexer = Lexer {
        file,
        dialect,
        scanner: TokenKind::lexer(&file.text),
        in_macro_header: false,
        output: Lexed::default(),
    };
    if file.text.starts_with("#!") {
        lexer.line_comment();
    }
    while let Some(start) = lexer.scanner.next() {
        if let Some(kind) = lexer.finish_token(start.ok()) {
            lexer.push(kind);
        }
    }
    // An error at the end of the text is best shown right after the last token.
    let end = lexer.output.tokens.last().map_or(file.start, |last| last.span.end);
    lexer.output.tokens.push(Token { kind: TokenKind::End, span: Span::new(end, end) });
    lexer.output
}

struct Lexer<'a> {
    file: &'a SourceFile,
    dialect: Dialect,
    scanner: logos::Lexer<'a, TokenKind>,
    /// Whether the last `def` has not reached its body yet, so that `$` may stand here.
    in_macro_header: bool,
    output: Lexed,
}

impl Lexer<'_> {
    /// Scans the rest of the token whose start was matched. Comments and spaces give `None`.
    fn finish_token(&mut self, start: Option<TokenKind>) -> Option<TokenKind> {
        match start {
            Some(TokenKind::LineComment) => self.line_comment(),
            Some(TokenKind::BlockComment) => self.block_comment(),
            Some(TokenKind::Number) => return Some(self.number()),
            Some(TokenKind::String) => return Some(self.string()),
            Some(TokenKind::Dollar) => return Some(self.dollar()),
            Some(kind) if kind.is_word() => return Some(self.word(kind)),
            Some(kind) => return Some(kind),
            None => return self.stray(),
        }
        None
    }

    fn push(&mut self, kind: TokenKind) {
        match kind {
            TokenKind::Def => self.in_macro_header = true,
            TokenKind::OpenBrace | TokenKind::FatArrow | TokenKind::Semicolon => {
                self.in_macro_header = false;
            }
            _ => {}
        }
        self.output.tokens.push(Token { kind, span: self.span() });
    }

    fn line_comment(&mut self) {
        self.take_while(|character| character != '\n');
        self.output.comments.push(self.span());
    }

    fn block_comment(&mut self) {
        let opening = self.span();
        let rest = self.scanner.remainder();
        let length = rest.find("*/").map(|inside| inside + "*/".len());
        self.scanner.bump(length.unwrap_or(rest.len()));
        self.output.comments.push(self.span());
        self.extension(Extension::BlockComment);
        if length.is_none() {
            self.output.ends_in_comment = true;
            let problem = Problem::lexical(opening, "Missing '*/' at the end of this comment.");
            self.error(problem);
        }
    }

    /// A name or a keyword, which the patterns match only as far as it is ASCII.
    fn word(&mut self, kind: TokenKind) -> TokenKind {
        if self.scanner.remainder().starts_with(is_word_character) || !self.text().is_ascii() {
            self.take_while(is_word_character);
            self.extension(Extension::NonAsciiName);
            return TokenKind::Name;
        }
        if self.text().starts_with('_') {
            self.extension(Extension::LeadingUnderscore);
        }
        kind
    }

    fn dollar(&mut self) -> TokenKind {
        let starts_parameter =
            self.output.tokens.last().is_some_and(|last| {
                matches!(last.kind, TokenKind::OpenParenthesis | TokenKind::Comma)
            });
        let before_name = self.scanner.remainder().starts_with(starts_word);
        if self.in_macro_header && starts_parameter && before_name {
            return TokenKind::Dollar;
        }
        self.take_while(is_word_character);
        let hint = "'$' stands only in the parameter list of a macro, before a name.";
        self.invalid_token(Some(hint.into()))
    }

    /// Makes the current token longer by the characters that `belongs` accepts.
    fn take_while(&mut self, belongs: impl Fn(char) -> bool) {
        let rest = self.scanner.remainder();
        self.scanner.bump(rest.find(|character| !belongs(character)).unwrap_or(rest.len()));
    }

    fn text(&self) -> &str {
        self.scanner.slice()
    }

    fn range(&self) -> Range<usize> {
        self.scanner.span()
    }

    fn span(&self) -> Span {
        self.file.span(self.range())
    }

    fn error(&mut self, problem: Problem) {
        if self.output.errors.len() < ERRORS_COUNTED {
            self.output.errors.push(problem);
        }
    }

    /// Notes that the current token is an extension.
    fn extension(&mut self, extension: Extension) {
        if self.dialect == Dialect::Strict && self.output.refusals.len() < ERRORS_COUNTED {
            self.output.refusals.push(extension.refusal(self.file, self.span()));
        }
    }
}

fn starts_word(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

/// Whether `character` may stand in a name, after its first letter.
pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric()
        || character == '_'
        || (!character.is_ascii() && is_combining_mark(character))
}

/// The name that `word` spells. Some systems save `ñ` as an `n` and a mark, and both are one name.
pub fn name_of(word: &str) -> SmolStr {
    if word.is_ascii() { word.into() } else { word.nfc().collect() }
}
