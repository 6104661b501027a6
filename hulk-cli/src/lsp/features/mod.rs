//! A function for each request about a file, which puts an answer of `hulk-core`'s in the
//! protocol's terms.

mod completion;
mod diagnostics;
mod formatting;
mod names;
mod signatures;
mod symbols;
pub mod tokens;
mod types;

use gen_lsp_types::{self as lsp, LspRequestMethod};
use lsp_server::ErrorCode;
use serde_json::{Value, from_value, json};

pub use self::diagnostics::diagnostics;
use super::capabilities::Editor;
use super::document::Document;
use super::error::{Error, Result};
use super::server::Server;

/// The answer to a request about a file.
pub fn answer(server: &Server, method: LspRequestMethod, parameters: Value) -> Result<Value> {
    use LspRequestMethod::*;
    let question = Question { server, parameters };
    match method {
        TextDocumentHover => question.ask::<lsp::HoverRequest>(types::hover),
        TextDocumentInlayHint => question.ask::<lsp::InlayHintRequest>(types::inlay_hints),
        TextDocumentDefinition => question.ask::<lsp::DefinitionRequest>(names::definition),
        TextDocumentReferences => question.ask::<lsp::ReferencesRequest>(names::references),
        TextDocumentPrepareRename => question.ask::<lsp::PrepareRenameRequest>(names::renameable),
        TextDocumentRename => question.ask::<lsp::RenameRequest>(names::rename),
        TextDocumentCompletion => question.ask::<lsp::CompletionRequest>(completion::complete),
        TextDocumentDocumentSymbol => question.ask::<lsp::DocumentSymbolRequest>(symbols::outline),
        TextDocumentSemanticTokensFull => question.ask::<lsp::SemanticTokensRequest>(tokens::all),
        TextDocumentSignatureHelp => question.ask::<lsp::SignatureHelpRequest>(signatures::help),
        TextDocumentCodeAction => question.ask::<lsp::CodeActionRequest>(diagnostics::quick_fixes),
        TextDocumentFormatting => {
            question.ask::<lsp::DocumentFormattingRequest>(formatting::format)
        }
        _ => Err(Error::new(ErrorCode::MethodNotFound, format!("There is no method '{method}'."))),
    }
}

/// A request whose parameters are yet to be read.
struct Question<'a> {
    server: &'a Server,
    parameters: Value,
}

/// What answers a request of kind `R`.
type Feature<R> =
    fn(&Editor, &Document, <R as lsp::Request>::Params) -> Result<<R as lsp::Request>::Result>;

impl Question<'_> {
    /// Puts it to `feature`, with the file that it names.
    fn ask<R: lsp::Request>(self, feature: Feature<R>) -> Result<Value> {
        let uri = self.parameters["textDocument"]["uri"].clone();
        let parameters = from_value(self.parameters)?;
        let document = self.server.document(&from_value(uri)?)?;
        Ok(json!(feature(&self.server.editor, document, parameters)?))
    }
}
