//! The tables that answer by class: which method to run, and whether a value is of a type.
//!
//! Method tables are vtables turned on their side: one for each selector, indexed by class. A call
//! through a type, a protocol or a function type is then the same call, and a session can add
//! classes and selectors without renumbering anything.

use std::cell::Cell;

use crate::id::Id;
use crate::ir::{self, ClassId};
use crate::runtime::{Arena, Kept, Value};

/// Something for each class from the first that has it to the last.
pub struct ByClass<T> {
    first: Cell<usize>,
    items: Cell<Kept<[T]>>,
    owner: Cell<Arena>,
}

impl<T: 'static> Default for ByClass<T> {
    fn default() -> Self {
        let mut owner = Arena::default();
        Self {
            first: Cell::new(0),
            items: owner.keep_slice(Vec::new()).into(),
            owner: owner.into(),
        }
    }
}

impl<T: Copy + 'static> ByClass<T> {
    /// Replaces the contents with `entries`, and `filler` for the classes between them.
    pub fn fill(&self, entries: impl Iterator<Item = (ClassId, T)> + Clone, filler: T) {
        let indices = entries.clone().map(|(class, _)| class.index());
        let first = indices.clone().min().unwrap_or(0);
        let mut items = vec![filler; indices.max().map_or(0, |last| last + 1 - first)];
        entries.for_each(|(class, item)| items[class.index() - first] = item);
        let mut owner = Arena::default();
        self.first.set(first);
        self.items.set(owner.keep_slice(items));
        self.owner.set(owner);
    }

    /// The entry for `class`.
    #[inline(always)]
    pub fn get(&self, class: ClassId) -> Option<T> {
        self.items.get().get(class.index().wrapping_sub(self.first.get())).copied()
    }
}

/// The values of a type that `is` or `as` asks about.
pub struct Members {
    numbers: bool,
    booleans: bool,
    strings: bool,
    classes: ByClass<bool>,
}

impl Members {
    /// The members of `test`, but for its classes, which [`Members::update`] gives.
    pub fn new(test: &ir::TypeTest) -> Self {
        let ir::TypeTest { numbers, booleans, strings, .. } = *test;
        Self { numbers, booleans, strings, classes: ByClass::default() }
    }

    /// Takes in the classes that `test` has now.
    pub fn update(&self, test: &ir::TypeTest) {
        self.classes.fill(test.classes.iter().map(|&class| (class, true)), false);
    }

    /// Whether `value` is one of them.
    #[inline(always)]
    pub fn contains(&self, value: Value) -> bool {
        match value.as_object() {
            Some(string) if string.is_string() => self.strings,
            Some(object) => self.classes.get(object.class()) == Some(true),
            None => (self.numbers && value.is_number()) || (self.booleans && value.is_boolean()),
        }
    }
}
