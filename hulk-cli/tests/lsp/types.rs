//! Hovers and inlay hints.

use serde_json::json;

use crate::file::{File, items, string};

fn hover(text: &str) -> String {
    string(&File::open(text).ask("hover")["contents"]["value"])
}

/// The text with its hints written in, each in brackets.
fn hinted(text: &str) -> String {
    let mut file = File::open(text);
    let hints = file.ask("inlayHint");
    let edits = items(&hints).iter().map(|hint| {
        let range = json!({ "start": hint["position"], "end": hint["position"] });
        json!({ "range": range, "newText": format!("«{}»", string(&hint["label"])) })
    });
    file.edited(&edits.collect())
}

#[test]
fn a_hover_shows_the_inferred_type_or_signature() {
    assert_eq!(hover("let año = [\"🦖\"] in añ‸o;"), "año: String[]");
    assert_eq!(hover("function f(n) => n > 1; f‸(2);"), "function f(n: Number): Boolean");
    assert_eq!(hover("function id(‸x) => x; id(1); id(true);"), "x: Number | Boolean");
    assert_eq!(hover("type P(x) { x = x; m() => self.‸x; } new P(1);"), "P.x: Number");
    assert_eq!(hover("type P { m() => ‸self; }"), "self: P");
    assert_eq!(hover("‸sqrt(2);"), "function sqrt(value: Number): Number");
    assert_eq!(hover("def m(@a, *b: Object): Number => 1; ‸m"), "def m(@a, *b: Object): Number");
    assert_eq!(hover("def m($i: Number) => let i = 0 in ‸i; m(i);"), "$i: Number");
    assert_eq!(File::open("1 ‸+ 2;").ask("hover"), json!(null));
}

#[test]
fn a_hover_shows_the_comment_just_above_the_declaration() {
    let text = "\n// Far.\n\n// One.\n// Two.\nfunction f(x: Number) => x;\n";
    assert_eq!(hover(&format!("{text}‸f(1);")), "// One.\n// Two.\nfunction f(x: Number): Number");
    assert_eq!(hover(&text.replace("> x", "> ‸x")), "x: Number");
    assert_eq!(hover("type T {\n  /* M. */\n  ‸m() => 1;\n}"), "/* M. */\nT.m(): Number");
    assert_eq!(hover("1; // One.\nlet ‸a = 2 in a;"), "a: Number");
    assert_eq!(hover("\n// hulk: seed=1\nlet ‸a = 2 in a;"), "a: Number");
}

#[test]
fn a_comment_cannot_break_out_of_its_markdown() {
    let capabilities = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
    let mut file = File::open_as("file:///a.hulk", capabilities, "/*\n```\n*/\nlet ‸a = 1 in a;");
    let value = "````hulk\n/*\n```\n*/\na: Number\n````";
    assert_eq!(file.ask("hover")["contents"], json!({ "kind": "markdown", "value": value }));
}

#[test]
fn a_broken_file_has_hovers_and_hints() {
    assert_eq!(hover("function f( => ;\nlet a = 1 + 2 in print(‸a +"), "a: Number");
    assert_eq!(hover("function f(x: String) => x; ‸f(1, 2);"), "function f(x: String): String");
    assert_eq!(hinted("let a = 1, b = in a +"), "let a«: Number» = 1, b = in a +");
}

#[test]
fn hints_show_the_types_that_are_not_written() {
    assert_eq!(
        hinted("function f(n, s: String) => let é = n * 2 in s @ é; function g(): Number => 1;"),
        "function f(n«: Number», s: String)«: String» => let é«: Number» = n * 2 in s @ é; \
         function g(): Number => 1;"
    );
    assert_eq!(
        hinted("type T { a = [1]; m() => for (x in self.a) x; } new Number[2]{ i -> i };"),
        "type T { a«: Number[]» = [1]; m()«: Number» => for (x«: Number» in self.a) x; } \
         new Number[2]{ i -> i };"
    );
    let generic = "function id(x) => x; id(1); id(true);";
    assert_eq!(hinted(generic), generic);
}

#[test]
fn hints_keep_to_the_range_that_is_asked_for() {
    let mut file = File::open("let a = 1,\nb = true,\nc = 1 in a;");
    let range =
        json!({ "start": { "line": 1, "character": 0 }, "end": { "line": 2, "character": 0 } });
    let hints = file.try_ask("inlayHint", json!({ "range": range }));
    let position = json!({ "line": 1, "character": 1 });
    assert_eq!(hints, Ok(json!([{ "position": position, "label": ": Boolean", "kind": 1 }])));
}
