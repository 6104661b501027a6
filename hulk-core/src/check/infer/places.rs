//! Variables and attributes: making, reading and assigning them.

use super::{Expected, Walker};
use crate::check::conformance::{Cells, Intent};
use crate::check::declarations::AttributeId;
use crate::check::errors::{self, Place, Usage};
use crate::check::flow::{CellId, Inferred, Slot};
use crate::check::tree::{Access, ExprId, ExprKind, VariableId, VariableKind};
use crate::check::types::{Shape, Type};

impl Walker<'_> {
    pub(super) fn variable_slot(&self, variable: VariableId) -> Slot {
        self.flow.variable_slot(self.model, self.unit, variable)
    }

    pub(super) fn define(&mut self, variable: VariableId, value: ExprId) -> Inferred {
        let place = Place::Variable(&self.model.code.variables[variable].name.text);
        self.fill(place, self.variable_slot(variable), value)
    }

    pub(super) fn initialize(&mut self, attribute: AttributeId, value: ExprId) -> Inferred {
        let place = Place::Attribute(&self.model.declarations.attributes[attribute].name.text);
        self.fill(place, self.flow.attribute_slot(self.model, attribute), value)
    }

    /// Gives a place its first value.
    fn fill(&mut self, place: Place, slot: Slot, value: ExprId) -> Inferred {
        match slot {
            Slot::Fixed(ty) => {
                self.require(value, ty, |span, clash| errors::store(span, place, clash))
            }
            Slot::Cell(cell) => {
                let found = self.infer(value, self.hoped_for(cell).unwrap_or(Expected::Nothing));
                self.start(cell, found);
                found
            }
        }
    }

    /// Gives the cell of a variable or attribute the type of its first value.
    ///
    /// Where that type is narrower than any that the author could have meant, such as that of the
    /// one argument that happened to be passed, the place also takes what is assigned to it.
    pub(super) fn start(&mut self, cell: CellId, first: Inferred) {
        let types = &self.model.types;
        let is_accidental = match types.shape(first.ty) {
            Shape::Union(_) | Shape::Vector(Type::NEVER) => true,
            Shape::Never | Shape::Number | Shape::Boolean | Shape::String => false,
            _ => first.source.is_some() || types.has_closure(first.ty),
        };
        if is_accidental {
            self.flow.make_elastic(cell);
        }
        self.write(cell, first);
    }

    /// Checks `object.name`, and tells where its type is.
    pub(super) fn attribute(&mut self, access: &Access, usage: Usage) -> Option<Slot> {
        let object = self.infer(access.object, Expected::Nothing);
        match self.without_attribute(access, object.ty) {
            None => access.attribute.map(|id| self.flow.attribute_slot(self.model, id)),
            Some(offender) => {
                self.report_no_attribute(access, object, offender, usage);
                None
            }
        }
    }

    /// A member of `ty` on which the attribute of `access` cannot be used.
    pub(super) fn without_attribute(&self, access: &Access, ty: Type) -> Option<Type> {
        let model = self.model;
        let owner = access.attribute.map(|id| model.declarations.attributes[id].class);
        let lacks_it = |&member: &Type| match (model.types.as_class(member), owner) {
            (Some(class), Some(owner)) if model.declarations.descends(class, owner) => false,
            // No argument can make a parameter's attribute visible outside its class.
            (None, None) if member == Type::NEVER => self.is_open_parameter(access.object),
            _ => !model.is_opaque(member),
        };
        model.types.members(ty).find(lacks_it)
    }

    fn is_open_parameter(&self, expr: ExprId) -> bool {
        let code = &self.model.code;
        matches!(code.exprs[expr].kind, ExprKind::Variable(variable)
            if matches!(code.variables[variable].kind, VariableKind::Parameter(_)))
    }

    pub(super) fn assignment(&mut self, target: ExprId, value: ExprId) -> Inferred {
        let model = self.model;
        let (place, slot) = match &model.code.exprs[target].kind {
            ExprKind::Index { vector, index } => {
                return self.item_assignment(*vector, *index, value);
            }
            ExprKind::Variable(id) => (
                Place::Variable(&model.code.variables[*id].name.text),
                Some(self.variable_slot(*id)),
            ),
            ExprKind::Attribute(access) => {
                (Place::Attribute(&access.name.text), self.attribute(access, Usage::Assigned))
            }
            _ => return self.abandon(&[target, value]),
        };
        let held = slot.map(|slot| self.fetch(slot)).unwrap_or_default();
        self.note(target).ty = held.ty;
        if held.ty.is_unknown() {
            return self.infer(value, Expected::Open);
        }
        let found = match slot {
            Some(Slot::Cell(cell)) if self.flow.is_elastic(cell) => {
                let found = self.infer(value, self.hoped_for(cell).unwrap_or(Expected::Open));
                if self.stretch(cell, held, found, self.is_open_parameter(target)) {
                    return found;
                }
                found
            }
            _ => self.infer(value, Expected::Type(held.ty)),
        };
        if self.fits(value, found.ty, held.ty) {
            return found;
        }
        let reason = self.reason_for(target, held.ty);
        let advice = self.annotation_advice(target, place, held.ty, found.ty);
        self.report_mismatch(value, found, held.ty, |span, clash| {
            let mut problem = errors::with_reason(errors::store(span, place, clash), reason);
            problem.hints.extend(advice);
            problem
        });
        Inferred::default()
    }

    /// Widens an elastic cell to hold `value`, unless that is more likely a slip than meant.
    fn stretch(
        &mut self,
        cell: CellId,
        held: Inferred,
        value: Inferred,
        is_parameter: bool,
    ) -> bool {
        if !is_parameter && self.is_of_another_kind(value.ty, held) {
            return false;
        }
        if !self.conforms(value.ty, held.ty, Intent::Ask) {
            self.write(cell, value);
        }
        true
    }

    /// Whether `ty` is no mere variation on what a place holds. A place that starts as `[]` or as a
    /// lambda is open only to other vectors or functions.
    fn is_of_another_kind(&self, ty: Type, held: Inferred) -> bool {
        let model = self.model;
        let can_be_called =
            |ty| model.types.members(ty).all(|it| self.flow.method(model, it, "invoke").is_some());
        let leaves_its_kind = (model.types.is_vector(held.ty) && !model.types.is_vector(ty))
            || (can_be_called(held.ty) && !can_be_called(ty));
        model.ancestor(held.ty) != Type::OBJECT
            && (held.ty.is_primitive()
                || ty.is_primitive()
                || (held.source.is_none() && leaves_its_kind))
    }

    /// The type to write so that `target` can hold `found` too, where that is a class.
    fn annotation_advice(
        &self,
        target: ExprId,
        place: Place,
        held: Type,
        found: Type,
    ) -> Option<String> {
        let model = self.model;
        model.types.as_class(held)?;
        let is_inferred = model.initializer_of(target).is_some();
        let both = model.ancestor(model.join(held, found));
        let is_needed = is_inferred && both != held && model.types.as_class(found).is_some();
        is_needed.then(|| errors::annotate_place(place, &self.name(both)))
    }
}
