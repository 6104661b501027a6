//! Rewrites a user's file without a moment at which it could be lost.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Gives the file at `path` new contents in one step, so that a failure leaves the old ones.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // It is the file behind a link that changes, and the link stays.
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    // Renaming needs only the folder's permission, so ask for the file's too.
    drop(OpenOptions::new().write(true).open(&path)?);

    let mut draft = NamedTempFile::new_in(path.parent().expect("a file is in a folder"))?;
    draft.write_all(contents)?;
    keep_owner(draft.as_file(), &metadata);
    draft.as_file().set_permissions(metadata.permissions())?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failed| failed.error)
}

/// Only the superuser may give a file away. For anyone else the new file stays their own.
#[cfg(unix)]
fn keep_owner(file: &File, original: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(original.gid()));
    let _ = fchown(file, Some(original.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_file: &File, _original: &fs::Metadata) {}
