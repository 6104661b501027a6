//! Walks a routine, and checks what its declaration promises.

use super::{Expected, Walker};
use crate::check::explain::{annotate_original, override_result};
use crate::check::{Export, Obligation, Use, wider_override};
use crate::diagnostic::semantic;
use crate::id::Few;
use crate::options::Dialect;
use crate::resolve::{Callee, refusal};
use crate::types::{ClassId, Role, Routine, RoutineId, Type, Walk};

impl Walker<'_> {
    pub(super) fn declaration(&mut self) {
        let own = self.result(self.id, Expected::Nothing);
        let &Routine { role, result, overrides, ref overriders, .. } =
            &self.model.routines[self.id];
        self.findings.exports.extend(result.is_none().then_some((Export::Result(self.id), own)));
        let Role::Method(class) = role else { return };
        let (mut results, promised) =
            (Few::<_>::from_elem(own, 1), self.model.promised_result(self.id));
        if let (Some(written), Some((original, promised))) = (result, promised) {
            self.keep_promise(written, original, promised);
        }
        for &other in overriders.iter().filter(|_| result.is_none()) {
            if promised.is_some() || self.may_widen(own, other) {
                results.push(self.relations.declared(other).result);
            }
        }
        let expected = promised.map_or(Expected::Nothing, |(_, ty)| Expected::Type(ty));
        let result = self.common_type(&results, expected);
        self.findings.exports.push((Export::Call(self.id), result));
        if let (None, Some(parent)) = (overrides, self.model.classes[class].heritage.parent) {
            self.implicit_override(parent, result);
        }
    }

    /// Walks the code of `id`, and gives the type of its result.
    pub(super) fn result(&mut self, id: RoutineId, expected: Expected) -> Type {
        let (model, routine) = (self.model, &self.model.routines[id]);
        for &parameter in routine.parameters.iter().filter(|&&it| model.fixed(it).is_none()) {
            (self.notes.variables[parameter], self.notes.has_open) = (Type::OPEN, true);
        }
        let Some(root) = routine.root() else { return Type::NEVER };
        match (routine.result, model.promised_result(id)) {
            (Some(written), _) => {
                self.require(root, Obligation::written(written, Use::Result(id)));
                written
            }
            (None, Some((by, ty))) => {
                self.require(root, Obligation::inferred(ty, Use::Override(by)))
            }
            (None, None) => self.infer(root, expected),
        }
    }

    /// Checks this override's written result against that of `original`.
    fn keep_promise(&mut self, written: Type, original: RoutineId, promised: Type) {
        if written == promised || [written, promised].contains(&Type::INVALID) {
            return;
        }
        let [name, original] = [self.id, original].map(|id| &self.model.routines[id].name);
        let [wanted, found] = [promised, written].map(|ty| self.model.name(ty));
        if !self.relations.allows(written, promised) {
            self.report(override_result(name.span, original, [&wanted, &found]));
        } else if self.schedule.dialect == Dialect::Strict {
            let portable = format!("Write '{wanted}', as the overridden method does.");
            self.report(refusal(name.span, "An override with a narrower result", &portable));
        }
    }

    /// Whether `other` may override this method, which gives `own` and has no written result. Calls
    /// then have the common type of the two.
    ///
    /// The kind of object that an original gives often stands for its whole family, as a leaf does
    /// for a tree. So the two results need only be related, unless the dialect is strict.
    fn may_widen(&mut self, own: Type, other: RoutineId) -> bool {
        let theirs = self.result_of(Callee { routine: other, receiver: None });
        let are_related = self.relations.join(&[own, theirs]) != Type::OBJECT;
        let is_tolerated = are_related && self.schedule.dialect != Dialect::Strict;
        if !own.is_closed() || self.relations.allows(theirs, own) || is_tolerated {
            return true;
        }
        let [name, original] = [other, self.id].map(|id| &self.model.routines[id].name);
        let [wanted, found] = [own, theirs].map(|ty| self.model.name(ty));
        if are_related {
            let extension = "An override that widens an inferred result";
            let problem = refusal(name.span, extension, &annotate_original(original));
            let label = format!("this returns '{wanted}', and the override '{found}'");
            self.report(problem.with_label(original.span, label));
        } else {
            self.report(wider_override(name.span, original, [&wanted, &found]));
        }
        false
    }

    /// As a `T*`, a class with `iter` has `next` and `current` too, which an heir must respect.
    fn implicit_override(&mut self, parent: ClassId, found: Type) {
        let (model, Routine { name, parameters, .. }) = (self.model, &self.model.routines[self.id]);
        let is_step = || parameters.is_empty() && self.relations.walk(parent) == Some(Walk::Iter);
        let wanted = match name.text.as_str() {
            "next" if is_step() => Type::BOOLEAN,
            "current" if is_step() => {
                self.relations.element(model.classes[parent].ty).unwrap_or_default()
            }
            _ => return,
        };
        if wanted.is_closed() && !self.relations.allows(found, wanted) {
            let [wanted, found] = [wanted, found].map(|ty| model.name(ty));
            let problem =
                semantic!(name.span, "Method '{name}' must return '{wanted}', not '{found}'.");
            let reason = "has 'iter', so its values may be walked with 'next' and 'current'.";
            self.report(problem.with_hint(format!("'{}' {reason}", model.class_name(parent))));
        }
    }
}
