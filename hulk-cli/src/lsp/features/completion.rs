//! Completion.

use gen_lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse};
use hulk_core::tooling::{DefinitionKind, Suggested, Suggestion};

use super::{Document, Editor, Result};

/// The words that may stand at the cursor.
pub fn complete(
    editor: &Editor,
    document: &Document,
    request: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    Ok(document.offset(request.text_document_position_params.position).map(|offset| {
        let suggestions = document.analysis().complete(offset).into_iter().enumerate();
        let items = suggestions.map(|(rank, suggestion)| item(editor, rank, suggestion));
        items.collect::<Vec<_>>().into()
    }))
}

fn item(editor: &Editor, rank: usize, Suggestion { word, meaning }: Suggestion) -> CompletionItem {
    let (kind, detail, comment) = match meaning {
        Suggested::Keyword => (CompletionItemKind::Keyword, None, None),
        Suggested::Name { kind, signature, comment } => (item_kind(kind), Some(signature), comment),
    };
    CompletionItem {
        label: word,
        // Every editor knows the other kinds, which the protocol's first version had.
        kind: Some(match kind {
            CompletionItemKind::Constant if !editor.completes_constants => {
                CompletionItemKind::Variable
            }
            kind => kind,
        }),
        detail,
        documentation: comment.map(Into::into),
        // Editors compare these as text.
        sort_text: Some(format!("{rank:07}")),
        ..Default::default()
    }
}

fn item_kind(kind: DefinitionKind) -> CompletionItemKind {
    use DefinitionKind::*;
    match kind {
        Function | Macro => CompletionItemKind::Function,
        Type => CompletionItemKind::Class,
        Protocol => CompletionItemKind::Interface,
        Method => CompletionItemKind::Method,
        Attribute => CompletionItemKind::Field,
        Parameter | Variable | Receiver => CompletionItemKind::Variable,
        Constant => CompletionItemKind::Constant,
    }
}
