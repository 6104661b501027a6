//! Misspelt keywords, and habits from other languages.
//!
//! None of these words is reserved. Each is recognised only where the text is an error anyway, so
//! a function named `not` or a variable named `var` is left alone.

use super::Parser;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::Unit;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::hint::write_as;
use crate::syntax::token::{Token, TokenKind};

/// What other languages call our keywords.
const SYNONYMS: [(&str, &[&str]); 7] = [
    ("function", &["fn", "fun", "func", "void"]),
    ("type", &["class", "struct"]),
    ("protocol", &["interface", "trait"]),
    ("let", &["var", "val", "const", "int", "float", "double"]),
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
            let hint = format!("Did you mean '{spelling}'?");
            self.report(self.invalid_token(construct).with_hint(hint));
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
            self.get_lost(self.correction(span, message, &format!("{word}()")));
        } else if self.at_word("do") {
            let hint = "A loop tests its condition first: while (condition) { … }";
            self.get_lost(Problem::syntax(span, "HULK has no 'do'.").with_hint(hint));
        }
    }

    /// Reports that the next token should be `replacement`.
    pub(super) fn report_foreign_word(&mut self, replacement: &str) {
        let message = format!("HULK has no '{}'.", self.quote(self.span()));
        let hint = self.hint_to_replace_token(replacement);
        self.report(Problem::syntax(self.span(), message).with_hint(hint));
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
            let hint = "The value of a block is that of its last expression.";
            let problem = Problem::syntax(start, "HULK has no 'return'.").with_hint(hint);
            self.report(problem.with_hint(self.hint_to_replace_token("")));
            self.bump();
            return Some(self.body());
        }
        if self.at_foreign_prefix("print") {
            self.bump();
            let (position, problem) = (self.position, self.missing("opening parenthesis"));
            let argument = self.body();
            let call = format!("print({})", self.quote(argument.span));
            self.report_about(
                position,
                problem.with_hint(write_as(self.file, self.since(start), &call)),
            );
            return Some(argument);
        }
        if self.peek(1) == TokenKind::FatArrow
            && !self.context.in_pattern
            && !self.context.in_condition
        {
            let message = "Missing parentheses around the parameter of a lambda.";
            self.report(self.correction(start, message, &format!("({})", self.quote(start))));
            self.position += 2;
            self.body();
            return Some(self.node(start, ExprKind::Error));
        }
        None
    }

    /// Whether this is `+=` or the like.
    pub(super) fn at_compound_assignment(&self) -> bool {
        use TokenKind::*;
        matches!(self.kind(), Plus | Minus | Star | Slash | Percent | Caret | At | Ampersand | Bar)
            && self.peek(1) == Equals
    }

    /// Reports and takes `= value`, `+= value` or `=< value` after `target`.
    pub(super) fn foreign_assignment(&mut self, target: Expr) -> Expr {
        if self.at_all(&[TokenKind::Equals, TokenKind::Less]) {
            let operator = self.bump().to(self.bump());
            self.report(self.correction(operator, "HULK has no '=<'.", "<="));
            self.body();
            return self.node(target.span, ExprKind::Error);
        }
        let (start, is_compound) = (self.span(), self.at_compound_assignment());
        let operator = if is_compound { start.to(self.token(1).span) } else { start };
        let problem = if is_compound {
            let spelt_out = format!(":= {} {}", self.quote(target.span), self.text(start));
            self.correction(operator, format!("HULK has no '{}='.", self.text(start)), &spelt_out)
        } else {
            self.misused_equals(&target)
        };
        self.guess(problem);
        self.position += if is_compound { 2 } else { 1 };
        let value = Box::new(self.body());
        if !target.is_place() {
            return self.node(target.span, ExprKind::Error);
        }
        self.node(target.span, ExprKind::Assign { target: Box::new(target), value })
    }

    fn misused_equals(&self, target: &Expr) -> Problem {
        let message = "Operator '=' only gives a value to a new variable or attribute.";
        let mut problem = Problem::syntax(self.span(), message);
        if target.is_place() {
            problem = problem.with_hint(format!(
                "To assign, use ':='. {}",
                write_as(self.file, self.span(), ":=")
            ));
        }
        problem
            .with_hint(format!("To compare, use '=='. {}", write_as(self.file, self.span(), "==")))
    }

    /// A hint for an operand that is missing because of `x++`, `+x`, `===`, `<>`, `@@@` or `f(@x)`.
    pub(super) fn hint_for_foreign_operator(&self) -> Option<String> {
        use TokenKind::*;
        let before = |distance| self.tokens[self.position.saturating_sub(distance)];
        let both = self.previous().span.to(self.span());
        let step = |variable: Token, operator: &str, end| {
            let name = self.quote(variable.span);
            let span = Span { start: variable.span.end, ..end };
            (variable.kind == Name)
                .then(|| write_as(self.file, span, &format!(" := {name} {operator} 1")))
        };
        match (before(2).kind, before(1).kind, self.kind()) {
            (_, Plus, Plus) => step(before(2), "+", self.span()),
            (Minus, Minus, _) => step(before(3), "-", before(1).span),
            (_, _, Plus) => {
                Some("'+' needs a left side. A positive number has no sign.".to_owned())
            }
            (_, DoubleAt, At) => Some(write_as(self.file, both, "@@")),
            (_, DoubleEquals, Equals) => Some(write_as(self.file, both, "==")),
            (_, NotEquals, Equals) | (_, Less, Greater) => Some(write_as(self.file, both, "!=")),
            (_, OpenParenthesis | Comma, At) => {
                Some("Only a macro takes an '@' argument.".to_owned())
            }
            _ => None,
        }
    }
}
