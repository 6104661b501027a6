//! Vectors, and what `for` walks.

use super::Walker;
use crate::check::{Meaning, Misuse, Obligation, Use};
use crate::id::Few;
use crate::infer::{AllocationId, Atom, Kind, Message, Place, Set, Source, Step};
use crate::resolve::{Iteration, NewVector};
use crate::types::{ExprId, Type};

impl Walker<'_, '_> {
    /// A vector literal or a generator.
    pub(super) fn literal(&mut self, id: ExprId) -> Set {
        let items = self.model.items(id);
        let written = self.model.types.as_vector(self.typing.type_of(id));
        let item = written.unwrap_or(if items.is_empty() { Type::NEVER } else { Type::OPEN });
        let (vector, set) = self.make(id, Kind::Vector(item));
        for &expr in items {
            let value = self.evaluate(expr);
            self.store(vector, value, expr, None);
        }
        let is_unknown = items.iter().any(|&it| self.is_unknown(self.noted(it)));
        if is_unknown && item == Type::OPEN { Set::UNKNOWN } else { set }
    }

    pub(super) fn new_vector(&mut self, id: ExprId, vector: NewVector) -> Set {
        let NewVector { element, size, items } = vector;
        self.evaluate(size);
        let (vector, set) = self.make(id, Kind::Vector(element));
        let (value, expr) = match items {
            Some((index, item)) => {
                self.bind(index, Set::NUMBER);
                (self.evaluate(item), item)
            }
            None => (self.sets().hide(Set::NULL, element), id),
        };
        self.store(vector, value, expr, None);
        set
    }

    /// Puts `value`, the set of `expr`, in `vector`, which `named` gives unless it is being made.
    fn store(&mut self, vector: AllocationId, value: Set, expr: ExprId, named: Option<ExprId>) {
        let allocation = self.solver.flow.heap.allocations[vector];
        let bound = match allocation.kind {
            Kind::Vector(Type::OPEN) => {
                let held = self.read(Place::ItemType(vector));
                let held = self.solver.flow.types_in(held).next();
                match allocation.site.and_then(|site| self.typing.meaning(site)) {
                    Some(Meaning::Items(item)) if held.is_none() => Some((item, named)),
                    _ => held.map(|item| (item, None)),
                }
            }
            // What has no items never gets any.
            Kind::Vector(item) if item != Type::NEVER => named.map(|_| (item, named)),
            _ => return,
        };
        if let Some((item, named)) = bound.filter(|(item, _)| item.is_closed()) {
            self.convert(expr, value, Obligation::inferred(item, Use::Item(named)));
        }
        if !matches!(allocation.kind, Kind::Vector(item) if item.is_primitive()) {
            self.write(Place::Items(vector), value, Source::Expr(expr));
        }
    }

    pub(super) fn other_than_vector(&self, value: Set) -> Option<Atom> {
        let is_other = |ty: Type| !ty.is_unknown() && self.model.types.as_vector(ty).is_none();
        self.solver.flow.heap.sets.shown(value).find(|&it| is_other(self.solver.flow.type_of(it)))
    }

    /// The vectors of `vector[index]`; `None` if rule 1 has settled that their items are
    /// primitives.
    fn indexed(&mut self, vector: ExprId, index: ExprId) -> Option<Set> {
        let vectors = self.evaluate(vector);
        self.evaluate(index);
        let ty = self.typing.type_of(vector);
        if let Some(item) = self.model.types.as_vector(ty) {
            return (!item.is_primitive()).then_some(vectors);
        }
        let Some(atom) = self.other_than_vector(vectors) else { return Some(vectors) };
        // Rule 1 has reported any other.
        if !ty.is_closed() {
            self.refuse(vector, atom, Misuse::NotIndexable);
        }
        Some(Set::UNKNOWN)
    }

    pub(super) fn item(&mut self, vector: ExprId, index: ExprId) -> Set {
        self.indexed(vector, index).map_or(Set::EMPTY, |vectors| self.items(vector, vectors))
    }

    /// The types of the items of the written vector types in `vectors`.
    fn written_items(&mut self, vectors: Set) -> Vec<Type> {
        let written = self.sets().shown(vectors).map_while(|atom| match atom {
            Atom::Visible(_) => None,
            _ => Some(self.model.types.as_vector(self.solver.flow.type_of(atom))),
        });
        written.flatten().collect()
    }

    fn items(&mut self, site: ExprId, vectors: Set) -> Set {
        let is_unknown = self.sets().contains(vectors, Atom::Unknown);
        let mut held = Few::from_iter(is_unknown.then_some(Set::UNKNOWN));
        for vector in self.allocations(vectors) {
            self.solver.steps += 1;
            held.push(match self.solver.flow.kind(vector) {
                Kind::Vector(item) if item.is_primitive() => self.solver.flow.items(vector),
                _ => self.read(Place::Items(vector)),
            });
        }
        let (items, written) = (self.sets().union_all(held), self.written_items(vectors));
        self.seen_as(site, items, &written)
    }

    pub(super) fn store_item(&mut self, vector: ExprId, index: ExprId, expr: ExprId) {
        let (vectors, value) = (self.indexed(vector, index), self.evaluate(expr));
        let Some(vectors) = vectors else { return };
        let faults = self.findings.faults.len();
        for item in self.written_items(vectors) {
            self.convert(expr, value, Obligation::inferred(item, Use::Item(Some(vector))));
        }
        for allocation in self.allocations(vectors) {
            self.store(allocation, value, expr, Some(vector));
        }
        self.findings.faults.truncate(faults + 1);
    }

    /// Checks what a `for` or a generator walks, and gives its variable its values.
    pub(super) fn iterate(&mut self, Iteration { variable, items, .. }: Iteration) {
        let (walked, ty) = (self.evaluate(items), self.typing.variable(variable));
        let whole = self.typing.type_of(items);
        let is_vector = self.model.types.as_vector(whole).is_some()
            || (!whole.is_closed() && self.other_than_vector(walked).is_none());
        self.shortcut(items, |_| is_vector);
        let mut item = if self.model.literal_range(items).is_some() {
            Set::NUMBER
        } else if is_vector {
            self.items(items, walked)
        } else {
            self.walk_items(items, walked).unwrap_or_else(|atom| {
                self.refuse(items, atom, Misuse::NotIterable);
                Set::UNKNOWN
            })
        };
        if ty.is_closed() {
            let is_written = self.model.fixed(variable).is_some();
            let usage = if is_written { Use::Turn(variable) } else { Use::Promise };
            item = self.convert(items, item, Obligation { wanted: ty, is_written, usage });
        }
        self.bind(variable, item);
    }

    /// The items that walking `walked` gives, or else an atom that cannot be walked.
    pub(super) fn walk_items(&mut self, site: ExprId, walked: Set) -> Result<Set, Atom> {
        let iterators = self.iterators(site, walked)?;
        let first = self.sets().atoms(walked).first().copied().unwrap_or(Atom::Unknown);
        self.advance(site, iterators).ok_or(first)?;
        self.step(site, Step::Current, iterators).map_err(|_| first)
    }

    fn iterators(&mut self, site: ExprId, walked: Set) -> Result<Set, Atom> {
        let iterators = self.step(site, Step::Iterate, walked)?;
        self.step(site, Step::Cursor, iterators)
    }

    /// Calls `next`, unless one of `iterators` has none that gives a boolean.
    fn advance(&mut self, site: ExprId, iterators: Set) -> Option<()> {
        let answer = self.step(site, Step::Next, iterators).ok()?;
        self.misfit(site, answer, Type::BOOLEAN).is_none().then_some(())
    }

    fn step(&mut self, site: ExprId, step: Step, receivers: Set) -> Result<Set, Atom> {
        let message = match step {
            Step::Iterate => Message::Iterate,
            Step::Cursor => Message::Cursor,
            Step::Next => Message::Method("next".into()),
            Step::Call | Step::Current => Message::Method("current".into()),
        };
        let Some(dispatch) = self.send((site, step), message, receivers, &[]) else {
            return Ok(Set::EMPTY);
        };
        match self.solver.flow.dispatches[dispatch].refusal {
            Some((atom, _)) => Err(atom),
            None => Ok(self.result_of(site, dispatch)),
        }
    }

    /// The iterators that the receivers keep.
    fn kept_iterators(&mut self) -> Set {
        let kept =
            self.allocations(self.receivers).map(|it| self.read(Place::Iterator(it))).collect();
        self.sets().union_all(kept)
    }

    /// The `next` that an object gets from its `iter`.
    pub(super) fn cursor_next(&mut self, id: ExprId) -> Set {
        let started = self.iterators(id, self.receivers).unwrap_or(Set::UNKNOWN);
        for object in self.allocations(self.receivers) {
            self.write(Place::Iterator(object), started, Source::Expr(id));
        }
        let iterators = self.kept_iterators();
        if self.advance(id, iterators).is_none() {
            let object = self.solver.flow.heap.sets.atoms(self.receivers)[0];
            self.refuse(id, object, Misuse::NotIterable);
        }
        Set::BOOLEAN
    }

    /// The `current` that an object gets from its `iter`.
    pub(super) fn cursor_current(&mut self, id: ExprId) -> Set {
        let iterators = self.kept_iterators();
        self.step(id, Step::Current, iterators).unwrap_or_else(|atom| {
            self.refuse(id, atom, Misuse::NotIterable);
            Set::UNKNOWN
        })
    }
}
