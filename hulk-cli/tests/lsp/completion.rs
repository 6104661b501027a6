//! Completion, mostly in text that is half typed.

use serde_json::Value;

use serde_json::json;

use crate::file::{File, items, string};

const POINT: &str = "type Point(a) { x = a; norm() => 1; move(d) => self; }\n";

fn suggestions(text: &str) -> Vec<Value> {
    let mut suggestions = items(&File::open(text).ask("completion")).to_vec();
    suggestions.sort_by_key(|item| string(&item["sortText"]));
    suggestions
}

fn words(text: &str) -> Vec<String> {
    suggestions(text).iter().map(|item| string(&item["label"])).collect()
}

/// The words before the first builtin.
fn declared(text: &str) -> Vec<String> {
    words(text).into_iter().take_while(|word| word != "PI").collect()
}

#[test]
fn the_names_in_scope_come_nearest_first() {
    assert_eq!(declared("function f(p) => p; let año = 1, b = 2 in ‸"), ["b", "año", "f"]);
    assert_eq!(declared("let a = 1 in a; let b = 1, c = ‸, d = 3 in d;"), ["b"]);
    assert_eq!(declared("let top = 1; function f(p) { let q = 1; print(‸"), ["q", "p", "f"]);
    assert_eq!(declared("let a = 1 in let a = true in a‸"), ["a"]);
    assert_eq!(declared("let index = 1 in print(in‸);"), ["index"]);
    assert_eq!(declared("type A(p) { x = ‸; m(q) => 1; }"), ["p"]);
    assert_eq!(declared("type A(p) {} type B inherits A { x = ‸ }"), ["p"]);
    assert_eq!(declared("type A(p) { m(q) => ‸ }"), ["q", "self"]);
    assert_eq!(declared("def m($i, *b) => let i = 0 in ‸;"), ["b", "i", "m"]);
    assert_eq!(declared("def m($i, *b) => let i = 0 in b; m(k) { ‸ }"), ["k", "m"]);
}

#[test]
fn builtins_and_keywords_are_offered() {
    let words = words("wh‸");
    assert!(["sqrt", "PI", "while"].iter().all(|word| words.contains(&word.to_string())));
}

#[test]
fn members_follow_a_dot() {
    for rest in [
        "let p = new Point(1) in \"🦖\" @ p.‸",
        "let p = new Point(1) in p.no‸",
        "let p = new Point(1) in { p.‸\n print(1); }",
        "let p = new Point(1) in if (p.move(1).‸",
        "function f(p: Point) => p.‸\nfunction g() => 1;",
        "function f(p) => p.‸; f(new Point(1));",
        "for (p in [new Point(1)]) print(p.‸norm());",
        "def twice(x) => x + x; twice(new Point(1).‸);",
    ] {
        assert_eq!(words(&format!("{POINT}{rest}")), ["move", "norm"], "{rest}");
    }
    assert_eq!(words("type A { x = 1; m() => self.‸ }"), ["x", "m"]);
    assert_eq!(words("[1, 2].‸"), ["current", "iter", "next", "size"]);
}

#[test]
fn types_are_offered_where_one_must_stand() {
    let expected =
        ["Point", "Object", "Number", "String", "Boolean", "Range", "Iterable", "Enumerable"];
    for rest in ["let p: ‸", "new Po‸", "1 is ‸", "function f(x: ‸) => 1;"] {
        assert_eq!(words(&format!("{POINT}{rest}")), expected, "{rest}");
    }
}

#[test]
fn nothing_is_offered_where_no_known_name_can_stand() {
    for text in ["print(\"a‸\");", "1; // a‸", "let ‸", "function f(a, ‸)", "12‸", "1.‸", "oops.‸"]
    {
        assert_eq!(words(text), [""; 0], "{text}");
    }
}

#[test]
fn a_suggestion_has_a_signature_and_a_comment() {
    let first = &suggestions("\n\n// Halves.\nfunction half(n) => n / 2;\nha‸")[0];
    assert_eq!(first["kind"], 3);
    assert_eq!(first["detail"], "function half(n: Number): Number");
    assert_eq!(first["documentation"], "// Halves.");
}

#[test]
fn a_constant_has_its_own_kind_only_if_the_editor_knows_that() {
    for (kinds, expected) in [(json!(null), 6), (json!([3, 6, 21]), 21)] {
        let declared = json!({ "completion": { "completionItemKind": { "valueSet": kinds } } });
        let mut file = File::open_as("file:///a.hulk", json!({ "textDocument": declared }), "P‸");
        let answer = file.ask("completion");
        let constant = items(&answer).iter().find(|item| item["label"] == "PI");
        assert_eq!(constant.expect("PI is offered")["kind"], expected);
    }
}
