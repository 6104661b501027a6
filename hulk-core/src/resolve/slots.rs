//! The places where a type may be written, and writing one in.

use super::Model;
use super::tree::{BodyId, VariableId, VariableKind};
use crate::types::declarations::{AttributeId, Constraint, Owner, ParameterId, TypeName};
use crate::types::{Shape, Type};

/// A place where a type may be written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Parameter(ParameterId),
    Variable(VariableId),
    Attribute(AttributeId),
    Result(BodyId),
}

impl Model {
    /// Where the type of `variable` may be written.
    pub fn slot_of(&self, variable: VariableId) -> Slot {
        match self.code.variables[variable].kind {
            VariableKind::Parameter(id) => Slot::Parameter(id),
            _ => Slot::Variable(variable),
        }
    }

    /// Whether a program can write `ty`.
    pub fn is_writable(&self, ty: Type) -> bool {
        let declarations = &self.declarations;
        let is_named =
            |it| declarations.type_names.get(&declarations.name_of(it).text) == Some(&it);
        match self.types.shape(ty) {
            Shape::Class(id) => is_named(TypeName::Class(id)),
            Shape::Protocol(id) => is_named(TypeName::Protocol(id)),
            Shape::Vector(item) | Shape::Iterable(item) => self.is_writable(item),
            Shape::Function(parameters, result) => {
                parameters.iter().chain([&result]).all(|&part| self.is_writable(part))
            }
            _ => ty.is_closed(),
        }
    }

    /// Calls `work` on the program as it would be with `ty` written in the empty `slot`.
    pub fn with_written<R>(
        &mut self,
        slot: Slot,
        ty: Type,
        work: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let declarations = self.declarations.clone();
        self.write_in_code(slot, Some(ty));
        match slot {
            Slot::Parameter(id) => {
                self.declarations.parameters[id].constraint = Constraint::Written(ty)
            }
            Slot::Attribute(id) => self.declarations.attributes[id].annotation = Some(ty),
            Slot::Result(body) => self.declare_result(body, ty),
            Slot::Variable(_) => {}
        }
        let outcome = work(self);
        self.write_in_code(slot, None);
        self.declarations = declarations;
        outcome
    }

    fn write_in_code(&mut self, slot: Slot, ty: Option<Type>) {
        match slot {
            Slot::Variable(id) => self.code.variables[id].annotation = ty,
            Slot::Result(body) => self.code.bodies[body].signature.result = ty,
            Slot::Parameter(_) | Slot::Attribute(_) => {}
        }
    }

    fn declare_result(&mut self, body: BodyId, ty: Type) {
        match self.code.bodies[body].owner {
            Owner::Function(id) => self.declarations.functions[id].signature.result = Some(ty),
            Owner::Method(id) => {
                let (family, methods) =
                    (self.declarations.family(id), &mut self.declarations.methods);
                let promised_by = methods[id].promised_by;
                methods[id].signature.result = Some(ty);
                for &other in &family[1..] {
                    if methods[other].promised_by == promised_by {
                        methods[other].promised_by = Some(id);
                    }
                }
            }
            _ => {}
        }
    }
}
