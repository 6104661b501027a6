//! Going to a definition, finding references, and renaming.

use std::collections::HashMap;

use gen_lsp_types::{
    Definition, DefinitionParams, DefinitionResponse, Location, PrepareRenameParams,
    PrepareRenameResult, ReferenceParams, RenameParams, TextEdit, WorkspaceEdit,
};
use hulk_core::tooling::Refusal;

use super::{Document, Editor, Result};

/// Where the name at the cursor is declared.
pub fn definition(
    _: &Editor,
    document: &Document,
    request: DefinitionParams,
) -> Result<Option<DefinitionResponse>> {
    Ok(document.offset(request.text_document_position_params.position).map(|offset| {
        let places = document.analysis().declarations(offset).into_iter();
        Definition::LocationList(places.map(|place| document.location(place)).collect()).into()
    }))
}

/// Where the name at the cursor is used.
pub fn references(
    _: &Editor,
    document: &Document,
    request: ReferenceParams,
) -> Result<Option<Vec<Location>>> {
    Ok(document.offset(request.text_document_position_params.position).map(|offset| {
        let analysis = document.analysis();
        let mut places = analysis.references(offset);
        if !request.context.include_declaration {
            places.retain(|place| !analysis.is_declaration(place.start));
        }
        places.into_iter().map(|place| document.location(place)).collect()
    }))
}

/// The name at the cursor, or why it cannot be renamed.
pub fn renameable(
    _: &Editor,
    document: &Document,
    request: PrepareRenameParams,
) -> Result<Option<PrepareRenameResult>> {
    let offset = document.offset(request.text_document_position_params.position);
    match offset.map(|offset| document.analysis().renameable(offset)) {
        None | Some(Err(Refusal::NoName)) => Ok(None),
        Some(name) => Ok(Some(document.lines.range(name?).into())),
    }
}

/// The edits that rename what the name at the cursor stands for, or why there are none.
pub fn rename(
    _: &Editor,
    document: &Document,
    request: RenameParams,
) -> Result<Option<WorkspaceEdit>> {
    let offset = document.offset(request.text_document_position_params.position);
    let places = document.analysis().rename(offset.ok_or(Refusal::NoName)?, &request.new_name)?;
    let edit =
        |place| TextEdit { range: document.lines.range(place), new_text: request.new_name.clone() };
    let changes = HashMap::from([(document.uri.clone(), places.into_iter().map(edit).collect())]);
    Ok(Some(WorkspaceEdit { changes: Some(changes), ..Default::default() }))
}
