//! Stacks that map only as much as they use, for a Unix that rations addresses.
//!
//! A stack cannot move, so it needs free addresses to grow into, and it may not reserve them.
//! Each gets a *lot* of its own, far away from where the system puts the little that such a
//! process may map. The passes recurse without asking for room, so a native stack also grows when
//! it is overrun, in a handler of the fault.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::{mem, ptr};

use super::system::{GRANULE, Pages};
use crate::exhaustion;

const FIRST_LOT: u64 = 64 << 30;
const LOT_BYTES: u64 = 2 << 30;

/// The least that a stack grows by.
const STEP: usize = 4 * GRANULE;

/// How many bytes of each lot are mapped. A lot with none is free.
static MAPPED: [AtomicUsize; 1024] = [const { AtomicUsize::new(0) }; 1024];

/// The way that a stack grows. Those that grow down have the even lots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Down,
    Up,
}

/// A range of addresses, mapped from one end.
#[derive(Clone, Copy)]
struct Lot(usize);

impl Lot {
    fn around(address: usize) -> Option<Self> {
        let index = ((address as u64).checked_sub(FIRST_LOT)? / LOT_BYTES) as usize;
        (MAPPED.get(index)?.load(SeqCst) > 0).then_some(Self(index))
    }

    fn direction(self) -> Direction {
        if self.0.is_multiple_of(2) { Direction::Down } else { Direction::Up }
    }

    fn range(self) -> Range<usize> {
        let start = FIRST_LOT + self.0 as u64 * LOT_BYTES;
        start as usize..(start + LOT_BYTES) as usize
    }

    /// The lowest address of the bytes that are `depths` into the stack.
    fn address(self, depths: Range<usize>) -> usize {
        match self.direction() {
            Direction::Down => self.range().end - depths.end,
            Direction::Up => self.range().start + depths.start,
        }
    }

    fn map(self, depths: Range<usize>) -> bool {
        // The far end stays unmapped, as a guard.
        depths.end < self.range().len()
            && Pages::map(Some(self.address(depths.clone())), depths.len())
                .map(mem::forget)
                .is_some()
    }

    /// Maps the first step, unless we or some other code of the process have the lot already.
    fn take(self) -> bool {
        if MAPPED[self.0].compare_exchange(0, STEP, SeqCst, SeqCst).is_err() {
            return false;
        }
        let is_ours = self.map(0..STEP);
        if !is_ours {
            MAPPED[self.0].store(0, SeqCst);
        }
        is_ours
    }

    fn grow_to(self, bytes: usize) -> bool {
        let (mapped, wanted) = (MAPPED[self.0].load(SeqCst), bytes.next_multiple_of(STEP));
        if wanted > mapped && self.map(mapped..wanted) {
            MAPPED[self.0].store(wanted, SeqCst);
        }
        wanted <= MAPPED[self.0].load(SeqCst)
    }
}

/// A lot that is in use.
pub struct Growing(Lot);

impl Growing {
    /// Takes a free lot, and maps its first step.
    pub fn new(direction: Direction) -> Option<Self> {
        // A system of 32 bits has no addresses to spare.
        usize::try_from(FIRST_LOT).ok()?;
        let mut lots = (0..MAPPED.len()).map(Lot).filter(|lot| lot.direction() == direction);
        lots.find(|lot| lot.take()).map(Self)
    }

    /// Maps its first `bytes`, if the system has the memory.
    pub fn grow_to(&self, bytes: usize) -> bool {
        self.0.grow_to(bytes)
    }

    /// The addresses that it may come to have.
    pub fn range(&self) -> Range<usize> {
        self.0.range()
    }
}

impl Drop for Growing {
    fn drop(&mut self) {
        let mapped = &MAPPED[self.0.0];
        let bytes = mapped.load(SeqCst);
        drop(Pages { start: self.0.address(0..bytes), bytes });
        mapped.store(0, SeqCst);
    }
}

/// While this lives, its thread can overrun a growing stack: the handler has room to run.
pub struct SignalStack {
    previous: libc::stack_t,
    _pages: Pages,
}

/// What was to be done about a fault before we took over.
static PREVIOUS_ACTION: OnceLock<libc::sigaction> = OnceLock::new();

type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);

impl SignalStack {
    /// Sets one up for this thread, and the handler for the process.
    pub fn install() -> Option<Self> {
        // SAFETY: zeros are a valid action, and the handler has the type that its flags promise.
        PREVIOUS_ACTION.get_or_init(|| unsafe {
            let [mut action, mut previous]: [libc::sigaction; 2] = mem::zeroed();
            action.sa_sigaction = on_fault as Handler as usize;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            libc::sigaction(libc::SIGSEGV, &raw const action, &raw mut previous);
            previous
        });
        let pages = Pages::map(None, 2 * GRANULE)?;
        let ss_sp = ptr::with_exposed_provenance_mut(pages.start);
        let stack = libc::stack_t { ss_sp, ss_flags: 0, ss_size: pages.bytes };
        let mut previous = stack;
        // SAFETY: the pages stay mapped until `drop` has put the previous stack back.
        let is_set = unsafe { libc::sigaltstack(&raw const stack, &raw mut previous) } == 0;
        is_set.then(|| Self { previous, _pages: pages })
    }
}

impl Drop for SignalStack {
    fn drop(&mut self) {
        // SAFETY: stacks are dropped in the reverse order of their making, so that one still lives.
        unsafe { libc::sigaltstack(&raw const self.previous, ptr::null_mut()) };
    }
}

/// Grows the stack that was overrun, so that the faulting instruction succeeds when it is retried.
extern "C" fn on_fault(signal: c_int, details: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: the system passes valid details, and those of a fault have an address.
    let address = unsafe { (*details).si_addr() }.addr();
    if let Some(lot) = Lot::around(address).filter(|lot| lot.direction() == Direction::Down) {
        if !lot.grow_to(lot.range().end - address) {
            exhaustion::give_up();
        }
    } else if let Some(previous) = PREVIOUS_ACTION.get() {
        // SAFETY: an action with this flag has a handler of this type. Any other is put back as it
        // was, and gets the fault when that happens again.
        unsafe {
            if previous.sa_flags & libc::SA_SIGINFO != 0 && previous.sa_sigaction > libc::SIG_IGN {
                mem::transmute::<usize, Handler>(previous.sa_sigaction)(signal, details, context);
            } else {
                libc::sigaction(signal, previous, ptr::null_mut());
            }
        }
    }
}
