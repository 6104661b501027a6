//! Rewrites a user's file without a moment at which it could be lost.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use tempfile::{Builder, NamedTempFile};

/// Gives the file at `path` new contents, and keeps all else about it. A failure leaves the old
/// contents, or names a copy of them.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // It is the file behind a link that changes, and the link stays.
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    // Renaming needs only the folder's permission, so this also asks for the file's.
    let mut file = OpenOptions::new().read(true).write(true).open(&path)?;
    let folder = path.parent().expect("a file is in a folder");

    // Renaming is one step, so it comes first wherever a new file can stand for the old one.
    if let Some(mut draft) = stand_in(folder, &metadata) {
        draft.write_all(contents)?;
        draft.as_file().set_permissions(metadata.permissions())?;
        draft.as_file().sync_all()?;
        if draft.persist(&path).is_ok() {
            return Ok(());
        }
    }
    overwrite(&mut file, folder, contents)
}

/// An empty file in `folder` with the owner of `original`, unless that has other names.
#[cfg(unix)]
fn stand_in(folder: &Path, original: &Metadata) -> Option<NamedTempFile> {
    use std::os::unix::fs::{MetadataExt, fchown};
    if original.nlink() > 1 {
        return None;
    }
    let draft = NamedTempFile::new_in(folder).ok()?;
    fchown(draft.as_file(), Some(original.uid()), Some(original.gid())).ok()?;
    Some(draft)
}

/// Here the standard library tells of neither a file's other names nor its owner.
#[cfg(not(unix))]
fn stand_in(_folder: &Path, _original: &Metadata) -> Option<NamedTempFile> {
    None
}

/// Writes over `file`. Meanwhile a copy is kept in its `folder`, or else among temporary files.
fn overwrite(file: &mut File, folder: &Path, contents: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let mut copies = Builder::new();
    copies.prefix("hulk-").suffix(".backup");
    let mut copy = copies.tempfile_in(folder).or_else(|_| copies.tempfile())?;
    copy.write_all(&old)?;
    copy.as_file().sync_all()?;

    let Err(error) = fill(file, contents) else { return Ok(()) };
    if fill(file, &old).is_ok() {
        return Err(error);
    }
    copy.disable_cleanup(true);
    Err(io::Error::other(format!("{error}; what it held is in '{}'", copy.path().display())))
}

/// The file is never emptied first, so the old contents can go back without more room on the disk.
fn fill(file: &mut File, contents: &[u8]) -> io::Result<()> {
    let length = contents.len() as u64;
    // A limit on the size of files may end the process, and then does so before any change.
    file.set_len(length.max(file.metadata()?.len()))?;
    file.rewind()?;
    file.write_all(contents)?;
    file.set_len(length)?;
    file.sync_all()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_can_be_neither_written_nor_restored_leaves_a_copy() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.hulk");
        fs::write(&path, "old").unwrap();
        let mut read_only = File::open(&path).unwrap();
        let message = overwrite(&mut read_only, folder.path(), b"new").unwrap_err().to_string();
        let copy = message.split_once("what it held is in ").unwrap().1.trim_matches('\'');
        assert_eq!(fs::read_to_string(copy).unwrap(), "old");
    }
}
