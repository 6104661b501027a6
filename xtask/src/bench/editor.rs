//! How soon `hulk lsp` answers a change, as an editor sees it.

use std::io::BufReader;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::measure::median;
use super::scale::long_program;
use super::{Bench, print_head};
use crate::Result;

const LINES: usize = 2_000;
/// How many changes stand for one run of a command. Each takes only milliseconds.
const CHANGES_A_RUN: usize = 10;
const URI: &str = "file:///long.hulk";

/// Prints the median time from a change of a long file to its diagnostics, and to a completion.
pub fn measure(bench: &Bench) -> Result {
    let mut command = Command::new(&bench.hulk);
    let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut session = Session {
        input: server.stdin.take().ok_or("the input is not piped")?,
        output: BufReader::new(server.stdout.take().ok_or("the output is not piped")?),
        program: long_program(LINES).0,
        version: 0,
    };
    session.open()?;

    print_head(&[&format!("from a change of a {LINES}-line file to",), "ms"]);
    let mut row = |title, work: fn(&mut Session) -> Result| -> Result {
        let time = |_| {
            let start = Instant::now();
            work(&mut session).map(|()| start.elapsed().as_secs_f64() * 1e3)
        };
        let times = (0..bench.runs * CHANGES_A_RUN).map(time).collect::<Result<_>>()?;
        println!("| {title} | {:.1} |", median(times));
        Ok(())
    };
    row("its diagnostics, with no error", |session| session.change("print(1);", 0))?;
    row("its diagnostics, with a type error", |session| session.change("1 + true;", 1))?;
    row("the members after a `.`", Session::complete)?;

    session.request("shutdown", Value::Null)?;
    session.notify("exit", Value::Null)?;
    server.wait()?;
    Ok(())
}

/// The editor's end of the protocol, with one file.
struct Session {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// The file, without the line that changes.
    program: String,
    version: u32,
}

impl Session {
    fn open(&mut self) -> Result {
        self.request("initialize", json!({ "capabilities": {} }))?;
        self.notify("initialized", json!({}))?;
        let file = json!({ "uri": URI, "languageId": "hulk", "version": 0, "text": self.program });
        self.notify("textDocument/didOpen", json!({ "textDocument": file }))?;
        self.expect_diagnostics(0)
    }

    /// Makes `line` the file's last, and waits for so many `diagnostics`.
    fn change(&mut self, line: &str, diagnostics: usize) -> Result {
        self.version += 1;
        let file = json!({ "uri": URI, "version": self.version });
        let changes = json!([{ "text": format!("{}{line}", self.program) }]);
        let parameters = json!({ "textDocument": file, "contentChanges": changes });
        self.notify("textDocument/didChange", parameters)?;
        self.expect_diagnostics(diagnostics)
    }

    /// Types a `.`, and waits for the members.
    fn complete(&mut self) -> Result {
        let line = "new Counter0(1).";
        self.change(line, 1)?;
        let position = json!({ "line": self.program.lines().count(), "character": line.len() });
        let parameters = json!({ "textDocument": { "uri": URI }, "position": position });
        match self.request("textDocument/completion", parameters)? {
            members if members[0]["label"] == "add" => Ok(()),
            other => Err(format!("hulk lsp completed with {other}").into()),
        }
    }

    fn expect_diagnostics(&mut self, count: usize) -> Result {
        match Message::read(&mut self.output)? {
            Some(Message::Notification(Notification { params, .. }))
                if params["version"] == self.version
                    && params["diagnostics"].as_array().map(Vec::len) == Some(count) =>
            {
                Ok(())
            }
            other => Err(format!("hulk lsp sent {other:?}, not {count} diagnostic(s)").into()),
        }
    }

    fn notify(&mut self, method: &str, parameters: Value) -> Result {
        Ok(Message::from(Notification::new(method.into(), parameters)).write(&mut self.input)?)
    }

    fn request(&mut self, method: &str, parameters: Value) -> Result<Value> {
        // One request is open at a time, so one id serves.
        Message::from(Request::new(0.into(), method.into(), parameters)).write(&mut self.input)?;
        match Message::read(&mut self.output)? {
            Some(Message::Response(answer)) => {
                Ok(answer.response_result.map_err(|it| it.message)?)
            }
            other => Err(format!("hulk lsp answered '{method}' with {other:?}").into()),
        }
    }
}
