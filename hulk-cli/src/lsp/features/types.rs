//! Hovers and inlay hints, which show what inference found.

use gen_lsp_types::{
    Hover, HoverParams, InlayHint, InlayHintKind, InlayHintParams, MarkupContent, MarkupKind,
};

use super::{Document, Editor, Result};

/// The declaration of the name at the cursor.
pub fn hover(editor: &Editor, document: &Document, request: HoverParams) -> Result<Option<Hover>> {
    let offset = document.offset(request.text_document_position_params.position);
    Ok(offset.and_then(|offset| document.analysis().hover(offset)).map(|hover| {
        let contents = if editor.shows_markdown {
            MarkupContent { kind: MarkupKind::Markdown, value: code_block(&hover.code) }
        } else {
            MarkupContent { kind: MarkupKind::PlainText, value: hover.code }
        };
        Hover { contents: contents.into(), range: Some(document.lines.range(hover.range)) }
    }))
}

/// `code` as Markdown, in a fence that no comment in it can close.
fn code_block(code: &str) -> String {
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}hulk\n{code}\n{fence}")
}

/// The inferred types in a range, each where it could be written.
pub fn inlay_hints(
    _: &Editor,
    document: &Document,
    InlayHintParams { range, .. }: InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    let hints = document.analysis().inferred_types().map(|(offset, name)| InlayHint {
        position: document.lines.position(offset),
        label: format!(": {name}").into(),
        kind: Some(InlayHintKind::Type),
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    });
    Ok(Some(hints.filter(|hint| (range.start..=range.end).contains(&hint.position)).collect()))
}
