//! The system's allocator, tuned for a compiler, and a clear end for when it has nothing left.
#![expect(unsafe_code, reason = "neither an allocator nor `mallopt` has a safe form")]

use std::alloc::{GlobalAlloc, Layout, System};

use hulk_core::tooling::{self, status};
use signal_hook::low_level;

use crate::terminal;

/// Prepares the allocator. Call it before anything else.
pub fn set_up() {
    tooling::set_last_resort(|| {
        terminal::last_words("hulk: out of memory: the system has no more to give.\n");
        low_level::exit(status::NO_MEMORY.into())
    });
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    tune_glibc();
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn tune_glibc() {
    use nix::libc::{M_ARENA_MAX, M_MMAP_THRESHOLD, M_MXFAST, M_TRIM_THRESHOLD, mallopt};
    // A compiler frees whole trees at once. glibc would keep the small blocks in "fast bins" and
    // merge them later in one cold sweep, a tenth of the time that a large program needs to start.
    // SAFETY: it takes two integers, and glibc documents 0 as the value that turns the bins off.
    unsafe { mallopt(M_MXFAST, 0) };
    if tooling::memory_is_rationed() {
        // Each thread would reserve 64 MiB of addresses for an arena of its own.
        // SAFETY: it takes two integers.
        unsafe { mallopt(M_ARENA_MAX, 1) };
    } else {
        // A program that makes a large vector again and again would hand its pages back to the
        // system at each collection, and pay a fault for each to get them again.
        for (threshold, bytes) in [(M_MMAP_THRESHOLD, 4 << 20), (M_TRIM_THRESHOLD, 32 << 20)] {
            // SAFETY: it takes two integers.
            unsafe { mallopt(threshold, bytes) };
        }
    }
}

/// The system's allocator, which reports each refusal. Rust's own answer to one is to abort.
struct Reporting;

#[global_allocator]
static ALLOCATOR: Reporting = Reporting;

#[inline(always)]
fn reported(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        tooling::on_refusal();
    }
    memory
}

// SAFETY: every call and its result are passed on unchanged, and nothing here unwinds.
unsafe impl GlobalAlloc for Reporting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the contract is the caller's.
        reported(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the contract is the caller's.
        reported(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the contract is the caller's.
        reported(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the contract is the caller's.
        unsafe { System.dealloc(memory, layout) }
    }
}
