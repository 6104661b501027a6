//! Stopping a program from outside.
//!
//! Every call compares the stack in use with a limit. To stop a program we drop that limit below
//! any stack, so calls pay nothing extra for being interruptible, and loops read the same word.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

/// Stops a running program from another thread or a signal handler.
///
/// It serves one program at a time: runs that share one take turns.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    limit: Limit,
    requested: AtomicBool,
    out_of_time: AtomicBool,
    turn: Mutex<()>,
}

/// The word that calls and loops check.
#[derive(Debug, Default)]
pub struct Limit(AtomicIsize);

impl Limit {
    const STOP: isize = isize::MIN;

    /// Whether a call that makes the stacks this `extent` must take the slow way.
    #[inline(always)]
    pub fn is_exceeded_by(&self, extent: isize) -> bool {
        extent > self.0.load(Relaxed)
    }

    /// Whether the program has been asked to stop.
    #[inline(always)]
    pub fn says_stop(&self) -> bool {
        self.0.load(Relaxed) == Self::STOP
    }
}

/// Why a program is asked to stop.
#[derive(Clone, Copy, Debug)]
pub enum Signal {
    /// [`Interrupt::trigger`] was called.
    Requested,
    /// Its time is up.
    OutOfTime,
}

impl Interrupt {
    /// Asks the program to stop. It only stores to atomics, so a signal handler may call it.
    pub fn trigger(&self) {
        self.raise(&self.0.requested);
    }

    /// Forgets a request that no program has acted on.
    pub fn clear(&self) {
        self.0.requested.store(false, SeqCst);
    }

    fn raise(&self, flag: &AtomicBool) {
        flag.store(true, SeqCst);
        self.0.limit.0.store(Limit::STOP, SeqCst);
    }

    pub(super) fn limit(&self) -> &Limit {
        &self.0.limit
    }

    /// Sets the limit on the stacks' extent, without losing a signal that comes meanwhile.
    pub(super) fn set_limit(&self, extent: isize) {
        self.0.limit.0.store(extent, SeqCst);
        if self.0.requested.load(SeqCst) || self.0.out_of_time.load(SeqCst) {
            self.0.limit.0.store(Limit::STOP, SeqCst);
        }
    }

    /// The signal that is waiting, which is then no longer.
    pub(super) fn take_signal(&self) -> Option<Signal> {
        if self.0.requested.swap(false, SeqCst) {
            Some(Signal::Requested)
        } else {
            self.0.out_of_time.swap(false, SeqCst).then_some(Signal::OutOfTime)
        }
    }

    /// Calls `run` as the only user of the limit, and signals it once `time_limit` has passed.
    pub(super) fn watch<R>(&self, time_limit: Option<Duration>, run: impl FnOnce() -> R) -> R {
        let _turn: MutexGuard<()> = self.0.turn.lock().unwrap_or_else(PoisonError::into_inner);
        self.0.out_of_time.store(false, SeqCst);
        let Some(time_limit) = time_limit else { return run() };
        thread::scope(|scope| {
            // Dropping the sender, when `run` returns, wakes the timer.
            let (_running, finished) = mpsc::channel::<()>();
            scope.spawn(move || {
                if finished.recv_timeout(time_limit) == Err(mpsc::RecvTimeoutError::Timeout) {
                    self.raise(&self.0.out_of_time);
                }
            });
            run()
        })
    }
}
