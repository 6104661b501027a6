//! The lines that talk to the REPL itself.

use crate::diagnostic::closest;
use crate::driver::Failure;

/// The names of the commands.
pub const COMMANDS: [&str; 5] = [":help", ":type", ":load", ":reset", ":quit"];

/// What `:help` shows.
pub const HELP: &str = "\
Type an expression to see its value, or a declaration to keep it for later entries.
An entry that is not finished goes on in the next line.

  :type EXPR   show the type of an expression, without running it
  :load FILE   run a file, and keep what it declares
  :reset       forget every declaration and variable
  :help        show this text
  :quit        leave (so does Ctrl-D)

Tab completes a name. Ctrl-C stops an entry that is running, or drops the one being typed.
";

/// A line that starts with `:`.
pub enum Command<'a> {
    Help,
    Type(&'a str),
    Load(&'a str),
    Reset,
    Quit,
}

impl<'a> Command<'a> {
    /// Reads a command. Its name may be cut short: `:q`, `:t 1 + 1`.
    pub fn parse(line: &'a str) -> Result<Self, Failure> {
        let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let name = COMMANDS.into_iter().find(|name| word != ":" && name.starts_with(word));
        let usage = |message: String| Err(Failure::Usage(message));
        match (name, argument.trim()) {
            (Some(":help"), "") => Ok(Self::Help),
            (Some(":reset"), "") => Ok(Self::Reset),
            (Some(":quit"), "") => Ok(Self::Quit),
            (Some(":type"), "") => {
                usage("':type' needs an expression, as in ':type 1 + 1'.".into())
            }
            (Some(":type"), expression) => Ok(Self::Type(expression)),
            (Some(":load"), "") => usage("':load' needs a file, as in ':load fib.hulk'.".into()),
            (Some(":load"), path) => Ok(Self::Load(unquoted(path))),
            (Some(name), _) => usage(format!("'{name}' takes nothing after it.")),
            (None, _) => usage(match closest(word, COMMANDS) {
                Some(name) => format!("'{word}' is not a command. Did you mean '{name}'?"),
                None => format!("'{word}' is not a command. ':help' lists them."),
            }),
        }
    }
}

/// A path needs no quotes, but a terminal adds them to a file that is dropped on it.
fn unquoted(path: &str) -> &str {
    let inside = |quote| path.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(path)
}
