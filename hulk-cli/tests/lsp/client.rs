//! The editor's end of the protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

/// The result of a request, or its error.
pub type Answer = Result<Value, Value>;

/// A running `hulk lsp`.
pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    last_id: u32,
}

impl Client {
    /// A server that has been told nothing.
    pub fn spawn() -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_hulk"))
            .args(["lsp", "--stdio", &format!("--clientProcessId={}", std::process::id())])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("hulk starts");
        let output = BufReader::new(server.stdout.take().expect("its output is piped"));
        Self { server, output, last_id: 0 }
    }

    /// A server that is initialised, and the capabilities that it answered with.
    pub fn start(capabilities: Value) -> (Self, Value) {
        let mut client = Self::spawn();
        let answer = client.request("initialize", json!({ "capabilities": capabilities }));
        client.notify("initialized", json!({}));
        (client, answer.expect("it initialises")["capabilities"].take())
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().expect("its input is open").write_all(bytes).expect("it reads");
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Sends a request. Its answer must be the next message.
    pub fn request(&mut self, method: &str, params: Value) -> Answer {
        self.last_id += 1;
        let id = self.last_id;
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send(&request.to_string());
        let mut answer = self.receive();
        assert_eq!(answer["id"], id, "{answer}");
        answer.get("result").cloned().ok_or_else(|| answer["error"].take())
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        for _ in 0..2 {
            self.output.read_line(&mut header).expect("it writes text");
        }
        let length = header.strip_prefix("Content-Length: ").expect("a message comes");
        let mut body = vec![0; length.trim().parse().expect("its length is a number")];
        self.output.read_exact(&mut body).expect("all of it comes");
        serde_json::from_slice(&body).expect("it is JSON")
    }

    /// The parameters of the next message, which must be a notification of `method`.
    pub fn notification(&mut self, method: &str) -> Value {
        let mut message = self.receive();
        assert_eq!(message["method"], method, "{message}");
        message["params"].take()
    }

    /// Sends `exit`, with the server's input left open, and returns its exit status.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        let _input = self.server.stdin.take();
        self.hang_up()
    }

    /// Closes the server's input, and returns its exit status.
    pub fn hang_up(&mut self) -> Option<i32> {
        self.server.wait().expect("it ends").code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.hang_up();
    }
}
