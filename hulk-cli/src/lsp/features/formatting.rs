//! Formatting.

use std::time::Duration;

use gen_lsp_types::{DocumentFormattingParams, TextEdit};
use hulk_core::tooling::format_source;
use similar::{DiffTag, TextDiff};

use super::{Document, Editor, Result};

/// The edits that `hulk fmt` would make. Lines that stay are not touched, so the cursor and the
/// editor's marks keep their places.
///
/// A file that cannot be formatted gets no edits, and no error either: its diagnostics say why,
/// and an editor may be asking on every save.
pub fn format(
    _: &Editor,
    document: &Document,
    _: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    let formatted = format_source(&document.source).ok().flatten();
    Ok(formatted.map(|formatted| edits(document, &formatted.text)))
}

fn edits(document: &Document, formatted: &str) -> Vec<TextEdit> {
    let [old, new] = [document.source.text(), formatted]
        .map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    // Past its deadline, the search settles for edits that are larger than they need be.
    let diff = TextDiff::configure().timeout(Duration::from_millis(200)).diff_slices(&old, &new);
    let (mut edits, mut offset) = (Vec::new(), 0);
    for operation in diff.ops() {
        let length: usize = old[operation.old_range()].iter().map(|line| line.len()).sum();
        let bytes = offset..offset + length;
        offset = bytes.end;
        if operation.tag() != DiffTag::Equal {
            let new_text = new[operation.new_range()].concat().replace('\n', document.line_end);
            edits.push(TextEdit { range: document.lines.range(bytes), new_text });
        }
    }
    edits
}
