//! Functions, types and protocols.

use super::Parser;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{
    Binding, Item, Member, Name, Parent, Protocol, ProtocolMethod, TypeDeclaration,
};
use crate::syntax::extension::Extension;
use crate::syntax::token::TokenKind;

impl Parser<'_> {
    /// Whether a declaration starts here. `function (` starts a lambda.
    pub(super) fn at_declaration(&self) -> bool {
        match self.kind() {
            TokenKind::Function => self.peek(1) != TokenKind::OpenParenthesis,
            kind => matches!(kind, TokenKind::Type | TokenKind::Protocol | TokenKind::Def),
        }
    }

    /// The declaration that starts here, if one does.
    pub(super) fn declaration(&mut self) -> Option<Item> {
        if !self.at_declaration() {
            return None;
        }
        Some(match self.kind() {
            TokenKind::Type => Item::Type(self.type_declaration()),
            TokenKind::Protocol => Item::Protocol(self.protocol()),
            TokenKind::Def => Item::Macro(self.macro_declaration()),
            _ => {
                let start = self.bump();
                Item::Function(self.function(start, "function"))
            }
        })
    }

    /// `type Name(parameters) inherits Parent(arguments) { members }`
    fn type_declaration(&mut self) -> TypeDeclaration {
        let start = self.bump();
        let name = self.name("type");
        let parameters =
            self.at(TokenKind::OpenParenthesis).then(|| self.parenthesized_list(Self::parameter));
        let missing_list = parameters.is_none().then(|| self.gap());
        let has_parent = self.parent_keyword(TokenKind::Inherits, "inherits");
        let parent = has_parent.then(|| self.parent(missing_list));
        if self.at_word("implements") {
            let hint = "A type conforms to a protocol just by having its methods. Leave it out.";
            self.report(Problem::syntax(self.span(), "HULK has no 'implements'.").with_hint(hint));
            self.skip_to_members();
        }
        let members = self.members(Self::type_member);
        TypeDeclaration { name, parameters, parent, members, span: self.since(start) }
    }

    /// Takes `inherits` or `extends`, or what another language has in its place.
    fn parent_keyword(&mut self, keyword: TokenKind, spelling: &str) -> bool {
        self.mend_keyword(keyword, spelling, "declaration");
        match self.kind() {
            kind if kind == keyword => {
                self.bump();
            }
            TokenKind::Inherits | TokenKind::Extends | TokenKind::Colon | TokenKind::Is => {
                self.replace_token("declaration", spelling);
            }
            _ => return false,
        }
        true
    }

    /// `Parent(arguments)`, for a type that may have no list of parameters, at `missing_list`.
    fn parent(&mut self, missing_list: Option<Span>) -> Parent {
        let name = self.name("type");
        let has_arguments = self.at(TokenKind::OpenParenthesis);
        let arguments = has_arguments.then(|| self.argument_list(Self::expression, missing_list));
        if self.at(TokenKind::Comma) {
            self.report(Problem::syntax(self.span(), "A type inherits from only one type."));
            self.skip_to_members();
        }
        Parent { name, arguments }
    }

    /// `{ member; member; }`
    fn members<T>(&mut self, member: fn(&mut Self) -> Option<T>) -> Vec<T> {
        let mut members = Vec::new();
        if !self.at(TokenKind::OpenBrace) {
            self.report(self.missing_text("opening brace", " {"));
            self.skip_to_members();
        }
        if self.at(TokenKind::OpenBrace) {
            let opening = self.position;
            self.enclosed(|parser| {
                while !parser.at_end_of_braces(opening) && !parser.at_code_after_members() {
                    parser.terminated(|parser| members.extend(member(parser)));
                }
            });
        } else {
            self.skip_to_unpaired_brace();
        }
        members
    }

    /// Whether the `}` after some members is missing, and code such as `print(1);` is next.
    fn at_code_after_members(&self) -> bool {
        use TokenKind::*;
        self.context.in_unclosed_brace
            && match (self.kind(), self.peek(1)) {
                (Name, OpenParenthesis) => {
                    self.after_brackets(1).is_some_and(|next| matches!(next.kind, Semicolon | End))
                }
                (Name, _) => false,
                (first, _) => first.starts_expression(),
            }
    }

    /// Skips the rest of a broken header, as far as it stays on one line.
    fn skip_to_members(&mut self) {
        while !matches!(self.kind(), TokenKind::OpenBrace | TokenKind::Semicolon | TokenKind::End)
            && !self.at_line_start()
        {
            self.skip_tree();
        }
    }

    /// Skips members whose `{` is missing, which would otherwise be read as expressions.
    fn skip_to_unpaired_brace(&mut self) {
        while !matches!(self.kind(), TokenKind::CloseBrace | TokenKind::End)
            && !self.at_declaration()
        {
            self.skip_tree();
        }
        if !self.eat(TokenKind::CloseBrace) {
            self.errors.is_lost = true;
        }
    }

    fn type_member(&mut self) -> Option<Member> {
        let start = self.span();
        self.member_prefix();
        if self.peek(1) == TokenKind::OpenParenthesis {
            return Some(Member::Method(self.function(start, "method")));
        }
        if !self.at(TokenKind::Name)
            && !matches!(self.peek(1), TokenKind::Equals | TokenKind::Colon)
        {
            let hint = "A type holds attributes, as in 'x = 0;', and methods, as in 'm() => 0;'.";
            self.get_lost(self.invalid_token("type declaration").with_hint(hint));
            self.bump();
            return None;
        }
        Some(Member::Attribute(self.attribute()))
    }

    /// What people put before a member's name: `function`, `let`, `self.`.
    fn member_prefix(&mut self) {
        if self.at_all(&[TokenKind::Function, TokenKind::Name]) {
            let keyword = self.bump();
            self.extension(Extension::FunctionBeforeMethod, self.with_space_after(keyword));
        } else if matches!(self.kind(), TokenKind::Let | TokenKind::Def | TokenKind::Name)
            && self.peek(1) == TokenKind::Name
            && matches!(
                self.peek(2),
                TokenKind::OpenParenthesis | TokenKind::Equals | TokenKind::Colon
            )
        {
            self.replace_token("type declaration", "");
        } else if self.at_word("self") && self.peek(1) == TokenKind::Dot {
            let prefix = self.bump().to(self.bump());
            self.report(self.correction(prefix, "An attribute is declared without 'self.'.", ""));
        }
    }

    /// `name: T = value`
    fn attribute(&mut self) -> Binding {
        let name = self.name("member");
        let annotation = self.annotation();
        self.equals_sign("attribute");
        Binding { name, annotation, value: self.expression() }
    }

    /// `protocol Name extends Parent { methods }`
    fn protocol(&mut self) -> Protocol {
        let start = self.bump();
        let name = self.name("protocol");
        let parents = match self.parent_keyword(TokenKind::Extends, "extends") {
            true => self.parent_protocols(),
            false => Vec::new(),
        };
        let methods = self.members(|parser| Some(parser.protocol_method()));
        Protocol { name, parents, methods, span: self.since(start) }
    }

    fn parent_protocols(&mut self) -> Vec<Name> {
        let mut parents = vec![self.name("protocol")];
        while self.eat(TokenKind::Comma) {
            parents.push(self.name("protocol"));
            self.extension(Extension::SeveralParentProtocols, self.previous().span);
        }
        parents
    }

    /// `name(parameters): R`
    fn protocol_method(&mut self) -> ProtocolMethod {
        let start = self.span();
        self.member_prefix();
        let name = self.name("method");
        let signature = self.signature();
        let span = self.since(start);
        if matches!(self.kind(), TokenKind::FatArrow | TokenKind::OpenBrace) {
            let problem =
                Problem::syntax(self.span(), "A method of a protocol cannot have a body.");
            self.get_lost(problem.with_hint(format!("End it at its type: {};", self.quote(span))));
        }
        ProtocolMethod { name, signature, span }
    }
}
