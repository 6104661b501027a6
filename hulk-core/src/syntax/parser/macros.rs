//! Macro declarations, the arguments that only macros take, and `match`.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::function::Arrow;
use super::{Context, Parser};
use crate::diagnostic::Problem;
use crate::source::SourceFile;
use crate::syntax::Unit;
use crate::syntax::ast::{Case, Expr, ExprKind, Macro, MacroParameterKind, Name, Parameter};
use crate::syntax::lexer::name_of;
use crate::syntax::token::{Token, TokenKind};

/// The name after each `def`. A macro may be called before it is declared.
pub fn declared_names(file: &SourceFile, tokens: &[Token]) -> FxHashSet<SmolStr> {
    let declarations = tokens.windows(2).filter(|pair| pair[0].kind == TokenKind::Def);
    declarations.map(|pair| name_of(&file.text[file.range(pair[1].span)])).collect()
}

impl Parser<'_> {
    /// `def name(parameters): R => body`
    pub(super) fn macro_declaration(&mut self) -> Macro {
        self.mentions_macros = true;
        let start = self.bump();
        let name = self.name("macro");
        let parameters = self.parameter_list(Self::macro_parameter);
        let result = self.result_annotation();
        let context = Context { in_macro: true, ..self.context };
        let body = self.with(context, |parser| parser.declared_body(Arrow::Either));
        Macro { name, parameters, result, body, span: self.since(start) }
    }

    fn macro_parameter(&mut self) -> (MacroParameterKind, Parameter) {
        let kind = match self.kind() {
            TokenKind::Star => MacroParameterKind::Block,
            TokenKind::At => MacroParameterKind::Symbol,
            TokenKind::Dollar => MacroParameterKind::Placeholder,
            _ => return (MacroParameterKind::Expression, self.parameter()),
        };
        self.bump();
        (kind, self.parameter())
    }

    /// Whether `name` is declared as a macro here, or could be by an earlier entry of a session.
    pub(super) fn may_be_macro(&self, name: &Name) -> bool {
        self.unit == Unit::Entry || self.macro_names.contains(name.text.as_str())
    }

    /// `(a, @b)` after the name of a macro, and perhaps a block.
    pub(super) fn macro_call(&mut self, name: Name) -> Expr {
        let start = name.span;
        let arguments = self.argument_list(Self::macro_argument, None);
        if self.at(TokenKind::OpenBrace) {
            self.mentions_macros = true;
            let block = Box::new(self.block_or_vector());
            return self.node(start, ExprKind::BlockCall { name, arguments, block });
        }
        let callee = Box::new(Expr { kind: ExprKind::Name(name), span: start });
        self.node(start, ExprKind::Call { callee, arguments })
    }

    fn macro_argument(&mut self) -> Expr {
        let start = self.span();
        if !self.eat(TokenKind::At) {
            return self.expression();
        }
        self.mentions_macros = true;
        let place = Box::new(self.expression());
        self.node(start, ExprKind::Symbol(place))
    }

    /// Whether this is `match (…) {` with cases in it. Anything else may be a call.
    pub(super) fn at_match(&self) -> bool {
        if self.peek(1) != TokenKind::OpenParenthesis || !self.at_word("match") {
            return false;
        }
        let Some(closing) = self.brackets.partner(self.position + 1) else { return false };
        let after = closing + 1 - self.position;
        let has_cases = matches!(self.text(self.token(after + 1).span), "case" | "default");
        self.peek(after) == TokenKind::OpenBrace
            && (has_cases || (self.context.in_macro && !self.macro_names.contains("match")))
    }

    /// `match (subject) { cases }`
    pub(super) fn match_expression(&mut self) -> Expr {
        let start = self.span();
        if !self.context.in_macro {
            let problem = Problem::syntax(start, "'match' can only be used inside a macro.");
            self.report(problem.with_hint("To choose by value, use 'if', 'elif' and 'else'."));
        }
        self.bump();
        let subject = Box::new(self.header(Self::expression));
        let mut cases = Vec::new();
        if self.at(TokenKind::OpenBrace) {
            let opening = self.position;
            self.enclosed(|parser| {
                parser.until_closing_brace(opening, |parser| cases.extend(parser.case()));
            });
        }
        let kind = if self.context.in_macro {
            ExprKind::Match { subject, cases }
        } else {
            ExprKind::Error
        };
        self.node(start, kind)
    }

    /// `case (pattern) => body` or `default => body`
    fn case(&mut self) -> Option<Case> {
        let start = self.span();
        let is_default = self.at_word("default");
        if !is_default && !self.at_word("case") {
            let hint = "Each line is 'case (pattern) => …;' or 'default => …;'.";
            self.get_lost(self.invalid_token("'match' expression").with_hint(hint));
            return None;
        }
        self.bump();
        let context = Context { in_pattern: true, ..self.context };
        let pattern =
            (!is_default).then(|| self.with(context, |parser| parser.header(Self::expression)));
        let body = self.declared_body(Arrow::Either);
        Some(Case { pattern, body, span: self.since(start) })
    }

    /// `name: T` in a pattern.
    pub(super) fn capture(&mut self) -> Expr {
        let name = self.bump_name();
        self.bump();
        let annotation = Box::new(self.type_in_expression());
        self.node(name.span, ExprKind::Capture { name, annotation })
    }
}
