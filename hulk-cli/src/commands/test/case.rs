//! Finds cases, on disk or in the corpus that the binary carries, and reads their files.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use hulk_core::Source;
use hulk_core::tooling::{Failure, Record};

use crate::external::{Expected, Question};
use crate::input;

const PROGRAM_EXTENSIONS: [&str; 3] = ["hulk", "loose", "repl"];
const EXPECTATION_EXTENSIONS: [&str; 3] = ["expected", "exit", "snap"];

/// What a case is, for a user who named none.
pub const A_CASE: &str = "a case is a program with a .expected, .exit or .snap file beside it";

/// Some cases, and the place where their files are.
pub struct Suite {
    /// The path of each case's program, in order.
    pub cases: Vec<PathBuf>,
    /// The files, unless they are on disk.
    carried: Option<BTreeMap<PathBuf, &'static [u8]>>,
}

/// A program, and what it must do.
pub struct Case {
    /// The program, as it was saved.
    pub program: Vec<u8>,
    /// What it must do.
    pub expectation: Expectation,
}

/// What the files beside a program ask of it.
pub enum Expectation {
    /// `NAME.expected`, `NAME.exit` or both, as in the course's suite.
    Plain(Expected),
    /// `NAME.snap`, as in our corpus.
    Snapshot(Record),
}

impl Case {
    /// The case, without the text of its errors.
    pub fn question(&self) -> Question {
        let expected = match &self.expectation {
            Expectation::Plain(expected) => expected.clone(),
            Expectation::Snapshot(Record { output, status, .. }) => {
                Expected { output: Some(output.clone()), status: *status }
            }
        };
        Question { bytes: self.program.clone(), program: text(&self.program), expected }
    }
}

impl Suite {
    /// The cases among `paths`, and in the folders among them.
    pub fn on_disk(paths: &[PathBuf]) -> Result<Self, Failure> {
        let mut files = BTreeSet::new();
        for path in paths {
            files.extend(input::files_under(path)?);
            if !path.is_dir() && !is_case(path, Path::exists) {
                return Err(Failure::Usage(format!("'{}' is no case: {A_CASE}.", name(path))));
            }
        }
        let cases = files.into_iter().filter(|file| is_case(file, Path::exists)).collect();
        Ok(Self { cases, carried: None })
    }

    /// The corpus that was built into this binary.
    pub fn carried() -> Self {
        let root = Path::new("corpus");
        let files: BTreeMap<_, _> =
            hulk_corpus::files().map(|file| (root.join(file.path), file.bytes)).collect();
        let cases = files.keys().filter(|file| is_case(file, |other| files.contains_key(other)));
        Self { cases: cases.cloned().collect(), carried: Some(files) }
    }

    /// Whether the files are in the binary, where the user cannot open them.
    pub fn is_carried(&self) -> bool {
        self.carried.is_some()
    }

    /// The bytes of one of the suite's files.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match &self.carried {
            Some(files) => {
                files.get(path).map(|bytes| bytes.to_vec()).ok_or(ErrorKind::NotFound.into())
            }
            None => input::read_file(path),
        }
    }

    /// Reads the case whose program is at `path`.
    pub fn load(&self, path: &Path) -> Result<Case, Failure> {
        let program = self.read(path).map_err(|error| input::unreadable(path, error))?;
        let output = self.beside(path, "expected", |bytes| Ok(text(bytes)))?;
        let status = self.beside(path, "exit", |bytes| {
            text(bytes).trim().parse().map_err(|_| "it must hold an exit status, such as 3")
        })?;
        let expectation = if output.is_some() || status.is_some() {
            Expectation::Plain(Expected { output, status: status.unwrap_or(0) })
        } else {
            let record = self.beside(path, "snap", |bytes| {
                Record::from_snapshot(bytes).ok_or("it is not a snapshot of a run of hulk")
            })?;
            let gone =
                || input::unreadable(&path.with_extension("snap"), ErrorKind::NotFound.into());
            Expectation::Snapshot(record.ok_or_else(gone)?)
        };
        Ok(Case { program, expectation })
    }

    /// What `parse` makes of the file beside `program` that has this extension, if there is one.
    fn beside<T>(
        &self,
        program: &Path,
        extension: &str,
        parse: impl FnOnce(&[u8]) -> Result<T, &'static str>,
    ) -> Result<Option<T>, Failure> {
        let path = program.with_extension(extension);
        match self.read(&path).and_then(|bytes| parse(&bytes).map_err(io::Error::other)) {
            Ok(parsed) => Ok(Some(parsed)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => Err(input::unreadable(&path, error)),
        }
    }
}

fn is_case(file: &Path, exists: impl Fn(&Path) -> bool) -> bool {
    file.extension().is_some_and(|own| PROGRAM_EXTENSIONS.iter().any(|extension| own == *extension))
        && EXPECTATION_EXTENSIONS.iter().any(|extension| exists(&file.with_extension(extension)))
}

/// `path` as reports show it and `--only` reads it: with `/` after each folder, on every platform.
pub fn name(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// The text of a file, in any encoding that a program may have: PowerShell's `>` writes UTF-16.
pub fn text(bytes: &[u8]) -> String {
    match Source::decode("", bytes) {
        Ok(source) => source.text().to_owned(),
        Err(_) => String::from_utf8_lossy(bytes).into_owned(),
    }
}
