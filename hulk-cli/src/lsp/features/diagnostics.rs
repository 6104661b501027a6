//! Errors and warnings, and the code actions that fix them.

use std::collections::HashMap;

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Diagnostic,
    DiagnosticRelatedInformation, DiagnosticSeverity, Range, TextEdit, WorkspaceEdit,
};
use hulk_core::Severity;
use hulk_core::tooling::{Edit, Finding, Fix};

use super::{Document, Editor, Result};

/// What `hulk check` would report of `document`.
pub fn diagnostics(editor: &Editor, document: &Document) -> Vec<Diagnostic> {
    document.findings().iter().map(|finding| diagnostic(editor, document, finding)).collect()
}

/// The fixes of the errors on the lines of a range. Many errors are a point, where something is
/// missing, and a cursor should not have to hit that.
pub fn quick_fixes(
    editor: &Editor,
    document: &Document,
    CodeActionParams { range, context, .. }: CodeActionParams,
) -> Result<Option<Vec<CodeActionResponse>>> {
    let is_wanted = |kind: &_| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    if !editor.takes_actions || context.only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Ok(None);
    }
    let mut actions = Vec::new();
    for finding in document.findings() {
        let Range { start, end } = document.lines.range(finding.range.clone());
        if start.line <= range.end.line && range.start.line <= end.line {
            let fixes = finding.fixes.iter();
            actions.extend(fixes.map(|fix| action(editor, document, finding, fix).into()));
        }
    }
    Ok(Some(actions))
}

fn action(editor: &Editor, document: &Document, finding: &Finding, fix: &Fix) -> CodeAction {
    let edit = |Edit { place, text }: &Edit| TextEdit {
        range: document.lines.range(place.clone()),
        new_text: text.replace('\n', document.line_end),
    };
    let changes = HashMap::from([(document.uri.clone(), fix.edits.iter().map(edit).collect())]);
    CodeAction {
        title: fix.title.clone(),
        kind: Some(CodeActionKind::QuickFix),
        diagnostics: Some(vec![diagnostic(editor, document, finding)]),
        is_preferred: editor.prefers_actions.then_some(finding.fixes.len() == 1),
        edit: Some(WorkspaceEdit { changes: Some(changes), ..Default::default() }),
        ..Default::default()
    }
}

fn diagnostic(editor: &Editor, document: &Document, finding: &Finding) -> Diagnostic {
    let (mut message, mut related) = (finding.message.clone(), Vec::new());
    for (bytes, label) in &finding.related {
        let location = document.location(bytes.clone());
        if editor.shows_related_places {
            related.push(DiagnosticRelatedInformation { location, message: label.clone() });
        } else {
            message += &format!("\nline {}: {label}", location.range.start.line + 1);
        }
    }
    message.extend(finding.hints.iter().flat_map(|hint| ["\nhint: ", hint]));
    Diagnostic {
        range: document.lines.range(finding.range.clone()),
        severity: Some(match finding.severity {
            Severity::Error(_) => DiagnosticSeverity::Error,
            _ => DiagnosticSeverity::Warning,
        }),
        code: None,
        code_description: None,
        source: Some("hulk".into()),
        message: message.into(),
        tags: None,
        related_information: (!related.is_empty()).then_some(related),
        data: None,
    }
}
