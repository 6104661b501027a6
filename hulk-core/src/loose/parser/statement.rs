//! Programs, blocks and statements.

use super::{Parse, Parser};
use crate::diagnostic::Problem;
use crate::loose::ast::{Name, Statement};
use crate::loose::lexer::{KEYWORDS, TokenKind};
use crate::syntax::Unit;

impl<'a> Parser<'a> {
    pub(super) fn program(&mut self) -> Vec<Statement<'a>> {
        let mut statements = self.statements();
        while self.at(TokenKind::CloseBrace) {
            self.report(Problem::syntax(self.peek().span, "This '}' closes nothing."));
            self.advance();
            self.eat(TokenKind::Semicolon);
            statements.extend(self.statements());
        }
        statements
    }

    /// What follows a `{`, up to and including its `}`.
    pub(super) fn rest_of_block(&mut self) -> Parse<Vec<Statement<'a>>> {
        let open = self.previous().span;
        let statements = self.statements();
        if self.eat(TokenKind::CloseBrace) {
            return Ok(statements);
        }
        Err(self.report(self.missing("closing brace").with_label(open, "it was opened here")))
    }

    fn statements(&mut self) -> Vec<Statement<'a>> {
        let mut statements = Vec::new();
        while !matches!(self.peek().kind, TokenKind::CloseBrace | TokenKind::End) {
            match self.statement().and_then(|statement| self.terminate(statement)) {
                Ok(statement) => statements.push(statement),
                Err(_) => self.skip_statement(),
            }
        }
        statements
    }

    fn statement(&mut self) -> Parse<Statement<'a>> {
        if self.eat(TokenKind::Let) {
            let name = self.declared_name()?;
            self.expect(TokenKind::Assign, ":=", "'let' statement")?;
            Ok(Statement::Let { name, value: self.expression()? })
        } else if self.eat(TokenKind::Print) {
            Ok(Statement::Print(self.expression()?))
        } else if self.eat(TokenKind::While) {
            let condition = self.expression()?;
            self.expect(TokenKind::Do, "do", "'while' statement")?;
            Ok(Statement::While { condition, body: self.expression()? })
        } else if self.at_name_before(TokenKind::Assign) {
            let name = self.name();
            self.advance();
            Ok(Statement::Assign { name, value: self.expression()? })
        } else {
            Ok(Statement::Expr(self.expression()?))
        }
    }

    pub(super) fn name(&mut self) -> Name<'a> {
        let token = self.advance();
        Name { text: token.text, span: token.span }
    }

    fn declared_name(&mut self) -> Parse<Name<'a>> {
        let found = self.peek();
        if found.kind == TokenKind::Name {
            return Ok(self.name());
        }
        let problem = if KEYWORDS.iter().any(|(_, kind)| *kind == found.kind) {
            let message = format!("'{}' is a keyword, so it cannot name a variable.", found.text);
            Problem::syntax(found.span, message)
        } else {
            self.missing("variable name")
        };
        Err(self.report(problem))
    }

    /// Reads the `;` that ends `statement`.
    fn terminate(&mut self, statement: Statement<'a>) -> Parse<Statement<'a>> {
        let ends_entry =
            self.unit == Unit::Entry && self.depths == [0; 2] && self.at(TokenKind::End);
        if ends_entry || self.eat(TokenKind::Semicolon) {
            return Ok(statement);
        }
        let found = self.peek();
        if found.kind == TokenKind::CloseParenthesis {
            return Err(self.report(Problem::syntax(found.span, "This ')' closes nothing.")));
        }
        let keywords = KEYWORDS.map(|(spelling, _)| spelling);
        let (last, problem) = (self.previous(), self.unfinished("';'"));
        let reported = self.report(problem.with_suggestion_at(last.span, last.text, keywords));
        // What starts a new line is most likely a statement of its own.
        if self.at_line_start() && self.at_statement() { Ok(statement) } else { Err(reported) }
    }

    fn at_statement(&self) -> bool {
        use TokenKind::{If, Let, Name, OpenBrace, Print, While};
        matches!(self.peek().kind, Let | Print | While | If | Name | OpenBrace)
    }

    /// Skips to the start of the next statement of the block at hand.
    fn skip_statement(&mut self) {
        let mut open_blocks = 0_usize;
        loop {
            match self.peek().kind {
                TokenKind::End => return self.pass_over_end(),
                TokenKind::CloseBrace if open_blocks == 0 => return,
                TokenKind::Semicolon if open_blocks == 0 => break,
                TokenKind::CloseBrace => open_blocks -= 1,
                TokenKind::OpenBrace => open_blocks += 1,
                _ => {}
            }
            self.advance();
        }
        self.advance();
    }
}
