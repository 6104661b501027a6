//! From text to a syntax tree.

pub mod ast;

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
    /// The lexical and syntax errors.
    pub problems: Vec<Problem>,
    /// Whether the first error is that the text ended too soon, so that more could mend it.
    pub wants_more: bool,
}

/// Parses `file`.
pub fn parse(file: &SourceFile, dialect: Dialect, unit: Unit) -> Parsed {
    todo!("{file:?} {dialect:?} {unit:?}")
}
