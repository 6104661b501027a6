//! A boxed closure that is quicker to call than a `Box<dyn Fn>`.
//!
//! A call through a trait object loads the table of methods, and then the function from that. Here
//! the function's address lies beside the closure's. That saves a load at every node, and spares
//! the process a table to relocate at start-up for each of our thousands of kinds of closure.

use std::ptr::NonNull;

use super::{Arena, Frame};

/// A boxed `Fn(Frame) -> R`, which an [`Arena`] owns.
pub struct BoxedClosure<R> {
    captures: NonNull<()>,
    function: unsafe fn(NonNull<()>, Frame) -> R,
}

impl<R> BoxedClosure<R> {
    /// Boxes `closure`. Being `Copy`, it has no destructor for a failing program to skip.
    #[inline(always)]
    pub fn new<F: Fn(Frame) -> R + Copy + 'static>(arena: &mut Arena, closure: F) -> Self {
        unsafe fn call<R, F: Fn(Frame) -> R>(captures: NonNull<()>, frame: Frame) -> R {
            // SAFETY: the caller passes the box of an `F`, whose arena is alive (rule 4).
            (unsafe { captures.cast::<F>().as_ref() })(frame)
        }
        Self { captures: NonNull::from(&*arena.pack(closure)).cast(), function: call::<R, F> }
    }

    /// Calls it.
    #[inline(always)]
    pub fn run(self, frame: Frame) -> R {
        // SAFETY: `new` made the function for the type of these captures.
        unsafe { (self.function)(self.captures, frame) }
    }
}

impl<R> Clone for BoxedClosure<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for BoxedClosure<R> {}
