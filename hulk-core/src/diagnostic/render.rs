//! The formats of a diagnostic, and the two that programs read.

use serde_json::{Value, json};

use super::place::Place;
use super::resolved::{Details, Frame};
use super::{Diagnostic, Edit, ErrorKind, Fix, Repeats, Severity, escape_controls, human};

/// How errors are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorFormat {
    /// `! KIND ERROR: message`, then the place, the source line with carets, and hints.
    #[default]
    Human,
    /// `(line,col) TYPE: message`, as the course's grader reads it.
    Course,
    /// One JSON object a line.
    Json,
}

/// Whether the human format uses ANSI colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Color {
    /// Plain text.
    #[default]
    Never,
    /// Text for a terminal.
    Always,
}

impl Diagnostic {
    /// Its text in `format`, with a line end.
    pub fn render(&self, format: ErrorFormat, color: Color) -> String {
        let text = match format {
            ErrorFormat::Human => human::render(&self.0, color),
            ErrorFormat::Course => course(&self.0),
            ErrorFormat::Json => json(&self.0).to_string(),
        };
        text + "\n"
    }
}

fn course(details: &Details) -> String {
    let kind = match details.severity {
        Severity::Error(ErrorKind::Lexical) => "LEXICAL",
        Severity::Error(ErrorKind::Syntax) => "SYNTACTIC",
        Severity::Error(ErrorKind::Semantic) => "SEMANTIC",
        Severity::Error(ErrorKind::Runtime) => "RUNTIME",
        Severity::Warning => "WARNING",
    };
    let start = details.place.start;
    format!("({},{}) {kind}: {}", start.line, start.column, escape_controls(&details.message))
}

fn json(details: &Details) -> Value {
    let (severity, kind) = match details.severity {
        Severity::Error(ErrorKind::Lexical) => ("error", Some("lexical")),
        Severity::Error(ErrorKind::Syntax) => ("error", Some("syntax")),
        Severity::Error(ErrorKind::Semantic) => ("error", Some("semantic")),
        Severity::Error(ErrorKind::Runtime) => ("error", Some("runtime")),
        Severity::Warning => ("warning", None),
    };
    let labels = details.labels.iter().map(|(place, text)| at(place, json!({ "message": text })));
    let object = json!({
        "severity": severity,
        "kind": kind,
        "message": details.message,
        "labels": labels.collect::<Value>(),
        "hints": details.hints,
        "fixes": details.fixes.iter().map(json_fix).collect::<Value>(),
        "trace": details.trace.iter().filter_map(json_call).collect::<Value>(),
    });
    at(&details.place, object)
}

fn json_fix(fix: &Fix<Place>) -> Value {
    let edit = |edit: &Edit<Place>| at(&edit.place, json!({ "text": edit.text }));
    json!({ "title": fix.title, "edits": fix.edits.iter().map(edit).collect::<Value>() })
}

fn json_call(frame: &Frame) -> Option<Value> {
    let Frame::Call { function, place, times } = frame else { return None };
    let times = match times {
        Repeats::Exactly(times) => Some(times),
        Repeats::Endlessly => None,
    };
    Some(at(place, json!({ "function": function, "times": times })))
}

/// `object` with the fields of `place` added.
fn at(place: &Place, mut object: Value) -> Value {
    object["file"] = place.file.as_str().into();
    object["line"] = place.start.line.into();
    object["column"] = place.start.column.into();
    object["end_line"] = place.end.line.into();
    object["end_column"] = place.end.column.into();
    object
}
