//! Stopping a program from outside.
//!
//! Every call compares the stack in use with a limit. To stop a program we drop that limit below
//! any stack, so calls pay nothing extra for being interruptible, and loops read the same word.

use std::iter;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::sync::{Arc, OnceLock};

/// Stops a running program from another thread or a signal handler.
///
/// Runs may share one, side by side or one inside another. It then stops them all.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    /// Whether there is a request that no program has acted on.
    pending: AtomicBool,
    /// A list that only grows, so that a signal handler can walk it without a lock.
    first_line: OnceLock<Arc<Line>>,
}

/// The way to one [`Listener`]. When that is gone, another may take it.
#[derive(Debug, Default)]
struct Line {
    limit: Limit,
    requested: AtomicBool,
    out_of_time: AtomicBool,
    taken: AtomicBool,
    next: OnceLock<Arc<Line>>,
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
    /// Asks the program to stop. It only uses atomics, so a signal handler may call it.
    pub fn trigger(&self) {
        self.0.pending.store(true, SeqCst);
        self.lines().for_each(|line| line.raise(&line.requested));
    }

    /// Forgets a request that no program has acted on.
    pub fn clear(&self) {
        self.0.pending.store(false, SeqCst);
        self.lines().for_each(|line| line.requested.store(false, SeqCst));
    }

    fn lines(&self) -> impl Iterator<Item = &Arc<Line>> {
        iter::successors(self.0.first_line.get(), |line| line.next.get())
    }
}

impl Line {
    fn raise(&self, flag: &AtomicBool) {
        flag.store(true, SeqCst);
        self.limit.0.store(Limit::STOP, SeqCst);
    }
}

/// One machine's end of an [`Interrupt`], with a limit of its own.
pub struct Listener {
    interrupt: Interrupt,
    line: Arc<Line>,
}

impl Listener {
    /// Takes the first free line of `interrupt`, or adds one.
    pub fn new(interrupt: Interrupt) -> Self {
        let mut line = interrupt.0.first_line.get_or_init(Arc::default);
        while line.taken.swap(true, SeqCst) {
            line = line.next.get_or_init(Arc::default);
        }
        Self { line: Arc::clone(line), interrupt }
    }

    /// The word that calls and loops check.
    pub fn limit(&self) -> &Limit {
        &self.line.limit
    }

    /// Forgets the signals that were for earlier runs. A request that none acted on is for this.
    pub fn start_run(&self) {
        self.line.out_of_time.store(false, SeqCst);
        self.line.requested.store(false, SeqCst);
        self.line.requested.fetch_or(self.interrupt.0.pending.load(SeqCst), SeqCst);
    }

    /// Tells the program that its time is up.
    pub fn time_out(&self) {
        self.line.raise(&self.line.out_of_time);
    }

    /// Sets the limit on the stacks' extent, without losing a signal that comes meanwhile.
    pub fn set_limit(&self, extent: isize) {
        let Line { limit, requested, out_of_time, .. } = &*self.line;
        limit.0.store(extent, SeqCst);
        if requested.load(SeqCst) || out_of_time.load(SeqCst) {
            limit.0.store(Limit::STOP, SeqCst);
        }
    }

    /// The signal that is waiting, which is then no longer.
    pub fn take_signal(&self) -> Option<Signal> {
        if self.line.requested.swap(false, SeqCst) {
            self.interrupt.0.pending.store(false, SeqCst);
            Some(Signal::Requested)
        } else {
            self.line.out_of_time.swap(false, SeqCst).then_some(Signal::OutOfTime)
        }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.line.taken.store(false, SeqCst);
    }
}
