//! Runs each example of the language manual against the output shown with it.
//!
//! A `hulk` block is a program, and the `output` block after it is all that the program shows.
//! A `repl` block is a session: its entries start with the prompt, and the rest is what they show.

use std::io;

use hulk_core::Options;
use hulk_core::tooling::Record;

const MANUAL: &str = include_str!("../../docs/language.md");
const FENCE: &str = "```";
const PROMPT: &str = "> ";

/// A fenced code block.
struct Block {
    line: usize,
    language: &'static str,
    lines: Vec<&'static str>,
}

fn blocks() -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = MANUAL.lines().zip(1..);
    while let Some((text, line)) = lines.next() {
        if let Some(language) = text.strip_prefix(FENCE) {
            let inside = lines.by_ref().map(|(text, _)| text).take_while(|text| *text != FENCE);
            blocks.push(Block { line, language, lines: inside.collect() });
        }
    }
    blocks
}

fn assert_shows(line: usize, name: &str, input: &[&str], expected: &[&str]) {
    let no_files = |_: &str| Err(io::ErrorKind::NotFound.into());
    let record = Record::of(name, input.join("\n").as_bytes(), &Options::default(), &no_files);
    let shown = record.output + &record.errors;
    assert_eq!(shown.trim_end(), expected.join("\n"), "the example at docs/language.md:{line}");
}

#[test]
fn every_example_shows_what_the_manual_says() {
    let blocks = blocks();
    assert!(!blocks.is_empty(), "the manual has no examples");
    let mut blocks = blocks.into_iter();
    while let Some(Block { line, language, lines }) = blocks.next() {
        match language {
            "hulk" => match blocks.next() {
                Some(Block { language: "output", lines: expected, .. }) => {
                    assert_shows(line, "example.hulk", &lines, &expected);
                }
                _ => panic!("the example at docs/language.md:{line} has no output block"),
            },
            "repl" => {
                let entries: Vec<_> =
                    lines.iter().filter_map(|text| text.strip_prefix(PROMPT)).collect();
                let expected: Vec<_> =
                    lines.into_iter().filter(|text| !text.starts_with(PROMPT)).collect();
                assert_shows(line, "example.repl", &entries, &expected);
            }
            other => panic!("nothing runs the '{other}' block at docs/language.md:{line}"),
        }
    }
}
