//! The entries of earlier sessions.

use std::path::{Path, PathBuf};
use std::{env, fs, io, mem};

use hulk_core::tooling::{Console, Failure};
use rustyline::error::ReadlineError;

use super::Editor;

/// How many entries the file keeps.
pub const ENTRIES_KEPT: usize = 1_000;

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
            let _ = editor.load_history(file);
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
            && let Err(error) = save(editor, file)
        {
            let failure = Failure::Unwritable(file.display().to_string(), error);
            console.note(&format!("{failure} This session's history will not be kept."));
            self.file = None;
        }
    }
}

fn save(editor: &mut Editor, file: &Path) -> io::Result<()> {
    if let Some(folder) = file.parent() {
        fs::create_dir_all(folder)?;
    }
    editor.append_history(file).map_err(|error| match error {
        ReadlineError::Io(error) => error,
        other => io::Error::other(other),
    })
}

fn state_folder() -> Option<PathBuf> {
    let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" };
    let named = env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
    named.or_else(|| Some(env::home_dir()?.join(".local").join("state")))
}
