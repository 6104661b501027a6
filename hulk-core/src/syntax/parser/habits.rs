//! Misspelt keywords, and habits from other languages.
//!
//! None of these words is reserved. Each is recognised only where the text is an error anyway, so
//! a function named `not` or a variable named `var` is left alone.

use super::Parser;
use crate::diagnostic::{Hint, Problem, Proposal};
use crate::syntax::Unit;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::token::TokenKind;

/// What other languages call our keywords.
const SYNONYMS: [(&str, &[&str]); 7] = [
    ("function", &["fn", "fun", "func", "void"]),
    ("type", &["class", "struct"]),
    ("protocol", &["interface", "trait"]),
    ("let", &["var", "val", "const", "constant", "int", "float", "double"]),
    ("elif", &["elseif", "elsif"]),
    ("for", &["foreach"]),
    ("in", &["of", "on"]),
];

/// Whether someone who wrote `word` where `keyword` fits meant `keyword`.
fn resembles(word: &str, keyword: &str) -> bool {
    if SYNONYMS.iter().any(|(ours, theirs)| *ours == keyword && theirs.contains(&word)) {
        return true;
    }
    if word.len().abs_diff(keyword.len()) > 2 {
        return false;
    }
    let word = word.to_lowercase();
    match keyword.len() {
        // Every short name is one slip from these, so they allow only their own letters.
        ..=2 => {
            word.chars().all(|c| keyword.contains(c)) && keyword.chars().all(|c| word.contains(c))
        }
        3..=6 => strsim::osa_distance(&word, keyword) <= 1,
        _ => strsim::osa_distance(&word, keyword) <= 2,
    }
}

impl Parser<'_> {
    /// If the next token is a name that resembles `spelling`, reports it and makes it that keyword.
    pub(super) fn mend_keyword(&mut self, keyword: TokenKind, spelling: &str, construct: &str) {
        if self.at(TokenKind::Name) && resembles(self.text(self.span()), spelling) {
            let meant = Proposal::respell(self.span(), spelling);
            self.report(self.invalid_token(construct).with_fix(meant));
            self.tokens[self.position].kind = keyword;
        }
    }

    /// Mends the first word of `fucntion f(` or `class A {`.
    pub(super) fn mend_declaration_keyword(&mut self) {
        use TokenKind::*;
        if !self.at_all(&[Name, Name])
            || !matches!(self.peek(2), OpenParenthesis | OpenBrace | Inherits | Extends | Name)
        {
            return;
        }
        let keywords = [
            (Function, "function"),
            (Type, "type"),
            (Protocol, "protocol"),
            (Def, "define"),
            (Def, "def"),
        ];
        for (keyword, spelling) in keywords {
            self.mend_keyword(keyword, spelling, "declaration");
        }
    }

    /// Mends the first word of `var x =`, `nwe Point(` or `whlie (…) {`.
    pub(super) fn mend_expression_keyword(&mut self) {
        use TokenKind::*;
        if !self.at(Name) {
            return;
        }
        let keywords: &[_] = match (self.peek(1), self.peek(2)) {
            (Name, Equals | Colon) => &[(Let, "let")],
            (Name, OpenParenthesis)
                if self.text(self.token(1).span).starts_with(char::is_uppercase) =>
            {
                &[(New, "new")]
            }
            (OpenParenthesis, Name) if self.peek(3) == In => &[(For, "for")],
            (OpenParenthesis, _) if self.at_call_with_body() => &[(If, "if"), (While, "while")],
            _ => return,
        };
        for (keyword, spelling) in keywords {
            self.mend_keyword(*keyword, spelling, "expression");
        }
    }

    /// Whether this is `name(…)` with an expression right after it, and not a macro's call.
    fn at_call_with_body(&self) -> bool {
        let Some(next) = self.after_brackets(1) else { return false };
        match next.kind {
            TokenKind::OpenBrace => {
                self.unit == Unit::File && !self.macro_names.contains(self.text(self.span()))
            }
            next => next.is_word_of_expression(),
        }
    }

    /// Whether this is `name(…) =>` or `name(…):`, which only a type may hold.
    pub(super) fn at_function_without_keyword(&self) -> bool {
        use TokenKind::*;
        self.at_all(&[Name, OpenParenthesis])
            && self.after_brackets(1).is_some_and(|next| matches!(next.kind, FatArrow | Colon))
    }

    /// Mends a misspelt `elif` or `else`.
    pub(super) fn mend_branch_keyword(&mut self) {
        if self.peek(1) == TokenKind::OpenParenthesis {
            self.mend_keyword(TokenKind::Elif, "elif", "'if' expression");
        }
        self.mend_keyword(TokenKind::Else, "else", "'if' expression");
        if self.at_else_with_condition() {
            self.report(self.correction(self.span(), "An 'else' has no condition.", "elif"));
            self.tokens[self.position].kind = TokenKind::Elif;
        }
    }

    /// Whether this is `else (…)` with a branch after it.
    fn at_else_with_condition(&self) -> bool {
        self.at_all(&[TokenKind::Else, TokenKind::OpenParenthesis])
            && self.after_brackets(1).is_some_and(|next| {
                let is_on_same_line = !self.text(self.span().to(next.span)).contains('\n');
                next.kind == TokenKind::OpenBrace
                    || (next.kind.is_word_of_expression() && is_on_same_line)
            })
    }

    /// Reports `do {`, or a macro's name with its block and no `()`, at the start of a statement.
    pub(super) fn word_before_block(&mut self) {
        if !self.at_all(&[TokenKind::Name, TokenKind::OpenBrace]) {
            return;
        }
        let (span, word) = (self.span(), self.quote(self.span()));
        if self.macro_names.contains(self.text(span)) {
            let message = format!("Missing arguments after '{word}'.");
            self.get_lost(self.correction(span, message, &format!("{}()", self.text(span))));
        } else if self.at_word("do") {
            let hint = "A loop tests its condition first: while (condition) { … }";
            self.get_lost(Problem::syntax(span, "HULK has no 'do'.").with_hint(hint));
        }
    }

    /// Reports that the next token should be `replacement`.
    pub(super) fn report_foreign_word(&mut self, replacement: &str) {
        self.report(self.foreign_word().with_fix(self.token_replaced(replacement)));
    }

    /// The error for a next token that only other languages have.
    pub(super) fn foreign_word(&self) -> Problem {
        Problem::syntax(self.span(), format!("HULK has no '{}'.", self.quote(self.span())))
    }

    /// Whether the next token is `word` between two operands. After a `}` it may start a statement.
    pub(super) fn at_foreign_operator(&self, word: &str) -> bool {
        self.at_word(word) && self.previous().kind != TokenKind::CloseBrace
    }

    /// Whether the next token is `word` with an operand after it, and is not a call.
    pub(super) fn at_foreign_prefix(&self, word: &str) -> bool {
        self.peek(1).is_word_of_expression() && self.at_word(word)
    }

    /// Reports and takes `return x`, `print x` or `x => …`, if one of them comes next.
    pub(super) fn foreign_expression(&mut self) -> Option<Expr> {
        let start = self.span();
        if self.at_foreign_prefix("return") {
            return Some(self.foreign_return());
        }
        if self.at_foreign_prefix("print") {
            self.bump();
            let (position, problem) = (self.position, self.missing("opening parenthesis"));
            let argument = self.body();
            let call = Proposal::replace(self.with_space_after(start.after()), "(");
            self.report_about(position, problem.with_fix(call.and(self.gap(), ")")));
            return Some(argument);
        }
        if self.peek(1) == TokenKind::FatArrow
            && !self.context.in_pattern
            && !self.context.in_condition
        {
            let message = "Missing parentheses around the parameter of a lambda.";
            self.report(self.correction(start, message, &format!("({})", self.text(start))));
            self.position += 2;
            self.body();
            return Some(self.node(start, ExprKind::Error));
        }
        None
    }

    /// A hint for an operand that is missing because of `x++`, `+x`, `===`, `<>`, `@@@` or `f(@x)`.
    pub(super) fn hint_for_foreign_operator(&self) -> Option<Hint> {
        use TokenKind::*;
        let before = |distance| self.tokens[self.position.saturating_sub(distance)].kind;
        let respelt = |text| Proposal::replace(self.previous().span.to(self.span()), text).into();
        Some(match (before(2), before(1), self.kind()) {
            (_, Plus, Plus) => self.hint_for_step(self.position - 1),
            (Minus, Minus, _) => self.hint_for_step(self.position.saturating_sub(2)),
            (_, _, Plus) => "'+' needs a left side. A positive number has no sign.".into(),
            (_, DoubleAt, At) => respelt("@@"),
            (_, DoubleEquals, Equals) => respelt("=="),
            (_, NotEquals, Equals) | (_, Less, Greater) => respelt("!="),
            (_, OpenParenthesis | Comma, At) => "Only a macro takes an '@' argument.".into(),
            _ => return None,
        })
    }
}
