//! Packs files in the format that a platform opens with no other tool.

use std::fs;
use std::io::{Cursor, Write};
use std::path::Path;
use std::time::SystemTime;

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::Result;

/// A file in an archive.
pub struct Entry {
    /// Its path there, with `/` between the parts.
    pub name: String,
    pub bytes: Vec<u8>,
    pub is_program: bool,
}

impl Entry {
    /// A copy of the file at `path`.
    pub fn read(name: &str, path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(Self { name: name.to_owned(), bytes, is_program: false })
    }

    fn mode(&self) -> u32 {
        if self.is_program { 0o755 } else { 0o644 }
    }
}

/// A kind of archive.
#[derive(Clone, Copy)]
pub enum Format {
    TarGz,
    Zip,
}

impl Format {
    /// How its files' names end.
    pub fn extension(self) -> &'static str {
        match self {
            Self::TarGz => "tar.gz",
            Self::Zip => "zip",
        }
    }

    /// An archive that unpacks to one `folder`, with `entries` in it.
    pub fn pack<'a>(
        self,
        folder: &str,
        entries: impl Iterator<Item = &'a Entry>,
    ) -> Result<Vec<u8>> {
        let entries = entries.map(|entry| (format!("{folder}/{}", entry.name), entry));
        match self {
            Self::TarGz => tar_gz(entries),
            Self::Zip => zip(entries),
        }
    }
}

fn tar_gz<'a>(entries: impl Iterator<Item = (String, &'a Entry)>) -> Result<Vec<u8>> {
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::best()));
    for (path, entry) in entries {
        let mut header = tar::Header::new_gnu();
        header.set_size(entry.bytes.len() as u64);
        header.set_mode(entry.mode());
        header.set_uid(0);
        header.set_gid(0);
        header.set_mtime(SystemTime::UNIX_EPOCH.elapsed()?.as_secs());
        archive.append_data(&mut header, path, &entry.bytes[..])?;
    }
    Ok(archive.into_inner()?.finish()?)
}

fn zip<'a>(entries: impl Iterator<Item = (String, &'a Entry)>) -> Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_level(Some(9));
    for (path, entry) in entries {
        archive.start_file(path, options.unix_permissions(entry.mode()))?;
        archive.write_all(&entry.bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

#[cfg(test)]
mod tests {
    use std::io::read_to_string;

    use super::*;

    fn packed(format: Format) -> Cursor<Vec<u8>> {
        let entry = |name: &str, is_program| Entry {
            name: name.to_owned(),
            bytes: name.to_uppercase().into_bytes(),
            is_program,
        };
        let entries = [entry("hulk", true), entry("docs/a.md", false)];
        Cursor::new(format.pack("top", entries.iter()).unwrap())
    }

    const UNPACKED: [&str; 2] = ["top/hulk 755 HULK", "top/docs/a.md 644 DOCS/A.MD"];

    #[test]
    fn a_tar_keeps_names_modes_and_bytes() {
        let mut archive = tar::Archive::new(flate2::read::GzDecoder::new(packed(Format::TarGz)));
        let files = archive.entries().unwrap().map(|file| {
            let file = file.unwrap();
            let (path, mode) = (file.path().unwrap().into_owned(), file.header().mode().unwrap());
            format!("{} {mode:o} {}", path.display(), read_to_string(file).unwrap())
        });
        assert_eq!(files.collect::<Vec<_>>(), UNPACKED);
    }

    #[test]
    fn a_zip_keeps_names_modes_and_bytes() {
        let mut archive = zip::ZipArchive::new(packed(Format::Zip)).unwrap();
        let files = (0..archive.len()).map(|index| {
            let file = archive.by_index(index).unwrap();
            let (name, mode) = (file.name().to_owned(), file.unix_mode().unwrap() & 0o777);
            format!("{name} {mode:o} {}", read_to_string(file).unwrap())
        });
        assert_eq!(files.collect::<Vec<_>>(), UNPACKED);
    }
}
