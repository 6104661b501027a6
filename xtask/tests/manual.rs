//! Runs each example of the language manual and of the README against the output shown with it.
//!
//! A `hulk` block is a program, and the `output` block after it is all that the program shows.
//! A `repl` block is a session: its entries start with the prompt, and the rest is what they show.

use std::io;

use hulk_core::Options;
use hulk_core::tooling::Record;

const FENCE: &str = "```";
const PROMPT: &str = "> ";

/// A fenced code block.
struct Block {
    line: usize,
    language: &'static str,
    lines: Vec<&'static str>,
}

fn blocks(page: &'static str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((text, line)) = lines.next() {
        if let Some(language) = text.strip_prefix(FENCE) {
            let inside = lines.by_ref().map(|(text, _)| text).take_while(|text| *text != FENCE);
            blocks.push(Block { line, language, lines: inside.collect() });
        }
    }
    blocks
}

fn assert_shows(place: &str, name: &str, input: &[&str], expected: &[&str]) {
    let no_files = |_: &str| Err(io::ErrorKind::NotFound.into());
    let record = Record::of(name, input.join("\n").as_bytes(), &Options::default(), &no_files);
    let shown = record.output + &record.errors;
    assert_eq!(shown.trim_end(), expected.join("\n"), "the example at {place}");
}

fn assert_examples_hold(path: &str, page: &'static str) {
    let mut blocks = blocks(page);
    blocks.retain(|block| block.language != "sh");
    assert!(!blocks.is_empty(), "{path} has no examples");
    let mut blocks = blocks.into_iter();
    while let Some(Block { line, language, lines }) = blocks.next() {
        let place = format!("{path}:{line}");
        match language {
            "hulk" => match blocks.next() {
                Some(Block { language: "output", lines: expected, .. }) => {
                    assert_shows(&place, "example.hulk", &lines, &expected);
                }
                _ => panic!("the example at {place} has no output block"),
            },
            "repl" => {
                let entries: Vec<_> =
                    lines.iter().filter_map(|text| text.strip_prefix(PROMPT)).collect();
                let expected: Vec<_> =
                    lines.into_iter().filter(|text| !text.starts_with(PROMPT)).collect();
                assert_shows(&place, "example.repl", &entries, &expected);
            }
            other => panic!("nothing runs the '{other}' block at {place}"),
        }
    }
}

#[test]
fn the_manual_shows_what_happens() {
    assert_examples_hold("docs/language.md", include_str!("../../docs/language.md"));
}

#[test]
fn the_readme_shows_what_happens() {
    assert_examples_hold("README.md", include_str!("../../README.md"));
}
