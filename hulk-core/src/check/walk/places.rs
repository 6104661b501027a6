//! Variables and attributes: making, reading and assigning them.

use super::{Expected, Walker};
use crate::check::{Export, Misuse, Obligation, Usage, Use, Verdict};
use crate::id::Id;
use crate::resolve::{Access, ExprKind};
use crate::types::{ExprId, Type, VariableId, VariableKind};

impl Walker<'_> {
    pub(super) fn variable(&self, id: VariableId) -> Type {
        let variable = &self.model.variables[id];
        let is_imported = match variable.kind {
            VariableKind::Global => variable.routine != self.id,
            kind => matches!(kind, VariableKind::Attribute(_)),
        };
        if is_imported && self.model.fixed(id).is_none() {
            return self.reader.read(Export::Variable(id));
        }
        self.notes.variables[id]
    }

    pub(super) fn define(&mut self, id: VariableId, value: ExprId) -> Type {
        let (variable, settled) = (&self.model.variables[id], self.settled(id));
        let found = match settled {
            Some(ty) => self.require(value, Obligation::written(ty, Use::Variable(id))),
            None => self.infer(value, Expected::Nothing),
        };
        // A recursion gives the least type that its results allow, and what is assigned to this
        // variable may be among those.
        let may_grow = variable.is_assigned && found.is_closed() && !found.is_primitive();
        let is_growing = may_grow && self.is_recursive(value);
        let ty = settled.unwrap_or(if is_growing { Type::OPEN } else { found });
        self.notes.variables[id] = ty;
        if let VariableKind::Global | VariableKind::Attribute(_) = variable.kind {
            self.findings.exports.push((Export::Variable(id), ty));
        }
        found
    }

    /// The type of a variable, if that is written, or if an earlier entry has filled it with values
    /// of which nothing else is known.
    pub(super) fn settled(&self, id: VariableId) -> Option<Type> {
        let (earlier, has_run) = (self.notes.variables[id], self.id < self.schedule.frontier.entry);
        self.model.fixed(id).or((has_run && self.model.types.is_plain(earlier)).then_some(earlier))
    }

    /// Whether `expr` takes its type from a call that leads back to this routine.
    fn is_recursive(&self, expr: ExprId) -> bool {
        let (model, ranks) = (self.model, &self.schedule.ranks);
        let callee = match model.kind(expr) {
            ExprKind::Call(it, ..) if model.constructed(*it).is_none() => Some(it.routine),
            ExprKind::MethodCall(access, _) => {
                let class = model.types.as_class(self.noted(access.object));
                class.and_then(|class| model.method(class, &access.name.text))
            }
            _ => return model.tails(expr).any(|tail| self.is_recursive(tail)),
        };
        let callee = callee.filter(|&it| model.routines[it].result.is_none());
        callee.is_some_and(|it| ranks[it.index()] == ranks[self.id.index()])
    }

    /// Checks `object.name`, which is `id`.
    pub(super) fn attribute(&mut self, id: ExprId, access: &Access, usage: Usage) -> Type {
        let object = self.infer(access.object, Expected::Nothing);
        let is_known = self.relations.is_known(object);
        let has = |attribute| self.relations.allows(object, self.model.owner(attribute));
        match access.attribute {
            Some(attribute) if !is_known || has(attribute) => self.variable(attribute),
            _ if is_known => self.refuse(access.object, object, Misuse::NoAttribute(id, usage)),
            _ => {
                // No value has this attribute here, and what reaches it tells how to say so.
                self.notes.has_open = true;
                Type::INVALID
            }
        }
    }

    pub(super) fn assignment(&mut self, target: ExprId, value: ExprId) -> Type {
        let (model, usage) = (self.model, Use::Assignment(target));
        let (wanted, usage) = match *model.kind(target) {
            ExprKind::Index(vector, index) => (self.item(vector, index), Use::Item(Some(vector))),
            ExprKind::Attribute(ref it) => (self.attribute(target, it, Usage::Assigned), usage),
            _ => (self.infer(target, Expected::Nothing), usage),
        };
        self.notes.exprs[target] = (wanted, Verdict::Serves);
        if !wanted.is_closed() {
            self.notes.has_open |= wanted == Type::OPEN;
            return self.infer(value, Expected::Open);
        }
        let is_written = model.place(target).is_some_and(|id| model.fixed(id).is_some());
        self.require(value, Obligation { wanted, is_written, usage })
    }
}
