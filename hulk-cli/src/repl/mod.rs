//! The REPL's terminal: the prompt, the line editor and the history.

mod helper;
mod history;
mod paths;
mod waiting;

use std::io::{self, IsTerminal};
use std::mem;

use hulk_core::Options;
use hulk_core::tooling::{Console, Failure, Flow, Repl, status};
use rustyline::config::Configurer;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{ColorMode, CompletionType, Config};

use crate::{ctrl_c, terminal};
use helper::Helper;
use history::History;
use paths::read_file;

const BANNER: &str =
    concat!("HULK ", env!("CARGO_PKG_VERSION"), ". Type :help for help, or Ctrl-D to leave.\n");
const PROMPT: &str = "> ";
const CONTINUATION_PROMPT: &str = ". ";

type Editor = rustyline::Editor<Helper, MemHistory>;

/// Runs the REPL on standard input, and returns the exit status.
pub fn start(mut options: Options, console: &mut Console<'_>) -> Result<u8, Failure> {
    if io::stdin().is_terminal() {
        return converse(options, console).map(|()| status::SUCCESS);
    }
    options.interrupt = Some(ctrl_c::ends_the_process());
    Repl::new(options, &read_file).run_script(&mut io::stdin().lock(), console)
}

fn converse(mut options: Options, console: &mut Console<'_>) -> Result<(), Failure> {
    let interrupt = ctrl_c::stops_the_program();
    options.interrupt = Some(interrupt.clone());
    let mut repl = Repl::new(options, &read_file);
    let mut editor = line_editor(MemHistory::new()).map_err(unreadable)?;
    let mut history = History::open(&mut editor);
    console.print(BANNER)?;
    let mut flow = Flow::Ready;
    while flow != Flow::Quit {
        editor.set_helper(Some(Helper::new(repl.dialect(), repl.names())));
        let prompt = if flow == Flow::Continue { CONTINUATION_PROMPT } else { PROMPT };
        flow = match read(&mut editor, prompt) {
            Ok(text) => {
                history.add_text(&text);
                interrupt.clear();
                match repl.feed(&text, console) {
                    Err(Failure::Interrupted) => {
                        // The terminal has echoed `^C`, with no line end.
                        console.note("\nInterrupted.");
                        // The system drops the lines that were typed ahead. A new editor drops
                        // those that this one has read already.
                        editor =
                            line_editor(mem::take(editor.history_mut())).map_err(unreadable)?;
                        Flow::Ready
                    }
                    other => other?,
                }
            }
            Err(ReadlineError::Interrupted) => {
                repl.cancel();
                Flow::Ready
            }
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                console.note("hulk: that line was dropped, as the terminal did not send UTF-8.");
                flow
            }
            Err(ReadlineError::Eof) => Flow::Quit,
            Err(error) => return Err(unreadable(error)),
        };
        if flow != Flow::Continue {
            history.end_entry(&mut editor, console);
        }
    }
    Ok(())
}

/// A line, or all the lines of a paste.
fn read(editor: &mut Editor, prompt: &str) -> rustyline::Result<String> {
    let mut text = editor.readline(prompt)?;
    while waiting::has_keys() {
        text.push('\n');
        text += &editor.readline(CONTINUATION_PROMPT)?;
    }
    Ok(text)
}

fn line_editor(history: MemHistory) -> rustyline::Result<Editor> {
    let has_color = terminal::takes_color(&io::stdout());
    let config = Config::builder()
        .color_mode(if has_color { ColorMode::Enabled } else { ColorMode::Disabled })
        .completion_type(CompletionType::List)
        .build();
    let mut editor = Editor::with_history(config, history)?;
    editor.set_max_history_size(history::ENTRIES_KEPT)?;
    Ok(editor)
}

fn unreadable(error: ReadlineError) -> Failure {
    Failure::Unreadable("the terminal".to_owned(), io::Error::other(error))
}
