//! Tunes the C library's allocator for a compiler, which frees whole trees at once.

/// Has freed blocks merged at once, while they are in the cache.
///
/// glibc would keep the small ones in "fast bins" and merge them later in one cold sweep, which
/// takes a tenth of the time that a large program needs to start.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "`mallopt` has no safe wrapper")]
pub fn tune() {
    use nix::libc::{M_MXFAST, mallopt};
    // SAFETY: it takes two integers, and glibc documents 0 as the value that turns the bins off.
    unsafe { mallopt(M_MXFAST, 0) };
}

/// Other allocators are left as they are.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn tune() {}
