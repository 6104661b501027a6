//! Runs a program through another implementation, in a folder of its own.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant, SystemTime};
use std::{env, fs, io};

use hulk_core::tooling::Failure;

use super::folder::{self, COMPILER, OUTPUT, PROGRAM};
use super::process::{self, Ending, Finished, NOT_STARTED};
use super::shell::Script;
use crate::input;

/// A way to run HULK programs.
#[derive(Clone)]
pub enum Implementation {
    /// A shell command that compiles a program and runs it.
    Command(Script),
    /// A folder, by its full path, in which `./hulk FILE` builds `./output`.
    Folder(PathBuf),
}

/// What an implementation did with a program.
#[derive(Clone, Debug)]
pub struct Run {
    /// What the program printed.
    pub output: String,
    /// The complaints of the step that ended it.
    pub errors: String,
    /// How it ended.
    pub ending: Ending,
    /// Which step that was.
    pub step: Step,
}

/// A part of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The compiler's.
    Compiling,
    /// That of the executable that it built.
    Running,
    /// Both, since a shell command does not tell them apart.
    Whole,
}

impl Implementation {
    /// The implementation that `command` runs, with `{}` standing for the program's path.
    pub fn of_command(command: &str) -> Result<Self, Failure> {
        Script::new(command).map(Self::Command).ok_or_else(|| {
            let example = "as in --against '~/my/hulk {} && ./output'";
            Failure::Usage(format!("the command needs a {{}} where the program goes, {example}."))
        })
    }

    /// The compiler that was built in `home`.
    pub fn of_folder(home: &Path) -> Result<Self, Failure> {
        let unreadable = |error| input::unreadable(home, error);
        fs::read_dir(home).map_err(unreadable)?;
        if folder::executable(&home.join(COMPILER)).is_none() {
            let (home, advice) = (home.display(), "Build it first, or use --against.");
            return Err(Failure::Usage(format!("'{home}' has no ./{COMPILER} in it. {advice}")));
        }
        path::absolute(home).map(Self::Folder).map_err(unreadable)
    }

    /// Takes `program` as far as the step `last`, if the steps can be told apart.
    ///
    /// After Ctrl-C it ends what it started, removes its folder, and fails.
    pub fn run(&self, program: &[u8], time_limit: Duration, last: Step) -> Result<Run, Failure> {
        let unwritable = |error| Failure::Unwritable(env::temp_dir().display().to_string(), error);
        let private = tempfile::Builder::new().prefix("hulk-").tempdir().map_err(unwritable)?;
        let run = self.run_in(private.path(), program, time_limit, last).map_err(unwritable)?;
        let mut run = run.ok_or(Failure::Interrupted)?;
        // The folder is gone by the time that anyone reads this, and has a new name on each run.
        let prefix = format!("{}{}", private.path().display(), path::MAIN_SEPARATOR);
        run.errors = run.errors.replace(&prefix, "");
        Ok(run)
    }

    fn run_in(
        &self,
        private: &Path,
        program: &[u8],
        limit: Duration,
        last: Step,
    ) -> io::Result<Option<Run>> {
        let file = private.join(PROGRAM);
        fs::write(&file, program)?;
        if let Self::Folder(home) = self {
            folder::furnish(private, home)?;
        }
        let deadline = Instant::now() + limit;
        let perform = |mut command: Command, step| {
            command.current_dir(private);
            let finished = process::run(command, deadline)?;
            Ok(finished.map(|finished| Run::new(finished, step)))
        };
        let home = match self {
            Self::Command(script) => return perform(script.call(&file), Step::Whole),
            Self::Folder(home) => home,
        };
        let before = built_in(home);
        let compiler = private.join(COMPILER);
        let mut compile = Command::new(folder::executable(&compiler).unwrap_or(compiler));
        compile.arg(&file);
        match perform(compile, Step::Compiling)? {
            Some(Run { ending: Ending::Exited(0), .. }) if last != Step::Compiling => {}
            ended => return Ok(ended),
        }
        // A compiler that finds its way home through the link builds its executable there.
        let at_home = || built_in(home).filter(|now| Some(now) != before.as_ref());
        match built_in(private).or_else(at_home) {
            Some((executable, _)) => perform(Command::new(executable), Step::Running),
            None => Ok(Some(Run {
                output: String::new(),
                errors: format!("./{COMPILER} succeeded, but wrote no ./{OUTPUT}\n"),
                ending: Ending::Exited(NOT_STARTED),
                step: Step::Running,
            })),
        }
    }
}

/// The executable that a compiler has left in `folder`, and when it did.
fn built_in(folder: &Path) -> Option<(PathBuf, SystemTime)> {
    let executable = folder::executable(&folder.join(OUTPUT))?;
    let written = executable.metadata().and_then(|metadata| metadata.modified()).ok()?;
    Some((executable, written))
}

impl Run {
    fn new(Finished { output, errors, ending }: Finished, step: Step) -> Self {
        match step {
            // What a compiler prints is no output of the program's, but it may say what went wrong.
            Step::Compiling => {
                Self { output: String::new(), errors: errors + &output, ending, step }
            }
            Step::Running | Step::Whole => Self { output, errors, ending, step },
        }
    }
}
