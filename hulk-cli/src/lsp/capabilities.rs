//! What the editor and the server tell each other that they can do.

use gen_lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionItemKind, CompletionOptions, InitializeResult,
    PositionEncodingKind, RenameOptions, SemanticTokensOptions, ServerCapabilities, ServerInfo,
    SignatureHelpOptions, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::{Value, json};

use super::features::tokens;
use super::lines::Encoding;

/// What the server needs to know of the editor.
#[derive(Default)]
pub struct Editor {
    pub encoding: Encoding,
    /// Whether its hovers may be Markdown.
    pub shows_markdown: bool,
    /// Whether its symbols may have others inside them.
    pub nests_symbols: bool,
    /// Whether a diagnostic may point at other places.
    pub shows_related_places: bool,
    /// Whether it has a kind of completion for constants.
    pub completes_constants: bool,
    /// Whether it asks if a name can be renamed, before it asks for the new one.
    pub prepares_renaming: bool,
    /// Whether a parameter may be given as its place in a signature, and not as its text.
    pub takes_parameter_offsets: bool,
    /// Whether a code action may be an edit.
    pub takes_actions: bool,
    /// Whether a code action may be marked as the one to choose.
    pub prefers_actions: bool,
}

impl Editor {
    /// Reads the parameters of `initialize`. Editors get details of these wrong, so only what is
    /// needed is looked at, and what cannot be read counts as not offered.
    pub fn new(parameters: &Value) -> Self {
        let capabilities = &parameters["capabilities"];
        let features = &capabilities["textDocument"];
        let offers = |list: &Value, item| list.as_array().is_some_and(|it| it.contains(&item));
        let has_utf8 = offers(&capabilities["general"]["positionEncodings"], json!("utf-8"));
        let completion_kinds = &features["completion"]["completionItemKind"]["valueSet"];
        let parameters = &features["signatureHelp"]["signatureInformation"]["parameterInformation"];
        Self {
            encoding: if has_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            shows_markdown: offers(&features["hover"]["contentFormat"], json!("markdown")),
            nests_symbols: features["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            shows_related_places: features["publishDiagnostics"]["relatedInformation"] == true,
            completes_constants: offers(completion_kinds, json!(CompletionItemKind::Constant)),
            prepares_renaming: features["rename"]["prepareSupport"] == true,
            takes_parameter_offsets: parameters["labelOffsetSupport"] == true,
            takes_actions: features["codeAction"]["codeActionLiteralSupport"].is_object(),
            prefers_actions: features["codeAction"]["isPreferredSupport"] == true,
        }
    }

    /// The answer to `initialize`.
    pub fn welcome(&self) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            // Checking reads the whole text anyway, and so it can never drift from the editor's.
            change: Some(TextDocumentSyncKind::Full),
            ..Default::default()
        };
        let completion =
            CompletionOptions { trigger_characters: Some(vec![".".into()]), ..Default::default() };
        let rename = RenameOptions { prepare_provider: Some(true), ..Default::default() };
        let signatures = SignatureHelpOptions {
            trigger_characters: Some(vec!["(".into(), ",".into()]),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QuickFix]),
            ..Default::default()
        };
        let tokens = SemanticTokensOptions {
            legend: tokens::legend(),
            full: Some(true.into()),
            ..Default::default()
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(true.into()),
            references_provider: Some(true.into()),
            rename_provider: Some(if self.prepares_renaming { rename.into() } else { true.into() }),
            signature_help_provider: Some(signatures),
            code_action_provider: self.takes_actions.then(|| actions.into()),
            completion_provider: Some(completion),
            document_symbol_provider: Some(true.into()),
            inlay_hint_provider: Some(true.into()),
            semantic_tokens_provider: Some(tokens.into()),
            document_formatting_provider: Some(true.into()),
            ..Default::default()
        };
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        InitializeResult {
            capabilities,
            server_info: Some(ServerInfo { name: "hulk".into(), version }),
        }
    }
}
