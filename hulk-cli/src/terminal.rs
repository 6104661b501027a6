//! Standard output and standard error: their buffering and their colour.

use std::cell::{OnceCell, RefCell};
use std::env;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use anstream::AutoStream;
use hulk_core::tooling::{Console, Failure, status};
use hulk_core::{Color, ErrorFormat};

use crate::ctrl_c;

/// What a pipe holds on Linux, so that a full buffer goes out in one write.
const BUFFER_BYTES: usize = 64 << 10;

type Buffer = &'static RefCell<BufWriter<Stdout>>;

thread_local! {
    /// The output that is waiting to go out. It is here so that [`last_words`] can reach it.
    static BUFFER: OnceCell<Buffer> = const { OnceCell::new() };
}

/// Calls `work` with a console on the process's own streams.
pub fn with_console<R>(format: ErrorFormat, work: impl FnOnce(&mut Console<'_>) -> R) -> R {
    let color = if takes_color(&io::stderr()) { Color::Always } else { Color::Never };
    // This stream turns colour codes into console calls on a Windows that needs it.
    let errors = &mut AutoStream::always(io::stderr());
    // Rust's standard output goes out line by line, which suits a terminal and nothing else.
    let mut stdout = io::stdout().lock();
    if stdout.is_terminal() {
        work(&mut Console { output: &mut stdout, errors, format, color })
    } else {
        work(&mut Console { output: &mut Buffered::new(), errors, format, color })
    }
}

/// Writes `text` to standard output, as the whole work of a command.
pub fn print(text: &str) -> Result<u8, Failure> {
    with_console(ErrorFormat::Human, |console| console.print(text)).map(|()| status::SUCCESS)
}

/// Writes `text` to standard output, for a command whose exit status is a verdict.
pub fn print_verdict(text: &str) -> Result<(), Failure> {
    print(text).map(drop).or_else(Failure::unless_quiet)
}

/// Flushes the output and writes `error`, from wherever the thread stands and with no allocation.
pub fn last_words(error: &str) {
    // If a stream fails there is nowhere left to say so.
    if let Some(buffer) = BUFFER.with(|buffer| buffer.get().copied())
        && let Ok(mut buffer) = buffer.try_borrow_mut()
    {
        let _ = buffer.flush();
    }
    let _ = io::stderr().write_all(error.as_bytes());
}

/// Whether `stream` is a terminal on which the user wants colour.
pub fn takes_color(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Buffered output, which holds Ctrl-C off from ending the process until it has been flushed.
struct Buffered(Buffer);

impl Buffered {
    fn new() -> Self {
        let new = || RefCell::new(BufWriter::with_capacity(BUFFER_BYTES, io::stdout()));
        Self(BUFFER.with(|buffer| *buffer.get_or_init(|| Box::leak(Box::new(new())))))
    }
}

impl Drop for Buffered {
    fn drop(&mut self) {
        // Whoever cares whether the output went out has flushed it already.
        let _ = self.0.borrow_mut().flush();
    }
}

impl Write for Buffered {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        ctrl_c::hold();
        self.0.borrow_mut().write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        ctrl_c::hold();
        self.0.borrow_mut().write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let flushed = self.0.borrow_mut().flush();
        ctrl_c::release();
        flushed
    }
}
