//! Chooses wider vector instructions while the program runs, so that one binary serves every
//! processor of its kind.

/// Runs `work`, which must be marked to be inlined, with the widest instructions at hand. They
/// round exactly as the narrow ones do.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has these instructions.
        return unsafe { with_avx2(work) };
    }
    work()
}
