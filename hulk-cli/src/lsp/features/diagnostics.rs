//! Errors and warnings.

use gen_lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity};
use hulk_core::Severity;
use hulk_core::tooling::{Finding, findings};

use super::Document;

/// What `hulk check` would report of `document`.
pub fn diagnostics(document: &Document) -> Vec<Diagnostic> {
    findings(&document.source).into_iter().map(|finding| diagnostic(document, finding)).collect()
}

fn diagnostic(document: &Document, finding: Finding) -> Diagnostic {
    let Finding { severity, range, mut message, hints, related } = finding;
    message.extend(hints.iter().flat_map(|hint| ["\nhint: ", hint]));
    let related = related.into_iter().map(|(range, message)| DiagnosticRelatedInformation {
        location: document.location(range),
        message,
    });
    Diagnostic {
        range: document.lines.range(range),
        severity: Some(match severity {
            Severity::Error(_) => DiagnosticSeverity::Error,
            _ => DiagnosticSeverity::Warning,
        }),
        code: None,
        code_description: None,
        source: Some("hulk".into()),
        message: message.into(),
        tags: None,
        related_information: Some(related.collect()).filter(|list: &Vec<_>| !list.is_empty()),
        data: None,
    }
}
