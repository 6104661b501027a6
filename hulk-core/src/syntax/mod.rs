//! From text to a syntax tree.

pub mod ast;
mod dump;
mod extension;
mod highlight;
mod lexer;
mod options_comment;
mod outline;
mod parser;
mod rounding;
#[cfg(test)]
mod tests;
mod token;

pub use dump::{dump_ast, dump_tokens};
pub use highlight::{TokenClass, highlight};
pub use lexer::{Lexed, is_space, is_word_character, lex, name_of};
pub use options_comment::options_comment;
pub use outline::{Node, Outline};
pub use rounding::rounding_warning;
pub use token::{KEYWORDS, Token, TokenKind};

use crate::diagnostic::Problem;
use crate::options::Dialect;
use crate::source::{SourceFile, Span};

/// What a text is, which decides whether it may end in a `let` with no `in`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A whole program.
    File,
    /// One entry of a session.
    Entry,
}

/// What the parser made of a text. There is a tree even when there are errors.
#[derive(Debug)]
pub struct Parsed {
    /// The tree.
    pub program: ast::Program,
    /// Every comment, in order.
    pub comments: Vec<Span>,
    /// The lexical errors, then the syntax errors; failing those, the warnings.
    pub problems: Vec<Problem>,
    /// Whether the first error is that the text ended too soon, so that more could mend it.
    pub wants_more: bool,
}

/// Parses `file`. It recurses as deep as the text nests, so it needs the large stack.
pub fn parse(file: &SourceFile, dialect: Dialect, unit: Unit) -> Parsed {
    let mut lexed = lex(file, dialect);
    let mut parsed = parser::parse(file, lexed.tokens, dialect, unit);
    parsed.comments = lexed.comments;
    if lexed.errors.is_empty() {
        parsed.wants_more &= lexed.refusals.is_empty();
    } else {
        parsed.wants_more = lexed.ends_in_comment && lexed.errors.len() == 1;
        parsed.problems.retain(Problem::is_error);
        parsed.problems.splice(..0, lexed.errors);
    }
    parsed.problems.append(&mut lexed.refusals);
    if !parsed.problems.iter().any(Problem::is_error) {
        parsed.problems.append(&mut lexed.warnings);
    }
    parsed
}
