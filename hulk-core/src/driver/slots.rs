//! The places where a type may be written, and trying a program with one written in.

use crate::resolve::Model;
use crate::types::{Constraint, RoutineId, Shape, Type, VariableId};

/// A place where a type may be written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    /// A variable, a parameter or an attribute that is its own original.
    Variable(VariableId),
    Result(RoutineId),
}

impl Model {
    /// Where the type of `variable` may be written.
    pub fn slot_of(&self, variable: VariableId) -> Slot {
        Slot::Variable(self.variables[variable].original)
    }

    /// Whether a program can write `ty`.
    pub fn is_writable(&self, ty: Type) -> bool {
        match self.types.shape(ty) {
            Shape::Class(id) | Shape::Protocol(id) => self.is_named(id),
            Shape::Vector(item) | Shape::Iterable(item) => self.is_writable(item),
            Shape::Function(from, to) => from.iter().chain([&to]).all(|&it| self.is_writable(it)),
            Shape::Simple(_) | Shape::Union(_) => ty.is_primitive() || ty == Type::OBJECT,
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
        match slot {
            Slot::Variable(id) => self.variables[id].constraint = Constraint::Written(ty),
            Slot::Result(id) => self.routines[id].result = Some(ty),
        }
        let outcome = work(self);
        self.declarations = declarations;
        outcome
    }
}
