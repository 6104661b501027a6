//! Messages on standard input and output.
//!
//! `lsp_server`'s own reader stops at the first message that is not well formed, and allocates
//! whatever length a header claims. This one reports such a message and reads on.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use super::error::Error;

/// How much of a header's line is read at a time.
const HEADER_BYTES: u64 = 4096;

/// What the editor sent.
pub enum Incoming {
    Message(Message),
    /// Something that is no message, with its `id` if it has one, and else null.
    Malformed(Value, Error),
}

/// Starts a thread that reads standard input. The channel closes when that ends.
pub fn listen() -> io::Result<Receiver<Incoming>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = read_body(&mut input)
            && sender.send(parse(&body)).is_ok()
        {}
    })?;
    Ok(receiver)
}

/// The body of the next message, which is empty if its headers give no length.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = 0;
    loop {
        let mut line = Vec::new();
        input.take(HEADER_BYTES).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() {
            break;
        }
        // What a message with a wrong length left unread may stand before the header.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().unwrap_or(0);
        }
    }
    let mut body = Vec::new();
    let count = input.take(length).read_to_end(&mut body).ok()?;
    (count as u64 == length).then_some(body)
}

fn parse(body: &[u8]) -> Incoming {
    let value: Value = match serde_json::from_slice(body) {
        Ok(value) => value,
        Err(error) => {
            let message = format!("The message is not JSON: {error}.");
            return Incoming::Malformed(Value::Null, Error::new(ErrorCode::ParseError, message));
        }
    };
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        // A request with an id of the wrong type would pass for a notification.
        Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => {
            Incoming::Message(message)
        }
        _ => {
            let message = "The message is no request, response or notification.";
            Incoming::Malformed(id, Error::new(ErrorCode::InvalidRequest, message))
        }
    }
}

/// Writes `message` to standard output.
pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

/// Answers with `error`. A [`Message`] cannot, as it has no room for an `id` that is null.
pub fn send_error(id: &Value, Error { code, message }: Error) -> io::Result<()> {
    let error = json!({ "code": code as i32, "message": message });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
