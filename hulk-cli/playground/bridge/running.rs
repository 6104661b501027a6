//! Runs programs, and the entries of this instance's one REPL session.

use std::cell::RefCell;
use std::io;

use hulk_core::tooling::{COMMANDS, Console, Flow, Record, Repl, keywords};
use serde_json::{Value, json};

use crate::files::Files;
use crate::program::{Choices, Program};

thread_local! {
    static SESSION: RefCell<Option<Repl<'static>>> = const { RefCell::new(None) };
    /// What the session's `:load` can read.
    static FILES: RefCell<Files> = RefCell::default();
}

/// Runs a program, and gives its exit status.
pub fn run(Program { source, options, .. }: &Program, console: &mut Console<'_>) -> Value {
    let result = console.run(|host| hulk_core::run(source, options, host));
    result.unwrap_or_else(|failure| console.failure(&failure)).into()
}

/// Gives the session a line, and says what it expects next.
pub fn enter(line: &str, choices: Choices, files: Files, console: &mut Console<'_>) -> Value {
    FILES.set(files);
    let flow = with_session(&choices, |session| session.feed(line, console));
    match flow.inspect_err(|failure| _ = console.failure(failure)) {
        Ok(Flow::Ready) | Err(_) => "ready".into(),
        Ok(Flow::Continue) => "continue".into(),
        Ok(Flow::Quit) => "quit".into(),
    }
}

/// The words that the session knows.
pub fn names(choices: Choices) -> Value {
    with_session(&choices, |session| {
        let fixed = keywords(session.dialect()).into_iter().chain(COMMANDS);
        session.names().into_iter().chain(fixed.map(str::to_owned)).collect()
    })
}

/// All that the file `name` shows, to hold beside its snapshot.
pub fn record(name: &str, optimize: bool, files: &Files) -> Value {
    let mut options = Choices::default().options();
    options.optimize = optimize;
    let bytes = files.read(name).unwrap_or_default();
    json!(Record::of(name, &bytes, &options, &|name| files.read(name)).to_string())
}

/// Calls `work` on the session, which begins with `choices` if there is none.
fn with_session<R>(choices: &Choices, work: impl FnOnce(&mut Repl<'static>) -> R) -> R {
    fn read_file(name: &str) -> io::Result<Vec<u8>> {
        FILES.with_borrow(|files| files.read(name))
    }
    SESSION.with_borrow_mut(|session| {
        work(session.get_or_insert_with(|| Repl::new(choices.options(), &read_file)))
    })
}
