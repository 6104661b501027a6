//! The state of a session: its phase, and the files that are open.

use std::collections::HashMap;
use std::io;
use std::ops::ControlFlow;

use gen_lsp_types::{
    self as lsp, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, LogMessageParams, LspNotificationMethod, LspRequestMethod,
    MessageType, PublishDiagnosticsParams, TextDocumentContentChangeEvent, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};

use super::capabilities::Editor;
use super::document::Document;
use super::error::{Error, Result, catching_panics};
use super::features;
use super::transport::{self, Incoming};

/// A session with one editor.
#[derive(Default)]
pub struct Server {
    phase: Phase,
    pub editor: Editor,
    documents: HashMap<Uri, Document>,
    /// The files that were opened, changed or closed since their diagnostics were sent.
    stale: Vec<Uri>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Uninitialized,
    Running,
    ShutDown,
}

impl Server {
    /// Handles what the editor sent, and says whether to go on.
    pub fn handle(&mut self, incoming: Incoming) -> io::Result<ControlFlow<()>> {
        match incoming {
            Incoming::Message(Message::Request(Request { id, method, params })) => {
                // However many requests are waiting, they don't keep diagnostics back.
                self.publish_diagnostics()?;
                match catching_panics(|| self.answer(&method, params)) {
                    Ok(result) => transport::send(Response { id, response_result: Ok(result) })?,
                    Err(error) => transport::send_error(&json!(id), error)?,
                }
            }
            Incoming::Message(Message::Notification(Notification { method, params })) => {
                match method.as_str().into() {
                    LspNotificationMethod::Exit => return Ok(ControlFlow::Break(())),
                    _ if self.phase != Phase::Running => {}
                    method => self.take_note(method, params).or_else(log)?,
                }
            }
            // The server asks nothing, so it waits for no response.
            Incoming::Message(Message::Response(_)) => {}
            Incoming::Malformed(id, error) => transport::send_error(&id, error)?,
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Sends the diagnostics of each file for which they are out of date. A closed one has none.
    pub fn publish_diagnostics(&mut self) -> io::Result<()> {
        for uri in self.stale.drain(..) {
            let document = self.documents.get(&uri);
            let version = document.map(|document| document.version);
            let diagnostics = |document| features::diagnostics(&self.editor, document);
            match catching_panics(|| Ok(document.map(diagnostics).unwrap_or_default())) {
                Ok(diagnostics) => {
                    notify::<lsp::PublishDiagnosticsNotification>(PublishDiagnosticsParams {
                        uri,
                        version,
                        diagnostics,
                    })?
                }
                Err(error) => log(error)?,
            }
        }
        Ok(())
    }

    /// 0 after a `shutdown`, and else 1, as the protocol asks.
    pub fn exit_status(&self) -> u8 {
        u8::from(self.phase != Phase::ShutDown)
    }

    fn answer(&mut self, method: &str, parameters: Value) -> Result<Value> {
        match (self.phase, method.into()) {
            (Phase::Uninitialized, LspRequestMethod::Initialize) => {
                (self.phase, self.editor) = (Phase::Running, Editor::new(&parameters));
                Ok(json!(self.editor.welcome()))
            }
            (Phase::Uninitialized, _) => {
                Err(Error::new(ErrorCode::ServerNotInitialized, "'initialize' must come first."))
            }
            (Phase::Running, LspRequestMethod::Initialize) => {
                Err(Error::new(ErrorCode::InvalidRequest, "'initialize' may come only once."))
            }
            (Phase::Running, LspRequestMethod::Shutdown) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, method) => features::answer(self, method, parameters),
            (Phase::ShutDown, _) => {
                Err(Error::new(ErrorCode::InvalidRequest, "Only 'exit' may follow 'shutdown'."))
            }
        }
    }

    /// The open file at `uri`.
    pub fn document(&self, uri: &Uri) -> Result<&Document> {
        let not_open = || Error::new(ErrorCode::InvalidParams, format!("'{}' is not open.", uri.0));
        self.documents.get(uri).ok_or_else(not_open)
    }

    fn take_note(&mut self, method: LspNotificationMethod, parameters: Value) -> Result<()> {
        match method {
            LspNotificationMethod::TextDocumentDidOpen => {
                let DidOpenTextDocumentParams { text_document: file } = from_value(parameters)?;
                self.store(file.uri, file.version, file.text);
            }
            LspNotificationMethod::TextDocumentDidChange => self.change(from_value(parameters)?)?,
            LspNotificationMethod::TextDocumentDidClose => {
                let DidCloseTextDocumentParams { text_document: file } = from_value(parameters)?;
                self.documents.remove(&file.uri);
                self.mark_stale(file.uri);
            }
            _ => {}
        }
        Ok(())
    }

    fn change(&mut self, mut parameters: DidChangeTextDocumentParams) -> Result<()> {
        use TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument as Whole;
        let uri = parameters.text_document.text_document_identifier.uri;
        self.document(&uri)?;
        match parameters.content_changes.pop() {
            Some(Whole(change)) => self.store(uri, parameters.text_document.version, change.text),
            Some(_) => {
                let message = "A change must hold the whole text, and no range.";
                return Err(Error::new(ErrorCode::InvalidParams, message));
            }
            None => {}
        }
        Ok(())
    }

    fn store(&mut self, uri: Uri, version: i32, text: String) {
        let document = Document::new(uri.clone(), version, text, self.editor.encoding);
        self.documents.insert(uri.clone(), document);
        self.mark_stale(uri);
    }

    fn mark_stale(&mut self, uri: Uri) {
        if !self.stale.contains(&uri) {
            self.stale.push(uri);
        }
    }
}

fn notify<N: lsp::Notification>(parameters: N::Params) -> io::Result<()> {
    transport::send(Notification::new(N::METHOD.to_string(), parameters))
}

/// Puts an error that answers no request in the editor's log.
fn log(Error { message, .. }: Error) -> io::Result<()> {
    notify::<lsp::LogMessageNotification>(LogMessageParams::new(MessageType::Error, message))
}
