//! What Ctrl-C does. It is a plain signal handler, since a thread would slow every start.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use hulk_core::Interrupt;
use hulk_core::tooling::status;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::low_level;

/// How many signals end the process even so: its output may be stuck behind a pipe that nobody
/// reads. Two would be too few, as `timeout` sends each signal twice.
const INSISTENT: usize = 3;

/// Whether there is output that would be lost if the process ended now.
static HELD: AtomicBool = AtomicBool::new(false);

/// How many signals have asked the process to end.
static SIGNALS: AtomicUsize = AtomicUsize::new(0);

/// Makes Ctrl-C end the process with status 130, whatever it is doing.
///
/// If output is [held](hold), it triggers the returned interrupt instead, and the process ends when
/// the program has stopped and its output is [released](release).
pub fn ends_the_process() -> Interrupt {
    on_signal(SIGINT, |interrupt| {
        interrupt.trigger();
        if SIGNALS.fetch_add(1, Relaxed) + 1 >= INSISTENT || !HELD.load(Relaxed) {
            exit();
        }
    })
}

/// Makes Ctrl-C trigger the returned interrupt, and nothing else.
pub fn stops_the_program() -> Interrupt {
    on_signal(SIGINT, Interrupt::trigger)
}

/// Makes Ctrl-C do nothing but show in [`was_pressed`], for a command that has to tidy up.
/// A request to terminate counts as Ctrl-C, and so does the closing of its terminal.
pub fn is_only_noted() {
    let note = |signal| drop(on_signal(signal, |_| _ = SIGNALS.fetch_add(1, Relaxed)));
    note(SIGINT);
    note(SIGTERM);
    // `nohup` takes both streams off the terminal, and a handler would undo its work.
    #[cfg(unix)]
    {
        use std::io::{IsTerminal, stderr, stdout};
        if stdout().is_terminal() || stderr().is_terminal() {
            note(signal_hook::consts::SIGHUP);
        }
    }
}

/// Whether Ctrl-C has asked the process to end.
pub fn was_pressed() -> bool {
    SIGNALS.load(Relaxed) > 0
}

/// Says that there is output to flush before the process may end.
pub fn hold() {
    HELD.store(true, Relaxed);
}

/// Says that the output has been flushed, and ends the process if Ctrl-C was waiting for that.
pub fn release() {
    HELD.store(false, Relaxed);
    if was_pressed() {
        exit();
    }
}

fn exit() -> ! {
    low_level::exit(status::INTERRUPTED.into())
}

#[expect(unsafe_code, reason = "only a handler of our own can trigger an `Interrupt`")]
fn on_signal(signal: i32, action: fn(&Interrupt)) -> Interrupt {
    let interrupt = Interrupt::default();
    let target = interrupt.clone();
    // SAFETY: a handler may call only what is async-signal-safe. The actions above only use
    // atomics, as `Interrupt::trigger` promises to, and `_exit`.
    let registered = unsafe { low_level::register(signal, move || action(&target)) };
    // Without a handler, the system's own still ends the process.
    drop(registered);
    interrupt
}
