//! Keeps a worker going, and reports the trial at which it fails, dies or hangs.

use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, thread};

use crate::worker::{END_OF_NOTE, seeds};

/// How long a trial may take before it counts as hung.
const PATIENCE: Duration = Duration::from_secs(60);

/// More failures than this are most likely one bug over and over.
const MOST_FAILURES: usize = 10;

/// Tries the seeds from `first` for `length`, and tells whether all passed.
pub fn fuzz(first: u64, length: Duration, only: Option<&str>) -> io::Result<bool> {
    eprintln!("Fuzzing from seed {first}.");
    let start = Instant::now();
    let (mut next, mut failures) = (first, 0);
    while start.elapsed() < length && failures < MOST_FAILURES {
        let mut worker = Command::new(env::current_exe()?);
        let Shift { last_note, failure } = supervise(
            worker.arg(format!("--work-from={next}")).args(only.map(|it| format!("--only={it}"))),
            || start.elapsed() >= length,
            PATIENCE,
        )?;
        let seed: Option<u64> = last_note.split(' ').next().and_then(|seed| seed.parse().ok());
        let seed = seed.ok_or_else(|| io::Error::other("the worker did not start"))?;
        next = seed.saturating_add(1);
        if let Some(failure) = failure {
            failures += 1;
            eprintln!("\nFAILED at seed {last_note}\n--- The worker {failure}.");
            eprintln!("--- To see it again: cargo xtask fuzz --replay {seed}\n");
        }
    }
    let trials = seeds(first, only).take_while(|seed| *seed < next).count();
    eprintln!("{trials} trials in {:.0?}, {failures} failed.", start.elapsed());
    Ok(failures == 0)
}

/// How one worker's life went.
struct Shift {
    last_note: String,
    /// Goes on a sentence that begins "The worker". `None` if it worked until the time was up.
    failure: Option<String>,
}

fn supervise(
    worker: &mut Command,
    is_over: impl Fn() -> bool,
    patience: Duration,
) -> io::Result<Shift> {
    let mut worker = worker.stdout(Stdio::piped()).spawn()?;
    let notes = notes_of(&mut worker);
    let mut last_note = String::new();
    let failure = loop {
        match notes.recv_timeout(patience) {
            Ok(_) if is_over() && !last_note.is_empty() => break None,
            Ok(note) => last_note = note,
            Err(RecvTimeoutError::Timeout) => break Some(format!("hung for {patience:?}")),
            Err(RecvTimeoutError::Disconnected) => {
                break Some(format!("ended with {}", worker.wait()?));
            }
        }
    };
    worker.kill()?;
    worker.wait()?;
    Ok(Shift { last_note, failure })
}

fn notes_of(worker: &mut Child) -> Receiver<String> {
    let stream = BufReader::new(worker.stdout.take().expect("its output is piped"));
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut notes = stream.split(END_OF_NOTE).map_while(Result::ok);
        notes.try_for_each(|note| sender.send(String::from_utf8_lossy(&note).into_owned()))
    });
    receiver
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shift(script: &str, patience: Duration) -> Shift {
        let script = format!(r"printf '1 one\3772 two\377'; {script}");
        supervise(Command::new("sh").args(["-c", &script]), || false, patience).unwrap()
    }

    #[test]
    fn a_worker_that_dies_is_reported_with_its_last_note() {
        let Shift { last_note, failure } = shift("kill -KILL $$", PATIENCE);
        assert_eq!(last_note, "2 two");
        assert!(failure.unwrap().contains("SIGKILL"));
    }

    #[test]
    fn a_worker_that_hangs_is_ended() {
        let Shift { failure, .. } = shift("exec sleep 600", Duration::from_millis(200));
        assert!(failure.unwrap().starts_with("hung"));
    }
}
