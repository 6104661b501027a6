//! Programs and blocks: the two places where expressions stand in a row.

use super::Parser;
use super::control::LetPosition;
use super::nesting::Level;
use super::recovery::Reported;
use crate::diagnostic::Problem;
use crate::syntax::Unit;
use crate::syntax::ast::{Expr, ExprKind, Item, Program};
use crate::syntax::extension::Extension;
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// The whole text.
    pub(super) fn program(&mut self) -> Program {
        let mut items = Vec::new();
        while !self.at(TokenKind::End) {
            if self.at(TokenKind::CloseBrace) {
                if !std::mem::take(&mut self.errors.expects_stray_brace) {
                    self.report(self.unexpected_token());
                }
                self.bump();
                self.eat(TokenKind::Semicolon);
            } else {
                self.terminated(|parser| items.push(parser.item()));
            }
        }
        self.note_layout_extensions(&items);
        Program { items, mentions_macros: self.mentions_macros }
    }

    fn item(&mut self) -> Item {
        self.mend_declaration_keyword();
        if self.at_function_without_keyword() {
            let start = self.span();
            let message = format!("Missing 'function' before '{}'.", self.quote(start));
            self.report(self.correction(start, message, &format!("function {}", self.text(start))));
            return Item::Function(self.function(start, "function"));
        }
        match self.declaration() {
            Some(declaration) => declaration,
            None => Item::Expr(self.statement(LetPosition::TopLevel)),
        }
    }

    /// The reference has declarations, and then exactly one expression.
    fn note_layout_extensions(&mut self, items: &[Item]) {
        // A broken declaration may have been read as an expression.
        if self.errors.has_mistakes() {
            return;
        }
        // What follows a `let` with no `in` is its body, and that extension is already noted.
        let is_expression = |item: &&Item| matches!(item, Item::Expr(expr) if !expr.is_open_let());
        let Some(first) = items.iter().position(|item| matches!(item, Item::Expr(_))) else {
            if self.unit == Unit::File {
                self.extension(Extension::NoExpression, self.gap());
            }
            return;
        };
        if let Some(second) = items.iter().filter(is_expression).nth(1) {
            self.extension(Extension::SeveralExpressions, second.span());
        }
        for name in items[first..].iter().filter_map(Item::name) {
            self.extension(Extension::LateDeclaration, name.span);
        }
    }

    /// An expression that stands by itself, so that it may be a `let` with no `in`.
    fn statement(&mut self, position: LetPosition) -> Expr {
        self.mend_expression_keyword();
        self.word_before_block();
        match self.kind() {
            TokenKind::Let => self.let_expression(position),
            kind if kind.starts_expression() => self.expression(),
            kind => {
                // In `if (c) a; b; else d`, the `else` that seemed to be missing is this one.
                if matches!(kind, TokenKind::Else | TokenKind::Elif)
                    && !self.errors.is_lost
                    && let Some(Reported(index)) = self.errors.missing_else.take()
                {
                    self.errors.problems[index] = self.unexpected_token();
                    self.errors.is_lost = true;
                }
                self.get_lost(self.unexpected_token());
                Expr { kind: ExprKind::Error, span: self.span() }
            }
        }
    }

    /// `{ a; b; }`, or the vector `{a, b}`.
    pub(super) fn block_or_vector(&mut self) -> Expr {
        let (start, opening) = (self.span(), self.position);
        let kind = self.enclosed(|parser| {
            let mut items = Vec::new();
            let mut is_vector = false;
            parser.until_closing_brace(opening, |parser| {
                items.push(parser.block_statement());
                if items.len() == 1 && parser.at(TokenKind::Comma) {
                    is_vector = true;
                    parser.more_vector_items(opening, &mut items);
                    parser.expect_end_of_vector();
                } else if items.len() == 1 && parser.skip_misshapen_generator(opening) {
                    items[0].kind = ExprKind::Error;
                }
            });
            if is_vector { ExprKind::Vector(items) } else { ExprKind::Block(items) }
        });
        let expr = self.node(start, kind);
        if matches!(&expr.kind, ExprKind::Block(items) if items.is_empty()) {
            self.extension(Extension::EmptyBlock, expr.span);
        }
        expr
    }

    fn expect_end_of_vector(&mut self) {
        if !self.at(TokenKind::CloseBrace) {
            let hint = "The items of a vector are separated by ',', and those of a block by ';'.";
            self.get_lost(self.missing("closing brace").with_hint(hint));
        }
    }

    fn block_statement(&mut self) -> Expr {
        if self.at_declaration() {
            return self.misplaced_declaration();
        }
        self.statement(LetPosition::InBlock)
    }

    /// A declaration where an expression should be.
    pub(super) fn misplaced_declaration(&mut self) -> Expr {
        let start = self.span();
        let (what, hint) = match self.kind() {
            TokenKind::Function => {
                ("function", "Move it to the top level, or use a lambda: let f = (x) => … in …")
            }
            TokenKind::Type => ("type", "Move it to the top level."),
            TokenKind::Protocol => ("protocol", "Move it to the top level."),
            _ => ("macro", "Move it to the top level."),
        };
        let message = format!("A {what} cannot be declared inside an expression.");
        self.guess(Problem::syntax(start.to(self.token(1).span), message).with_hint(hint));
        self.nested(Level::Body, Self::declaration);
        self.node(start, ExprKind::Error)
    }
}
