//! The outline of a file.

use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse,
    SymbolInformation, SymbolKind,
};
use hulk_core::tooling::{DefinitionKind, Symbol};

use super::{Document, Editor, Result};

/// The declarations of the file: as a tree if the editor takes one, and else as a list.
pub fn outline(
    editor: &Editor,
    document: &Document,
    _: DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    let symbols = document.analysis().outline();
    if editor.nests_symbols {
        return Ok(Some(tree(document, symbols).into()));
    }
    let mut list = Vec::new();
    for symbol in symbols {
        list.push(entry(document, symbol, None));
        list.extend(symbol.members.iter().map(|member| entry(document, member, Some(symbol))));
    }
    Ok(Some(list.into()))
}

#[expect(deprecated, reason = "the type has no default, so its old field must be named")]
fn tree(document: &Document, symbols: &[Symbol]) -> Vec<DocumentSymbol> {
    let node = |symbol: &Symbol| DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(symbol.signature.clone()),
        kind: symbol_kind(symbol.kind),
        tags: None,
        deprecated: None,
        range: document.lines.range(symbol.range.clone()),
        selection_range: document.lines.range(symbol.name_range.clone()),
        children: Some(tree(document, &symbol.members)),
    };
    symbols.iter().map(node).collect()
}

#[expect(deprecated, reason = "the type has no default, so its old field must be named")]
fn entry(document: &Document, symbol: &Symbol, container: Option<&Symbol>) -> SymbolInformation {
    SymbolInformation {
        base_symbol_information: BaseSymbolInformation {
            name: symbol.name.clone(),
            kind: symbol_kind(symbol.kind),
            tags: None,
            container_name: container.map(|container| container.name.clone()),
        },
        location: document.location(symbol.range.clone()),
        deprecated: None,
    }
}

fn symbol_kind(kind: DefinitionKind) -> SymbolKind {
    use DefinitionKind::*;
    match kind {
        Function | Macro => SymbolKind::Function,
        Type => SymbolKind::Class,
        Protocol => SymbolKind::Interface,
        Method => SymbolKind::Method,
        Attribute => SymbolKind::Field,
        Parameter | Variable | Receiver => SymbolKind::Variable,
        Constant => SymbolKind::Constant,
    }
}
