//! From Loose tokens to a tree, by recursive descent. After an error it resumes at the next
//! statement.

mod expression;
mod statement;

use super::ast::Statement;
use super::lexer::{Token, TokenKind, tokenize};
use crate::diagnostic::{Problem, closest};
use crate::limits::{ERRORS_COUNTED, NESTING};
use crate::source::{SourceFile, Span};
use crate::syntax::Unit;

/// Why a text is no program.
pub struct Refusal {
    /// Its lexical errors, or else its syntax errors.
    pub problems: Vec<Problem>,
    /// Whether the first is that the text ended too soon.
    pub wants_more: bool,
}

/// The statements of `file`.
pub fn parse(file: &SourceFile, unit: Unit) -> Result<Vec<Statement<'_>>, Refusal> {
    let tokens = tokenize(file).map_err(|problems| Refusal { problems, wants_more: false })?;
    let mut parser = Parser {
        file,
        unit,
        tokens,
        position: 0,
        depths: [0; 2],
        problems: Vec::new(),
        failed_at: None,
    };
    let statements = parser.program();
    match parser.failed_at {
        None => Ok(statements),
        Some(Failures { first, .. }) => {
            Err(Refusal { problems: parser.problems, wants_more: first == TokenKind::End })
        }
    }
}

/// Proof that an error was reported.
struct Reported;

type Parse<T> = Result<T, Reported>;

/// Where the parser stood at its errors.
#[derive(Clone, Copy)]
struct Failures {
    /// The token that it was looking at on the first.
    first: TokenKind,
    /// Its position on the latest.
    latest: usize,
}

/// A way to nest. As in HULK the two are counted apart, so that `a -> {` is not two levels.
#[derive(Clone, Copy)]
enum Level {
    Brackets,
    /// After an arrow, an `if` or a prefix operator.
    Body,
}

struct Parser<'a> {
    file: &'a SourceFile,
    unit: Unit,
    tokens: Vec<Token<'a>>,
    position: usize,
    /// The open levels of each kind.
    depths: [usize; 2],
    problems: Vec<Problem>,
    failed_at: Option<Failures>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.position]
    }

    fn previous(&self) -> Token<'a> {
        self.tokens[self.position.saturating_sub(1)]
    }

    fn at(&self, kind: TokenKind) -> bool {
        self.peek().kind == kind
    }

    /// Whether a name comes next, with a token of this kind after it.
    fn at_name_before(&self, kind: TokenKind) -> bool {
        self.at(TokenKind::Name) && self.tokens[self.position + 1].kind == kind
    }

    fn at_line_start(&self) -> bool {
        let gap = Span::new(self.previous().span.end, self.peek().span.start);
        self.file.text[self.file.range(gap)].contains('\n')
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        if token.kind != TokenKind::End {
            self.position += 1;
        }
        token
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    /// From `start` to the end of the last token read.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    /// Records `problem`, unless it merely follows from an error at this same token.
    fn report(&mut self, problem: Problem) -> Reported {
        let is_new = self.failed_at.is_none_or(|failures| failures.latest != self.position);
        if is_new && self.problems.len() < ERRORS_COUNTED {
            self.problems.push(problem);
        }
        let first = self.failed_at.map_or(self.peek().kind, |failures| failures.first);
        self.failed_at = Some(Failures { first, latest: self.position });
        Reported
    }

    /// The error that `what` should have come after the last token read.
    fn missing(&self, what: &str) -> Problem {
        let previous = self.previous();
        Problem::syntax(previous.span, format!("Missing {what} after '{}'.", previous.text))
    }

    /// Reads the keyword or sign that must come next in `construct`.
    fn expect(&mut self, kind: TokenKind, spelling: &str, construct: &str) -> Parse<()> {
        if self.eat(kind) {
            return Ok(());
        }
        let found = self.peek();
        let problem = match found.kind {
            TokenKind::Name if closest(found.text, [spelling]).is_some() => {
                let message = format!("Invalid token '{}' in {construct}.", found.text);
                Problem::syntax(found.span, message).with_suggestion(found.text, [spelling])
            }
            _ => self.missing(&format!("'{spelling}' in {construct}")),
        };
        Err(self.report(match kind {
            TokenKind::Do => problem.with_hint("A loop is written 'while a < 5 do { … };'."),
            TokenKind::Assign => problem.with_hint("A variable is declared with 'let a := 1;'."),
            _ => problem.with_hint("A conditional is written 'if a then b else c'."),
        }))
    }

    /// Parses something one level deeper. Past the limit, the rest of the text is given up.
    fn nested<T>(&mut self, level: Level, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depths[level as usize] == NESTING {
            let message = format!("The program is nested more than {NESTING} levels deep.");
            let problem = Problem::syntax(self.previous().span, message)
                .with_hint("Give the inner parts names with 'let'.");
            let reported = self.report(problem);
            self.position = self.tokens.len() - 1;
            self.pass_over_end();
            return Err(reported);
        }
        self.depths[level as usize] += 1;
        let parsed = parse(self);
        self.depths[level as usize] -= 1;
        parsed
    }

    /// Keeps quiet about all that is left open, once recovery has skipped to the end of the text.
    fn pass_over_end(&mut self) {
        if let Some(failures) = &mut self.failed_at {
            failures.latest = self.tokens.len() - 1;
        }
    }
}
