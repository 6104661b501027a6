//! The names in functions, types and protocols.

use std::iter;

use super::{Kind, Walk, annotated};
use crate::limits::INHERITANCE_DEPTH;
use crate::syntax::ast::{
    Binding, Expr, Function, Item, Member, Name, Parameter, Program, Protocol, Signature,
    TypeDeclaration,
};

impl<'a> Walk<'a> {
    pub(super) fn program(&mut self, program: &'a Program) {
        for item in &program.items {
            match item {
                Item::Type(it) => _ = self.type_declarations.insert(&it.name.text, it),
                Item::Macro(it) => self.declare_macro(it),
                _ => {}
            }
        }
        // Declarations go first because they don't see the top-level variables.
        for item in &program.items {
            self.scoped(|walk| match item {
                Item::Function(function) => walk.function(function, Kind::Function),
                Item::Type(declaration) => walk.type_declaration(declaration),
                Item::Protocol(protocol) => walk.protocol(protocol),
                Item::Macro(declaration) => walk.macro_declaration(declaration),
                Item::Expr(_) => {}
            });
        }
        for item in &program.items {
            if let Item::Expr(expr) = item {
                self.expr(expr);
            }
        }
    }

    fn function(&mut self, function: &Function, kind: Kind) {
        let Function { name, signature, body, .. } = function;
        self.head(name, signature, kind);
        self.with_parameters(&signature.parameters, body);
    }

    /// The name and the result of a function or a method.
    fn head(&mut self, name: &Name, signature: &Signature, kind: Kind) {
        let result = signature.result.as_ref();
        let id = self.declare(name, kind, || annotated(&format!("{}(…)", name.text), result));
        self.annotation(id, signature.parentheses, result);
    }

    /// Walks `body`, which alone sees `parameters`.
    pub(super) fn with_parameters(&mut self, parameters: &[Parameter], body: &Expr) {
        self.scoped(|walk| {
            walk.parameters(parameters);
            walk.expr(body);
        });
    }

    fn parameters(&mut self, parameters: &[Parameter]) {
        for Parameter { name, annotation } in parameters {
            self.new_variable(name, annotation.as_ref(), Kind::Parameter);
        }
    }

    fn type_declaration(&mut self, declaration: &TypeDeclaration) {
        let name = &declaration.name;
        self.declare(name, Kind::Type, || format!("type {}", name.text));
        self.scoped(|walk| walk.initializers(declaration));
        for member in &declaration.members {
            if let Member::Method(method) = member {
                let signature = format!("self: {}", name.text);
                let receiver = self.define("self".into(), None, Kind::Receiver, signature);
                self.scoped(|walk| {
                    walk.bind(receiver);
                    walk.function(method, Kind::Method);
                });
            }
        }
    }

    /// A type's parameters, and all that sees them.
    fn initializers(&mut self, declaration: &TypeDeclaration) {
        match &declaration.parameters {
            Some(parameters) => self.parameters(parameters),
            None => self.bind_inherited_parameters(declaration),
        }
        if let Some(parent) = &declaration.parent {
            self.type_name(&parent.name);
            parent.arguments.iter().flatten().for_each(|argument| self.expr(argument));
        }
        for member in &declaration.members {
            if let Member::Attribute(attribute) = member {
                self.attribute(attribute);
            }
        }
    }

    /// A type with no parameter list takes that of its nearest ancestor to have one.
    fn bind_inherited_parameters(&mut self, declaration: &TypeDeclaration) {
        let parent = |heir: &TypeDeclaration| {
            self.type_declarations.get(&*heir.parent.as_ref()?.name.text).copied()
        };
        // The limit ends a cycle.
        let mut ancestors =
            iter::successors(parent(declaration), |heir| parent(heir)).take(INHERITANCE_DEPTH);
        let parameters = ancestors.find_map(|ancestor| ancestor.parameters.as_deref());
        for parameter in parameters.unwrap_or_default() {
            if let Some(&id) = self.declared.get(&parameter.name.span) {
                self.bind(id);
            }
        }
    }

    fn attribute(&mut self, Binding { name, annotation, value }: &Binding) {
        let annotation = annotation.as_ref();
        let id = self.declare(name, Kind::Attribute, || annotated(&name.text, annotation));
        self.annotation(id, name.span, annotation);
        self.expr(value);
    }

    fn protocol(&mut self, Protocol { name, parents, methods, .. }: &Protocol) {
        self.declare(name, Kind::Protocol, || format!("protocol {}", name.text));
        parents.iter().for_each(|parent| self.type_name(parent));
        for method in methods {
            self.head(&method.name, &method.signature, Kind::Method);
            self.scoped(|walk| walk.parameters(&method.signature.parameters));
        }
    }
}
