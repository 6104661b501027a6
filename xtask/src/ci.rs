//! `cargo xtask ci`: every check that a change must pass, the quickest first.

use crate::shell::{self, cargo};
use crate::{Result, corpus};

pub fn run() -> Result {
    shell::run(&mut cargo("fmt --all --check"))?;
    corpus::check_snapshots()?;
    shell::run(&mut cargo("check --workspace --locked"))?;
    shell::run(&mut cargo("clippy --workspace --all-targets -- --deny warnings"))?;
    let mut documentation = cargo("doc --workspace --no-deps --document-private-items");
    shell::run(documentation.env("RUSTDOCFLAGS", "--deny warnings"))?;
    // This is the README's test command, and it runs the corpus.
    shell::run(corpus::never_updating(&mut cargo("test --workspace")))
}
