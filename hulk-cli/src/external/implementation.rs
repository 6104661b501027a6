//! Runs a program through another implementation, within limits.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, fmt, thread};

use hulk_core::tooling::Failure;

use super::command::{self, PROGRAM_VARIABLE, START_VARIABLE};
use crate::ctrl_c;

/// How much a run may write to each of its two streams.
const OUTPUT_BYTES: u64 = 1 << 20;

/// The longest wait between two looks at a run.
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

/// A shell command that runs HULK programs.
pub struct Implementation {
    script: String,
    time_limit: Duration,
}

/// What an implementation did with a program.
#[derive(Clone, Debug)]
pub struct Run {
    /// Its standard output, up to the cap.
    pub output: String,
    /// Its standard error, up to the cap.
    pub errors: String,
    /// How it ended.
    pub ending: Ending,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// By itself, with this status.
    Exited(i32),
    /// By this signal.
    Signalled(i32),
    /// By us, at the time limit.
    TimedOut,
    /// By us, at the cap on output.
    Flooded,
}

impl Implementation {
    /// An implementation that `command` runs, with `{}` standing for the program's path.
    ///
    /// From here on Ctrl-C does not end the process: [`Implementation::run`] ends what it started,
    /// removes its folder and fails with [`Failure::Interrupted`].
    pub fn new(command: &str, time_limit: Duration) -> Result<Self, Failure> {
        let script = command::script(command).ok_or_else(|| {
            let example = "as in --against '~/my/hulk {} && ./output'";
            Failure::Usage(format!("the command needs a {{}} where the program goes, {example}."))
        })?;
        ctrl_c::is_only_noted();
        Ok(Self { script, time_limit })
    }

    /// Runs `program`, as the only file of a fresh temporary folder.
    pub fn run(&self, program: &[u8]) -> Result<Run, Failure> {
        let unwritable = |error| Failure::Unwritable(env::temp_dir().display().to_string(), error);
        let folder = tempfile::Builder::new().prefix("hulk-").tempdir().map_err(unwritable)?;
        let path = folder.path().join("program.hulk");
        fs::write(&path, program).map_err(unwritable)?;
        // With files, unlike pipes, a process that is left running cannot keep us waiting.
        let output = tempfile::tempfile().map_err(unwritable)?;
        let errors = tempfile::tempfile().map_err(unwritable)?;

        let mut shell = Command::new("sh");
        shell.arg("-c").arg(&self.script).current_dir(&folder).stdin(Stdio::null());
        shell
            .env(PROGRAM_VARIABLE, &path)
            .envs(env::current_dir().map(|now| (START_VARIABLE, now)));
        shell.stdout(output.try_clone().map_err(unwritable)?);
        shell.stderr(errors.try_clone().map_err(unwritable)?);
        let group = Group::start(shell).map_err(|error| Failure::Unreadable("sh".into(), error))?;

        let ending = self.watch(group, [&output, &errors]).map_err(unwritable)?;
        Ok(Run {
            ending: ending.ok_or(Failure::Interrupted)?,
            output: captured(output).map_err(unwritable)?,
            errors: captured(errors).map_err(unwritable)?,
        })
    }

    /// Waits until the run ends or must be ended. `None` means Ctrl-C.
    fn watch(&self, mut group: Group, streams: [&File; 2]) -> io::Result<Option<Ending>> {
        let start = Instant::now();
        while !ctrl_c::was_pressed() {
            let status = group.leader.try_wait()?;
            for stream in streams {
                if stream.metadata()?.len() > OUTPUT_BYTES {
                    return Ok(Some(Ending::Flooded));
                }
            }
            if let Some(status) = status {
                return Ok(Some(Ending::of(status)));
            }
            if start.elapsed() > self.time_limit {
                return Ok(Some(Ending::TimedOut));
            }
            // Most runs are brief, so the pause grows with the time that this one has taken.
            thread::sleep((start.elapsed() / 8).clamp(Duration::from_micros(500), LONGEST_PAUSE));
        }
        Ok(None)
    }
}

fn captured(mut stream: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    stream.rewind()?;
    stream.take(OUTPUT_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// A process and all that it starts. Dropping it ends them.
struct Group {
    leader: Child,
}

impl Group {
    fn start(mut command: Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.spawn().map(|leader| Self { leader })
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Each of these fails only if there is nothing left to end.
        #[cfg(unix)]
        let _ = nix::sys::signal::killpg(
            nix::unistd::Pid::from_raw(self.leader.id().cast_signed()),
            nix::sys::signal::SIGKILL,
        );
        let _ = self.leader.kill();
        let _ = self.leader.wait();
    }
}

impl Ending {
    fn of(status: ExitStatus) -> Self {
        #[cfg(unix)]
        if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
            return Self::Signalled(signal);
        }
        match status.code().expect("only a signal leaves a process without a status") {
            // This is how a shell reports the signal that ended its last command.
            code @ 129..160 => Self::Signalled(code - 128),
            code => Self::Exited(code),
        }
    }
}

/// Goes on a sentence that begins "It".
impl fmt::Display for Ending {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exited(status) => write!(formatter, "exited with status {status}"),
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
