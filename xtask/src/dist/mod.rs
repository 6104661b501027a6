//! `cargo xtask dist`: the downloads, which need no Rust to use.

mod archive;
pub mod notices;

use std::fs;
use std::path::{Path, PathBuf};

use archive::{Entry, Format};
use sha2::{Digest, Sha256};

use crate::cross::Target;
use crate::{Result, playground, shell, vscode};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The largest archive, in bytes. Many students have slow connections.
const LARGEST_ARCHIVE: usize = 6_000_000;

/// What to package.
#[derive(clap::Args)]
pub struct Arguments {
    /// The platform to build for, instead of this machine's; it may be repeated
    #[arg(long = "target", value_name = "TARGET")]
    targets: Vec<String>,
    /// Leave out the VS Code extension, which needs Node
    #[arg(long)]
    no_extension: bool,
    /// Leave out the playground, which needs Node and the WebAssembly target
    #[arg(long)]
    no_playground: bool,
}

pub fn run(arguments: &Arguments) -> Result {
    let triples = match &arguments.targets[..] {
        [] => &[Target::host()?],
        named => named,
    };
    let targets = triples.iter().map(|triple| Target::self_contained(triple));
    let targets: Vec<Target> = targets.collect::<Result<_>>()?;
    let folder = shell::root().join("target").join("dist");
    fs::create_dir_all(&folder)?;
    let documents = documents()?;
    for target in &targets {
        let program = build(target)?;
        publish(&pack(target, &program, &documents, &folder)?)?;
        if !arguments.no_extension {
            publish(&vscode::package(target.triple(), &program, &folder)?)?;
        }
    }
    if !arguments.no_playground {
        // It is the same for every target, and would take the archives past their bound.
        let page = folder.join(format!("hulk-{VERSION}-playground.html"));
        fs::copy(playground::build()?, &page)?;
        publish(&page)?;
    }
    Ok(())
}

fn is_windows(target: &Target) -> bool {
    target.triple().contains("-windows-")
}

fn build(target: &Target) -> Result<PathBuf> {
    let mut cargo = target.cargo("build --release --locked --package hulk-cli");
    shell::run(cargo.env("CARGO_PROFILE_RELEASE_STRIP", "symbols"))?;
    Ok(target.output("release").join(if is_windows(target) { "hulk.exe" } else { "hulk" }))
}

/// What every archive holds beside the program.
fn documents() -> Result<Vec<Entry>> {
    let root = shell::root();
    let mut entries = Vec::new();
    for name in ["LICENSE", "README.md", "docs"] {
        add_tree(&root.join(name), name, &mut entries)?;
    }
    for (name, path) in listing(&root.join("corpus"))? {
        if name.ends_with(".hulk") {
            entries.push(Entry::read(&format!("examples/{name}"), &path)?);
        }
    }
    Ok(entries)
}

fn add_tree(path: &Path, name: &str, entries: &mut Vec<Entry>) -> Result {
    if !path.is_dir() {
        return Entry::read(name, path).map(|entry| entries.push(entry));
    }
    let children = listing(path)?;
    children
        .iter()
        .try_for_each(|(child, path)| add_tree(path, &format!("{name}/{child}"), entries))
}

/// The names and paths of what is in `folder` and not hidden, in order.
fn listing(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let mut listing = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        listing.push((file_name(&path), path));
    }
    listing.retain(|(name, _)| !name.starts_with('.'));
    listing.sort();
    Ok(listing)
}

/// Writes the archive for `target` in `folder`, and tells its path.
fn pack(target: &Target, program: &Path, documents: &[Entry], folder: &Path) -> Result<PathBuf> {
    let name = format!("hulk-{VERSION}-{}", target.triple());
    let format = if is_windows(target) { Format::Zip } else { Format::TarGz };
    let program = Entry { is_program: true, ..Entry::read(&file_name(program), program)? };
    let notices = notices::text(target.triple(), &[])?.into_bytes();
    let notices = Entry { name: notices::FILE.into(), bytes: notices, is_program: false };
    let bytes = format.pack(&name, [&program, &notices].into_iter().chain(documents))?;
    if bytes.len() > LARGEST_ARCHIVE {
        let size = bytes.len();
        return Err(format!("{name} would take {size} bytes, more than {LARGEST_ARCHIVE}").into());
    }
    let path = folder.join(format!("{name}.{}", format.extension()));
    fs::write(&path, bytes)?;
    Ok(path)
}

/// Writes the checksum of `file` beside it, as `sha256sum --check` reads it, and announces it.
fn publish(file: &Path) -> Result {
    let bytes = fs::read(file)?;
    let digest: String = Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
    fs::write(file.with_added_extension("sha256"), format!("{digest}  {}\n", file_name(file)))?;
    println!("{} ({:.1} MB)", file.display(), bytes.len() as f64 / 1e6);
    Ok(())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_documents_are_the_licence_the_manual_and_the_showcase() {
        let names: Vec<String> = documents().unwrap().into_iter().map(|entry| entry.name).collect();
        for name in ["LICENSE", "README.md", "docs/language.md", "examples/hello.hulk"] {
            assert!(names.iter().any(|found| found == name), "no {name} in {names:?}");
        }
        assert!(!names.iter().any(|name| name.ends_with(".snap")), "{names:?}");
    }
}
