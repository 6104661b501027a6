//! The licences of the work of others that a download holds, which must travel with it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{file_name, listing};
use crate::Result;
use crate::shell::{self, cargo};

/// The name of the file that holds them.
pub const FILE: &str = "THIRD-PARTY.txt";

const INTRODUCTION: &str = "\
hulk is built with Rust's standard library, which is under the MIT and Apache 2.0 licences, and
with the packages below. Each licence follows the names of the packages that are under it.
";

const C_LIBRARY: &str = "
The program is statically linked with the GNU C Library, which is under the GNU Lesser General
Public License, version 2.1 or later. Its source and that licence are at www.gnu.org/software/libc.
To link hulk with another version of it, build hulk from its own source: see docs/install.md.
";

/// The notices of the program for `target`, and of the packages in the folders `others`.
pub fn text(target: &str, others: &[PathBuf]) -> Result<String> {
    let mut packages_under = BTreeMap::<String, BTreeSet<String>>::new();
    for folder in crates(target)?.iter().chain(others) {
        for licence in licences(folder)? {
            packages_under.entry(licence).or_default().insert(file_name(folder));
        }
    }
    let mut text = INTRODUCTION.to_owned();
    text.extend(target.ends_with("-linux-gnu").then_some(C_LIBRARY));
    for (licence, packages) in packages_under {
        let (rule, packages) = ("=".repeat(80), Vec::from_iter(packages).join("\n"));
        text += &format!("\n{rule}\n{packages}\n{rule}\n\n{licence}\n");
    }
    Ok(text)
}

/// The folders of the crates that are linked into the program, but for our own.
fn crates(target: &str) -> Result<Vec<PathBuf>> {
    let mut tree = cargo("tree --locked --package hulk-cli --edges normal,no-proc-macro");
    let linked = shell::output(tree.args(["--prefix", "none", "--target", target]))?;
    let mut metadata = cargo("metadata --locked --format-version 1 --filter-platform");
    let metadata: Value = serde_json::from_str(&shell::output(metadata.arg(target))?)?;
    let folder = |package: &Value| {
        let name =
            [package["name"].as_str()?, &format!("v{}", package["version"].as_str()?)].join(" ");
        let is_linked = linked.lines().any(|line| line.trim_end_matches(" (*)") == name);
        Some(Path::new(package["manifest_path"].as_str().filter(|_| is_linked)?).parent()?.into())
    };
    Ok(metadata["packages"].as_array().into_iter().flatten().filter_map(folder).collect())
}

/// The texts of the licences in `folder`. A package that has none has its manifest's word.
fn licences(folder: &Path) -> Result<Vec<String>> {
    let is_licence = |(name, path): &(String, PathBuf)| {
        let starts = ["LICEN", "UNLICEN", "COPYING", "COPYRIGHT", "NOTICE", "THIRDPARTY"];
        path.is_file() && starts.iter().any(|start| name.to_uppercase().starts_with(start))
    };
    let mut texts = Vec::new();
    for (_, path) in listing(folder)?.into_iter().filter(is_licence) {
        texts.push(String::from_utf8_lossy(&fs::read(path)?).replace("\r\n", "\n").trim().into());
    }
    if texts.is_empty() {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
        let line = manifest.lines().find(|line| line.starts_with("license = "));
        texts.push(line.ok_or_else(|| format!("{} has no licence", folder.display()))?.to_owned());
    }
    Ok(texts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_those_of_what_the_program_links() {
        let target = crate::cross::Target::host().unwrap();
        let text = text(&target, &[]).unwrap();
        let names = |name: &str| text.lines().any(|line| line.starts_with(name));
        assert!(names("corosensei-") && text.contains("Permission is hereby granted"));
        assert!(!names("insta-") && !names("hulk-core"));
    }
}
