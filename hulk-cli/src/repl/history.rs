//! The entries of earlier sessions.
//!
//! The file starts with the line `#V2`. Each later line is an entry, with `\n` for a line end and
//! `\\` for a backslash. Lines are handled as bytes, so damage to one costs no other.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, mem};

use hulk_core::tooling::{Console, Failure};

use super::Editor;
use crate::replace::replace;

/// How many entries a session starts with, at most.
pub const ENTRIES_KEPT: usize = 1_000;

const HEADER: &str = "#V2";

/// Keeps each entry whole, however many lines it took, and saves it at once.
pub struct History {
    /// Absent if there is no place for it, or once it has proved unwritable.
    file: Option<PathBuf>,
    entry: String,
}

impl History {
    /// Gives `editor` the entries of earlier sessions.
    pub fn open(editor: &mut Editor) -> Self {
        let file = state_folder().map(|folder| folder.join("hulk").join("history"));
        if let Some(file) = file.as_ref().filter(|file| file.is_file()) {
            // A session is of use without them.
            for entry in load(file).unwrap_or_default() {
                let _ = editor.add_history_entry(entry);
            }
        }
        Self { file, entry: String::new() }
    }

    /// Adds what was typed at one prompt to the current entry.
    pub fn add_text(&mut self, text: &str) {
        self.entry.push_str(text);
        self.entry.push('\n');
    }

    /// Ends the current entry and saves it. If that fails, it says so once and stops trying.
    pub fn end_entry(&mut self, editor: &mut Editor, console: &mut Console<'_>) {
        let entry = mem::take(&mut self.entry);
        if let Ok(true) = editor.add_history_entry(entry.trim_end())
            && let Some(file) = &self.file
            && let Err(error) = append(file, entry.trim_end())
        {
            let failure = Failure::Unwritable(file.display().to_string(), error);
            console.note(&format!("{failure} This session's history will not be kept."));
            self.file = None;
        }
    }
}

/// The latest entries of `file`, which is left with only those, and ready to be appended to.
fn load(file: &Path) -> io::Result<Vec<String>> {
    let bytes = fs::read(file)?;
    let lines = escaped_lines(&bytes);
    let latest = &lines[lines.len().saturating_sub(ENTRIES_KEPT)..];
    let mut tidy = format!("{HEADER}\n").into_bytes();
    tidy.extend(latest.iter().flat_map(|line| line.iter().chain(b"\n")));
    if tidy != bytes {
        // If it can't be written, that is said when the first entry is saved.
        let _ = replace(file, &tidy);
    }
    Ok(latest.iter().map(|line| unescape(&String::from_utf8_lossy(line))).collect())
}

/// The lines after the header. In a file without one, nothing is escaped yet.
fn escaped_lines(bytes: &[u8]) -> Vec<Vec<u8>> {
    let lines = bytes.split(|&byte| byte == b'\n');
    let lines = lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    let mut lines = lines.filter(|line| !line.is_empty()).peekable();
    let is_header = |line: &&[u8]| line.iter().copied().filter(u8::is_ascii).eq(HEADER.bytes());
    if lines.next_if(is_header).is_some() {
        lines.map(<[u8]>::to_vec).collect()
    } else {
        lines.map(escape).collect()
    }
}

fn append(file: &Path, entry: &str) -> io::Result<()> {
    if let Some(folder) = file.parent() {
        fs::create_dir_all(folder)?;
    }
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.append(true).create(true).open(file)?;
    let header = if file.metadata()?.len() == 0 { format!("{HEADER}\n") } else { String::new() };
    // One write, so that the entries of two sessions don't mix.
    file.write_all(&[header.as_bytes(), &escape(entry.as_bytes()), b"\n"].concat())
}

fn escape(entry: &[u8]) -> Vec<u8> {
    let mut line = Vec::new();
    for &byte in entry {
        match byte {
            b'\\' => line.extend(br"\\"),
            b'\n' => line.extend(br"\n"),
            _ => line.push(byte),
        }
    }
    line
}

fn unescape(line: &str) -> String {
    line.split(r"\\").map(|piece| piece.replace(r"\n", "\n")).collect::<Vec<_>>().join(r"\")
}

fn state_folder() -> Option<PathBuf> {
    let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" };
    let named = env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
    named.or_else(|| Some(env::home_dir()?.join(".local").join("state")))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The entries of a file with these bytes after `entry` is saved, and its bytes then.
    fn after_saving(bytes: &[u8], entry: &str) -> (Vec<String>, Vec<u8>) {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("history");
        fs::write(&file, bytes).unwrap();
        load(&file).unwrap();
        append(&file, entry).unwrap();
        (load(&file).unwrap(), fs::read(file).unwrap())
    }

    #[test]
    fn the_first_releases_file_loads_whole_and_keeps_its_format() {
        let old = "#V2\n40 +\\n2\nprint(\"año\\\\n\" @ 6 \\\\ 3)\n";
        let (entries, bytes) = after_saving(old.as_bytes(), "1 \\\n2");
        assert_eq!(entries, ["40 +\n2", r#"print("año\n" @ 6 \ 3)"#, "1 \\\n2"]);
        assert_eq!(bytes, format!("{old}1 \\\\\\n2\n").as_bytes());
    }

    #[test]
    fn a_file_without_a_header_has_no_escapes() {
        assert_eq!(after_saving(b"\"a\\nb\"\r\n2", "3").0, [r#""a\nb""#, "2", "3"]);
    }

    #[test]
    fn a_damaged_file_loses_nothing() {
        let (entries, bytes) = after_saving(b"#V\xff2\n1 +\\n1\n\"a\xf1o\"\ncut sho", "4");
        assert_eq!(entries, ["1 +\n1", "\"a\u{fffd}o\"", "cut sho", "4"]);
        assert_eq!(bytes, b"#V2\n1 +\\n1\n\"a\xf1o\"\ncut sho\n4\n");
    }

    #[test]
    fn the_oldest_entries_make_way() {
        let full: String = (0..ENTRIES_KEPT).map(|entry| format!("{entry}\n")).collect();
        let (entries, bytes) = after_saving(format!("#V2\n{full}").as_bytes(), "new");
        assert_eq!((entries.len(), &*entries[0]), (ENTRIES_KEPT, "1"));
        assert!(bytes.starts_with(b"#V2\n1\n") && bytes.ends_with(b"\nnew\n"));
    }
}
