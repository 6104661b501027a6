//! `hulk-core` as the playground's page sees it: a request in JSON comes in, and an answer goes out.
//!
//! `page/core/protocol.ts` gives the shape of each answer. Places are offsets in UTF-16 units, as
//! JavaScript counts them.

mod editor;
mod files;
#[cfg(target_family = "wasm")]
mod host;
mod program;
mod running;
mod stages;

use hulk_core::tooling::Console;
use hulk_core::{Color, ErrorFormat, Report};
use serde::Deserialize;
use serde_json::{Value, json};

use files::Files;
use program::{Choices, Program};

/// What the page may ask.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Request {
    Colors { program: Program },
    Findings { program: Program },
    Hover { program: Program, at: usize },
    Complete { program: Program, at: usize },
    Format { program: Program },
    Tokens { program: Program },
    Tree { program: Program },
    Types { program: Program },
    Ir { program: Program, optimize: bool },
    Run { program: Program },
    Enter { line: String, choices: Choices, files: Files },
    Names { choices: Choices },
    Decode { name: String, bytes: Vec<u8> },
    Encode { text: String, original: Vec<u8> },
    Record { name: String, optimize: bool, files: Files },
}

/// Answers `request`. What a program prints, and its errors, go to `console` meanwhile.
///
/// # Errors
///
/// If the request is not one that the page makes.
pub fn answer(request: &[u8], console: &mut Console<'_>) -> serde_json::Result<Value> {
    Ok(match serde_json::from_slice(request)? {
        Request::Colors { program } => editor::colors(&program),
        Request::Findings { program } => editor::findings(&program),
        Request::Hover { program, at } => editor::hover(&program, at),
        Request::Complete { program, at } => editor::complete(&program, at),
        Request::Format { program } => or_errors(editor::format(&program)),
        Request::Tokens { program } => or_errors(stages::tokens(&program)),
        Request::Tree { program } => or_errors(stages::tree(&program)),
        Request::Types { program } => or_errors(stages::types(&program)),
        Request::Ir { program, optimize } => or_errors(stages::ir(&program, optimize)),
        Request::Run { program } => running::run(&program, console),
        Request::Enter { line, choices, files } => running::enter(&line, choices, files, console),
        Request::Names { choices } => running::names(choices),
        Request::Decode { name, bytes } => or_errors(files::decode(name, &bytes)),
        Request::Encode { text, original } => files::encode(&text, &original).into(),
        Request::Record { name, optimize, files } => running::record(&name, optimize, &files),
    })
}

/// The answer, or else the errors as a terminal would get them.
fn or_errors(result: Result<Value, Report>) -> Value {
    match result {
        Ok(value) => json!({ "value": value }),
        Err(report) => json!({ "errors": report.render(ErrorFormat::Human, Color::Always) }),
    }
}
