//! Both sides of each limit on a program's text, through the whole pipeline.

use hulk_core::tooling::format_text;
use hulk_core::{Color, ErrorFormat, ErrorKind, Source};

use crate::{assert_one_error, assert_prints, run};

const LEVELS: usize = 2_000;
const ITEMS: usize = 100_000;

#[test]
fn source_size() {
    let mut text = format!("print(1); //{}", "x".repeat(Source::MAX_BYTES - 12));
    assert_eq!(Source::decode("limit", text.as_bytes()).unwrap().text().len(), 16 << 20);
    assert_prints(&text, "1");

    text.push('x');
    let refusal = Source::decode("limit", text.as_bytes()).unwrap_err();
    assert_eq!(refusal.message(), "The file is larger than 16 MiB.");
    assert_one_error(&text, ErrorKind::Lexical, "larger than 16 MiB");
}

#[test]
fn huge_tokens() {
    let huge = "añ*\\n".repeat(2 << 20);
    assert_prints(&format!("print(\"{huge}\" == \"\");"), "false");
    assert_prints(&format!("/* {huge} */ print(1);"), "1");
    assert_prints(&format!("let {} = 1 in print(2);", "aB_".repeat(1 << 20)), "2");
    assert_prints(&format!("{}print({}7);", " \n".repeat(1 << 20), "0".repeat(1 << 20)), "7");
}

/// Programs in which `«` and `»` stand for the two texts after them, repeated; and what they print.
const NESTINGS: [(&str, &str, &str, &str); 21] = [
    ("print(«1»);", "(", ")", "1"),
    ("print(«1»);", "{", "}", "1"),
    ("print(«1»);", "-", "", "1"),
    ("print(«1»);", "-(", ")", "1"),
    ("print(«true»);", "!", "", "true"),
    ("print(«1»);", "1 ^ ", "", "1"),
    ("print(«0»);", "1 + (", ")", "2000"),
    ("print(«1»);", "sqrt(", ")", "1"),
    ("print(«1».size());", "[", "]", "1"),
    ("print(1»);", "", " as Number", "1"),
    ("let x = 0 in print(«7»);", "x := ", "", "7"),
    ("let x = 0 in print(«x»);", "let x = x + 1 in ", "", "2000"),
    ("print(«1»);", "let x = ", " in x", "1"),
    ("print(«1»);", "if (true) { ", " } else 0", "1"),
    ("print(«1»);", "for (i in range(0, 1)) ", "", "1"),
    ("let f = «1 in print(f»);", "() => ", "()", "1"),
    ("type T { m() => self; } print(new T()» is T);", "", ".m()", "true"),
    ("function f(v: Number») => 1; print(2);", "", "[]", "2"),
    ("function f(g: «Number) => 1; print(2);", "() -> ", "", "2"),
    ("def next(x: Number): Number => x + 1; print(«0»);", "next(", ")", "2000"),
    ("def once(*body) => let n = 1 in body; print(«1»);", "once() { ", " }", "1"),
];

fn nested(template: &str, opening: &str, closing: &str, levels: usize) -> String {
    template.replace('«', &opening.repeat(levels)).replace('»', &closing.repeat(levels))
}

#[test]
fn nesting_within_the_limit() {
    for (template, opening, closing, expected) in NESTINGS {
        assert_prints(&nested(template, opening, closing, LEVELS), expected);
    }
}

#[test]
fn nesting_past_the_limit() {
    for (template, opening, closing, _) in NESTINGS {
        for levels in [2_049, 10 * LEVELS] {
            let text = nested(template, opening, closing, levels);
            assert_one_error(&text, ErrorKind::Syntax, "nested more than 2048 levels");
        }
    }
}

#[test]
fn suffixes_add_up_through_parentheses() {
    let text = nested("«x»;", "(", &format!("{})", ".a".repeat(100)), 100);
    assert_one_error(&text, ErrorKind::Syntax, "nested more than");
}

#[test]
fn formatting_deep_nesting() {
    let blocks = |statements| nested(&format!("«{}»", "1;".repeat(statements)), "{", "}", LEVELS);
    assert_eq!(format_text(&blocks(1)).unwrap().lines().count(), 2 * LEVELS + 1);
    let refusal = format_text(&blocks(10_000)).unwrap_err();
    assert!(refusal.to_string().contains("would be larger than 16 MiB"), "{refusal}");
}

#[test]
fn flat_chains() {
    let chains = [
        ("print(0«);", " + 1", "100000"),
        ("print(true«);", " & true", "true"),
        ("print(\"\"« == \"\");", " @ \"\"", "true"),
        ("print(if (false) 0« else 1);", " elif (false) 0", "1"),
        ("print(if (false) 0« else 1);", " else if (false) 0", "1"),
        ("let n = 0 in { « print(n); }", "n := n + 1; ", "100000"),
        ("let n = 0« in print(n);", ", n = n + 1", "100000"),
        ("let n = 0; « print(n);", "let n = n + 1; ", "100000"),
        ("print([«1].size() - 1);", "1, ", "100000"),
        ("def one() => 1; print(0«);", " + one()", "100000"),
    ];
    for (template, item, expected) in chains {
        assert_prints(&nested(template, item, "", ITEMS), expected);
    }
}

#[test]
fn macro_expansion() {
    let doubling = |levels| nested("def twice(x) => x + x; print(«1»);", "twice(", ")", levels);
    assert_prints(&doubling(12), "4096");
    assert_one_error(&doubling(60), ErrorKind::Semantic, "'twice' is too large");

    let count =
        "def count(e) => match (e) { case (a: Number + 1) => count(a) + 1; default => 0; };";
    assert_prints(&format!("{count} print(count(0{}));", " + 1".repeat(500)), "500");
    for body in ["again(x)", "again(x + 1)", "again(x) + again(x)", "1 + again(x)"] {
        let text = format!("def again(x) => {body}; print(again(1));");
        assert_one_error(&text, ErrorKind::Semantic, "'again' does not end");
    }
}

#[test]
fn errors_shown() {
    let lines = |count| {
        let report = run(&"print(1 +);\n".repeat(count)).unwrap_err();
        report
            .render(ErrorFormat::Course, Color::Never)
            .lines()
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let fifty = lines(50);
    assert_eq!(fifty.len(), 50);
    assert_eq!(fifty[49], "(50,10) SYNTACTIC: Missing expression after '+'.");
    assert_eq!(lines(51)[50..], ["And 1 more error(s)."]);
    assert_eq!(lines(ITEMS + 1)[50..], ["And at least 99950 more error(s)."]);
}
