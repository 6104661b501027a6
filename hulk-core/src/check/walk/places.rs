//! Variables and attributes: making, reading and assigning them.

use super::{Expected, Walker};
use crate::check::{Export, Misuse, Obligation, Usage, Use, Verdict};
use crate::id::Id;
use crate::resolve::tree::{Access, ExprId, ExprKind, VariableId, VariableKind};
use crate::types::Type;
use crate::types::declarations::AttributeId;

impl Walker<'_> {
    pub(super) fn variable(&self, id: VariableId) -> Type {
        let variable = &self.model.code.variables[id];
        match variable.kind {
            VariableKind::Global(_)
                if variable.body != self.body && variable.annotation.is_none() =>
            {
                self.reader.read(Export::Global(id))
            }
            _ => self.notes.variables[id],
        }
    }

    pub(super) fn attribute_type(&self, id: AttributeId) -> Type {
        let written = self.model.declarations.attributes[id].annotation;
        written.unwrap_or_else(|| self.reader.read(Export::Attribute(id)))
    }

    pub(super) fn define(&mut self, id: VariableId, value: ExprId) -> Type {
        let variable = &self.model.code.variables[id];
        let kept = variable.annotation.or(self.kept(self.notes.variables[id]));
        let found = self.fill(kept, Use::Variable(id), value);
        // A recursion gives the least type that its results allow, and what is assigned to this
        // variable may be among those.
        let is_growing = variable.is_assigned && !found.is_primitive() && self.is_recursive(value);
        let ty = kept.unwrap_or(if is_growing && found.is_closed() { Type::OPEN } else { found });
        self.notes.variables[id] = ty;
        if let VariableKind::Global(_) = variable.kind {
            self.findings.exports.push((Export::Global(id), ty));
        }
        found
    }

    pub(super) fn initialize(&mut self, id: AttributeId, value: ExprId) -> Type {
        let (export, written) =
            (Export::Attribute(id), self.model.declarations.attributes[id].annotation);
        let kept = written.or(self.kept(self.reader.exports.get(export)));
        let found = self.fill(kept, Use::Attribute(id), value);
        self.findings.exports.push((export, kept.unwrap_or(found)));
        found
    }

    /// `earlier`, if it is the type of a place that an earlier entry has filled with values of
    /// which nothing else is known.
    pub(super) fn kept(&self, earlier: Type) -> Option<Type> {
        let has_run = self.body < self.situation.frontier.body;
        (has_run && self.model.types.is_plain(earlier)).then_some(earlier)
    }

    /// Gives a place its first value.
    fn fill(&mut self, ty: Option<Type>, usage: Use, value: ExprId) -> Type {
        match ty {
            Some(ty) => self.require(value, Obligation::written(ty, usage)),
            None => self.infer(value, Expected::Nothing),
        }
    }

    /// Whether `expr` takes its type from a call that leads back to this body.
    fn is_recursive(&self, expr: ExprId) -> bool {
        let (model, ranks) = (self.model, self.situation.ranks);
        let callee = match self.kind(expr) {
            ExprKind::Call(call) if !call.callee.is_new() => {
                Some(model.implementation_of(call.callee))
            }
            ExprKind::MethodCall(access, _) => {
                let class = model.types.as_class(self.noted(access.object));
                let method = class.and_then(|it| model.declarations.method(it, &access.name.text));
                method.map(|id| model.declarations.methods[id].implementation)
            }
            _ => return model.tails(expr).any(|tail| self.is_recursive(tail)),
        };
        callee.and_then(|callee| callee.body()).is_some_and(|body| {
            model.code.bodies[body].signature.result.is_none()
                && ranks[body.index()] == ranks[self.body.index()]
        })
    }

    /// Checks `object.name`, which is `id`.
    pub(super) fn attribute(&mut self, id: ExprId, access: &Access, usage: Usage) -> Type {
        let object = self.infer(access.object, Expected::Nothing);
        let is_known = object.is_closed() && !self.relations.is_opaque(object);
        match access.attribute {
            Some(attribute) if !is_known || self.has_attribute(object, attribute) => {
                self.attribute_type(attribute)
            }
            _ if is_known => self.refuse(access.object, Misuse::NoAttribute(id, usage)),
            _ => {
                // No value has this attribute here, and what reaches it tells how to say so.
                self.notes.has_open = true;
                Type::INVALID
            }
        }
    }

    pub(super) fn has_attribute(&self, ty: Type, attribute: AttributeId) -> bool {
        let owner = self.model.declarations.attributes[attribute].class;
        self.relations.allows(ty, self.model.types.class(owner))
    }

    pub(super) fn assignment(&mut self, target: ExprId, value: ExprId) -> Type {
        let model = self.model;
        let (held, usage) = match self.kind(target) {
            ExprKind::Index { vector, index } => {
                (self.item(*vector, *index), Use::Item(Some(*vector)))
            }
            ExprKind::Attribute(access) => {
                (self.attribute(target, access, Usage::Assigned), Use::Assignment(target))
            }
            _ => (self.infer(target, Expected::Nothing), Use::Assignment(target)),
        };
        self.notes.exprs[target] = (held, Verdict::Serves);
        if !held.is_closed() {
            self.notes.has_open |= held == Type::OPEN;
            return self.infer(value, Expected::Open);
        }
        self.require(
            value,
            Obligation { wanted: held, is_written: model.is_annotated(target), usage },
        )
    }
}
