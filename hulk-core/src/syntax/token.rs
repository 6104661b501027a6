//! The tokens of HULK.

use logos::Logos;

use crate::source::Span;

/// Every reserved word.
pub const KEYWORDS: [&str; 19] = [
    "as", "def", "define", "elif", "else", "extends", "false", "for", "function", "if", "in",
    "inherits", "is", "let", "new", "protocol", "true", "type", "while",
];

/// A token and its place.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Its text.
    pub span: Span,
}

/// What a token is.
///
/// For numbers, strings and comments the patterns match only the first characters. The lexer scans
/// the rest in a loop, which can say what is wrong with it and takes no stack however long it is.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n]+")]
pub enum TokenKind {
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    Name,
    #[regex(r"\.?[0-9]")]
    Number,
    #[token("\"")]
    String,
    #[token("//")]
    LineComment,
    #[token("/*")]
    BlockComment,

    #[token("as")]
    As,
    #[token("def")]
    #[token("define")]
    Def,
    #[token("elif")]
    Elif,
    #[token("else")]
    Else,
    #[token("extends")]
    Extends,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("function")]
    Function,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("inherits")]
    Inherits,
    #[token("is")]
    Is,
    #[token("let")]
    Let,
    #[token("new")]
    New,
    #[token("protocol")]
    Protocol,
    #[token("true")]
    True,
    #[token("type")]
    Type,
    #[token("while")]
    While,

    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("$")]
    Dollar,

    #[token("=")]
    Equals,
    #[token(":=")]
    Assign,
    #[token("=>")]
    FatArrow,
    #[token("->")]
    Arrow,
    #[token("|")]
    Bar,
    #[token("||")]
    DoubleBar,
    #[token("&")]
    Ampersand,
    #[token("&&")]
    DoubleAmpersand,
    #[token("==")]
    DoubleEquals,
    #[token("!=")]
    NotEquals,
    #[token("<")]
    Less,
    #[token("<=")]
    LessOrEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterOrEqual,
    #[token("@")]
    At,
    #[token("@@")]
    DoubleAt,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("\\")]
    Backslash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("**")]
    DoubleStar,
    #[token("!")]
    Bang,

    /// Text for which there is a lexical error.
    Invalid,
    /// The empty token after all the others.
    End,
}

impl TokenKind {
    /// Whether it is a reserved word.
    pub fn is_keyword(self) -> bool {
        use TokenKind::*;
        matches!(self, As | Is | In | Let | If | Elif | Else | While | For | New | True | False)
            || matches!(self, Function | Type | Inherits | Protocol | Extends | Def)
    }

    /// Whether it is a name or a keyword.
    pub fn is_word(self) -> bool {
        self == Self::Name || self.is_keyword()
    }

    /// Whether it opens a pair of brackets.
    pub fn is_opening(self) -> bool {
        matches!(self, Self::OpenParenthesis | Self::OpenBracket | Self::OpenBrace)
    }

    /// Whether it closes a pair of brackets.
    pub fn is_closing(self) -> bool {
        matches!(self, Self::CloseParenthesis | Self::CloseBracket | Self::CloseBrace)
    }

    /// Whether an expression can start with it.
    pub fn starts_expression(self) -> bool {
        self.is_word_of_expression()
            || self.is_opening()
            || matches!(self, Self::Minus | Self::Bang)
    }

    /// Whether it is a word or a literal that can start an expression and cannot continue one.
    pub fn is_word_of_expression(self) -> bool {
        use TokenKind::*;
        matches!(self, Name | Number | String | True | False | Invalid)
            || matches!(self, Let | If | While | For | New | Function)
    }
}
