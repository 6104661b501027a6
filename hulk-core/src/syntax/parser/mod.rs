//! From tokens to a tree, by recursive descent: one function a production.
//!
//! No production fails. Each returns a tree, with [`ExprKind::Error`] or an empty name where
//! something is missing, and [`recovery`] decides which errors are worth reporting. Nothing is
//! parsed twice, and look-ahead is a few tokens or one jump to a matching bracket.

mod assignment;
mod atom;
mod brackets;
mod control;
mod declaration;
mod division;
mod function;
mod habits;
mod list;
mod macros;
mod nesting;
mod operator;
mod recovery;
mod returns;
mod shapes;
mod statement;
mod suffix;
mod types;
mod unbalanced;

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use self::brackets::Brackets;
use self::nesting::Depths;
use self::recovery::Errors;
use super::ast::{Expr, ExprKind, Name};
use super::lexer::name_of;
use super::token::{Token, TokenKind};
use super::{Parsed, Unit};
use crate::diagnostic::abbreviate;
use crate::options::Dialect;
use crate::source::{SourceFile, Span};

/// Parses `tokens`, which are those of `file`. The result lists no comments.
pub fn parse(file: &SourceFile, tokens: Vec<Token>, dialect: Dialect, unit: Unit) -> Parsed {
    let mut parser = Parser {
        file,
        dialect,
        unit,
        brackets: Brackets::pair(file, &tokens, unit),
        macro_names: macros::declared_names(file, &tokens),
        tokens,
        position: 0,
        context: Context::default(),
        depths: Depths::default(),
        errors: Errors::default(),
        mentions_macros: false,
    };
    let program = parser.program();
    let Errors { mut problems, warnings, wants_more, .. } = parser.errors;
    if problems.is_empty() {
        problems = warnings;
    }
    Parsed { program, comments: Vec::new(), problems, wants_more }
}

struct Parser<'a> {
    file: &'a SourceFile,
    dialect: Dialect,
    unit: Unit,
    tokens: Vec<Token>,
    /// The index of the next token. It never passes the last one.
    position: usize,
    brackets: Brackets,
    macro_names: FxHashSet<SmolStr>,
    context: Context,
    depths: Depths,
    errors: Errors,
    mentions_macros: bool,
}

/// What surrounds the expression being parsed, as far as that changes how it reads.
#[derive(Clone, Copy, Default)]
struct Context {
    /// Directly in the first item of `[…]`, where `| x in` starts a generator.
    in_generator_head: bool,
    /// Directly in `(…)` or `[…]`, where no statement can start.
    in_parentheses: bool,
    /// Directly in the condition of an `if` or `while`, where `=>` is a slip for `>=`.
    in_condition: bool,
    /// In a macro's body, where `match` is an expression.
    in_macro: bool,
    /// In the pattern of a `case`, where `x: T` captures.
    in_pattern: bool,
    /// In a `{` that is never closed, which the next declaration must end.
    in_unclosed_brace: bool,
}

impl<'a> Parser<'a> {
    /// The token `distance` places ahead.
    fn token(&self, distance: usize) -> Token {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self, distance: usize) -> TokenKind {
        self.token(distance).kind
    }

    fn kind(&self) -> TokenKind {
        self.tokens[self.position].kind
    }

    fn span(&self) -> Span {
        self.tokens[self.position].span
    }

    fn at(&self, kind: TokenKind) -> bool {
        self.kind() == kind
    }

    /// Whether the next tokens are of these kinds.
    fn at_all(&self, kinds: &[TokenKind]) -> bool {
        kinds.iter().enumerate().all(|(distance, kind)| self.peek(distance) == *kind)
    }

    /// Whether the next token is the name `word`, which means something only in some places.
    fn at_word(&self, word: &str) -> bool {
        self.at(TokenKind::Name) && self.text(self.span()) == word
    }

    /// The token after the pair of brackets that opens `distance` places ahead.
    fn after_brackets(&self, distance: usize) -> Option<Token> {
        self.brackets.partner(self.position + distance).map(|closing| self.tokens[closing + 1])
    }

    /// The token that was taken last; at the start, the first one.
    fn previous(&self) -> Token {
        self.tokens[self.position.saturating_sub(1)]
    }

    /// Whether a line ends between the last token and the next.
    fn at_line_start(&self) -> bool {
        self.text(Span::new(self.previous().span.end, self.span().start)).contains('\n')
    }

    /// Takes the next token.
    fn bump(&mut self) -> Span {
        let span = self.span();
        if !self.at(TokenKind::End) {
            self.position += 1;
        }
        span
    }

    /// Takes the next token if it is of this kind.
    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    fn text(&self, span: Span) -> &'a str {
        &self.file.text[self.file.range(span)]
    }

    /// The text under `span`, short enough for a message.
    fn quote(&self, span: Span) -> Cow<'a, str> {
        abbreviate(self.text(span))
    }

    /// The text of `expr`, if a fix may write it a second time: it is short, and has no effects.
    fn repeatable(&self, expr: &Expr) -> Option<&'a str> {
        const LONGEST: usize = 100;
        Some(self.text(expr.span)).filter(|text| text.len() <= LONGEST && expr.is_repeatable())
    }

    /// The empty span just after the last token, where something may be missing.
    fn gap(&self) -> Span {
        let end = if self.position == 0 { self.span().start } else { self.previous().span.end };
        Span::new(end, end)
    }

    /// From `start` to the end of the last token.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    /// `span` and the space after it on its line.
    fn with_space_after(&self, span: Span) -> Span {
        let rest = &self.file.text[self.file.range(span).end..];
        let space = rest.len() - rest.trim_start_matches([' ', '\t']).len();
        Span { end: span.end + space as u32, ..span }
    }

    /// An expression from `start` to the end of the last token.
    fn node(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    /// Takes the next token as a name.
    fn bump_name(&mut self) -> Name {
        let span = self.bump();
        Name { text: name_of(self.text(span)), span }
    }

    /// Runs `production` in `context`.
    fn with<T>(&mut self, context: Context, production: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = production(self);
        self.context = outer;
        result
    }
}
