//! The REPL without its terminal: gathers lines into entries, and obeys commands.

mod command;
mod draft;
mod paste;

use std::collections::BTreeSet;
use std::io::{self, BufRead, Read};
use std::mem;

pub use command::COMMANDS;
use command::{Command, HELP};
use draft::Draft;

use crate::diagnostic::ErrorKind;
use crate::driver::{Console, Failure, Session, status};
use crate::limits::SOURCE_BYTES;
use crate::options::{Dialect, Options};
use crate::source::Source;

/// Reads the file that `:load` names.
pub type ReadFile<'a> = &'a dyn Fn(&str) -> io::Result<Vec<u8>>;

/// What the REPL expects after a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// A new entry.
    Ready,
    /// The rest of the entry.
    Continue,
    /// Nothing: the user has left.
    Quit,
}

/// A session that is fed lines.
pub struct Repl<'a> {
    session: Session,
    read_file: ReadFile<'a>,
    draft: Draft,
    /// How many entries there have been, which gives each a name of its own in errors.
    entries: usize,
    /// The files whose declarations the session has.
    loaded: BTreeSet<String>,
    /// The exit status of the first thing that went wrong.
    status: u8,
}

impl<'a> Repl<'a> {
    /// A REPL in which nothing is declared.
    pub fn new(options: Options, read_file: ReadFile<'a>) -> Self {
        Self {
            session: Session::new(options),
            read_file,
            draft: Draft::default(),
            entries: 0,
            loaded: BTreeSet::new(),
            status: status::SUCCESS,
        }
    }

    /// Takes a line, without its line end, and acts on it if it finishes an entry or a command.
    /// Several lines at once are a paste, which is read as a file would be.
    ///
    /// Errors are shown and the REPL goes on. It fails only on Ctrl-C or when it cannot print.
    pub fn feed(&mut self, text: &str, console: &mut Console<'_>) -> Result<Flow, Failure> {
        if !text.contains('\n') {
            return self.take(text, console);
        }
        let mut whole = mem::take(&mut self.draft);
        whole.push(text);
        let mut flow = Flow::Ready;
        // A part is cut only when its turn comes, as those before it may settle the dialect.
        for part in paste::parts(whole.text(), &self.session) {
            for entry in paste::entries(part, &self.session) {
                flow = self.take(&entry, console)?;
                if flow == Flow::Quit {
                    return Ok(flow);
                }
            }
        }
        Ok(flow)
    }

    /// Feeds it all of `input`, and returns the exit status of the first error.
    pub fn run_script(
        mut self,
        input: &mut dyn BufRead,
        console: &mut Console<'_>,
    ) -> Result<u8, Failure> {
        loop {
            let bytes = read_lines(input)
                .map_err(|error| Failure::Unreadable("standard input".into(), error))?;
            if bytes.is_empty() {
                self.finish(console)?;
                return Ok(self.status);
            }
            let source = match Source::decode(self.entry_name(), &bytes) {
                Ok(source) => source,
                // What is not text has no entries to go on with, and it may have no end.
                Err(diagnostic) => {
                    self.settle(Ok(console.diagnostic(&diagnostic)), console)?;
                    return Ok(self.status);
                }
            };
            for line in source.text().lines() {
                if self.feed(line, console)? == Flow::Quit {
                    return Ok(self.status);
                }
            }
        }
    }

    /// Drops the entry that is being gathered.
    pub fn cancel(&mut self) {
        self.draft = Draft::default();
    }

    /// The dialect that entries are read in.
    pub fn dialect(&self) -> Dialect {
        self.session.dialect()
    }

    /// The declared and builtin names.
    pub fn names(&mut self) -> Vec<String> {
        self.session.names()
    }

    /// Takes a command, or lines that belong to one entry.
    fn take(&mut self, lines: &str, console: &mut Console<'_>) -> Result<Flow, Failure> {
        if self.draft.text().is_empty() {
            match lines.trim() {
                "" => return Ok(Flow::Ready),
                command if command.starts_with(':') => return self.command(command, console),
                _ => {}
            }
        }
        if !self.draft.push(lines) || self.wants_more() {
            return Ok(Flow::Continue);
        }
        self.finish(console).map(|()| Flow::Ready)
    }

    fn entry_name(&self) -> String {
        format!("<entry {}>", self.entries + 1)
    }

    fn wants_more(&self) -> bool {
        self.session.wants_more(&Source::new(self.entry_name(), self.draft.text()))
    }

    /// Runs the entry that is being gathered, finished or not.
    fn finish(&mut self, console: &mut Console<'_>) -> Result<(), Failure> {
        let draft = mem::take(&mut self.draft);
        if draft.text().is_empty() {
            return Ok(());
        }
        let name = self.entry_name();
        self.entries += 1;
        let result = console.with_source(&name, draft.text().as_bytes(), |console, entry| {
            self.note_overruled(entry, console);
            console.run(|host| self.session.evaluate(entry, host))
        });
        self.settle(result, console)
    }

    fn command(&mut self, line: &str, console: &mut Console<'_>) -> Result<Flow, Failure> {
        let result = match Command::parse(line) {
            Ok(Command::Quit) => return Ok(Flow::Quit),
            Ok(Command::Help) => console.print(HELP).map(|()| status::SUCCESS),
            Ok(Command::Type(expression)) => self.show_type(expression, console),
            Ok(Command::Load(path)) => self.load(path, console),
            Ok(Command::Reset) => {
                self.session.reset();
                self.loaded.clear();
                Ok(status::SUCCESS)
            }
            Err(failure) => Err(failure),
        };
        self.settle(result, console).map(|()| Flow::Ready)
    }

    fn show_type(&mut self, expression: &str, console: &mut Console<'_>) -> Result<u8, Failure> {
        match self.session.type_of(&Source::new("<:type>", expression)) {
            Some(Ok(name)) => console.print(&format!("{name}\n")).map(|()| status::SUCCESS),
            Some(Err(report)) => Ok(console.report(&report)),
            None => Err(Failure::Usage("the Loose dialect has no static types to show.".into())),
        }
    }

    fn load(&mut self, path: &str, console: &mut Console<'_>) -> Result<u8, Failure> {
        let bytes =
            (self.read_file)(path).map_err(|error| Failure::Unreadable(path.into(), error))?;
        let status = console.with_source(path, &bytes, |console, file| {
            self.note_overruled(file, console);
            console.run(|host| self.session.run(file, host))
        })?;
        if status == status::SUCCESS || status == ErrorKind::Runtime.exit_status() {
            self.loaded.insert(path.to_owned());
        } else if status == ErrorKind::Semantic.exit_status() && self.loaded.contains(path) {
            console.note("hulk: this file was loaded before; ':reset' forgets what it declared.");
        }
        Ok(status)
    }

    fn note_overruled(&self, source: &Source, console: &mut Console<'_>) {
        if self.session.overrules(source) {
            console.note("hulk: a session keeps the options it began with; ':reset' begins anew.");
        }
    }

    /// Keeps the first bad status, and lets through only the failures that the REPL cannot outlive.
    fn settle(
        &mut self,
        result: Result<u8, Failure>,
        console: &mut Console<'_>,
    ) -> Result<(), Failure> {
        let status = match result {
            Ok(status) => status,
            Err(failure @ (Failure::Interrupted | Failure::Output(_))) => return Err(failure),
            Err(failure) => console.failure(&failure),
        };
        if self.status == status::SUCCESS {
            self.status = status;
        }
        Ok(())
    }
}

/// The least of `input` that can be decoded by itself: one line, or all of it if it is UTF-16.
/// It stops a byte past the largest source, which is enough for that to be refused.
fn read_lines(input: &mut dyn BufRead) -> io::Result<Vec<u8>> {
    let mut input = input.take(SOURCE_BYTES as u64 + 1);
    let mut bytes = Vec::new();
    input.read_until(b'\n', &mut bytes)?;
    if bytes.contains(&0) || bytes.starts_with(b"\xFF\xFE") || bytes.starts_with(b"\xFE\xFF") {
        input.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
