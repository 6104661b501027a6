//! `cargo xtask corpus`: runs the corpus, and checks that its cases and snapshots pair up.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::shell::{self, cargo};

const CASE_EXTENSIONS: [&str; 3] = ["hulk", "loose", "repl"];

pub fn run() -> Result {
    check_snapshots()?;
    shell::run(never_updating(&mut cargo("test --package hulk-corpus --test corpus --quiet")))
}

/// Makes a changed snapshot fail `tests`, whatever the environment tells insta.
pub fn never_updating(tests: &mut Command) -> &mut Command {
    tests.env("INSTA_UPDATE", "no").env_remove("INSTA_FORCE_PASS")
}

/// Fails unless each case has a snapshot, each snapshot has one case, and none awaits review.
pub fn check_snapshots() -> Result {
    let mut files = BTreeSet::new();
    collect(&shell::root().join("corpus"), &mut files)?;
    let faults: String = files
        .iter()
        .filter_map(|file| {
            let name = file.strip_prefix(shell::root()).unwrap_or(file).display();
            fault(file, &files).map(|fault| format!("\n  {name} {fault}"))
        })
        .collect();
    if faults.is_empty() { Ok(()) } else { Err(format!("the corpus is untidy:{faults}").into()) }
}

fn fault(file: &Path, files: &BTreeSet<PathBuf>) -> Option<&'static str> {
    let has = |extension: &str| files.contains(&file.with_extension(extension));
    match file.extension()?.to_str()? {
        "new" | "pending-snap" => Some("is pending: accept it or delete it"),
        "snap" => match CASE_EXTENSIONS.into_iter().filter(|extension| has(extension)).count() {
            0 => Some("is stray: it belongs to no case"),
            1 => None,
            _ => Some("is shared by two cases: rename one"),
        },
        extension if CASE_EXTENSIONS.contains(&extension) && !has("snap") => {
            Some("has no snapshot")
        }
        _ => None,
    }
}

fn collect(folder: &Path, files: &mut BTreeSet<PathBuf>) -> Result {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, files)?;
        } else {
            files.insert(path);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at_fault(names: &[&str]) -> Vec<PathBuf> {
        let files: BTreeSet<_> = names.iter().map(PathBuf::from).collect();
        files.iter().filter(|file| fault(file, &files).is_some()).cloned().collect()
    }

    #[test]
    fn pairs_and_other_files_are_in_order() {
        assert!(at_fault(&["a.hulk", "a.snap", "b/a.repl", "b/a.snap", "README.md"]).is_empty());
    }

    #[test]
    fn each_kind_of_disorder_is_found() {
        assert_eq!(at_fault(&["a.loose"]), [Path::new("a.loose")]);
        assert_eq!(at_fault(&["b/a.snap", "a.hulk", "a.snap"]), [Path::new("b/a.snap")]);
        assert_eq!(at_fault(&["a.hulk", "a.snap", "a.snap.new"]), [Path::new("a.snap.new")]);
        assert_eq!(at_fault(&["a.hulk", "a.repl", "a.snap"]), [Path::new("a.snap")]);
    }
}
