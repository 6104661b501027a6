//! The two stacks that a program runs on: one of values, and a native one for its closures.
//!
//! The program is a coroutine. To print, it hands control back to whoever runs it; to fail, it
//! does the same and is never resumed. Closures own nothing, so there is nothing to unwind: an
//! error takes no time however deep it happens, and no closure returns a `Result`.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::NonNull;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};

use super::Frame;
use crate::runtime::Value;

/// Memory for both stacks. Only the pages that a program touches cost anything.
pub struct Stacks {
    values: NonNull<[Value]>,
    native: DefaultStack,
}

/// A program's way to reach whoever runs it, with requests of type `R`.
pub struct Caller<R>(Cell<Option<NonNull<Yielder<(), R>>>>);

impl Stacks {
    /// Two stacks of `bytes` each, if the system has the address space.
    pub fn new(bytes: usize) -> Option<Self> {
        let native = DefaultStack::new(bytes).ok()?;
        let length = (bytes / size_of::<Value>()).max(1);
        // SAFETY: the size is not zero.
        let start =
            NonNull::new(unsafe { alloc::alloc_zeroed(Layout::array::<Value>(length).ok()?) });
        Some(Self { values: NonNull::slice_from_raw_parts(start?.cast(), length), native })
    }

    /// Runs `program` on the first frame, and has `serve` answer each request that it makes of
    /// `caller`. If `serve` fails, the program is abandoned where it stands.
    pub fn run<R, E>(
        &mut self,
        caller: &Caller<R>,
        program: impl FnOnce(Frame) -> Value + Copy,
        mut serve: impl FnMut(R) -> Result<(), E>,
    ) -> Result<Value, E> {
        let frame = Frame::first(self.values);
        let start = |yielder: &Yielder<(), R>, ()| {
            caller.0.set(Some(NonNull::from(yielder)));
            program(frame)
        };
        // SAFETY: the coroutine ends within this call, so what it borrows outlives it.
        let mut coroutine = unsafe { Coroutine::with_stack_unchecked(&mut self.native, start) };
        let result = loop {
            match coroutine.resume(()) {
                CoroutineResult::Return(value) => break Ok(value),
                CoroutineResult::Yield(request) => {
                    if let Err(error) = serve(request) {
                        // SAFETY: a program makes a request only when none of its native frames
                        // holds anything with a destructor.
                        unsafe { coroutine.force_reset() };
                        break Err(error);
                    }
                }
            }
        };
        caller.0.set(None);
        result
    }
}

impl Drop for Stacks {
    fn drop(&mut self) {
        // SAFETY: `new` allocated this slice from the global allocator, with this layout.
        drop(unsafe { Box::from_raw(self.values.as_ptr()) });
    }
}

impl<R> Default for Caller<R> {
    fn default() -> Self {
        Self(Cell::new(None))
    }
}

impl<R> Caller<R> {
    /// Waits until `request` is served. If it is refused, this never returns and runs no
    /// destructor.
    pub fn ask(&self, request: R) {
        let yielder = self.0.get().expect("only a running program makes requests");
        // SAFETY: it is set only while its coroutine is alive, and only that coroutine asks.
        unsafe { yielder.as_ref() }.suspend(request);
    }
}
