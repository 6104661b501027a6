//! Expressions, from the loosest form to the tightest.

use super::{Level, Parse, Parser};
use crate::diagnostic::Problem;
use crate::loose::ast::{Call, Expr, ExprKind, Operator};
use crate::loose::lexer::TokenKind;

/// The infix operators, loosest first.
const LEVELS: [&[(TokenKind, Operator)]; 5] = [
    &[(TokenKind::Or, Operator::Or)],
    &[(TokenKind::And, Operator::And)],
    &[
        (TokenKind::Equal, Operator::Equal),
        (TokenKind::NotEqual, Operator::NotEqual),
        (TokenKind::Less, Operator::Less),
        (TokenKind::Greater, Operator::Greater),
    ],
    &[(TokenKind::Plus, Operator::Add), (TokenKind::Minus, Operator::Subtract)],
    &[(TokenKind::Star, Operator::Multiply), (TokenKind::Slash, Operator::Divide)],
];

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Parse<Expr<'a>> {
        let start = self.peek().span;
        let kind = if self.at_name_before(TokenKind::Arrow) {
            let parameter = self.name();
            self.advance();
            ExprKind::Lambda {
                parameter,
                body: Box::new(self.nested(Level::Body, Self::expression)?),
            }
        } else if self.eat(TokenKind::If) {
            self.nested(Level::Body, Self::rest_of_conditional)?
        } else {
            return self.chain(0);
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    fn rest_of_conditional(&mut self) -> Parse<ExprKind<'a>> {
        let mut arms = Vec::new();
        loop {
            let condition = self.expression()?;
            self.expect(TokenKind::Then, "then", "'if' expression")?;
            arms.push((condition, self.expression()?));
            self.expect(TokenKind::Else, "else", "'if' expression")?;
            if !self.eat(TokenKind::If) {
                return Ok(ExprKind::If { arms, otherwise: Box::new(self.expression()?) });
            }
        }
    }

    fn chain(&mut self, level: usize) -> Parse<Expr<'a>> {
        let Some(operators) = LEVELS.get(level) else { return self.unary() };
        let first = self.chain(level + 1)?;
        let mut links = Vec::new();
        while let Some((_, operator)) = operators.iter().find(|(kind, _)| self.at(*kind)) {
            self.advance();
            links.push((*operator, self.chain(level + 1)?));
        }
        if links.is_empty() {
            return Ok(first);
        }
        let span = self.since(first.span);
        Ok(Expr { kind: ExprKind::Chain { first: Box::new(first), links }, span })
    }

    fn unary(&mut self) -> Parse<Expr<'a>> {
        let form = match self.peek().kind {
            TokenKind::Minus => ExprKind::Negate,
            TokenKind::Not => ExprKind::Not,
            _ => return self.calls(),
        };
        let start = self.advance().span;
        let operand = self.nested(Level::Body, Self::unary)?;
        Ok(Expr { kind: form(Box::new(operand)), span: self.since(start) })
    }

    fn calls(&mut self) -> Parse<Expr<'a>> {
        let callee = self.atom()?;
        let mut calls = Vec::new();
        while self.eat(TokenKind::OpenParenthesis) {
            let argument = self.nested(Level::Brackets, Self::rest_of_parentheses)?;
            calls.push(Call { argument, span: self.since(callee.span) });
        }
        if calls.is_empty() {
            return Ok(callee);
        }
        let span = self.since(callee.span);
        Ok(Expr { kind: ExprKind::Calls { callee: Box::new(callee), calls }, span })
    }

    fn atom(&mut self) -> Parse<Expr<'a>> {
        let token = self.peek();
        let kind = if self.eat(TokenKind::OpenParenthesis) {
            self.nested(Level::Brackets, Self::rest_of_parentheses)?.kind
        } else if self.eat(TokenKind::OpenBrace) {
            ExprKind::Block(self.nested(Level::Brackets, Self::rest_of_block)?)
        } else if self.at(TokenKind::Name) {
            ExprKind::Name(self.name())
        } else {
            let literal = match token.kind {
                TokenKind::Number => ExprKind::Number(token.text),
                TokenKind::True => ExprKind::Boolean(true),
                TokenKind::False => ExprKind::Boolean(false),
                TokenKind::Null => ExprKind::Null,
                _ => return Err(self.report(self.no_expression())),
            };
            self.advance();
            literal
        };
        Ok(Expr { kind, span: self.since(token.span) })
    }

    fn rest_of_parentheses(&mut self) -> Parse<Expr<'a>> {
        let open = self.previous().span;
        let inner = self.expression()?;
        if self.eat(TokenKind::CloseParenthesis) {
            return Ok(inner);
        }
        let problem = self.unfinished("closing parenthesis").with_label(open, "it was opened here");
        Err(self.report(problem))
    }

    /// The error for a token that cannot start an operand.
    fn no_expression(&self) -> Problem {
        let found = self.peek();
        let starts_statement = self.position == 0
            || matches!(self.previous().kind, TokenKind::Semicolon | TokenKind::OpenBrace);
        match found.kind {
            _ if starts_statement => {
                let message = format!("A statement cannot start with '{}'.", found.text);
                Problem::syntax(found.span, message)
            }
            TokenKind::Let | TokenKind::Print | TokenKind::While => {
                let message = format!("'{}' starts a statement, not an expression.", found.text);
                Problem::syntax(found.span, message).with_hint(BRACES_HINT)
            }
            TokenKind::If => {
                Problem::syntax(found.span, "An 'if' needs parentheses to be an operand.")
                    .with_hint("Write '1 + (if a then b else c)'.")
            }
            _ => self.missing("expression"),
        }
    }

    /// The error for an expression that is followed by something other than `closer`.
    pub(super) fn unfinished(&self, closer: &str) -> Problem {
        let found = self.peek();
        match (self.previous().kind, found.kind) {
            (TokenKind::Name, TokenKind::Assign) => {
                Problem::syntax(found.span, "An assignment is a statement, not an expression.")
                    .with_hint(BRACES_HINT)
            }
            (_, TokenKind::Assign) => {
                Problem::syntax(found.span, "Only a variable can be assigned.")
            }
            (_, TokenKind::Arrow) => {
                Problem::syntax(found.span, "Only the name of one parameter can stand before '->'.")
                    .with_hint("Write 'a -> a + 1', inside parentheses if it is an operand.")
            }
            _ => self.missing(closer),
        }
    }
}

const BRACES_HINT: &str = "Braces turn statements into an expression: '{ a := 1; print a; }'.";
