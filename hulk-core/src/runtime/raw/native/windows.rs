//! Stacks on Windows, where addresses are free but committed memory counts, touched or not.

use std::cell::{Cell, RefCell, RefMut};
use std::ptr::{self, NonNull};

use corosensei::stack::{DefaultStack, Stack, StackPointer, StackTebFields};
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_READWRITE, VirtualAlloc, VirtualFree,
};

/// Whether there is a limit on the addresses that the process may have.
pub fn memory_is_rationed() -> bool {
    false
}

/// A stack that grows up, and starts out zeroed.
pub struct ValueStack {
    start: NonNull<u8>,
    committed: Cell<usize>,
}

impl ValueStack {
    /// One that can grow to `capacity` bytes.
    pub fn new(capacity: usize) -> Option<Self> {
        // SAFETY: it reserves addresses that nothing has.
        let start = unsafe { VirtualAlloc(ptr::null(), capacity, MEM_RESERVE, PAGE_READWRITE) };
        Some(Self { start: NonNull::new(start.cast())?, committed: Cell::new(0) })
    }

    /// Its lowest address.
    pub fn start(&self) -> NonNull<u8> {
        self.start
    }

    /// Makes its first `bytes` usable, if the system has the memory.
    pub fn commit(&self, bytes: usize) -> bool {
        let start = self.start.as_ptr().cast();
        // SAFETY: pages that are committed already keep their contents, and it fails if the range
        // is not all of one reservation.
        let commit = || unsafe { VirtualAlloc(start, bytes, MEM_COMMIT, PAGE_READWRITE) };
        if bytes > self.committed.get() && !commit().is_null() {
            self.committed.set(bytes);
        }
        bytes <= self.committed.get()
    }
}

impl Drop for ValueStack {
    fn drop(&mut self) {
        // SAFETY: `new` made this reservation, and whatever borrowed it is gone.
        unsafe { VirtualFree(self.start.as_ptr().cast(), 0, MEM_RELEASE) };
    }
}

/// A stack that this thread can run on. The system commits it a page at a time, as it is used.
pub struct NativeStack(RefCell<DefaultStack>);

impl NativeStack {
    /// One that can grow to `capacity` bytes.
    pub fn new(capacity: usize) -> Option<Self> {
        DefaultStack::new(capacity).ok().map(RefCell::new).map(Self)
    }

    /// Does nothing: pages committed ahead of time would hide the guard page from the system.
    pub fn commit(&self, _bytes: usize) -> bool {
        true
    }

    /// The stack, for one piece of code at a time to run on.
    pub fn lend(&self) -> impl Stack {
        Lent(self.0.borrow_mut())
    }
}

struct Lent<'a>(RefMut<'a, DefaultStack>);

// SAFETY: it passes everything on to a stack.
unsafe impl Stack for Lent<'_> {
    fn base(&self) -> StackPointer {
        self.0.base()
    }

    fn limit(&self) -> StackPointer {
        self.0.limit()
    }

    fn teb_fields(&self) -> StackTebFields {
        self.0.teb_fields()
    }

    fn update_teb_fields(&mut self, stack_limit: usize, guaranteed_stack_bytes: usize) {
        self.0.update_teb_fields(stack_limit, guaranteed_stack_bytes);
    }
}
