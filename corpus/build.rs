//! Packs the cases and their snapshots into the one file that `src/lib.rs` includes.

use std::path::Path;
use std::{env, fs, io};

const EXTENSIONS: [&str; 4] = [".hulk", ".loose", ".repl", ".snap"];

fn main() -> io::Result<()> {
    // By default cargo would not notice a case that is removed or renamed.
    println!("cargo::rerun-if-changed=.");
    let mut archive = Vec::new();
    pack(Path::new("."), "", &mut archive)?;
    let folder = env::var_os("OUT_DIR").expect("cargo sets it for build scripts");
    fs::write(Path::new(&folder).join("archive"), archive)
}

fn pack(folder: &Path, prefix: &str, archive: &mut Vec<u8>) -> io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.file_type()?.is_dir() && name != "target" {
            pack(&entry.path(), &format!("{name}/"), archive)?;
        } else if EXTENSIONS.iter().any(|extension| name.ends_with(extension)) {
            for field in [name.as_bytes(), &fs::read(entry.path())?] {
                archive.extend(u32::try_from(field.len()).map_err(io::Error::other)?.to_le_bytes());
                archive.extend(field);
            }
        }
    }
    Ok(())
}
