//! Reports errors, and keeps one mistake from being reported twice.
//!
//! There are three degrees of confidence:
//!
//! - [`Parser::report`]: it is clear what was meant, and parsing goes on as if it had been written.
//! - [`Parser::guess`]: parsing goes on by the likeliest reading. If a statement needs a second
//!   guess, the first was probably wrong, so the second is not reported.
//! - [`Parser::get_lost`]: nothing is reported until a landmark, the closing bracket or the `;` of
//!   what the parser was in.

use super::Parser;
use super::returns::Return;
use crate::diagnostic::{Hint, Problem, Proposal};
use crate::limits::{ERRORS_COUNTED, ERRORS_SHOWN};
use crate::options::Dialect;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Name};
use crate::syntax::extension::Extension;
use crate::syntax::token::TokenKind;

/// The errors so far.
#[derive(Default)]
pub struct Errors {
    pub problems: Vec<Problem>,
    pub warnings: Vec<Problem>,
    pub wants_more: bool,
    pub is_lost: bool,
    /// The line of the last guess in the current statement.
    pub guessed_on_line: Option<usize>,
    /// Whether a body lacked its `{`, which leaves a `}` over.
    pub expects_stray_brace: bool,
    /// The latest missing `else` in the current block.
    pub missing_else: Option<Reported>,
    /// Each `return` so far in the functions being parsed.
    pub returns: Vec<Return>,
    /// Where the parser stood at the last error. A second one there would only be its echo.
    last_position: Option<usize>,
    /// The keywords that something was wrongly named after.
    keywords_as_names: Vec<TokenKind>,
}

/// An error that was recorded, as its index in [`Errors::problems`].
#[derive(Clone, Copy)]
pub struct Reported(pub usize);

impl Errors {
    /// Whether there is an error other than a refused extension.
    pub fn has_mistakes(&self) -> bool {
        self.last_position.is_some()
    }
}

impl Parser<'_> {
    /// Reports an error that more text could mend, if the text ends here.
    pub(super) fn report(&mut self, problem: Problem) {
        if self.errors.problems.is_empty() {
            self.errors.wants_more = self.at(TokenKind::End);
        }
        self.report_about(self.position, problem);
    }

    /// Reports an error at the token with index `position`, which no further text can mend.
    pub(super) fn report_about(&mut self, position: usize, problem: Problem) {
        if self.errors.last_position.replace(self.position) != Some(position) {
            self.record(problem);
        }
    }

    /// Reports an error whose cause may lie elsewhere in the statement.
    pub(super) fn guess(&mut self, problem: Problem) {
        if self.errors.guessed_on_line.replace(self.line()).is_none() {
            self.report(problem);
        }
    }

    /// Calls `reporter`, and says which error it recorded, if any.
    pub(super) fn noting(&mut self, reporter: impl FnOnce(&mut Self)) -> Option<Reported> {
        let index = self.errors.problems.len();
        reporter(self);
        (index < self.errors.problems.len()).then_some(Reported(index))
    }

    /// Gives `error`, if it will be shown, a hint that depends on the text after it.
    pub(super) fn advise(&mut self, error: Option<Reported>, hint: impl Into<Hint>) {
        if let Some(Reported(index @ ..ERRORS_SHOWN)) = error {
            self.errors.problems[index].hints.extend([hint]);
        }
    }

    fn line(&self) -> usize {
        self.file.line_at(self.file.range(self.gap()).start).0
    }

    /// Reports an error after which the next tokens can't be trusted.
    pub(super) fn get_lost(&mut self, problem: Problem) {
        self.guess(problem);
        self.errors.is_lost = true;
    }

    /// Reports an error, and skips the rest of the text without another.
    pub(super) fn give_up(&mut self, problem: Problem) {
        self.report_about(self.position, problem);
        self.position = self.tokens.len() - 1;
        self.errors.last_position = Some(self.position);
        self.errors.is_lost = true;
    }

    /// Runs `production` with no errors reported. The caller must report one for that text.
    pub(super) fn quietly<T>(&mut self, production: impl FnOnce(&mut Self) -> T) -> T {
        let before = (std::mem::replace(&mut self.errors.is_lost, true), self.errors.last_position);
        let result = production(self);
        (self.errors.is_lost, self.errors.last_position) = before;
        result
    }

    /// Notes that the text at `span` is an extension.
    pub(super) fn extension(&mut self, extension: Extension, span: Span) {
        if self.dialect == Dialect::Strict && self.errors.last_position != Some(self.position) {
            self.record(extension.refusal(self.file, span));
        }
    }

    fn record(&mut self, problem: Problem) {
        if !self.errors.is_lost && self.errors.problems.len() < ERRORS_COUNTED {
            let problem = self.allowing_for_division(problem);
            self.errors.problems.push(problem);
        }
    }

    /// An error at `span`, which `replacement` may mend.
    pub(super) fn correction(
        &self,
        span: Span,
        message: impl Into<String>,
        replacement: &str,
    ) -> Problem {
        Problem::syntax(span, message).with_fix(Proposal::replace(span, replacement))
    }

    /// "Missing `what` after" the last token.
    pub(super) fn missing(&self, what: &str) -> Problem {
        let message = match self.position {
            0 => format!("Missing {what} before '{}'.", self.quote(self.span())),
            _ => format!("Missing {what} after '{}'.", self.quote(self.previous().span)),
        };
        Problem::syntax(self.gap(), message)
    }

    /// As [`Parser::missing`], which `insertion` may mend.
    pub(super) fn missing_text(&self, what: &str, insertion: &str) -> Problem {
        self.missing(what).with_fix(Proposal::replace(self.gap(), insertion))
    }

    /// "Invalid token in `construct`", for the next token.
    pub(super) fn invalid_token(&self, construct: &str) -> Problem {
        let message = format!("Invalid token '{}' in {construct}.", self.quote(self.span()));
        Problem::syntax(self.span(), message)
    }

    /// Reports that the next token should be `spelling`, and takes it as that.
    pub(super) fn replace_token(&mut self, construct: &str, spelling: &str) {
        self.report(self.invalid_token(construct).with_fix(self.token_replaced(spelling)));
        self.bump();
    }

    /// Proposes `spelling` in place of the next token.
    pub(super) fn token_replaced(&self, spelling: &str) -> Proposal {
        let mut replaced = self.span();
        match spelling {
            // These take the place of the space beside the token too.
            "" if self.kind().is_word() => replaced = self.with_space_after(replaced),
            ":" if !self.at_line_start() => replaced.start = self.gap().start,
            _ => {}
        }
        Proposal::replace(replaced, spelling)
    }

    /// Whether the next token ends whatever came before it.
    pub(super) fn at_boundary(&self) -> bool {
        use TokenKind::*;
        matches!(self.kind(), Semicolon | Comma | In | Elif | Else | End)
            || self.kind().is_closing()
            || self.at_declaration()
    }

    /// Reports `problem`, and stands in for the expression that is missing.
    pub(super) fn missing_expression(&mut self, problem: Problem) -> Expr {
        // A wrong guess seldom leaves a hole on a later line.
        let line = self.line();
        self.errors.guessed_on_line.take_if(|earlier| *earlier != line);
        self.guess(problem);
        self.errors.is_lost |= !self.at_boundary();
        Expr { kind: ExprKind::Error, span: self.gap() }
    }

    /// The name of a `role`, such as a variable. It is empty if there is none.
    pub(super) fn name(&mut self, role: &str) -> Name {
        use TokenKind::*;
        if self.at(Name) {
            return self.bump_name();
        }
        let is_used_as_name = match self.peek(1) {
            Equals | Colon | Comma | CloseParenthesis => true,
            OpenParenthesis | OpenBrace | In => self.previous().kind != Dot,
            _ => false,
        };
        let is_word = self.kind().is_keyword() || self.kind().is_word_of_expression();
        if !(is_word && is_used_as_name) {
            self.guess(self.missing(&format!("{role} name")));
            self.errors.is_lost |= is_word && !self.at_boundary();
            return self.empty_name();
        }
        let message = format!("'{}' cannot be the name of a {role}.", self.quote(self.span()));
        let hint = if self.kind().is_keyword() {
            "It is a keyword."
        } else {
            "A name starts with a letter."
        };
        self.guess(Problem::syntax(self.span(), message).with_hint(hint));
        self.read_keyword_as_name();
        self.bump_name()
    }

    /// Reads the later uses of a keyword that was declared as a name as that name too, wherever
    /// the keyword itself could not stand.
    fn read_keyword_as_name(&mut self) {
        let keyword = self.kind();
        if !keyword.is_keyword() || self.errors.keywords_as_names.contains(&keyword) {
            return;
        }
        self.errors.keywords_as_names.push(keyword);
        for index in self.position + 1..self.tokens.len() - 1 {
            let next = self.tokens[index + 1].kind;
            if self.tokens[index].kind == keyword && !next.starts_expression() {
                self.tokens[index].kind = TokenKind::Name;
            }
        }
    }

    pub(super) fn empty_name(&self) -> Name {
        Name { text: "".into(), span: self.gap() }
    }

    /// Takes the next token, with all that it encloses if it is an opening bracket.
    pub(super) fn skip_tree(&mut self) {
        if let Some(partner) = self.brackets.partner(self.position) {
            self.position = self.position.max(partner);
        }
        self.bump();
    }

    /// Skips to the end of the statement, or to the start of the next.
    pub(super) fn skip_statement(&mut self) {
        use TokenKind::*;
        while !matches!(self.kind(), CloseBrace | End) && !self.at_declaration() {
            self.skip_tree();
            let has_ended = match self.previous().kind {
                Semicolon => true,
                CloseBrace => self.at_line_start() && !self.at(Semicolon),
                _ => false,
            };
            if has_ended && !matches!(self.kind(), Elif | Else | In) {
                return;
            }
        }
    }
}

/// An error at `span`, which parentheses around it may mend.
pub(super) fn ungrouped(span: Span, message: &str) -> Problem {
    Problem::syntax(span, message).with_fix(Proposal::wrap(span, "(", ")"))
}
