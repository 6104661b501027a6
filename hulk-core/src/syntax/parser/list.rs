//! Whatever stands between brackets: one thing, a list with commas, or statements.

use super::nesting::Level;
use super::recovery::Reported;
use super::{Context, Parser};
use crate::diagnostic::{Problem, Proposal};
use crate::limits::ERRORS_SHOWN;
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// The opening bracket that comes next, then `contents`, then the closing bracket.
    pub(super) fn enclosed<T>(&mut self, contents: impl FnOnce(&mut Self) -> T) -> T {
        let (opening, was_lost) = (self.position, self.errors.is_lost);
        let context = Context {
            in_generator_head: false,
            in_condition: false,
            in_parentheses: !self.at(TokenKind::OpenBrace),
            in_unclosed_brace: self.context.in_unclosed_brace
                || (self.at(TokenKind::OpenBrace) && self.brackets.partner(opening).is_none()),
            ..self.context
        };
        self.bump();
        let result = self.nested(Level::Brackets, |parser| parser.with(context, contents));
        if self.close(opening) {
            self.errors.is_lost = was_lost;
        }
        result
    }

    /// Takes the bracket that closes the one at index `opening`. Says whether there is one.
    fn close(&mut self, opening: usize) -> bool {
        let (kind, name, spelling) = match self.tokens[opening].kind {
            TokenKind::OpenParenthesis => (TokenKind::CloseParenthesis, "parenthesis", ")"),
            TokenKind::OpenBracket => (TokenKind::CloseBracket, "bracket", "]"),
            _ => (TokenKind::CloseBrace, "brace", "}"),
        };
        if !self.is_past_implied_end(opening) && self.eat(kind) {
            return true;
        }
        let mut problem = self.missing(&format!("closing {name}"));
        if self.position > opening + 1 {
            problem = problem.with_label(self.tokens[opening].span, "opened here");
        }
        if let Some(partner) = self.brackets.partner(opening).filter(|at| *at > self.position) {
            let found = self.quote(self.span());
            self.guess(problem.with_label(self.span(), format!("found '{found}' instead")));
            self.position = partner + 1;
            return true;
        }
        if self.kind().is_closing() && self.brackets.partner(self.position).is_none() {
            self.guess(problem.with_fix(Proposal::replace(self.span(), spelling)));
            self.bump();
        } else if kind == TokenKind::CloseBrace {
            self.guess(problem);
        } else {
            let error = self.noting(|parser| parser.guess(problem));
            // Only a bracket that is shown is searched, as thousands may be open around it.
            if let Some(Reported(..ERRORS_SHOWN)) = error {
                self.advise(error, self.hint_to_close(opening, spelling));
            }
        }
        false
    }

    fn is_past_implied_end(&self, opening: usize) -> bool {
        self.brackets.implied_end(opening).is_some_and(|end| self.position >= end)
    }

    /// `(item, item)`, from the `(`.
    pub(super) fn parenthesized_list<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let opening = self.position;
        self.enclosed(|parser| {
            if parser.at_boundary() && !parser.at(TokenKind::Comma) && !parser.kind().is_keyword() {
                return Vec::new();
            }
            let mut items = vec![item(parser)];
            while parser.comma(opening) {
                if parser.at(TokenKind::CloseParenthesis) {
                    let comma = parser.previous().span;
                    parser.report(parser.correction(comma, "Extra ',' at the end of list.", ""));
                    break;
                }
                items.push(item(parser));
            }
            items
        })
    }

    /// Takes the `,` before another item of the list that starts at index `opening`, or reports it
    /// if it is clearly forgotten. Says whether an item follows.
    pub(super) fn comma(&mut self, opening: usize) -> bool {
        if self.eat(TokenKind::Comma) {
            return true;
        }
        let is_forgotten = self.kind().is_word_of_expression()
            && !self.at_declaration()
            && !self.errors.is_lost
            && self.brackets.partner(opening).is_some_and(|closing| closing > self.position);
        if is_forgotten {
            // `f(some loose words)` is one mistake, so the rest of the list goes unreported.
            self.get_lost(self.missing_separator());
        }
        false
    }

    /// The error for two items of a list with nothing between them.
    fn missing_separator(&self) -> Problem {
        let follows_text = self.previous().kind == TokenKind::String;
        if !follows_text && !self.at(TokenKind::String) {
            return self.missing_text("','", ",");
        }
        if follows_text && self.gap().end == self.span().start {
            let hint = "To join text, use '@'. A quote inside a string is written \\\".";
            return self.missing("',' or '@'").with_hint(hint);
        }
        let joined = Proposal::replace(self.gap(), " @").because("To join text, use '@'.");
        self.missing("',' or '@'").with_fix(joined).with_fix(Proposal::replace(self.gap(), ","))
    }

    /// Calls `statement` for each statement inside the `{` at index `opening`.
    pub(super) fn until_closing_brace(
        &mut self,
        opening: usize,
        mut statement: impl FnMut(&mut Self),
    ) {
        let outer = self.errors.missing_else.take();
        while !self.at_end_of_braces(opening) {
            self.terminated(&mut statement);
        }
        self.errors.missing_else = outer;
    }

    /// Whether the contents of the `{` at index `opening` are over, closed or not.
    pub(super) fn at_end_of_braces(&self, opening: usize) -> bool {
        let is_unclosed = self.context.in_unclosed_brace;
        matches!(self.kind(), TokenKind::CloseBrace | TokenKind::End)
            || self.is_past_implied_end(opening)
            || (is_unclosed && self.at_declaration())
            || (is_unclosed && self.kind().is_closing())
    }

    /// `statement` and its `;`. It takes at least one token, unless the text has ended.
    pub(super) fn terminated(&mut self, statement: impl FnOnce(&mut Self)) {
        let (start, was_lost) = (self.position, self.errors.is_lost);
        if self.at(TokenKind::Semicolon) {
            self.report(self.correction(self.span(), "Extra ';' with nothing before it.", ""));
            while self.eat(TokenKind::Semicolon) {}
            return;
        }
        let outer_guess = self.errors.guessed_on_line.take();
        statement(self);
        self.semicolon();
        self.errors.guessed_on_line = outer_guess;
        if self.position == start {
            self.bump();
        }
        self.errors.is_lost = was_lost;
    }

    /// The `;` after a statement, which is optional next to a `}` and at the end of the text.
    fn semicolon(&mut self) {
        if self.errors.is_lost {
            return self.skip_statement();
        }
        if self.eat(TokenKind::Semicolon)
            || matches!(self.kind(), TokenKind::CloseBrace | TokenKind::End)
            || (self.context.in_unclosed_brace && self.kind().is_closing())
        {
            return;
        }
        let starts_statement = self.kind().starts_expression() || self.at_declaration();
        if !starts_statement {
            self.get_lost(self.unexpected_token());
        } else if self.previous().kind == TokenKind::CloseBrace {
            return;
        } else if self.at_line_start() || self.at_declaration() {
            return self.guess(self.missing_text("';'", ";"));
        } else if self.at_evident_statement() {
            self.get_lost(self.missing_text("';'", ";"));
        } else {
            self.get_lost(
                self.missing("';'")
                    .with_hint("Two values in a row need an operator between them, or a ';'."),
            );
        }
        self.skip_statement();
    }

    /// Whether what comes next is more like a statement than like the `x` of `2 x`.
    fn at_evident_statement(&self) -> bool {
        use TokenKind::*;
        matches!(self.kind(), Let | If | While | For)
            || self.at_word("print")
            || self.at_function_without_keyword()
            || (self.at(Name) && matches!(self.peek(1), Assign | Equals | Colon))
            || self.at_all(&[Name, Dot, Name, Assign])
    }

    /// The error for a token that can neither continue a statement nor start one.
    pub(super) fn unexpected_token(&self) -> Problem {
        let (span, text) = (self.span(), self.quote(self.span()));
        let without = |what| Problem::syntax(span, format!("'{text}' has no {what} before it."));
        match self.kind() {
            TokenKind::CloseParenthesis | TokenKind::CloseBracket | TokenKind::CloseBrace => {
                let mut problem =
                    Problem::syntax(span, format!("Extra '{text}' that closes nothing."));
                problem.hints.extend([self.hint_to_drop_closing()]);
                problem
            }
            TokenKind::Else | TokenKind::Elif => without("'if'").with_hint(
                "A branch with several expressions needs braces: if (c) { a; b; } else …",
            ),
            TokenKind::In => without("'let'"),
            _ if self.position == 0 => self.invalid_token("expression"),
            _ => {
                let previous = self.quote(self.previous().span);
                let message = format!("Invalid token '{text}' after '{previous}'.");
                match self.kind() {
                    TokenKind::Comma => self.correction(span, message, ";"),
                    _ => Problem::syntax(span, message),
                }
            }
        }
    }
}
