//! The operands: literals, names, vectors and `new`, and the way to every other form.

use super::control::LetPosition;
use super::{Context, Parser};
use crate::syntax::ast::{Expr, ExprKind, Iteration, Name, NewVector, TypeExpr, TypeExprKind};
use crate::syntax::extension::Extension;
use crate::syntax::lexer::unescape;
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// Anything that can be an operand.
    pub(super) fn atom(&mut self) -> Expr {
        self.mend_expression_keyword();
        match self.kind() {
            TokenKind::Name => self.named(),
            TokenKind::Number => self.literal(|text| ExprKind::Number(text.into())),
            TokenKind::String => self.literal(|text| ExprKind::String(unescape(text))),
            TokenKind::True => self.literal(|_| ExprKind::Boolean(true)),
            TokenKind::False => self.literal(|_| ExprKind::Boolean(false)),
            TokenKind::Invalid => self.literal(|_| ExprKind::Error),
            TokenKind::OpenParenthesis if self.at_lambda() => self.lambda(),
            TokenKind::OpenParenthesis => self.group(),
            TokenKind::OpenBracket => self.vector_or_generator(),
            TokenKind::OpenBrace => self.block_or_vector(),
            TokenKind::Let => self.let_expression(LetPosition::Operand),
            TokenKind::If => self.if_expression(),
            TokenKind::While => self.while_loop(),
            TokenKind::For => self.for_loop(),
            TokenKind::New => self.new_expression(),
            // At the very start of a line, it is the expression before it that is unfinished.
            _ if self.at_declaration() && self.at_margin() => self.absent_operand(),
            _ if self.at_declaration() => self.misplaced_declaration(),
            TokenKind::Function => self.lambda(),
            _ => self.absent_operand(),
        }
    }

    fn at_margin(&self) -> bool {
        self.file.text[..self.file.range(self.span()).start].ends_with('\n')
    }

    fn absent_operand(&mut self) -> Expr {
        let mut problem = self.missing("expression");
        problem.hints.extend(self.hint_for_foreign_operator());
        self.missing_expression(problem)
    }

    fn literal(&mut self, kind: impl FnOnce(&str) -> ExprKind) -> Expr {
        let span = self.bump();
        Expr { kind: kind(self.text(span)), span }
    }

    /// An expression that starts with a name.
    fn named(&mut self) -> Expr {
        if self.at_match() {
            return self.match_expression();
        }
        if self.context.in_pattern && self.peek(1) == TokenKind::Colon {
            return self.capture();
        }
        if let Some(expr) = self.foreign_expression() {
            return expr;
        }
        let name = self.bump_name();
        Expr { span: name.span, kind: ExprKind::Name(name) }
    }

    /// `(inner)`
    fn group(&mut self) -> Expr {
        let (start, opening) = (self.span(), self.position);
        let kind = self.enclosed(|parser| {
            let inner = Box::new(parser.expression());
            if parser.skip_misshapen_block(opening) || parser.skip_misshapen_generator(opening) {
                return ExprKind::Error;
            }
            ExprKind::Group(inner)
        });
        self.node(start, kind)
    }

    /// `[a, b]` or `[body | x in items]`
    fn vector_or_generator(&mut self) -> Expr {
        let (start, opening) = (self.span(), self.position);
        let kind = self.enclosed(|parser| {
            if parser.at(TokenKind::CloseBracket) {
                return ExprKind::Vector(Vec::new());
            }
            let head = Context { in_generator_head: true, ..parser.context };
            let (first, is_generator) =
                parser.with(head, |parser| (parser.expression(), parser.at_generator_bar()));
            if is_generator || parser.at(TokenKind::For) {
                return parser.generator(first);
            }
            let mut items = vec![first];
            parser.more_vector_items(opening, &mut items);
            ExprKind::Vector(items)
        });
        self.node(start, kind)
    }

    /// The items after the first, of the vector whose bracket is at index `opening`.
    pub(super) fn more_vector_items(&mut self, opening: usize, items: &mut Vec<Expr>) {
        while self.comma(opening) {
            if self.brackets.partner(opening) == Some(self.position) {
                return self.extension(Extension::TrailingComma, self.previous().span);
            }
            items.push(self.expression());
        }
    }

    /// Whether the next token is the `|` of a generator, rather than an operator.
    pub(super) fn at_generator_bar(&self) -> bool {
        self.context.in_generator_head
            && matches!(self.kind(), TokenKind::Bar | TokenKind::DoubleBar)
            && self.peek(1) == TokenKind::Name
            && matches!(self.peek(2), TokenKind::In | TokenKind::Colon)
    }

    /// `| x in items`
    fn generator(&mut self, body: Expr) -> ExprKind {
        if self.at(TokenKind::For) {
            self.replace_token("vector generator", "|");
        } else {
            self.bump();
        }
        let (variable, annotation, items) = self.iteration_header("vector generator");
        if self.at(TokenKind::If) {
            let hint = "A generator makes one item for each element, and cannot leave any out.";
            self.get_lost(self.invalid_token("vector generator").with_hint(hint));
        }
        ExprKind::Generator(Box::new(Iteration { variable, annotation, items, body }))
    }

    /// `new T(arguments)` or `new T[size]`
    fn new_expression(&mut self) -> Expr {
        let start = self.bump();
        let has_name = !self.at(TokenKind::OpenParenthesis);
        let element = self.type_in_expression();
        let kind = match element.kind {
            _ if self.at(TokenKind::OpenBracket) => self.new_vector(element),
            TypeExprKind::Named(name) if has_name && self.at(TokenKind::OpenParenthesis) => {
                ExprKind::New { name, arguments: self.arguments() }
            }
            TypeExprKind::Named(name) if has_name => {
                self.guess(self.missing_text("arguments", "()"));
                ExprKind::New { name, arguments: Vec::new() }
            }
            _ => {
                let hint = "A new vector needs its size, as in: new Number[5]";
                self.get_lost(self.missing("size of vector").with_hint(hint));
                ExprKind::Error
            }
        };
        self.node(start, kind)
    }

    /// `[size]`, and perhaps `{ i -> item }`.
    fn new_vector(&mut self, element: TypeExpr) -> ExprKind {
        let size = self.enclosed(Self::expression);
        let has_initializer = self.at_all(&[TokenKind::OpenBrace, TokenKind::Name])
            && matches!(self.peek(2), TokenKind::Arrow | TokenKind::FatArrow);
        let initializer = has_initializer.then(|| self.enclosed(Self::item_initializer));
        ExprKind::NewVector(Box::new(NewVector { element, size, initializer }))
    }

    /// `i -> item`
    fn item_initializer(&mut self) -> (Name, Expr) {
        let index = self.bump_name();
        if self.at(TokenKind::FatArrow) {
            self.extension(Extension::SpellingOf("->"), self.span());
        }
        self.bump();
        let item = self.expression();
        if self.at_all(&[TokenKind::Semicolon, TokenKind::CloseBrace]) {
            self.bump();
        }
        (index, item)
    }
}
