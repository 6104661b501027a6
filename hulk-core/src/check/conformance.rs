//! Whether the values of one type can stand where another is wanted, and what `for` finds in them.

use rustc_hash::FxHashSet;

use super::Model;
use super::declarations::{ParameterId, Walk};
use super::flow::{Callable, CellId, Flow, Inferred, Input, Slot};
use super::types::{Shape, Type};

/// Why conformance is asked about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    /// A value is put there. Its open parameters come to take what the wanted type may pass them.
    Use,
    /// Only to know. Its open parameters must take that already.
    Ask,
}

/// A way to the cells: a walk in progress, or the finished flow.
pub trait Cells<'a>: Sized {
    fn model(&self) -> &'a Model;
    fn flow(&self) -> &Flow;
    /// What `cell` holds.
    fn read(&mut self, cell: CellId) -> Inferred;
    /// Gives an open parameter an argument of type `ty`, if cells can still grow.
    fn receive(&mut self, cell: CellId, parameter: ParameterId, ty: Type) -> bool;

    /// The type in `slot`.
    fn fetch(&mut self, slot: Slot) -> Inferred {
        match slot {
            Slot::Fixed(ty) => ty.into(),
            Slot::Cell(cell) => self.read(cell),
        }
    }

    /// Whether `found` conforms to `wanted`.
    fn conforms(&mut self, found: Type, wanted: Type, intent: Intent) -> bool {
        found == wanted || Question::new(self, intent).conforms(found, wanted)
    }

    /// Whether `offered` can stand in for `required`.
    fn can_replace(&mut self, offered: &Callable, required: &Callable, intent: Intent) -> bool {
        Question::new(self, intent).can_replace(offered, required)
    }

    /// The type of the items that `for` finds in `ty`, which is no union.
    fn element(&mut self, ty: Type) -> Option<Inferred> {
        let model = self.model();
        let walk = match model.types.shape(ty) {
            Shape::Vector(element) | Shape::Iterable(element) => return Some(element.into()),
            _ if model.is_opaque(ty) => return Some(Inferred::default()),
            Shape::Class(class) => model.declarations.classes[class].walk?,
            _ if nullary(self, ty, "iter").is_some() => Walk::Iter,
            _ => Walk::Itself,
        };
        let iterator = if walk == Walk::Iter { nullary(self, ty, "iter")? } else { ty.into() };
        let mut element = Inferred::default().within(iterator);
        for member in model.types.members(iterator.ty).filter(|&member| !model.is_opaque(member)) {
            let next = nullary(self, member, "next")?;
            if next.ty != Type::BOOLEAN && !next.ty.is_unknown() {
                return None;
            }
            let current = nullary(self, member, "current")?;
            element =
                Inferred { ty: model.join(element.ty, current.ty), ..current.within(element) };
        }
        Some(element)
    }
}

/// What `ty`'s method `name` gives, if it has one that takes no arguments.
fn nullary<'a>(cells: &mut impl Cells<'a>, ty: Type, name: &str) -> Option<Inferred> {
    let method = cells.flow().method(cells.model(), ty, name)?;
    method.inputs.is_empty().then(|| cells.fetch(method.output))
}

/// The cells once inference is over.
pub struct Settled<'a> {
    pub model: &'a Model,
    pub flow: &'a Flow,
}

impl<'a> Cells<'a> for Settled<'a> {
    fn model(&self) -> &'a Model {
        self.model
    }

    fn flow(&self) -> &Flow {
        self.flow
    }

    fn read(&mut self, cell: CellId) -> Inferred {
        self.flow.peek(cell)
    }

    fn receive(&mut self, _: CellId, _: ParameterId, _: Type) -> bool {
        false
    }
}

/// One question of conformance, with those that it leads to.
struct Question<'c, C> {
    cells: &'c mut C,
    intent: Intent,
    /// The pairs that hold or are being looked at. Taking these as true ends a recursive protocol.
    assumed: FxHashSet<(Type, Type)>,
    /// The same pairs, oldest first.
    trail: Vec<(Type, Type)>,
    /// The pairs that don't hold. Nested unions would ask of each exponentially many times.
    refuted: FxHashSet<(Type, Type)>,
}

impl<'a, 'c, C: Cells<'a>> Question<'c, C> {
    fn new(cells: &'c mut C, intent: Intent) -> Self {
        let (assumed, trail, refuted) = Default::default();
        Self { cells, intent, assumed, trail, refuted }
    }

    fn conforms(&mut self, found: Type, wanted: Type) -> bool {
        if found == wanted || found.is_unknown() || [Type::OBJECT, Type::INVALID].contains(&wanted)
        {
            return true;
        }
        let model = self.cells.model();
        match (model.types.shape(found), model.types.shape(wanted)) {
            (Shape::Union(members), _) => {
                members.iter().all(|&member| self.conforms(member, wanted))
            }
            (_, Shape::Union(members)) => {
                members.iter().any(|&member| self.conforms(found, member))
            }
            _ if model.is_opaque(found) => !wanted.is_primitive(),
            (Shape::Class(class), Shape::Class(other)) => model.declarations.descends(class, other),
            // A vector whose items have no type has no items, and never will.
            (Shape::Vector(element), Shape::Vector(_)) => element == Type::NEVER,
            (_, Shape::Protocol(_) | Shape::Iterable(_) | Shape::Function(..)) => {
                self.conforms_by_structure(found, wanted)
            }
            _ => false,
        }
    }

    /// [`Self::has_structure`], remembered.
    fn conforms_by_structure(&mut self, found: Type, wanted: Type) -> bool {
        let (pair, start) = ((found, wanted), self.trail.len());
        if self.refuted.contains(&pair) {
            return false;
        }
        if !self.assumed.insert(pair) {
            return true;
        }
        self.trail.push(pair);
        let holds = self.has_structure(found, wanted);
        if !holds {
            // What was found since may have rested on this pair.
            for later in self.trail.drain(start..) {
                self.assumed.remove(&later);
            }
            self.refuted.insert(pair);
        }
        holds
    }

    fn has_structure(&mut self, found: Type, wanted: Type) -> bool {
        let (model, flow) = (self.cells.model(), self.cells.flow());
        if let Shape::Iterable(element) = model.types.shape(wanted) {
            return self.yields(found, element);
        }
        let pair = |name| flow.method(model, found, name).zip(flow.method(model, wanted, name));
        let names = model.method_names(wanted).into_iter();
        // Every method is found before any is compared, which may widen its parameters.
        let Some(pairs) = names.map(pair).collect::<Option<Vec<_>>>() else { return false };
        if !pairs.iter().all(|(offered, required)| self.can_replace(offered, required)) {
            return false;
        }
        // A value may have two ways to be walked, and `for` need not take the one just compared.
        let element = if model.is_opaque(wanted) { None } else { self.cells.element(wanted) };
        element.is_none_or(|element| self.yields(found, element.ty))
    }

    /// Whether `found` conforms to `element*`: whether `for`, and any `next` and `current` that it
    /// has beside its `iter`, give such items.
    fn yields(&mut self, found: Type, element: Type) -> bool {
        let Some(own) = self.cells.element(found) else { return false };
        self.conforms(own.ty, element)
            && self.gives(found, "next", Type::BOOLEAN)
            && self.gives(found, "current", element)
            && (own.ty != Type::NEVER || self.heirs_yield(found, element))
    }

    /// Whether each `current` that an heir of `found` adds gives an `element`. Its declaration is
    /// held to the items of its parent's `iter`, which says nothing where there are none.
    fn heirs_yield(&mut self, found: Type, element: Type) -> bool {
        let Model { declarations, types, .. } = self.cells.model();
        let family = declarations.with_descendants(Vec::from_iter(types.as_class(found)));
        family.into_iter().all(|heir| self.gives(types.class(heir), "current", element))
    }

    /// Whether the method `name` of `ty` gives a `wanted`, if there is one with no parameters.
    fn gives(&mut self, ty: Type, name: &str, wanted: Type) -> bool {
        nullary(self.cells, ty, name).is_none_or(|result| self.conforms(result.ty, wanted))
    }

    fn can_replace(&mut self, offered: &Callable, required: &Callable) -> bool {
        if offered.inputs.len() != required.inputs.len() {
            return false;
        }
        for (&input, &other) in offered.inputs.iter().zip(&required.inputs) {
            let passed = match other {
                Input::Fixed(ty, _) => ty,
                Input::Open(cell, _) => self.cells.read(cell).ty,
            };
            if !self.accepts(input, passed) {
                return false;
            }
        }
        let (found, wanted) = (self.cells.fetch(offered.output), self.cells.fetch(required.output));
        self.conforms(found.ty, wanted.ty)
    }

    fn accepts(&mut self, input: Input, passed: Type) -> bool {
        let (cell, parameter) = match input {
            Input::Fixed(ty, _) => return self.conforms(passed, ty),
            Input::Open(cell, parameter) => (cell, parameter),
        };
        let bound = self.cells.model().declarations.parameters[parameter].bound();
        if bound.is_some_and(|bound| !self.conforms(passed, bound)) {
            return false;
        }
        (self.intent == Intent::Use && self.cells.receive(cell, parameter, passed)) || {
            let taken = self.cells.read(cell).ty;
            self.conforms(passed, taken)
        }
    }
}
