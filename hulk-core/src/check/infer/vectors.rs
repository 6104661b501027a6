//! Vectors, and what `for` walks.

use super::{Expected, Walker};
use crate::check::conformance::{Cells, Intent};
use crate::check::errors;
use crate::check::flow::{Inferred, Slot};
use crate::check::tree::{ExprId, Iteration};
use crate::check::types::{Shape, Type};

impl Walker<'_> {
    pub(super) fn vector(&mut self, items: &[ExprId], expected: Expected) -> Inferred {
        let hint = self.expected_of_items(expected);
        let types: Vec<_> = items.iter().map(|&item| self.infer(item, hint)).collect();
        if types.iter().any(|item| item.ty.is_unknown()) {
            return Inferred::default();
        }
        self.vector_of(&types, expected)
    }

    pub(super) fn generator(&mut self, iteration: Iteration, expected: Expected) -> Inferred {
        self.iterate(iteration);
        let hint = self.expected_of_items(expected);
        let item = self.infer(iteration.body, hint);
        self.vector_of(&[item], expected)
    }

    fn expected_of_items(&mut self, expected: Expected) -> Expected {
        match expected {
            Expected::Type(ty) if self.model.types.as_class(ty).is_none() => {
                let element = self.element(ty).filter(|element| !element.ty.is_unknown());
                element.map_or(Expected::Nothing, |element| Expected::Type(element.ty))
            }
            Expected::Open => Expected::Open,
            _ => Expected::Nothing,
        }
    }

    /// The type of a new vector with such items: the expected one, if they all fit in that.
    fn vector_of(&mut self, items: &[Inferred], expected: Expected) -> Inferred {
        let types = &self.model.types;
        let hint = self.expected_of_items(expected);
        let common = self.common_type(items, hint);
        let ty = match (self.expected_vector(items, expected), hint) {
            (Some(vector), _) => vector,
            (_, Expected::Type(element))
                if !self.conforms(self.model.ancestor(common.ty), element, Intent::Use) =>
            {
                types.vector(common.ty)
            }
            _ if matches!(expected, Expected::Open) || common.source.is_some() => {
                types.vector(self.model.useful_ancestor(common.ty))
            }
            _ => types.vector(self.model.ancestor(common.ty)),
        };
        Inferred { ty, ..common }
    }

    /// An expected vector type that can hold `items`. It is never a union, since a vector carries
    /// one type for `is` and `as` to test.
    fn expected_vector(&mut self, items: &[Inferred], expected: Expected) -> Option<Type> {
        let Expected::Type(wanted) = expected else { return None };
        let types = &self.model.types;
        types.members(wanted).find(|&vector| {
            types.as_vector(vector).is_some_and(|element| {
                !element.is_unknown()
                    && items.iter().all(|item| self.conforms(item.ty, element, Intent::Use))
            })
        })
    }

    pub(super) fn new_vector(
        &mut self,
        element: Type,
        size: ExprId,
        item: Option<ExprId>,
    ) -> Inferred {
        self.require(size, Type::NUMBER, errors::vector_size);
        if let Some(item) = item {
            self.require(item, element, errors::vector_item);
        }
        self.model.types.vector(element).into()
    }

    /// Checks `vector[index]`, and gives the type of the items of each vector that it may be.
    fn indexed(&mut self, vector: ExprId, index: ExprId) -> (Inferred, Vec<Type>) {
        let types = &self.model.types;
        let found = self.infer(vector, Expected::Nothing);
        self.require(index, Type::NUMBER, errors::index);
        let offender = types.members(found.ty).find(|&ty| !types.is_vector(ty) && !ty.is_unknown());
        if let Some(offender) = offender {
            let is_iterable = self.element(offender).is_some();
            let problem =
                errors::not_indexable(self.use_span(vector), &self.name(found.ty), is_iterable);
            self.blame(problem, vector, found, offender);
            return (found, Vec::new());
        }
        (found, types.members(found.ty).filter_map(|ty| types.as_vector(ty)).collect())
    }

    pub(super) fn item(&mut self, vector: ExprId, index: ExprId) -> Inferred {
        let (vector, elements) = self.indexed(vector, index);
        let item = Inferred::default().within(vector);
        elements.into_iter().fold(item, |item, element| self.join(item, element.into()))
    }

    pub(super) fn item_assignment(
        &mut self,
        vector: ExprId,
        index: ExprId,
        value: ExprId,
    ) -> Inferred {
        let (found, mut elements) = self.indexed(vector, index);
        elements.retain(|element| !element.is_unknown());
        let item =
            self.infer(value, elements.first().map_or(Expected::Open, |&ty| Expected::Type(ty)));
        let is_unfit = |&element: &Type| {
            !self.fits(value, item.ty, element) && !self.replaces_closure(item.ty, element)
        };
        let Some(element) = elements.into_iter().find(is_unfit) else { return item };
        let reason = match self.model.types.as_vector(found.ty) {
            Some(_) => self.reason_for(vector, found.ty),
            None => Some(errors::one_of_several_vectors(self.use_span(vector))),
        };
        self.report_mismatch(value, item.within(found), element, |span, clash| {
            errors::with_reason(errors::vector_item(span, clash), reason)
        });
        Inferred::default()
    }

    /// Whether an `item` takes all that some closure in `element` is given, and gives what that
    /// gives. Each closure is a type of its own, so no other function conforms to one.
    fn replaces_closure(&mut self, item: Type, element: Type) -> bool {
        let (model, types) = (self.model, &self.model.types);
        let is_closure = |&ty: &Type| matches!(types.shape(ty), Shape::Closure { .. });
        types.members(item).all(|new| {
            types.members(element).filter(is_closure).any(|old| {
                let call = |ty| self.flow.method(model, ty, "invoke");
                let calls = call(new).zip(call(old));
                calls.is_some_and(|(new, old)| self.can_replace(&new, &old, Intent::Use))
            })
        })
    }

    /// Checks what a `for` or a generator walks, and gives its variable a type.
    pub(super) fn iterate(&mut self, Iteration { variable, items, .. }: Iteration) {
        let slot = self.variable_slot(variable);
        let expected = match slot {
            Slot::Fixed(ty) => Expected::Type(self.model.types.iterable(ty)),
            Slot::Cell(_) => Expected::Nothing,
        };
        let found = self.infer(items, expected);
        let mut item = Inferred::default();
        for member in self.model.types.members(found.ty) {
            let Some(element) = self.element(member) else {
                let problem = errors::not_iterable(self.use_span(items), &self.name(found.ty));
                return self.blame(problem, items, found, member);
            };
            item = self.join(item, element);
        }
        let item = item.within(found);
        let name = &self.model.code.variables[variable].name;
        self.conformance_site = name.span;
        match slot {
            Slot::Cell(cell) => self.start(cell, item),
            Slot::Fixed(ty) if self.conforms(item.ty, ty, Intent::Use) => {}
            Slot::Fixed(ty) => {
                let place = errors::Place::Variable(&name.text);
                let problem = errors::store(name.span, place, &self.clash(ty, item.ty));
                self.blame(problem, items, item, item.ty);
            }
        }
    }
}
