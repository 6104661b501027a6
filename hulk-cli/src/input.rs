//! Reads programs from files and from standard input.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use hulk_core::Source;
use hulk_core::tooling::{Console, Failure};

/// Reads and decodes the program at `path`, which is standard input if it is `-`, and hands it to
/// `work`. Returns the exit status.
pub fn with_source<'a>(
    path: &Path,
    console: &mut Console<'a>,
    work: impl FnOnce(&mut Console<'a>, &Source) -> Result<u8, Failure>,
) -> Result<u8, Failure> {
    console.with_source(&name(path), &read(path)?, work)
}

/// What messages call the program at `path`.
pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// Whether `path` is `-`.
pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The bytes of the program at `path`, which is standard input if it is `-`.
pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = if is_standard_input(path) { read_capped(io::stdin()) } else { read_file(path) };
    bytes.map_err(|error| unreadable(path, error))
}

/// The bytes of the program in a file.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    // Windows says only that access to a folder is denied.
    let explain = |error| if path.is_dir() { io::ErrorKind::IsADirectory.into() } else { error };
    read_capped(File::open(path).map_err(explain)?)
}

/// `path` itself if it is no folder, or else the files in it and below it, in order.
/// Hidden files and folders, and links to folders, are passed over.
pub fn files_under(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    let unreadable = |error| unreadable(path, error);
    if !fs::metadata(path).map_err(unreadable)?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        }
        if entry.file_type().map_err(unreadable)?.is_dir() {
            files.extend(files_under(&entry.path())?);
        } else if entry.path().is_file() {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}

/// The failure to read `path`.
pub fn unreadable(path: &Path, error: io::Error) -> Failure {
    Failure::Unreadable(name(path), error)
}

/// Stops a byte past the largest source. That is enough to refuse it, and it may be endless.
fn read_capped(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(8 << 10);
    reader.take(Source::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
