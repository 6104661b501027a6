//! The layout of programs, declarations and written types.

use super::writer::{Gap, Writer};
use crate::syntax::TokenKind;
use crate::syntax::ast::{
    Binding, Expr, Function, Item, Macro, MacroParameterKind, Member, Parameter, Program, Protocol,
    Signature, TypeDeclaration, TypeExpr,
};

impl Writer<'_> {
    pub(super) fn program(&mut self, program: &Program) {
        for item in &program.items {
            self.gap(Gap::Break);
            match item {
                Item::Function(function) => self.function(function),
                Item::Type(declaration) => self.type_declaration(declaration),
                Item::Protocol(protocol) => self.protocol(protocol),
                Item::Macro(declaration) => self.macro_declaration(declaration),
                Item::Expr(expr) => self.expr(expr),
            }
            self.token_if(TokenKind::Semicolon);
        }
    }

    /// A declaration's name, after its keyword if it has one.
    fn declared_name(&mut self) {
        if !self.token_if(TokenKind::Name) {
            self.token();
            self.spaced_token();
        }
    }

    fn function(&mut self, function: &Function) {
        self.declared_name();
        self.signature(&function.signature);
        self.arrow_body(&function.body);
    }

    pub(super) fn signature(&mut self, signature: &Signature) {
        self.list(&signature.parameters, Self::parameter);
        self.annotation(signature.result.as_ref());
    }

    fn parameter(&mut self, parameter: &Parameter) {
        self.token();
        self.annotation(parameter.annotation.as_ref());
    }

    /// ` => body`, or a block with no arrow.
    pub(super) fn arrow_body(&mut self, body: &Expr) {
        if !self.at(TokenKind::OpenBrace) {
            self.spaced_token();
        }
        self.body(body);
    }

    fn type_declaration(&mut self, declaration: &TypeDeclaration) {
        self.declared_name();
        if let Some(parameters) = &declaration.parameters {
            self.list(parameters, Self::parameter);
        }
        if let Some(parent) = &declaration.parent {
            self.spaced_token();
            self.spaced_token();
            parent.arguments.iter().for_each(|arguments| self.arguments(arguments));
        }
        self.gap(Gap::LevelSpace);
        self.braces(&declaration.members, |writer, member| match member {
            Member::Attribute(binding) => writer.binding(binding),
            Member::Method(method) => writer.function(method),
        });
    }

    /// `name: T = value`
    pub(super) fn binding(&mut self, binding: &Binding) {
        self.token();
        self.annotation(binding.annotation.as_ref());
        self.spaced_token();
        self.value(&binding.value);
    }

    fn protocol(&mut self, protocol: &Protocol) {
        self.declared_name();
        for _ in &protocol.parents {
            if !self.token_if(TokenKind::Comma) {
                self.spaced_token();
            }
            self.spaced_token();
        }
        self.gap(Gap::LevelSpace);
        self.braces(&protocol.methods, |writer, method| {
            writer.declared_name();
            writer.signature(&method.signature);
        });
    }

    fn macro_declaration(&mut self, declaration: &Macro) {
        self.declared_name();
        self.list(&declaration.parameters, |writer, (kind, parameter)| {
            if *kind != MacroParameterKind::Expression {
                writer.token();
            }
            writer.parameter(parameter);
        });
        self.annotation(declaration.result.as_ref());
        self.arrow_body(&declaration.body);
    }

    /// `: T`
    pub(super) fn annotation(&mut self, annotation: Option<&TypeExpr>) {
        if let Some(annotation) = annotation {
            self.token();
            self.spaced_type(annotation);
        }
    }

    /// A space and a type, which never breaks. Its tokens say all that its spacing needs.
    pub(super) fn spaced_type(&mut self, written: &TypeExpr) {
        use TokenKind::{Arrow, Comma, DoubleStar, Star};
        self.gap(Gap::Space);
        while self.is_within(written.span) {
            let kinds = (self.peek(0).kind, self.peek(1).kind);
            self.token();
            // Two stars that touched would be another token.
            let is_spaced =
                matches!(kinds, (Comma | Arrow, _) | (_, Arrow) | (Star, Star | DoubleStar));
            if is_spaced && self.is_within(written.span) {
                self.gap(Gap::Space);
            }
        }
    }
}
