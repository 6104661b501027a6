//! Vectors, and what `for` walks.

use super::{Expected, Walker};
use crate::check::{Meaning, Misuse, Obligation, Use};
use crate::resolve::{ExprKind, Iteration, NewVector};
use crate::types::{ExprId, Type};

impl Walker<'_> {
    /// The type of the literal or generator `id`: the expected one, if its items all fit in that.
    pub(super) fn vector(&mut self, id: ExprId, expected: Expected) -> Type {
        let (types, items) = (&self.model.types, self.model.items(id));
        let of_items = match expected {
            Expected::Type(ty) if types.as_class(ty).is_none() => {
                let element = self.relations.element(ty).filter(|element| element.is_closed());
                element.map_or(Expected::Nothing, Expected::Type)
            }
            Expected::Type(_) => Expected::Nothing,
            other => other,
        };
        let found: Vec<_> = items.iter().map(|&item| self.infer(item, of_items)).collect();
        self.mean(id, None);
        if let Expected::Type(wanted) = expected
            && let Some(element) = types.as_vector(wanted)
            && found.iter().all(|&item| self.relations.allows(item, element))
        {
            for (&item, ty) in items.iter().zip(found) {
                self.check(item, ty, Obligation::inferred(element, Use::Item(None)));
            }
            return wanted;
        }
        if let Some(&unknown) = found.iter().filter(|item| item.is_unknown()).max() {
            return unknown;
        }
        let element = self.common_type(&found, of_items);
        match expected {
            _ if !element.is_closed() => Type::OPEN,
            Expected::Open => Type::OPEN,
            Expected::Undecided => {
                self.mean(id, Some(Meaning::Items(element)));
                Type::OPEN
            }
            _ => types.vector(element),
        }
    }

    /// Opens the vectors that the branches of `id` make, which have no type in common.
    pub(super) fn open_literals(&mut self, id: ExprId) {
        for tail in self.model.tails(id) {
            if self.model.types.as_vector(self.noted(tail)).is_some() {
                self.open_literals(tail);
                if let ExprKind::Vector(_) | ExprKind::Generator(_) = self.model.kind(tail) {
                    self.notes.exprs[tail].0 = Type::OPEN;
                }
            }
        }
    }

    pub(super) fn new_vector(&mut self, NewVector { element, size, items }: NewVector) -> Type {
        self.require(size, Obligation::inferred(Type::NUMBER, Use::Size));
        if let Some((_, item)) = items {
            self.require(item, Obligation::written(element, Use::Item(None)));
        }
        self.model.types.vector(element)
    }

    /// Checks `vector[index]`.
    pub(super) fn item(&mut self, vector: ExprId, index: ExprId) -> Type {
        let found = self.infer(vector, Expected::Nothing);
        self.require(index, Obligation::inferred(Type::NUMBER, Use::Index));
        match self.model.types.as_vector(found) {
            Some(element) => element,
            None if found.is_closed() => self.refuse(vector, found, Misuse::NotIndexable),
            None => found,
        }
    }

    /// Checks what a `for` or a generator walks, and gives its variable a type.
    pub(super) fn iterate(&mut self, Iteration { variable, items, .. }: Iteration) {
        let written = self.model.fixed(variable);
        let expected = written.map(|ty| Expected::Type(self.model.types.iterable(ty)));
        let found = self.infer(items, expected.unwrap_or(Expected::Nothing));
        let item = self.relations.element(found);
        let item = item.unwrap_or_else(|| self.refuse(items, found, Misuse::NotIterable));
        let settled = self.settled(variable);
        if let Some(wanted) = settled.filter(|&wanted| !self.relations.allows(item, wanted)) {
            let obligation = Obligation::written(wanted, Use::Turn(variable));
            self.refuse(items, item, Misuse::Mismatch(obligation));
        }
        self.notes.variables[variable] = settled.unwrap_or(item);
    }
}
