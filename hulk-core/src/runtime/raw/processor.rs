//! Single instructions that safe Rust has no way to ask for.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64;

/// About where the native stack ends now. Deeper calls have lower addresses.
#[inline(always)]
pub fn stack_pointer() -> usize {
    let address: usize;
    // Taking a local's address would do, but it would stop the caller from ending in a jump.
    // SAFETY: this only copies a register.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::asm!("mov {}, rsp", out(reg) address, options(nomem, nostack, preserves_flags));
    }
    // SAFETY: this only copies a register.
    #[cfg(target_arch = "aarch64")]
    unsafe {
        std::arch::asm!("mov {}, sp", out(reg) address, options(nomem, nostack, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    {
        let marker = 0u8;
        address = (&raw const marker).addr();
    }
    address
}

/// `number` without its fraction, or any integer if that doesn't fit. `as` would saturate, which
/// takes x86 six more instructions.
#[inline(always)]
pub fn truncate_single(number: f32) -> i64 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE.
    return unsafe { x86_64::_mm_cvttss_si64(x86_64::_mm_set_ss(number)) };
    #[cfg(not(target_arch = "x86_64"))]
    return number as i64;
}

/// As [`truncate_single`].
#[inline(always)]
pub fn truncate_double(number: f64) -> i64 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE2.
    return unsafe { x86_64::_mm_cvttsd_si64(x86_64::_mm_set_sd(number)) };
    #[cfg(not(target_arch = "x86_64"))]
    return number as i64;
}
