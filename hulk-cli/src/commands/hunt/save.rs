//! Saves a finding as a test case, without touching any file that is already there.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use hulk_core::tooling::Failure;

use crate::external::Question;

/// Writes `question` in `folder` as the case `KIND_N`, and any `twin` as `KIND_N_twin`. Returns the
/// path of the first program. If an earlier hunt saved this very case, that one serves.
pub fn save(
    folder: &Path,
    kind: &str,
    question: &Question,
    twin: Option<&Question>,
) -> Result<PathBuf, Failure> {
    let unwritable = |path: &Path, error| Failure::Unwritable(path.display().to_string(), error);
    fs::create_dir_all(folder).map_err(|error| unwritable(folder, error))?;
    let mut number = 0;
    loop {
        number += 1;
        let program = folder.join(format!("{kind}_{number}.hulk"));
        let mut files = Vec::from(files_of(&program, question));
        let twin_program = folder.join(format!("{kind}_{number}_twin.hulk"));
        files.extend(twin.into_iter().flat_map(|twin| files_of(&twin_program, twin)));
        let holds = |(path, text): &(PathBuf, String)| {
            path.is_file() && fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes())
        };
        if files.iter().all(holds) {
            return Ok(program);
        }
        if !files.iter().any(|(path, _)| is_taken(path)) {
            for (path, text) in files {
                let written =
                    File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()));
                written.map_err(|error| unwritable(&path, error))?;
            }
            return Ok(program);
        }
    }
}

/// The two files of a case whose program is at `path`.
fn files_of(path: &Path, Question { program, expected, .. }: &Question) -> [(PathBuf, String); 2] {
    let answer = match &expected.output {
        Some(output) => (path.with_extension("expected"), output.clone()),
        None => (path.with_extension("exit"), format!("{}\n", expected.status)),
    };
    [(path.to_owned(), program.clone()), answer]
}

/// Whether there is a file that `hulk test` would take for a part of the case at `path`.
fn is_taken(path: &Path) -> bool {
    let exists = |extension| path.with_extension(extension).symlink_metadata().is_ok();
    ["hulk", "expected", "exit", "snap"].into_iter().any(exists)
}
