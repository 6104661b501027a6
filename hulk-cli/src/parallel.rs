//! Does the same work on many items at once, with a progress bar on a terminal.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::thread;

use hulk_core::tooling::Failure;
use indicatif::{ProgressBar, ProgressStyle};

/// As [`map_quietly`], with a progress bar.
pub fn map<T: Sync, R: Send>(
    items: &[T],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&T) -> Result<R, Failure> + Sync,
) -> Result<Vec<R>, Failure> {
    let progress = progress_bar(items.len() as u64);
    let results = map_quietly(items, jobs, |item| work(item).inspect(|_| progress.inc(1)));
    progress.finish_and_clear();
    results
}

/// The results of `work` on each item, in order. After a failure, no more items are started.
///
/// It uses `jobs` threads, or one for each processor.
pub fn map_quietly<T: Sync, R: Send>(
    items: &[T],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&T) -> Result<R, Failure> + Sync,
) -> Result<Vec<R>, Failure> {
    let mut results: Vec<Option<Result<R, Failure>>> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(Some(items.iter().zip(&mut results)));
    let queue = || queue.lock().expect("nothing panics while it holds the queue");
    let next = || queue().as_mut()?.next();
    let worker = || {
        while let Some((item, result)) = next() {
            if result.insert(work(item)).is_err() {
                *queue() = None;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads(jobs).min(items.len()) {
            // Where the system has no more threads to give, this one does all the work.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
    results.into_iter().flatten().collect()
}

/// How many threads `jobs` asks for.
pub fn threads(jobs: Option<NonZeroUsize>) -> usize {
    jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
}

/// A bar that shows only if standard error is a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}");
    ProgressBar::new(length).with_style(style.expect("the template is well formed"))
}
