//! The path after `:load`: which file it names, and what Tab makes of it.
//!
//! It is the rest of the line, so no character in it needs a quote or a backslash.

use std::path::{self, Path, PathBuf};
use std::{env, fs, io};

use rustyline::completion::{Pair, unescape};

use crate::input;

/// The bytes of the file that `path` names.
pub fn read_file(path: &str) -> io::Result<Vec<u8>> {
    input::read_file(&resolve(path)).or_else(|error| {
        // Some terminals write a file that is dropped on them as a shell would want it.
        let for_shell = cfg!(unix) && error.kind() == io::ErrorKind::NotFound;
        if for_shell { input::read_file(&resolve(&unescape(path, Some('\\')))) } else { Err(error) }
    })
}

/// The paths that `typed` may become, in order.
pub fn completions(typed: &str) -> Vec<Pair> {
    let (quote, path) = typed.split_at(usize::from(typed.starts_with(['"', '\''])));
    let (folder, start) = path.split_at(path.rfind(path::is_separator).map_or(0, |at| at + 1));
    let completion = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let is_hidden = name.starts_with('.') && start.is_empty();
        let is_offered = name.starts_with(start) && !is_hidden && !name.contains(char::is_control);
        let end = if entry.path().is_dir() { path::MAIN_SEPARATOR_STR } else { quote };
        is_offered
            .then(|| Pair { replacement: format!("{quote}{folder}{name}{end}"), display: name })
    };
    let entries = fs::read_dir(Path::new(".").join(resolve(folder))).into_iter().flatten();
    let mut pairs: Vec<Pair> = entries.flatten().filter_map(completion).collect();
    pairs.sort_by(|left, right| left.display.cmp(&right.display));
    pairs
}

/// `path`, with the home folder for a leading `~`.
fn resolve(path: &str) -> PathBuf {
    match (Path::new(path).strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}
