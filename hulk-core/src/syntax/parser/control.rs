//! `let`, `if`, `while` and `for`. Each reaches as far to the right as it can.

use super::nesting::Level;
use super::{Context, Parser};
use crate::diagnostic::{Hint, Problem, Proposal};
use crate::source::Span;
use crate::syntax::Unit;
use crate::syntax::ast::{Arm, Binding, Expr, ExprKind, Iteration, Name, TypeExpr};
use crate::syntax::extension::Extension;
use crate::syntax::token::TokenKind;

const LET_IN: &str = "'let-in' expression";

/// Where a `let` stands, which decides whether it may go without `in`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LetPosition {
    TopLevel,
    InBlock,
    Operand,
}

impl Parser<'_> {
    /// `let a = 1, b = 2 in body`
    pub(super) fn let_expression(&mut self, position: LetPosition) -> Expr {
        let start = self.bump();
        if self.at_all(&[TokenKind::Let, TokenKind::Name]) {
            self.replace_token(LET_IN, "");
        }
        let mut bindings = vec![self.let_binding()];
        while self.another_binding() {
            bindings.push(self.let_binding());
        }
        let body = if self.may_omit_in(position) {
            self.extension(Extension::LetWithoutIn, self.since(start));
            None
        } else {
            Some(Box::new(self.let_body()))
        };
        self.node(start, ExprKind::Let { bindings, body })
    }

    /// `name: T = value`
    fn let_binding(&mut self) -> Binding {
        let name = self.name("variable");
        let annotation = if self.at_all(&[TokenKind::Name, TokenKind::Equals]) {
            self.annotation_without_colon(&name)
        } else {
            self.annotation()
        };
        self.equals_sign(LET_IN);
        let value = if self.at_boundary() && !self.at(TokenKind::Function) {
            let message = format!(
                "Missing expression in 'let-in' after variable '{}'.",
                self.quote(name.span)
            );
            self.missing_expression(Problem::syntax(self.gap(), message))
        } else {
            // The `in` of `[let p = a | b in …]` belongs to the `let`.
            self.with(Context { in_generator_head: false, ..self.context }, Self::body)
        };
        Binding { name, annotation, value }
    }

    /// The `=` before an initialiser.
    pub(super) fn equals_sign(&mut self, construct: &str) {
        match self.kind() {
            TokenKind::Equals => {
                self.bump();
            }
            TokenKind::Assign | TokenKind::DoubleEquals => self.replace_token(construct, "="),
            kind if kind.starts_expression() => self.get_lost(self.missing_text("'='", " =")),
            _ => self.guess(self.missing_text("'=' and a value", " = …")),
        }
    }

    /// Takes what stands between two bindings. Says whether another follows.
    fn another_binding(&mut self) -> bool {
        if self.at_all(&[TokenKind::Name, TokenKind::Equals]) {
            self.report(self.missing_text("','", ","));
            return true;
        }
        if self.at_all(&[TokenKind::Comma, TokenKind::In]) {
            self.replace_token(LET_IN, "");
            return false;
        }
        if !self.eat(TokenKind::Comma) {
            return false;
        }
        if self.at(TokenKind::Let) {
            let keyword = self.bump();
            self.extension(Extension::RepeatedLet, self.with_space_after(keyword));
        }
        true
    }

    /// Whether the bindings end a statement that has something after it to be its scope.
    fn may_omit_in(&self, position: LetPosition) -> bool {
        let may_be_last = position == LetPosition::TopLevel && self.unit == Unit::Entry;
        match (self.kind(), self.peek(1)) {
            _ if position == LetPosition::Operand => false,
            (TokenKind::End, _) => may_be_last,
            // An unclosed block is reported as that, and a session waits for the rest of it.
            (TokenKind::Semicolon, TokenKind::End) => {
                may_be_last || position == LetPosition::InBlock
            }
            (TokenKind::Semicolon, next) => !matches!(next, TokenKind::CloseBrace | TokenKind::In),
            _ => false,
        }
    }

    /// `in body`
    fn let_body(&mut self) -> Expr {
        if self.at_all(&[TokenKind::Semicolon, TokenKind::In]) {
            self.replace_token(LET_IN, "");
        }
        self.mend_keyword(TokenKind::In, "in", LET_IN);
        if self.eat(TokenKind::In) {
            return self.body();
        }
        if self.at_boundary() {
            let problem = self.missing_text("'in' in 'let-in' expression", " in …");
            return self.missing_expression(problem);
        }
        let problem = self.invalid_token(LET_IN);
        if self.kind().starts_expression() {
            self.guess(problem.with_fix(Proposal::replace(self.gap(), " in")));
            // A stray word is most likely the `in`, misspelt beyond recognition.
            self.errors.is_lost |= self.at(TokenKind::Name) && self.peek(1).is_word_of_expression();
            self.body()
        } else {
            self.missing_expression(problem)
        }
    }

    /// `if (c) a elif (d) b else e`. An `else if` is one more arm, so long chains don't nest.
    pub(super) fn if_expression(&mut self) -> Expr {
        let start = self.span();
        let (mut arms, returns) = (Vec::with_capacity(1), self.errors.returns.len());
        loop {
            self.bump();
            arms.push(Arm { condition: self.condition(), body: self.body() });
            self.reach_next_branch();
            if self.at_all(&[TokenKind::Else, TokenKind::If]) {
                self.bump();
            } else if !self.at(TokenKind::Elif) {
                break;
            }
        }
        let otherwise = if self.eat(TokenKind::Else) {
            self.body()
        } else {
            let problem = self
                .missing("'else' in 'if' expression")
                .with_label(start, "this 'if' needs an 'else'");
            let hint = if self.errors.returns.len() > returns {
                "Put what follows this 'if' in its 'else'.".into()
            } else {
                self.else_of_same_type(self.since(start))
            };
            self.errors.missing_else = self.noting(|parser| parser.guess(problem));
            self.advise(self.errors.missing_else, hint);
            Expr { kind: ExprKind::Error, span: self.gap() }
        };
        self.node(start, ExprKind::If { arms, otherwise: Box::new(otherwise) })
    }

    /// Proposes an `else` for the `if` at `span`, with a value of the type of its other branches.
    fn else_of_same_type(&self, span: Span) -> Hint {
        const VALUES: [(&str, &str); 3] =
            [("Number", "0"), ("String", "\"\""), ("Boolean", "false")];
        const ADVICE: &str = "An 'if' always has a value. Give it an 'else' with one of the same \
                              type, or 'else 0' if nothing uses it.";
        VALUES.into_iter().rfold(ADVICE.into(), |otherwise: Hint, (name, value)| {
            let typed = Proposal::wrap(span, &format!("(let it: {name} = "), " in it)");
            let reason = format!("An 'if' always has a value, and a '{name}' fits here.");
            let branch = Proposal::replace(self.gap(), format!(" else {value}"));
            branch.probed_by(typed).because(reason).or(otherwise).into()
        })
    }

    /// Takes a `;` before `elif` or `else`, and mends those words if they are misspelt.
    fn reach_next_branch(&mut self) {
        if self.at(TokenKind::Semicolon)
            && matches!(self.peek(1), TokenKind::Elif | TokenKind::Else)
        {
            if self.previous().kind != TokenKind::CloseBrace {
                self.extension(Extension::SemicolonBeforeElse, self.span());
            }
            self.bump();
        }
        self.mend_branch_keyword();
    }

    /// `while (condition) body`
    pub(super) fn while_loop(&mut self) -> Expr {
        let start = self.bump();
        let condition = Box::new(self.condition());
        let body = Box::new(self.body());
        self.node(start, ExprKind::While { condition, body })
    }

    /// `for (x in items) body`
    pub(super) fn for_loop(&mut self) -> Expr {
        let start = self.bump();
        let (variable, annotation, items) =
            self.header(|parser| parser.iteration_header("'for' loop"));
        let iteration = Iteration { variable, annotation, items, body: self.body() };
        self.node(start, ExprKind::For(Box::new(iteration)))
    }

    /// `x: T in items`
    pub(super) fn iteration_header(&mut self, construct: &str) -> (Name, Option<TypeExpr>, Expr) {
        match (self.kind(), self.peek(2)) {
            (TokenKind::Let, TokenKind::In | TokenKind::Colon) => self.replace_token(construct, ""),
            // A loop that counts as in C, which is reported as having no `in`.
            (TokenKind::Let, TokenKind::Equals) => drop(self.bump()),
            _ => {}
        }
        let variable = self.name("variable");
        let annotation = self.annotation();
        self.mend_keyword(TokenKind::In, "in", construct);
        if !self.eat(TokenKind::In) {
            let hint = "To count from 0 to 9, write: for (i in range(0, 10)) …";
            self.get_lost(self.missing(&format!("'in' in {construct}")).with_hint(hint));
        }
        (variable, annotation, self.expression())
    }

    fn condition(&mut self) -> Expr {
        let condition = self.header(|parser| {
            parser.with(Context { in_condition: true, ..parser.context }, Self::expression)
        });
        if self.at(TokenKind::Colon) {
            self.replace_token("condition", "");
        } else if self.at_word_before_body() {
            self.report_foreign_word("");
            self.bump();
        }
        condition
    }

    /// Whether this is the `then` or `do` of other languages.
    fn at_word_before_body(&self) -> bool {
        (self.at_word("then") || self.at_word("do"))
            && (self.peek(1).is_word_of_expression() || self.peek(1) == TokenKind::OpenBrace)
    }

    /// The parentheses after a keyword, around `contents`.
    pub(super) fn header<T>(&mut self, contents: impl FnOnce(&mut Self) -> T) -> T {
        if self.at(TokenKind::OpenParenthesis) {
            return self.enclosed(contents);
        }
        let (start, position) = (self.span(), self.position);
        let problem = self.missing("opening parenthesis");
        if !self.kind().is_word_of_expression() && !self.at(TokenKind::Bang) {
            self.get_lost(problem);
            return self.nested(Level::Body, contents);
        }
        let result = self.quietly(|parser| parser.nested(Level::Body, contents));

        let is_half_closed =
            self.at(TokenKind::CloseParenthesis) && self.brackets.partner(self.position).is_none();
        // Where other languages end a header with a word or a colon, the `)` takes its place.
        let is_ended = is_half_closed || self.at_word_before_body() || self.at(TokenKind::Colon);
        let end = if is_ended { self.gap().to(self.span()) } else { self.gap() };
        let enclosed = Proposal::replace(start.before(), "(").and(end, ")");
        self.report_about(position, problem.with_fix(enclosed));
        if is_ended {
            self.bump();
        }
        // The contents may have swallowed the start of the body, as in `if x -1 else 1`.
        self.errors.is_lost |= !self.at(TokenKind::OpenBrace);
        result
    }
}
