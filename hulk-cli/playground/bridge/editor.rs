//! The core's answers for an editor.

use std::fmt::Debug;

use hulk_core::tooling::{self, Analysis, Colored, Coloring, Edit, Fix, Suggested, Suggestion};
use hulk_core::{Dialect, Report, Severity};
use serde_json::{Value, json};

use crate::program::{Offsets, Program, spell};

/// What each token is, and the settings that it was read with.
pub fn colors(program: &Program) -> Value {
    let color = |Colored { range, coloring }| {
        let class = match coloring {
            Coloring::Declaration(kind) | Coloring::Use(kind) | Coloring::Builtin(kind) => {
                class_name(kind)
            }
            Coloring::Token(class) => class_name(class),
        };
        json!([program.offsets.units(range), class])
    };
    let colors: Value = analyze(program).colors().map(color).collect();
    json!({ "colors": colors, "settings": spell(program.settings()) })
}

/// The errors and warnings, with their fixes.
pub fn findings(Program { source, options, offsets }: &Program) -> Value {
    let findings = tooling::findings(source, options).into_iter().map(|finding| {
        let related = finding
            .related
            .into_iter()
            .map(|(range, message)| json!({ "range": offsets.units(range), "message": message }));
        json!({
            "severity": if finding.severity == Severity::Warning { "warning" } else { "error" },
            "range": offsets.units(finding.range),
            "message": finding.message,
            "hints": finding.hints,
            "related": related.collect::<Value>(),
            "fixes": finding.fixes.into_iter().map(|it| fix(it, offsets)).collect::<Value>(),
        })
    });
    findings.collect()
}

fn fix(Fix { title, edits }: Fix, offsets: &Offsets) -> Value {
    let edit = |Edit { place, text }| json!({ "range": offsets.units(place), "text": text });
    json!({ "title": title, "edits": edits.into_iter().map(edit).collect::<Value>() })
}

/// What the name at the page's offset `at` stands for.
pub fn hover(program: &Program, at: usize) -> Value {
    let Program { source, offsets, .. } = program;
    let hover = analyze(program).hover(offsets.bytes(source.text(), at));
    hover.map(|it| json!({ "range": offsets.units(it.range), "code": listing(&it.code) })).into()
}

/// The words that may stand at the page's offset `at`, the nearest first.
pub fn complete(program: &Program, at: usize) -> Value {
    let at = program.offsets.bytes(program.source.text(), at);
    let describe = |Suggestion { word, meaning }| match meaning {
        Suggested::Keyword => json!({ "word": word, "kind": "keyword" }),
        Suggested::Name { kind, signature, comment } => {
            let kind = class_name(kind);
            json!({ "word": word, "kind": kind, "signature": signature, "comment": comment })
        }
    };
    analyze(program).complete(at).into_iter().map(describe).collect()
}

/// The formatted text, or null in a dialect that has no style.
pub fn format(program: &Program) -> Result<Value, Report> {
    if program.settings().dialect == Dialect::Loose {
        return Ok(Value::Null);
    }
    Ok(tooling::format_source(&program.source)?.map(|formatted| formatted.text).into())
}

/// Text that is HULK, or much like it, with its colours.
pub fn listing(text: &str) -> Value {
    let offsets = Offsets::new(text, 0);
    let pieces = tooling::highlight(text, Dialect::Hulk).into_iter();
    let colors = pieces.map(|(range, class)| json!([offsets.units(range), class_name(class)]));
    json!({ "text": text, "colors": colors.collect::<Value>() })
}

/// What the page's style sheet calls a class of tokens or a kind of definition.
pub fn class_name(class: impl Debug) -> String {
    format!("{class:?}").to_lowercase()
}

fn analyze(program: &Program) -> Analysis {
    Analysis::new(program.source.clone(), &program.options)
}
