//! Written types.

use super::Parser;
use super::nesting::Level;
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
    /// `: T`, if it is there.
    pub(super) fn annotation(&mut self) -> Option<TypeExpr> {
        self.eat(TokenKind::Colon).then(|| self.type_expression())
    }

    /// The second word of `x Number`, `Number x` or `x y` in a parameter list.
    pub(super) fn annotation_without_colon(&mut self, first: &Name) -> Option<TypeExpr> {
        let second = self.quote(self.span());
        let problem = if second.starts_with(char::is_uppercase) {
            self.missing_text("':'", ":")
        } else if first.text.starts_with(char::is_uppercase) {
            let swapped = format!("{second}: {}", self.quote(first.span));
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
        let name = self.name("type");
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
