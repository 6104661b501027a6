//! Where a set meets a type: a use that wants one, and `is` and `as`.
//!
//! Where the answer depends on an object's open methods, those are *probed*: called apart, with the
//! types that the protocol would give them. Safety does not rest on a probe, since a call through a
//! protocol has its real result checked too.

use super::Walker;
use crate::check::{Misuse, Obligation};
use crate::id::Few;
use crate::infer::{
    AllocationId, Atom, Decision, DispatchId, Kind, Message, Place, Set, Source, Step, Trial,
};
use crate::resolve::ExprKind;
use crate::types::{ExprId, Fit, Shape, Type};

impl Walker<'_, '_> {
    /// Holds `value`, the set of `expr`, to `obligation`, and gives what the use then has.
    pub(super) fn convert(&mut self, expr: ExprId, value: Set, obligation: Obligation) -> Set {
        let Obligation { wanted, is_written, .. } = obligation;
        if self.solver.is_open
            && let Some(atom) = self.misfit(expr, value, wanted)
        {
            self.refuse(expr, atom, Misuse::Mismatch(obligation));
            return Set::UNKNOWN;
        }
        if is_written { self.sets().hide(value, wanted) } else { value }
    }

    /// `value`, as those that know only that it has one of the `written` types see it.
    pub(super) fn seen_as(&mut self, site: ExprId, value: Set, written: &[Type]) -> Set {
        if written.is_empty() {
            return value;
        }
        let (is_open, mut atoms) = (self.solver.is_open, self.sets().shown(value));
        let conforms = |atom| written.iter().any(|&ty| self.conforms(site, atom, ty));
        let is_hidden = !is_open || atoms.all(conforms);
        let mut views: Few<_> = written.iter().map(|&ty| self.sets().hide(value, ty)).collect();
        views.extend((!is_hidden).then_some(value));
        self.sets().union_all(views)
    }

    /// An atom of `value` that does not conform to `wanted`.
    pub(super) fn misfit(&mut self, site: ExprId, value: Set, wanted: Type) -> Option<Atom> {
        if wanted == Type::OBJECT || Set::of_primitive(wanted) == Some(value) {
            return None;
        }
        let (mut is_doubtful, mut null) = (false, None);
        for &atom in self.sets().atoms(value).clone().iter() {
            match atom {
                Atom::Null => null = Some(atom).filter(|_| wanted.is_primitive()),
                Atom::Written(_) => is_doubtful |= self.fit(atom, wanted) == Fit::Maybe,
                Atom::Hidden(_) if !is_doubtful => break,
                // The written type that hides it answers for all but what is open.
                Atom::Hidden(_) if self.fit(atom, wanted) != Fit::Maybe => continue,
                _ => {}
            }
            if atom != Atom::Null && !self.conforms(site, atom, wanted) {
                return Some(atom);
            }
        }
        null
    }

    fn fit(&self, atom: Atom, wanted: Type) -> Fit {
        self.solver.relations.fit(self.solver.flow.type_of(atom), wanted)
    }

    fn conforms(&mut self, site: ExprId, atom: Atom, wanted: Type) -> bool {
        self.solver.steps += 1;
        let (fit, is_lost) = (self.fit(atom, wanted), atom == Atom::Null && wanted.is_primitive());
        let Some(id) = atom.allocation() else { return fit != Fit::No && !is_lost };
        if let Some(item) = self.model.types.as_vector(wanted).filter(|_| fit == Fit::Maybe) {
            return self.hold_items(site, id, item);
        }
        // An ancestor that was only inferred for a vector's items hides nothing.
        let may_hide = matches!(self.solver.flow.kind(id), Kind::Vector(it) if !it.is_primitive());
        let is_doubtful = may_hide && self.model.types.is_structural(wanted);
        if fit == Fit::Yes || (fit == Fit::No && !is_doubtful) {
            return fit == Fit::Yes;
        }
        let Some(probes) = self.probe(site, id, wanted) else { return false };
        match &mut self.probing.probes {
            Some(outer) => outer.extend(probes),
            None => probes.into_iter().for_each(|probe| self.decide(site, Decision::Probes(probe))),
        }
        true
    }

    /// Holds an open vector to one type of item for good. Vectors are invariant.
    fn hold_items(&mut self, site: ExprId, vector: AllocationId, item: Type) -> bool {
        let held = self.sets().one(Atom::Written(item));
        self.write(Place::ItemType(vector), held, Source::Expr(site));
        let (all, items) = (self.read(Place::ItemType(vector)), self.read(Place::Items(vector)));
        [Set::EMPTY, held].contains(&all) && self.misfit(site, items, item).is_none()
    }

    /// Tries the methods of `id` against `wanted`, and gives the calls made if they all serve.
    fn probe(&mut self, site: ExprId, id: AllocationId, wanted: Type) -> Option<Vec<DispatchId>> {
        if self.solver.is_exhausted() || !self.probing.assumed.insert((id, wanted)) {
            return Some(Vec::new());
        }
        let receiver = self.sets().one(Atom::Visible(id));
        let outer = self.probing.probes.replace(Vec::new());
        let items = match self.model.types.shape(wanted) {
            Shape::Vector(item) => Some((Ok(self.read(Place::Items(id))), item)),
            Shape::Iterable(item) => Some((self.walk_items(site, receiver), item)),
            _ => None,
        };
        let serves = match items {
            Some((items, ty)) => items.is_ok_and(|items| self.misfit(site, items, ty).is_none()),
            None => {
                let mut names = self.solver.relations.method_names(wanted).into_iter();
                names.all(|name| self.probe_method(site, receiver, wanted, name))
            }
        };
        if outer.is_none() {
            self.probing.assumed.clear();
        }
        std::mem::replace(&mut self.probing.probes, outer).filter(|_| serves)
    }

    fn probe_method(&mut self, site: ExprId, receiver: Set, wanted: Type, name: &str) -> bool {
        let Some(required) = self.solver.relations.method(wanted, name) else { return true };
        let types = required.inputs.iter().map(|input| input.bound.unwrap_or(Type::INVALID));
        let arguments: Vec<_> = types.map(|ty| self.sets().hide(Set::NULL, ty)).collect();
        let message = Message::Method(name.into());
        let Some(id) = self.send((site, Step::Call), message, receiver, &arguments) else {
            return true;
        };
        let dispatch = &self.solver.flow.dispatches[id];
        let (refusal, inputs) = (dispatch.refusal, dispatch.inputs.clone());
        let result = self.result_of(site, id);
        let wants = inputs.into_iter().filter_map(|(at, it)| Some((arguments[at], it.bound?)));
        let mut wants = wants.chain([(result, required.result)]);
        refusal.is_none() && wants.all(|(set, ty)| self.misfit(site, set, ty).is_none())
    }

    /// `value is ty` or `value as ty`, which is `id`. It gives what passes.
    pub(super) fn test(&mut self, id: ExprId, value: ExprId, ty: Type) -> Set {
        let tested = self.evaluate(value);
        self.decide(id, Decision::Tests(ty, tested));
        if tested == Set::EMPTY || ty.is_primitive() {
            return Set::EMPTY;
        }
        let is_cast = matches!(self.model.kind(id), ExprKind::As(..));
        let item = self.model.types.as_vector(ty).filter(|_| is_cast);
        let mut passing = Few::new();
        passing.push(if ty.is_closed() { Atom::Written(ty) } else { Atom::Unknown });
        passing.extend(self.sets().contains(tested, Atom::Unknown).then_some(Atom::Unknown));
        for allocation in self.allocations(tested) {
            self.solver.steps += 1;
            let fit = self.fit(Atom::Visible(allocation), ty);
            let mut passes = fit == Fit::Yes;
            if fit == Fit::Maybe {
                passes = self.solver.memo.admitted.contains(&(allocation, ty));
                if let Some(item) = item.filter(|_| passes) {
                    self.hold_items(id, allocation, item);
                }
                let probes = self.probe(id, allocation, ty);
                self.findings.trials.push(Trial { allocation, ty, probes });
            }
            passing.extend(passes.then_some(Atom::Hidden(allocation)));
        }
        self.sets().of(passing)
    }
}
