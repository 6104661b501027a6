//! One owner for the closures of an engine and for what they point at.
//!
//! A closure holds its children as plain pointers, so two branches can share what follows them,
//! a function can call itself, and freeing a block of a million statements doesn't recurse.

use std::any::Any;
use std::ops::Deref;
use std::ptr::NonNull;

/// Owns boxes until it is dropped.
pub struct Arena<T: ?Sized = dyn Any> {
    boxes: Vec<NonNull<T>>,
}

/// A shared reference into an [`Arena`].
pub struct Kept<T: ?Sized>(NonNull<T>);

impl<T: ?Sized> Default for Arena<T> {
    fn default() -> Self {
        Self { boxes: Vec::new() }
    }
}

impl<T: ?Sized> Arena<T> {
    /// Keeps `boxed` for as long as the arena lives.
    pub fn adopt(&mut self, boxed: Box<T>) -> Kept<T> {
        let pointer = NonNull::from(Box::leak(boxed));
        self.boxes.push(pointer);
        Kept(pointer)
    }

    /// How many boxes it has.
    pub fn len(&self) -> usize {
        self.boxes.len()
    }
}

impl Arena {
    /// Keeps `value` for as long as the arena lives.
    pub fn keep<T: 'static>(&mut self, value: T) -> Kept<T> {
        Kept(self.adopt(Box::new(value)).0.cast())
    }

    /// Keeps `items`, and refers to them without going through their vector.
    pub fn keep_slice<T: 'static>(&mut self, items: Vec<T>) -> Kept<[T]> {
        self.keep(items).map(Vec::as_slice)
    }
}

impl<T: ?Sized> Drop for Arena<T> {
    fn drop(&mut self) {
        for pointer in self.boxes.drain(..) {
            // SAFETY: `adopt` leaked this box, and it is listed once.
            drop(unsafe { Box::from_raw(pointer.as_ptr()) });
        }
    }
}

impl<T: ?Sized> Kept<T> {
    /// Refers to a part of the value.
    pub fn map<U: ?Sized>(self, part: impl FnOnce(&T) -> &U) -> Kept<U> {
        Kept(NonNull::from(part(&self)))
    }
}

impl<T: ?Sized> Clone for Kept<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Kept<T> {}

impl<T: ?Sized> Deref for Kept<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the arena is alive (rule 4), and never moves, lends mutably or frees a box early.
        unsafe { self.0.as_ref() }
    }
}
