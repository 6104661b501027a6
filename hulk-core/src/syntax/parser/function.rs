//! What functions, methods and lambdas share: parameters, a result type and a body.

use super::Parser;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Function, Lambda, Parameter, Signature};
use crate::syntax::extension::Extension;
use crate::syntax::token::TokenKind;

/// The arrow that the reference and the course's suite put before a kind of body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrow {
    /// `=>`, for which `->` is an extension.
    Fat,
    /// `=>` or `->`.
    Either,
}

impl Parser<'_> {
    /// `name(parameters): R => body`, for a function or a method that began at `start`.
    pub(super) fn function(&mut self, start: Span, role: &str) -> Function {
        let name = self.name(role);
        let signature = self.signature();
        let body = self.function_body(|parser| parser.declared_body(Arrow::Fat));
        Function { name, signature, body, span: self.since(start) }
    }

    /// `(parameters): R`
    pub(super) fn signature(&mut self) -> Signature {
        let start = self.span();
        let parameters = self.parameter_list(Self::parameter);
        let parentheses = self.since(start);
        Signature { parameters, result: self.result_annotation(), parentheses }
    }

    /// `(parameter, parameter)`
    pub(super) fn parameter_list<T>(&mut self, parameter: fn(&mut Self) -> T) -> Vec<T> {
        if self.at(TokenKind::OpenParenthesis) {
            return self.parenthesized_list(parameter);
        }
        if matches!(self.kind(), TokenKind::FatArrow | TokenKind::OpenBrace | TokenKind::Colon) {
            self.report(self.missing_text("parameter list", "()"));
        } else {
            self.get_lost(self.missing("opening parenthesis"));
        }
        Vec::new()
    }

    /// `x` or `x: T`
    pub(super) fn parameter(&mut self) -> Parameter {
        let name = self.name("parameter");
        let annotation = if self.at(TokenKind::Name) {
            self.annotation_without_colon(&name)
        } else {
            self.annotation()
        };
        if self.at(TokenKind::Equals) {
            self.report(Problem::syntax(self.span(), "A parameter cannot have a default value."));
            self.bump();
            self.body();
        }
        Parameter { name, annotation }
    }

    /// The body of a declaration. A block with no arrow is all of it, whatever follows.
    pub(super) fn declared_body(&mut self, arrow: Arrow) -> Expr {
        if self.at(TokenKind::OpenBrace) { self.block_or_vector() } else { self.arrow_body(arrow) }
    }

    /// `=> body`
    fn arrow_body(&mut self, arrow: Arrow) -> Expr {
        match self.kind() {
            TokenKind::Arrow if self.at_result_type_after_arrow() => {
                self.replace_token("signature", ":");
                self.type_expression();
                if !self.at(TokenKind::OpenBrace) {
                    self.bump();
                }
            }
            TokenKind::Arrow if arrow == Arrow::Fat => {
                self.extension(Extension::SpellingOf("=>"), self.span());
                self.bump();
            }
            TokenKind::Arrow | TokenKind::FatArrow => {
                self.bump();
            }
            TokenKind::Equals | TokenKind::Assign | TokenKind::GreaterOrEqual => {
                self.replace_token("signature", "=>");
            }
            TokenKind::Semicolon => self.get_lost(self.missing_text("body", " => …")),
            _ => {
                self.errors.expects_stray_brace = true;
                self.get_lost(self.missing_text("'=>' or '{'", " =>"));
            }
        }
        self.body()
    }

    /// Whether this is `-> T {` or `-> T =>`, as other languages write a result type.
    fn at_result_type_after_arrow(&self) -> bool {
        self.peek(1) == TokenKind::Name
            && matches!(self.peek(2), TokenKind::OpenBrace | TokenKind::FatArrow)
    }

    /// Whether the `(` that comes next opens the parameters of a lambda.
    pub(super) fn at_lambda(&self) -> bool {
        use TokenKind::*;
        let continues_lambda = |kind| matches!(kind, FatArrow | Arrow | Colon);
        !self.context.in_pattern
            && match (self.peek(1), self.peek(2)) {
                (Name, Colon | Comma) => true,
                (Name, CloseParenthesis) => continues_lambda(self.peek(3)),
                (CloseParenthesis, next) => continues_lambda(next),
                _ => false,
            }
    }

    /// `(x) => body` or `function (x) -> body`
    pub(super) fn lambda(&mut self) -> Expr {
        let start = self.span();
        let has_keyword = self.eat(TokenKind::Function);
        let signature = self.signature();
        let body = self.function_body(|parser| match has_keyword {
            true if parser.at(TokenKind::OpenBrace) => {
                parser.extension(Extension::LambdaWithoutArrow, parser.gap());
                parser.block_or_vector()
            }
            true => parser.arrow_body(Arrow::Either),
            false => parser.arrow_body(Arrow::Fat),
        });
        self.node(start, ExprKind::Lambda(Box::new(Lambda { signature, body })))
    }
}
