//! What a running program needs.

/// Stops a running program from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {}

impl Interrupt {
    /// Asks the program to stop. It only stores to atomics, so a signal handler may call it.
    pub fn trigger(&self) {}

    /// Forgets a request that no program has acted on.
    pub fn clear(&self) {}
}
