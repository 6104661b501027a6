//! Runs one command within limits, and leaves none of its processes behind.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use crate::ctrl_c;

/// How much a command may write to each of its two streams.
const OUTPUT_BYTES: u64 = 1 << 20;

/// The longest wait between two looks at a command.
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

/// What a command did.
pub struct Finished {
    /// Its standard output, up to the cap.
    pub output: String,
    /// Its standard error, up to the cap.
    pub errors: String,
    /// How it ended.
    pub ending: Ending,
}

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// By itself, with this status.
    Exited(i32),
    /// By this signal or, on Windows, this exception.
    Signalled(i32),
    /// By us, at the time limit.
    TimedOut,
    /// By us, at the cap on output.
    Flooded,
}

/// The status with which a shell says that it could not start a command.
pub const NOT_STARTED: i32 = 127;

/// Runs `command` until `deadline` at most. `None` means that the user pressed Ctrl-C.
pub fn run(mut command: Command, deadline: Instant) -> io::Result<Option<Finished>> {
    // With files, unlike pipes, a process that is left running cannot keep us waiting.
    let (output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(errors.try_clone()?);
    let name = command.get_program().display().to_string();
    let tree = match Tree::start(command) {
        Ok(tree) => tree,
        Err(error) => {
            let (errors, ending) = (format!("{name}: {error}"), Ending::Exited(NOT_STARTED));
            return Ok(Some(Finished { output: String::new(), errors, ending }));
        }
    };
    let Some(ending) = watch(tree, [&output, &errors], deadline)? else { return Ok(None) };
    Ok(Some(Finished { output: captured(output)?, errors: captured(errors)?, ending }))
}

/// Waits until the command ends or must be ended. `None` means Ctrl-C.
fn watch(mut tree: Tree, streams: [&File; 2], deadline: Instant) -> io::Result<Option<Ending>> {
    let start = Instant::now();
    loop {
        let status = tree.root_status()?;
        // On Windows, Ctrl-C reaches the command too, and that ending is no fault of its own.
        if ctrl_c::was_pressed() {
            return Ok(None);
        }
        for stream in streams {
            if stream.metadata()?.len() > OUTPUT_BYTES {
                return Ok(Some(Ending::Flooded));
            }
        }
        if let Some(status) = status {
            return Ok(Some(Ending::of(status)));
        }
        if Instant::now() > deadline {
            return Ok(Some(Ending::TimedOut));
        }
        // Most runs are brief, so the pause grows with the time that this one has taken.
        thread::sleep((start.elapsed() / 8).clamp(Duration::from_micros(500), LONGEST_PAUSE));
    }
}

fn captured(mut stream: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    stream.rewind()?;
    stream.take(OUTPUT_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// A process and all that it starts, as a process group. Dropping it ends them.
#[cfg(unix)]
struct Tree(std::process::Child);

#[cfg(unix)]
impl Tree {
    fn start(mut command: Command) -> io::Result<Self> {
        std::os::unix::process::CommandExt::process_group(&mut command, 0).spawn().map(Self)
    }

    fn root_status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.0.try_wait()
    }

    fn kill(&mut self) -> io::Result<()> {
        let group = nix::unistd::Pid::from_raw(self.0.id().cast_signed());
        // The root may have left its group.
        nix::sys::signal::killpg(group, nix::sys::signal::SIGKILL).ok();
        self.0.kill()
    }
}

/// A process and all that it starts, as a job object. Dropping it ends them.
#[cfg(windows)]
struct Tree(Box<dyn process_wrap::std::ChildWrapper>);

#[cfg(windows)]
impl Tree {
    fn start(command: Command) -> io::Result<Self> {
        use process_wrap::std::{CommandWrap, JobObject};
        CommandWrap::from(command).wrap(JobObject).spawn().map(Self)
    }

    fn root_status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.0.inner_mut().try_wait()
    }

    fn kill(&mut self) -> io::Result<()> {
        self.0.start_kill()
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        // Each of these fails only if there is nothing left to end.
        let _ = self.kill();
        let _ = self.0.wait();
    }
}

impl Ending {
    fn of(status: ExitStatus) -> Self {
        #[cfg(unix)]
        if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
            return Self::Signalled(signal);
        }
        match status.code().expect("only a signal leaves a process without a status") {
            // This is how `sh` reports the signal that ended its last command.
            code @ 129..160 if cfg!(unix) => Self::Signalled(code - 128),
            code if code.cast_unsigned() >> 28 == 0xC => Self::Signalled(code),
            code => Self::Exited(code),
        }
    }
}

/// Goes on a sentence that begins "It".
impl fmt::Display for Ending {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exited(status) => write!(formatter, "exited with status {status}"),
            Self::Signalled(code @ ..0) => write!(formatter, "was ended by exception {code:#X}"),
            Self::Signalled(signal) => {
                #[cfg(unix)]
                if let Ok(name) = nix::sys::signal::Signal::try_from(signal) {
                    return write!(formatter, "was ended by {name}");
                }
                write!(formatter, "was ended by signal {signal}")
            }
            Self::TimedOut => write!(formatter, "ran past the time limit"),
            Self::Flooded => write!(formatter, "printed more than {} MiB", OUTPUT_BYTES >> 20),
        }
    }
}
