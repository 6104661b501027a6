//! A temporary folder to run `hulk` in, and what it showed there.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

use tempfile::TempDir;

/// The binary under test.
pub const HULK: &str = env!("CARGO_BIN_EXE_hulk");

/// No test comes near this. It turns one that hangs into one that fails. Wine is slow to start
/// each process.
pub const PATIENCE: Duration = Duration::from_secs(if cfg!(windows) { 900 } else { 120 });

/// A folder that is also the home of whatever runs in it.
pub struct Sandbox(TempDir);

impl Sandbox {
    /// A folder with these files, each a path and its text.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        for (name, text) in files {
            sandbox.write(name, text);
        }
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// A call of `hulk` in this folder, on which the tester's own settings have no effect.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(HULK);
        command.args(arguments).current_dir(&self.0).env("HOME", self.0.path());
        command.env("TERM", "xterm").env_remove("NO_COLOR").env_remove("XDG_STATE_HOME");
        command
    }

    pub fn hulk(&self, arguments: &[&str]) -> Shown {
        self.piped(arguments, "")
    }

    pub fn piped(&self, arguments: &[&str], input: impl Into<Vec<u8>>) -> Shown {
        let mut command = assert_cmd::Command::from_std(self.command(arguments));
        command.write_stdin(input).timeout(PATIENCE).output().unwrap().into()
    }
}

/// Runs `hulk` in an empty folder.
pub fn hulk(arguments: &[&str]) -> Shown {
    Sandbox::new(&[]).hulk(arguments)
}

/// What a run showed.
#[derive(Debug)]
pub struct Shown {
    pub output: String,
    pub errors: String,
    /// Absent if a signal ended it.
    pub status: Option<i32>,
}

impl From<Output> for Shown {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { output: text(stdout), errors: text(stderr), status: status.code() }
    }
}

impl Shown {
    /// Asserts that it succeeded, printed exactly `output`, and had nothing to complain of.
    #[track_caller]
    pub fn prints(&self, output: &str) {
        assert_eq!((self.status, &*self.errors, &*self.output), (Some(0), "", output));
    }

    /// Asserts that it failed with exactly this text, and a line end.
    #[track_caller]
    pub fn refuses(&self, status: i32, text: &str) {
        assert_eq!((self.status, &*self.errors), (Some(status), &*format!("{text}\n")));
    }

    #[track_caller]
    pub fn exits(&self, status: i32) -> &Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn output_has(&self, text: &str) -> &Self {
        assert!(self.output.contains(text), "no {text:?} in:\n{}", self.output);
        self
    }

    #[track_caller]
    pub fn errors_have(&self, text: &str) -> &Self {
        assert!(self.errors.contains(text), "no {text:?} in:\n{}", self.errors);
        self
    }

    #[cfg_attr(windows, allow(dead_code, reason = "the tests that use it need `sh`"))]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output).unwrap()
    }
}
