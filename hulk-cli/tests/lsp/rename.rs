//! Renaming, and what it refuses.

use serde_json::json;

use crate::file::File;

/// `«` and `»` mark the names that must change.
#[track_caller]
fn assert_renames(text: &str, new_name: &str) {
    let parts = text.split(['«', '»']).enumerate();
    let expected: String =
        parts.map(|(n, part)| if n % 2 == 0 { part } else { new_name }).collect();
    assert_eq!(File::open(&text.replace(['«', '»'], "")).rename(new_name), Ok(expected));
}

#[track_caller]
fn assert_refuses(text: &str, new_name: &str, reason: &str) {
    let refusal = File::open(text).rename(new_name).expect_err("it is refused");
    assert!(refusal.starts_with(reason), "{refusal}");
}

#[test]
fn every_use_is_renamed_and_nothing_else() {
    assert_renames("let «año» = \"año\" in «‸año» @ «an\u{303}o»; // año", "años");
    assert_renames("let «‸a» = 1 in { «a»; let b = 2 in b; }", "b");
    assert_renames("type «‸A» {} let a: «A»[] = [new «A»()] in a;", "Thing");
    assert_renames("def «m»(x) => x; «‸m»(1);", "same");
    assert_renames("def m(x) => let t = 1 in t + x; let «‸a» = 2 in m(«a»);", "t");
    assert_renames(
        "protocol P { «m»(): Number; } type A { «‸m»() => 1; } \
         type B inherits A { «m»() => base() + base.«m»(); } let p: P = new B() in p.«m»();",
        "measure",
    );
}

#[test]
fn a_broken_file_is_renamed_if_every_use_is_understood() {
    assert_renames("function «f»(x) => x +; «‸f»(1, 2); «f»(", "longer");
    assert_refuses("let ‸a = 1 in print(2 a);", "b", "It is not known what 'a' on line 1");
    assert_refuses(
        "type A { ‸m() => 1; }\nfunction f(x) => x.m();",
        "n",
        "It is not known what 'm' on line 2",
    );
}

#[test]
fn preparing_gives_the_name_or_the_reason() {
    let mut file = File::open("let año = 1 in a‸ño;");
    let range = file.ask("prepareRename");
    assert_eq!(file.marked([&range]), "let año = 1 in «año»;");
    assert_eq!(File::open("‸let a = 1 in a;").ask("prepareRename"), json!(null));
    let error = File::open("‸print(1);").try_ask("prepareRename", json!({}));
    assert_eq!(error.expect_err("it is refused")["message"], "'print' is built in.");
}

#[test]
fn the_new_name_must_be_a_name() {
    let text = "let ‸a = 1 in a;";
    assert_refuses(text, "while", "'while' is a keyword.");
    for name in ["", "1a", "a b", "b ", "a+b", "b//", "🦖"] {
        assert_refuses(text, name, &format!("'{name}' is not a name."));
    }
    let mut strict =
        File::open_as("file:///a.hulk", json!({}), &format!("// hulk: dialect=strict\n{text}"));
    assert!(
        strict.rename("_a").is_err_and(|reason| reason.starts_with("Line 2 would have an error"))
    );
}

#[test]
fn no_name_may_come_to_mean_something_else() {
    let captured = |name| format!("'{name}' on line 1 would stand for something else.");
    assert_refuses("let ‸a = 1 in let b = 2 in a + b;", "b", &captured("b"));
    assert_refuses("let a = 1 in let ‸b = 2 in a + b;", "a", &captured("a"));
    assert_refuses("let ‸a = 1 in a * PI;", "PI", &captured("PI"));
    assert_refuses(
        "function ‸f(a, b) => [a]; for (x in range(0, 2)) x;",
        "range",
        &captured("range"),
    );
    assert_refuses("def m(‸x, y) => let t = 1 in x + t;", "t", &captured("t"));
}

#[test]
fn a_clash_is_refused() {
    for (text, name) in [
        ("function ‸f() => 1; function g() => 2;", "g"),
        ("function ‸f(x) => 1;", "sqrt"),
        ("function f(‸a, b) => 1;", "b"),
        ("type ‸A {}", "Number"),
        ("def ‸m() => 1; function g() => 2;", "g"),
    ] {
        assert_refuses(text, name, "Line 1 would have an error: ");
    }
}

#[test]
fn a_method_may_not_start_or_stop_overriding_or_conforming() {
    let related = "on line 1 would override a method, or make a type conform";
    for (text, name) in [
        ("type A { m() => 1; } type B inherits A { ‸n() => 2; }", "m"),
        ("protocol P { m(): Number; } type A { ‸n() => 1; } new A() is P;", "m"),
        ("type A { ‸n() => 1; } new A() is () -> Number;", "invoke"),
    ] {
        assert_refuses(text, name, &format!("'{name}' {related}"));
    }
    for text in [
        "type A { ‸next() => false; current() => 1; }",
        "type A { ‸invoke() => 1; }",
        "protocol Sized { ‸size(): Number; } [1] is Sized;",
    ] {
        assert_refuses(text, "other", "Loops, calls or vectors know the method");
    }
    assert_renames("type Node { «‸next»() => self; } new Node().«next»();", "other");
}

#[test]
fn the_file_must_stay_small_enough_to_read() {
    let text = format!("let ‸a = 1 in [{}a];", "a, ".repeat(200));
    assert_refuses(&text, &"b".repeat(100_000), "The file would not be read as it is now.");
}

#[test]
fn a_macro_must_choose_the_same_case() {
    let text = "def m(e) => match (e) { case (x) => 1; default => 2; }; let ‸y = 0 in m(y);";
    assert_refuses(text, "x", "A macro's 'match' would choose another case.");
}
