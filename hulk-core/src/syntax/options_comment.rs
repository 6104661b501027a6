//! The `// hulk: float=64 dialect=strict seed=1` comment, which sets options for one file.

use std::ops::Range;

use crate::diagnostic::{Problem, abbreviate};
use crate::options::{DIALECTS, Dialect, FloatWidth, WIDTHS, parse_seed};
use crate::source::SourceFile;

const KEYS: [&str; 3] = ["float", "dialect", "seed"];

/// The options that a file sets for itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FileOptions {
    /// `float=…`
    pub float: Option<FloatWidth>,
    /// `dialect=…`
    pub dialect: Option<Dialect>,
    /// `seed=…`
    pub seed: Option<u64>,
}

/// Reads every `// hulk:` line among the comments that come before the code of `file`.
pub fn options_comment(file: &SourceFile) -> Result<FileOptions, Problem> {
    let mut options = FileOptions::default();
    for comment in leading_line_comments(&file.text) {
        let Some(settings) = comment.trim_start().strip_prefix("hulk:") else { continue };
        let words = settings.split(|c: char| c.is_whitespace() || c == ',');
        for setting in words.filter(|word| !word.is_empty()) {
            options.set(setting, file)?;
        }
    }
    Ok(options)
}

/// What follows each `//` before the first token.
fn leading_line_comments(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = if text.starts_with("#!") { split_line(text).1 } else { text };
    std::iter::from_fn(move || {
        while let Some(inside) = rest.trim_start().strip_prefix("/*") {
            rest = inside.split_once("*/")?.1;
        }
        let (comment, after) = split_line(rest.trim_start().strip_prefix("//")?);
        rest = after;
        Some(comment)
    })
}

fn split_line(text: &str) -> (&str, &str) {
    text.split_at(text.find('\n').unwrap_or(text.len()))
}

impl FileOptions {
    /// Applies `setting`, which is a slice of the text of `file`.
    fn set(&mut self, setting: &str, file: &SourceFile) -> Result<(), Problem> {
        let span = file.span(range_within(&file.text, setting));
        let (key, value) = setting.split_once('=').unwrap_or((setting, ""));
        let bad_value = |allowed: &str| {
            let problem = match value {
                "" => Problem::syntax(span, format!("Missing value for option '{key}'.")),
                _ => Problem::syntax(
                    span,
                    format!("'{}' is not a value of option '{key}'.", abbreviate(value)),
                ),
            };
            problem.with_hint(format!("Write {allowed}."))
        };
        match key {
            "float" => {
                let width = look_up(&WIDTHS, value);
                self.float = Some(width.ok_or_else(|| bad_value("'float=32' or 'float=64'"))?);
            }
            "dialect" => {
                let allowed = "'dialect=' and one of 'hulk', 'strict', 'hulki' and 'loose'";
                self.dialect = Some(look_up(&DIALECTS, value).ok_or_else(|| bad_value(allowed))?);
            }
            "seed" => {
                let seed = parse_seed(value);
                self.seed = Some(seed.ok_or_else(|| bad_value("an integer, as in 'seed=1'"))?);
            }
            _ => {
                let message = format!("Unknown option '{}' in 'hulk:' comment.", abbreviate(key));
                return Err(Problem::syntax(span, message).with_suggestion(key, KEYS).with_hint(
                    "The options are written: // hulk: float=64 dialect=strict seed=1",
                ));
            }
        }
        Ok(())
    }
}

fn look_up<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|(_, value)| *value)
}

/// Where `part`, a slice of `whole`, lies in it.
fn range_within(whole: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - whole.as_ptr().addr();
    start..start + part.len()
}
