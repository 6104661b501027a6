//! Highlighting and completion for the line editor.

use std::borrow::Cow;

use clap::builder::styling::{AnsiColor, Style};
use hulk_core::Dialect;
use hulk_core::tooling::{COMMANDS, TokenClass, highlight, keywords};
use rustyline::Context;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;

use super::paths;

/// What the editor knows of the session at one prompt.
pub struct Helper {
    dialect: Dialect,
    /// The keywords and names, sorted.
    words: Vec<String>,
}

impl Helper {
    /// A helper for a session in which `names` are declared.
    pub fn new(dialect: Dialect, names: Vec<String>) -> Self {
        let mut words = names;
        words.extend(keywords(dialect).into_iter().map(str::to_owned));
        words.sort();
        words.dedup();
        Self { dialect, words }
    }

    /// Where the word that `typed` ends in starts, and the words that it may become.
    fn completions(&self, typed: &str) -> (usize, Vec<&str>) {
        let is_command = typed.starts_with(':') && !typed.contains(' ');
        let (start, words) = if is_command {
            (0, COMMANDS.to_vec())
        } else {
            let before = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
            (before.len(), self.words.iter().map(String::as_str).collect())
        };
        (start, words.into_iter().filter(|word| word.starts_with(&typed[start..])).collect())
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |text: &str| Pair { display: text.to_owned(), replacement: text.to_owned() };
        let typed = &line[..at];
        if let Some(path) = argument_of(":load", typed) {
            return Ok((at - path.len(), paths::completions(path)));
        }
        // At the start of a line, Tab indents. So it does in pasted code, on a terminal that
        // cannot tell us of a paste.
        if typed.trim().is_empty() {
            return Ok((at, vec![pair("    ")]));
        }
        let (start, words) = self.completions(typed);
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if line.starts_with(':') && argument_of(":type", line).is_none() {
            return line.into();
        }
        let mut shown = String::new();
        let mut end = 0;
        for (range, class) in highlight(line, self.dialect) {
            let style = style(class);
            shown +=
                &format!("{}{style}{}{style:#}", &line[end..range.start], &line[range.clone()]);
            end = range.end;
        }
        (shown + &line[end..]).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

/// What follows `command` in `line`, which may cut its name short.
fn argument_of<'a>(command: &str, line: &'a str) -> Option<&'a str> {
    let (word, argument) = line.trim_start().split_once(' ')?;
    (word != ":" && command.starts_with(word)).then(|| argument.trim_start())
}

fn style(class: TokenClass) -> Style {
    match class {
        TokenClass::Keyword => AnsiColor::Magenta.on_default(),
        TokenClass::Number => AnsiColor::Cyan.on_default(),
        TokenClass::String => AnsiColor::Green.on_default(),
        TokenClass::Comment => Style::new().dimmed(),
        TokenClass::Invalid => AnsiColor::Red.on_default(),
        TokenClass::Name | TokenClass::Operator | TokenClass::Punctuation => Style::new(),
    }
}

impl Hinter for Helper {
    type Hint = String;
}

impl Validator for Helper {}

impl rustyline::Helper for Helper {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completes_keywords_names_and_commands() {
        let helper = Helper::new(Dialect::Hulk, vec!["fib".into(), "año".into()]);
        assert_eq!(helper.completions("1 + f"), (4, vec!["false", "fib", "for", "function"]));
        assert_eq!(helper.completions("(añ"), (1, vec!["año"]));
        assert_eq!(helper.completions(":r"), (0, vec![":reset"]));
        assert_eq!(helper.completions(":type fi"), (6, vec!["fib"]));
    }

    #[test]
    fn colours_the_keywords_of_the_dialect_and_keeps_the_text() {
        let shown =
            |dialect| Helper::new(dialect, Vec::new()).highlight("do  new ", 0).into_owned();
        assert_eq!(shown(Dialect::Hulk), "do  \x1b[35mnew\x1b[0m ");
        assert_eq!(shown(Dialect::Loose), "\x1b[35mdo\x1b[0m  new ");
    }
}
