//! What each stage of the compiler makes of a program.

use hulk_core::Report;
use hulk_core::tooling::{self, Node, Stage};
use serde_json::{Value, json};

use crate::editor::{class_name, listing};
use crate::program::Program;

/// The place and the class of each token.
pub fn tokens(Program { source, options, offsets }: &Program) -> Result<Value, Report> {
    let tokens = tooling::tokens(source, options)?.into_iter();
    Ok(tokens.map(|(range, class)| json!([offsets.units(range), class_name(class)])).collect())
}

/// The nodes of the syntax tree, each before its children.
pub fn tree(Program { source, options, offsets }: &Program) -> Result<Value, Report> {
    let describe = |Node { depth, label, range }: &Node| {
        let range = offsets.units(range.clone());
        json!({ "depth": depth, "label": label, "range": range })
    };
    Ok(tooling::tree(source, options)?.nodes().iter().map(describe).collect())
}

/// The inferred signatures.
pub fn types(Program { source, options, .. }: &Program) -> Result<Value, Report> {
    Ok(listing(&tooling::dump(Stage::Types, source, options)?))
}

/// The IR, with or without the passes that only make it faster.
pub fn ir(Program { source, options, .. }: &Program, optimize: bool) -> Result<Value, Report> {
    let mut options = options.clone();
    options.optimize = optimize;
    Ok(listing(&tooling::dump(Stage::Ir, source, &options)?))
}
