//! Saves a finding as a test case, without touching any file that is already there.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use hulk_core::tooling::Failure;

use super::finding::Finding;

/// Writes `NAME.hulk` and `NAME.expected` in `folder`, and returns the path of the first.
/// If an earlier hunt saved this very case, that one serves.
pub fn save(finding: &Finding, folder: &Path) -> Result<PathBuf, Failure> {
    let unwritable = |path: &Path, error| Failure::Unwritable(path.display().to_string(), error);
    fs::create_dir_all(folder).map_err(|error| unwritable(folder, error))?;
    let kind = finding.difference.to_string().replace([' ', '-'], "_");
    let files = [("hulk", &finding.program), ("expected", &finding.expected)];
    let mut number = 0;
    loop {
        number += 1;
        let program = folder.join(format!("{kind}_{number}.hulk"));
        let holds = |(extension, text): (&str, &String)| {
            let path = program.with_extension(extension);
            path.is_file() && fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes())
        };
        if files.into_iter().all(holds) {
            return Ok(program);
        }
        // `hulk test` would take any of these files for a part of the case.
        let exists = |extension| program.with_extension(extension).symlink_metadata().is_ok();
        if !["hulk", "expected", "exit", "snap"].into_iter().any(exists) {
            for (extension, text) in files {
                let path = program.with_extension(extension);
                let written =
                    File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()));
                written.map_err(|error| unwritable(&path, error))?;
            }
            return Ok(program);
        }
    }
}
