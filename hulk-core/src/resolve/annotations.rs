//! The names of types, and the types that a program writes.

use std::rc::Rc;

use super::errors;
use super::prelude::BUILTIN_TYPES;
use super::{Declared, Resolver};
use crate::syntax::ast::{Item, Name, TypeExpr, TypeExprKind};
use crate::types::declarations::{
    Class, ClassId, Implementation, Owner, Protocol, ProtocolId, Signature, TypeName,
    is_predeclared,
};
use crate::types::{Shape, Type};

impl Resolver<'_> {
    /// Gives each class and protocol an id, so that declarations can name one another.
    pub(super) fn name_types(&mut self, items: &[Item]) -> (Vec<ClassId>, Vec<ProtocolId>) {
        let (mut classes, mut protocols) = (Vec::new(), Vec::new());
        for item in items {
            match item {
                Item::Type(class) => classes.push(self.name_class(&class.name)),
                Item::Protocol(protocol) => protocols.push(self.name_protocol(&protocol.name)),
                _ => {}
            }
        }
        (classes, protocols)
    }

    fn name_class(&mut self, name: &Name) -> ClassId {
        let id = self.model.declarations.classes.next_id();
        let body = self.new_body(Owner::Class(id), Signature::default());
        self.model.declarations.classes.push(Class {
            name: name.clone(),
            parent: None,
            children: Vec::new(),
            depth: 0,
            is_incomplete: false,
            parameters: None,
            constructor: Implementation::Written(body),
            walk: None,
            cursor: None,
            members: Rc::default(),
        });
        self.claim_type_name(name, TypeName::Class(id));
        id
    }

    fn name_protocol(&mut self, name: &Name) -> ProtocolId {
        let id = self.model.declarations.protocols.push(Protocol {
            name: name.clone(),
            depth: 0,
            is_incomplete: false,
            methods: Rc::default(),
            refinements: Rc::default(),
        });
        self.claim_type_name(name, TypeName::Protocol(id));
        id
    }

    fn claim_type_name(&mut self, name: &Name, declared: TypeName) {
        let declarations = &mut self.model.declarations;
        let earlier = declarations.type_names.get(&name.text).map(|&id| declarations.name_of(id));
        if BUILTIN_TYPES.iter().any(|&(builtin, ..)| name.text == builtin) {
            self.report(errors::builtin_type_redeclared(name));
        } else if let Some(earlier) = earlier.filter(|earlier| !is_predeclared(earlier)) {
            let problem = errors::type_redeclared(name, earlier.span);
            self.report(problem);
        } else {
            declarations.type_names.insert(name.text.clone(), declared);
        }
    }

    /// The type that is written, if one is.
    pub(super) fn annotation(&mut self, written: Option<&TypeExpr>) -> Option<Type> {
        written.map(|written| self.written_type(written))
    }

    pub(super) fn written_type(&mut self, written: &TypeExpr) -> Type {
        match &written.kind {
            TypeExprKind::Named(name) => self.named_type(name),
            TypeExprKind::Vector(element) => {
                let element = self.written_type(element);
                self.model.types.vector(element)
            }
            TypeExprKind::Iterable(element) => {
                let element = self.written_type(element);
                self.model.types.iterable(element)
            }
            TypeExprKind::Function { parameters, result } => {
                let parameters: Rc<[Type]> =
                    parameters.iter().map(|parameter| self.written_type(parameter)).collect();
                let result = self.written_type(result);
                if result == Type::INVALID || parameters.contains(&Type::INVALID) {
                    return Type::INVALID;
                }
                self.model.types.intern(Shape::Function(parameters, result))
            }
        }
    }

    pub(super) fn named_type(&mut self, name: &Name) -> Type {
        if let Some(&declared) = self.model.declarations.type_names.get(&name.text) {
            self.model.code.type_mentions.push((name.span, declared));
            self.note_use(Declared::Type(declared), name.span);
            return self.model.types.intern(match declared {
                TypeName::Class(class) => Shape::Class(class),
                TypeName::Protocol(protocol) => Shape::Protocol(protocol),
            });
        }
        for (builtin, alias, ty) in BUILTIN_TYPES {
            if name.text == builtin {
                return ty;
            }
            if Some(name.text.as_str()) == alias {
                self.report_if_strict(|| errors::strict_type_alias(name, builtin));
                return ty;
            }
        }
        self.report(self.unknown_type(name));
        Type::INVALID
    }

    /// The type after `is` or `as`.
    pub(super) fn tested_type(&mut self, written: &TypeExpr) -> Type {
        let ty = self.written_type(written);
        if self.model.types.is_structural(ty) {
            self.report_if_strict(|| errors::unportable_test(written.span));
        }
        ty
    }
}
