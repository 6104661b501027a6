//! One owner for the closures of an engine and for what they point at.
//!
//! A closure holds its children as plain pointers, so two branches can share what follows them,
//! a function can call itself, and freeing a block of a million statements doesn't recurse.

use std::mem::MaybeUninit;
use std::ops::Deref;
use std::ptr::NonNull;

/// Owns boxes until it is dropped.
#[derive(Default)]
pub struct Arena {
    boxes: Vec<NonNull<dyn Anything>>,
    /// What is left of the block that values are being packed into.
    room: Option<NonNull<[MaybeUninit<u64>]>>,
    packed: usize,
}

/// All that an arena needs of a value is to drop it.
trait Anything {}

impl<T> Anything for T {}

/// A shared reference into an [`Arena`].
pub struct Kept<T: ?Sized>(NonNull<T>);

impl Arena {
    /// Keeps `value` for as long as the arena lives.
    #[inline(always)]
    pub fn keep<T: 'static>(&mut self, value: T) -> Kept<T> {
        Kept(self.adopt(Box::new(value)).cast())
    }

    /// As [`Arena::keep`], but beside the last such value. That is quicker, and a closure is then
    /// near the next one to run.
    #[inline(always)]
    pub fn pack<T: Copy + 'static>(&mut self, value: T) -> Kept<T> {
        const { assert!(align_of::<T>() <= align_of::<u64>()) };
        let pointer = self.take_words(size_of::<T>().div_ceil(size_of::<u64>())).cast();
        // SAFETY: the words are this value's alone, and are enough for it in size and alignment.
        unsafe { pointer.write(value) };
        Kept(pointer)
    }

    #[inline(never)]
    fn take_words(&mut self, count: usize) -> NonNull<MaybeUninit<u64>> {
        const BLOCK_WORDS: usize = 1_024;
        let room = self.room.filter(|room| room.len() >= count).unwrap_or_else(|| {
            let mut block = Vec::<u64>::with_capacity(count.max(BLOCK_WORDS));
            let room = NonNull::from(block.spare_capacity_mut());
            self.keep(block);
            room
        });
        // SAFETY: the room has this many words.
        let rest = unsafe { room.cast().add(count) };
        self.room = Some(NonNull::slice_from_raw_parts(rest, room.len() - count));
        self.packed += 1;
        room.cast()
    }

    /// Keeps `items`, and refers to them without going through their vector.
    pub fn keep_slice<T: 'static>(&mut self, items: Vec<T>) -> Kept<[T]> {
        self.keep(items).map(Vec::as_slice)
    }

    /// How many values are packed in it.
    pub fn len(&self) -> usize {
        self.packed
    }

    #[inline(never)]
    fn adopt(&mut self, boxed: Box<dyn Anything>) -> NonNull<dyn Anything> {
        let pointer = NonNull::from(Box::leak(boxed));
        self.boxes.push(pointer);
        pointer
    }
}

impl Drop for Arena {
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
