//! Cuts Loose text into tokens.

use logos::{Logos, Skip};

use crate::diagnostic::{Problem, abbreviate};
use crate::limits::ERRORS_COUNTED;
use crate::source::{SourceFile, Span};
use crate::syntax::{TokenClass, is_space, is_word_character};

/// The kinds of token.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip("//", skip_line))]
pub enum TokenKind {
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?", priority = 4)]
    Number,
    #[regex(r"[\p{Alphabetic}_]", rest_of_word, priority = 1)]
    Name,
    Let,
    Print,
    While,
    Do,
    If,
    Then,
    Else,
    True,
    False,
    Null,
    #[token(":=")]
    Assign,
    #[token("->")]
    Arrow,
    #[token("|")]
    Or,
    #[token("&")]
    And,
    #[token("=")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("!")]
    Not,
    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(";")]
    Semicolon,
    /// A token of other languages, read whole so that it gets one error and a fitting hint.
    #[regex(r"==|<=|>=|=>|&&|\|\||\+=|-=|\.[0-9]+")]
    #[regex(r#"["']"#, rest_of_quotation)]
    #[token("#", |lexer| { skip_line(lexer); })]
    Invalid,
    /// Follows the last token, with no text.
    End,
}

impl TokenKind {
    /// The class that a listing shows it under.
    pub fn class(self) -> TokenClass {
        use TokenKind::*;
        match self {
            Number => TokenClass::Number,
            Name => TokenClass::Name,
            Let | Print | While | Do | If | Then | Else | True | False | Null => {
                TokenClass::Keyword
            }
            OpenParenthesis | CloseParenthesis | OpenBrace | CloseBrace | Semicolon => {
                TokenClass::Punctuation
            }
            Invalid | End => TokenClass::Invalid,
            _ => TokenClass::Operator,
        }
    }
}

/// The reserved words.
pub const KEYWORDS: [(&str, TokenKind); 10] = [
    ("let", TokenKind::Let),
    ("print", TokenKind::Print),
    ("while", TokenKind::While),
    ("do", TokenKind::Do),
    ("if", TokenKind::If),
    ("then", TokenKind::Then),
    ("else", TokenKind::Else),
    ("true", TokenKind::True),
    ("false", TokenKind::False),
    ("null", TokenKind::Null),
];

/// A token and its text.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    /// Which kind it is.
    pub kind: TokenKind,
    /// Its spelling.
    pub text: &'a str,
    /// Its place.
    pub span: Span,
}

type Lexer<'a> = logos::Lexer<'a, TokenKind>;

/// The tokens of `file`, ending in [`TokenKind::End`], or all its lexical errors.
pub fn tokenize(file: &SourceFile) -> Result<Vec<Token<'_>>, Vec<Problem>> {
    let (tokens, invalid): (Vec<_>, Vec<_>) =
        scan(file).partition(|token| token.kind != TokenKind::Invalid);
    if !invalid.is_empty() {
        return Err(invalid.iter().take(ERRORS_COUNTED).map(invalid_token).collect());
    }
    let end = tokens.last().map_or(file.start, |last| last.span.end);
    let end = Token { kind: TokenKind::End, text: "", span: Span::new(end, end) };
    Ok(tokens.into_iter().chain([end]).collect())
}

/// Every token of `file`, the invalid ones included.
fn scan(file: &SourceFile) -> impl Iterator<Item = Token<'_>> {
    let mut lexer = Lexer::new(&file.text);
    if file.text.starts_with("#!") {
        skip_line(&mut lexer);
    }
    std::iter::from_fn(move || {
        let kind = loop {
            match lexer.next()? {
                Ok(TokenKind::Name) => break keyword(lexer.slice()).unwrap_or(TokenKind::Name),
                Ok(TokenKind::Number) => break finish_number(&mut lexer),
                Ok(kind) => break kind,
                Err(()) if lexer.slice().starts_with(is_space) => {}
                Err(()) => break finish_stray(&mut lexer),
            }
        };
        Some(Token { kind, text: lexer.slice(), span: file.span(lexer.span()) })
    })
}

/// Whatever runs on from a number, as in `14a` and `1.2.3`, makes one invalid token with it.
fn finish_number(lexer: &mut Lexer) -> TokenKind {
    let valid = lexer.span();
    take_until(lexer, |character| character != '.' && !is_word_character(character));
    if lexer.span() == valid { TokenKind::Number } else { TokenKind::Invalid }
}

/// A run of one stray character is one mistake.
fn finish_stray(lexer: &mut Lexer) -> TokenKind {
    let stray = lexer.slice();
    take_until(lexer, |character| !stray.starts_with(character));
    TokenKind::Invalid
}

fn keyword(word: &str) -> Option<TokenKind> {
    KEYWORDS.iter().find(|(spelling, _)| *spelling == word).map(|(_, kind)| *kind)
}

fn take_until(lexer: &mut Lexer, stop: impl Fn(char) -> bool) {
    lexer.bump(lexer.remainder().find(stop).unwrap_or(lexer.remainder().len()));
}

fn skip_line(lexer: &mut Lexer) -> Skip {
    take_until(lexer, |character| character == '\n');
    Skip
}

fn rest_of_word(lexer: &mut Lexer) {
    take_until(lexer, |character| !is_word_character(character));
}

fn rest_of_quotation(lexer: &mut Lexer) {
    let quote = lexer.slice();
    take_until(lexer, |character| character == '\n' || quote.starts_with(character));
    if lexer.remainder().starts_with(quote) {
        lexer.bump(quote.len());
    }
}

fn invalid_token(token: &Token) -> Problem {
    let shown =
        if token.text.starts_with(['#', '"', '\'']) { &token.text[..1] } else { token.text };
    let message = format!("'{}' is not valid token.", abbreviate(shown));
    let problem = Problem::lexical(token.span, message);
    let starts_with_digit = |text: &str| text.starts_with(|first: char| first.is_ascii_digit());
    let hint = match shown {
        "==" => "Loose compares with one sign: 'a = b'.",
        "<=" => "Loose has no '<='. Write '!(a > b)'.",
        ">=" => "Loose has no '>='. Write '!(a < b)'.",
        "=>" => "A function is written with a thin arrow: 'a -> a + 1'.",
        "&&" => "Write '&'.",
        "||" => "Write '|'.",
        "+=" | "-=" => "Write the assignment in full: 'a := a + 1'.",
        "#" => "A comment starts with '//'.",
        "\"" | "'" => "Loose has no strings: its values are numbers, booleans, null and functions.",
        "," => "A function takes one argument. Write 'a -> b -> a + b', and call it as 'f(1)(2)'.",
        _ if shown.strip_prefix('.').is_some_and(starts_with_digit) => {
            "A number starts with a digit: '0.5'."
        }
        _ if starts_with_digit(shown) && shown.contains('.') => {
            "A fraction has one point, with digits on both sides: '2.0'."
        }
        _ if starts_with_digit(shown) => "A name cannot start with a digit.",
        _ => return problem,
    };
    problem.with_hint(hint)
}
