//! The private folder of a run, which stands in for the folder that a compiler was built in.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// The name of the program that a run is given.
pub const PROGRAM: &str = "program.hulk";

/// What the course calls a compiler.
pub const COMPILER: &str = "hulk";

/// What the course calls the executable that a compiler builds.
pub const OUTPUT: &str = "output";

/// The extensions that an executable may have without their being written.
const EXTENSIONS: &[&str] = if cfg!(windows) { &[".exe", ".cmd", ".bat", ""] } else { &[""] };

/// The largest file that is copied for each run.
const COPIED_BYTES: u64 = 256 << 10;

/// The file that the command `path` stands for, if there is one.
pub fn executable(path: &Path) -> Option<PathBuf> {
    let with = |extension: &&str| {
        let mut name = path.as_os_str().to_owned();
        name.push(extension);
        PathBuf::from(name)
    };
    EXTENSIONS.iter().map(with).find(|file| file.is_file())
}

/// Gives the folder `private` the entries of `home`, but for a program and its executable.
pub fn furnish(private: &Path, home: &Path) -> io::Result<()> {
    for entry in fs::read_dir(home)? {
        let name = entry?.file_name();
        let is_output = EXTENSIONS.iter().any(|extension| name == *format!("{OUTPUT}{extension}"));
        if !is_output && name != PROGRAM {
            mirror(&home.join(&name), &private.join(&name))?;
        }
    }
    Ok(())
}

/// A small file is copied. It may be left from an earlier build, as `output.ll` is, and a compiler
/// that wrote it through a link would change the user's file and disturb the other runs.
fn mirror(original: &Path, image: &Path) -> io::Result<()> {
    // A link that leads nowhere, or a file that has just been removed, is of no use to a run.
    let Ok(metadata) = fs::metadata(original) else { return Ok(()) };
    let is_small = metadata.is_file() && metadata.len() <= COPIED_BYTES;
    if is_small && !is_executable(&metadata) && fs::copy(original, image).is_ok() {
        // To `make` and its like, a new date would mean a new build. A read-only copy keeps one.
        let _ = File::options()
            .write(true)
            .open(image)
            .and_then(|copy| copy.set_modified(metadata.modified()?));
        return Ok(());
    }
    link(original, image)
}

#[cfg(unix)]
fn is_executable(metadata: &Metadata) -> bool {
    std::os::unix::fs::PermissionsExt::mode(&metadata.permissions()) & 0o111 != 0
}

#[cfg(windows)]
fn is_executable(_: &Metadata) -> bool {
    false
}

#[cfg(unix)]
fn link(original: &Path, image: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(original, image)
}

/// Symbolic links need a privilege here. Junctions and hard links don't, but not every disk has
/// them, and then the entry is copied.
#[cfg(windows)]
fn link(original: &Path, image: &Path) -> io::Result<()> {
    if !original.is_dir() {
        return fs::hard_link(original, image).or_else(|_| fs::copy(original, image).map(drop));
    }
    if junction::create(original, image).is_ok() && junction::exists(image).unwrap_or(false) {
        return Ok(());
    }
    fs::create_dir_all(image)?;
    fs::read_dir(original)?.try_for_each(|entry| {
        let name = entry?.file_name();
        mirror(&original.join(&name), &image.join(&name))
    })
}
