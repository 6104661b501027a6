//! Stacks on Unix.
//!
//! Only the pages that a program touches cost memory, so a stack is normally mapped whole. Where
//! the mere addresses count, as they do under `ulimit -v`, it is [`Growing`] instead.

use std::ptr::{self, NonNull};
use std::sync::OnceLock;

use corosensei::stack::{Stack, StackPointer};

use super::growing::{Direction, Growing, SignalStack};

/// A multiple of every system's size of page.
pub const GRANULE: usize = 64 << 10;

/// Whether there is a limit on the memory that the process may map, touched or not.
pub fn memory_is_rationed() -> bool {
    static IS_RATIONED: OnceLock<bool> = OnceLock::new();
    *IS_RATIONED.get_or_init(|| {
        [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().any(|resource| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: it writes only to `limit`.
            unsafe { libc::getrlimit(resource, &raw mut limit) };
            limit.rlim_cur != libc::RLIM_INFINITY
        })
    })
}

/// Zeroed pages, which are given back when this is dropped.
pub struct Pages {
    pub start: usize,
    pub bytes: usize,
}

impl Pages {
    /// Maps `bytes` at `address` or, without one, wherever they fit.
    pub fn map(address: Option<usize>, bytes: usize) -> Option<Self> {
        let hint = ptr::without_provenance_mut(address.unwrap_or(0));
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: without `MAP_FIXED`, a new mapping replaces nothing.
        let start =
            unsafe { libc::mmap(hint, bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        let pages = (start != libc::MAP_FAILED)
            .then(|| Self { start: start.expose_provenance(), bytes })?;
        address.is_none_or(|address| address == pages.start).then_some(pages)
    }

    /// Makes any use of the lowest pages a fault.
    fn guarded(self) -> Option<Self> {
        let start = ptr::with_exposed_provenance_mut(self.start);
        // SAFETY: these pages are ours, and nothing is in them yet.
        (unsafe { libc::mprotect(start, GRANULE, libc::PROT_NONE) } == 0).then_some(self)
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: these pages are ours, and whatever borrowed them is gone.
        unsafe { libc::munmap(ptr::with_exposed_provenance_mut(self.start), self.bytes) };
    }
}

/// The memory of one stack.
enum Memory {
    Whole(Pages),
    Growing(Growing),
}

impl Memory {
    fn new(capacity: usize, direction: Direction) -> Option<Self> {
        let whole = || {
            let pages = Pages::map(None, capacity.next_multiple_of(GRANULE) + GRANULE)?;
            if direction == Direction::Down { pages.guarded() } else { Some(pages) }
        };
        let whole = if memory_is_rationed() { None } else { whole() };
        whole.map(Self::Whole).or_else(|| Growing::new(direction).map(Self::Growing))
    }

    fn commit(&self, bytes: usize) -> bool {
        match self {
            Self::Whole(_) => true,
            Self::Growing(growing) => growing.grow_to(bytes),
        }
    }

    /// The addresses that it has or may come to have.
    fn range(&self) -> std::ops::Range<usize> {
        match self {
            Self::Whole(pages) => pages.start..pages.start + pages.bytes,
            Self::Growing(growing) => growing.range(),
        }
    }
}

/// A stack that grows up, and starts out zeroed.
pub struct ValueStack(Memory);

impl ValueStack {
    /// One that can grow to `capacity` bytes.
    pub fn new(capacity: usize) -> Option<Self> {
        Memory::new(capacity, Direction::Up).map(Self)
    }

    /// Its lowest address.
    pub fn start(&self) -> NonNull<u8> {
        NonNull::new(ptr::with_exposed_provenance_mut(self.0.range().start))
            .expect("nothing is mapped at zero")
    }

    /// Makes its first `bytes` usable, if the system has the memory.
    pub fn commit(&self, bytes: usize) -> bool {
        self.0.commit(bytes)
    }
}

/// A stack that this thread can run on. Using it commits it; if that fails, the process ends.
pub struct NativeStack {
    memory: Memory,
    _signal_stack: Option<SignalStack>,
}

impl NativeStack {
    /// One that can grow to `capacity` bytes.
    pub fn new(capacity: usize) -> Option<Self> {
        let memory = Memory::new(capacity, Direction::Down)?;
        let _signal_stack = match memory {
            Memory::Whole(_) => None,
            Memory::Growing(_) => Some(SignalStack::install()?),
        };
        Some(Self { memory, _signal_stack })
    }

    /// Makes its first `bytes` usable ahead of time, if the system has the memory.
    pub fn commit(&self, bytes: usize) -> bool {
        self.memory.commit(bytes)
    }

    /// The stack, for one piece of code at a time to run on.
    pub fn lend(&self) -> impl Stack {
        self
    }
}

// SAFETY: both ends are aligned to pages, the top is mapped, and the lowest pages never are usable.
unsafe impl Stack for &NativeStack {
    fn base(&self) -> StackPointer {
        StackPointer::new(self.memory.range().end).expect("nothing is mapped at zero")
    }

    fn limit(&self) -> StackPointer {
        StackPointer::new(self.memory.range().start).expect("nothing is mapped at zero")
    }
}
