//! Typed indices, and the vectors that only they can index.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// A list that is nearly always short, and up to `N` items needs no memory of its own. A large
/// program has many, and following a pointer to each would miss the cache.
pub type Few<T, const N: usize = 4> = SmallVec<[T; N]>;

/// A position in a [`Table`].
pub trait Id: Copy {
    /// The id of a table's first item.
    const FIRST: Self;
    /// The id of the item at `index`.
    fn from_index(index: usize) -> Self;
    /// The position that this id stands for.
    fn index(self) -> usize;
}

/// Declares newtypes that implement [`Id`]. Each counts from 1, so an `Option` of it is no larger.
macro_rules! define_id {
    ($($(#[$attribute:meta])* $name:ident)+) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(std::num::NonZeroU32);

        impl $crate::id::Id for $name {
            const FIRST: Self = Self(std::num::NonZeroU32::MIN);

            #[inline]
            fn from_index(index: usize) -> Self {
                let number = u32::try_from(index + 1).ok().and_then(std::num::NonZeroU32::new);
                Self(number.expect("the limits keep every table under 2^32 items"))
            }

            #[inline]
            fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }
    )+};
}
pub(crate) use define_id;

/// A vector indexed by one kind of id.
#[derive(Clone, Debug)]
pub struct Table<I, T> {
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Self { items: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> Table<I, T> {
    /// Appends `item` and returns its id.
    #[inline]
    pub fn push(&mut self, item: T) -> I {
        self.items.push(item);
        I::from_index(self.items.len() - 1)
    }

    /// Appends a counterpart for each item that `model` has beyond this table's length.
    pub fn catch_up<U>(&mut self, model: &Table<I, U>, counterpart: impl FnMut(&U) -> T) {
        self.items.extend(model.items[self.items.len()..].iter().map(counterpart));
    }

    /// The id that the next item will get.
    pub fn next_id(&self) -> I {
        I::from_index(self.items.len())
    }

    /// The ids from `first` on, in order. The table may change while they are walked.
    pub fn ids_from(&self, first: I) -> impl Iterator<Item = I> + use<I, T> {
        (first.index()..self.items.len()).map(I::from_index)
    }

    /// Drops the items from `first` on.
    pub fn truncate(&mut self, first: I) {
        self.items.truncate(first.index());
    }

    /// How many items there are.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Every id, in order. The table may change while they are walked.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.items.len()).map(I::from_index)
    }

    /// Every item with its id, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.items.iter().enumerate().map(|(index, item)| (I::from_index(index), item))
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Self { items: items.into_iter().collect(), id: PhantomData }
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

/// A table that holds each item once, so that two items are equal exactly when their ids are.
#[derive(Clone)]
pub struct Interner<I, T>(IndexSet<T, FxBuildHasher>, PhantomData<I>);

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self(IndexSet::default(), PhantomData)
    }
}

impl<I: Id, T: Eq + Hash> Interner<I, T> {
    /// The id of `item`, which is added if it is new.
    pub fn intern(&mut self, item: T) -> I {
        I::from_index(self.0.insert_full(item).0)
    }

    /// The id of `item`, if it has one.
    pub fn find(&self, item: &T) -> Option<I> {
        self.0.get_index_of(item).map(I::from_index)
    }

    /// The ids from `first` on, in order.
    pub fn ids_from(&self, first: I) -> impl Iterator<Item = I> + use<I, T> {
        (first.index()..self.0.len()).map(I::from_index)
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

/// Each of `items` once, in order.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Few<T> {
    let mut items = Few::from_iter(items);
    // This sort is linear on a few ordered runs, which is what a union of sets gives it.
    items.sort();
    items.dedup();
    items
}
