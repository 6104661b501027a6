//! Written types.

use super::Parser;
use super::nesting::Level;
use super::recovery::ungrouped;
use crate::diagnostic::Problem;
use crate::syntax::ast::{Name, TypeExpr, TypeExprKind};
use crate::syntax::token::TokenKind;

/// What may follow a type, which decides what a `*` after it means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Followed {
    ByPunctuation,
    /// As in `x as Number * 2`.
    ByOperators,
}

impl Parser<'_> {
    /// `: T` after a name, if it is there.
    pub(super) fn annotation(&mut self) -> Option<TypeExpr> {
        let written = self.result_annotation()?;
        if self.at(TokenKind::Arrow) {
            let message = "Missing parentheses around the parameter of a function type.";
            self.report(ungrouped(written.span, message));
            while self.eat(TokenKind::Arrow) {
                self.type_expression();
            }
        }
        Some(written)
    }

    /// `: T` after a list of parameters, if it is there. An arrow after it starts the body.
    pub(super) fn result_annotation(&mut self) -> Option<TypeExpr> {
        self.eat(TokenKind::Colon).then(|| self.type_expression())
    }

    /// The second word of `x Number`, `Number x` or `x y`, where a name is declared.
    pub(super) fn annotation_without_colon(&mut self, first: &Name) -> Option<TypeExpr> {
        let second = self.text(self.span());
        let problem = if second.starts_with(char::is_uppercase) {
            self.missing_text("':'", ":")
        } else if first.text.starts_with(char::is_uppercase) {
            let swapped = format!("{second}: {}", self.text(first.span));
            self.correction(first.span.to(self.span()), "A type goes after its name.", &swapped)
        } else {
            return None;
        };
        self.report(problem);
        Some(self.type_expression())
    }

    /// A type in a declaration.
    pub(super) fn type_expression(&mut self) -> TypeExpr {
        self.suffixed_type(Followed::ByPunctuation)
    }

    /// A type after `is`, `as` or `new`, or in a pattern.
    pub(super) fn type_in_expression(&mut self) -> TypeExpr {
        self.suffixed_type(Followed::ByOperators)
    }

    /// A type, and each `[]` and `*` after it.
    fn suffixed_type(&mut self, followed: Followed) -> TypeExpr {
        self.with_suffixes(|parser| {
            let mut element = parser.plain_type(followed);
            let start = element.span;
            loop {
                let suffixes: &[fn(Box<TypeExpr>) -> TypeExprKind] = match parser.kind() {
                    TokenKind::OpenBracket if parser.peek(1) == TokenKind::CloseBracket => {
                        parser.bump();
                        &[TypeExprKind::Vector]
                    }
                    _ if followed == Followed::ByOperators && parser.operand_follows() => break,
                    TokenKind::Star => &[TypeExprKind::Iterable],
                    TokenKind::DoubleStar => &[TypeExprKind::Iterable, TypeExprKind::Iterable],
                    _ => break,
                };
                let span = start.to(parser.bump());
                for suffix in suffixes {
                    element = TypeExpr { kind: suffix(Box::new(element)), span };
                    parser.count_suffix();
                }
            }
            element
        })
    }

    /// Whether an operand comes after the next token. The `[]` of `T*[]` is not one.
    fn operand_follows(&self) -> bool {
        self.peek(1).starts_expression()
            && (self.peek(1), self.peek(2)) != (TokenKind::OpenBracket, TokenKind::CloseBracket)
    }

    fn plain_type(&mut self, followed: Followed) -> TypeExpr {
        if self.at(TokenKind::OpenParenthesis) {
            return self.parenthesized_type(followed);
        }
        if self.at_all(&[TokenKind::OpenBracket, TokenKind::Name, TokenKind::CloseBracket]) {
            let (start, element) = (self.span(), self.text(self.token(1).span));
            let message = "The brackets of a vector type go after the type of its items.";
            let span = start.to(self.token(2).span);
            self.report(self.correction(span, message, &format!("{element}[]")));
            self.position += 3;
            return TypeExpr { span, kind: TypeExprKind::Named(self.empty_name()) };
        }
        let name = self.name("type");
        if followed == Followed::ByPunctuation && self.at(TokenKind::Less) {
            let hint = "A vector of numbers is 'Number[]', and an iterable of them 'Number*'.";
            self.get_lost(
                Problem::syntax(self.span(), "HULK has no generic types.").with_hint(hint),
            );
        }
        TypeExpr { span: name.span, kind: TypeExprKind::Named(name) }
    }

    /// `(A, B) -> R`, or `(T)`.
    fn parenthesized_type(&mut self, followed: Followed) -> TypeExpr {
        let start = self.span();
        let mut parameters = self.parenthesized_list(Self::type_expression);
        if self.at(TokenKind::FatArrow) && !self.may_be_result_type(&parameters) {
            self.replace_token("function type", "->");
        } else if !self.eat(TokenKind::Arrow) {
            if parameters.len() == 1 {
                return TypeExpr { span: self.since(start), ..parameters.remove(0) };
            }
            self.get_lost(self.missing_text("'->' and a result type", " -> …"));
        }
        let result = Box::new(self.nested(Level::Body, |parser| parser.suffixed_type(followed)));
        TypeExpr { kind: TypeExprKind::Function { parameters, result }, span: self.since(start) }
    }

    /// Whether `(…)` before `=>` is a function's result type, in parentheses for clarity.
    fn may_be_result_type(&self, inside: &[TypeExpr]) -> bool {
        let is_type_next = self.text(self.token(1).span).starts_with(char::is_uppercase)
            && matches!(
                self.peek(2),
                TokenKind::Comma | TokenKind::CloseParenthesis | TokenKind::Equals
            );
        inside.len() == 1 && !is_type_next
    }
}
