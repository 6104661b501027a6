//! Definitions and references. In each text, `«` and `»` mark the places of the answer.

use serde_json::json;

use crate::file::{File, items};

#[track_caller]
fn assert_finds(method: &str, expected: &str) {
    let mut file = File::open(&expected.replace(['«', '»'], ""));
    let locations = file.ask(method);
    let found = file.marked(items(&locations).iter().map(|location| &location["range"]));
    assert_eq!(found, expected.replace('‸', ""));
}

#[test]
fn a_name_leads_to_its_declaration() {
    for text in [
        "let año = 1 in let «año» = año in ‸año;",
        "function f(a) => 1; function «f»(a, b) => 2; ‸f(1, 2);",
        "function «f»(a) => 1; let f = 2 in ‸f(f);",
        "type A { «m»() => 1; } type B inherits A {} new B().‸m();",
        "type A(«x») {} type B inherits A { y = ‸x; }",
        "protocol «P» { m(): Number; } function f(p: ‸P[]) => p;",
        "type A { «m»() => 1; } type B { «m»() => 2; } function f(x) => x.‸m(); f(new A()); f(new B());",
        "‸print(1);",
    ] {
        assert_finds("definition", text);
    }
}

#[test]
fn references_follow_scopes_and_families_of_methods() {
    for text in [
        "let «‸é» = 1 in { «é» := «é»; let é = «é» in é; }",
        "function «f»(n) => «f»(n); let g = «‸f» in g(1);",
        "type «A» {} type B inherits «A» {} let a: «A» = new «‸A»() in a is «A»;",
        "type A(x) { «x» = x; x() => self.«‸x»; }",
        "protocol P { «m»(): Number; } type A { «m»() => 1; } type B inherits A { «‸m»() => 2; } \
         type C { m() => true; } new A().«m»(); new C().m();",
    ] {
        assert_finds("references", text);
    }
}

#[test]
fn references_leave_out_the_declaration_on_request() {
    let mut file = File::open("let ‸a = 1 in a;");
    let context = json!({ "context": { "includeDeclaration": false } });
    let locations = file.try_ask("references", context).expect("it answers");
    assert_eq!(file.marked(items(&locations).iter().map(|it| &it["range"])), "let a = 1 in «a»;");
}

#[test]
fn macros_and_what_they_bind_are_names() {
    for text in [
        "def «twice»(x) => x + x; «‸twice»(«twice»(1)); let twice = (x) => x in twice(1);",
        "def twice(«‸x») => «x» + «x»; let x = 1 in twice(x);",
        "def unused(x) => let «y» = x in «‸y»;",
        "function «‸f»() => 1; def unused() => «f»();",
        "def m($«‸i», *b) => let «i» = 0 in { «i»; b; }; m(i) { i; }",
        "def m($i, *b) => let i = 0 in { i; b; }; m(«i») { «‸i»; } m(i) { i; }",
        "def m(e) => match (e) { case («a»: Number + «a») => «‸a»; case (a: Object) => a; };",
    ] {
        assert_finds("references", text);
    }
}

#[test]
fn a_broken_file_has_definitions_and_references() {
    assert_finds("definition", "function «f»(x) => x +;\nlet a = ‸f(1 in a");
    assert_finds("references", "type T { m( }\nlet «‸a» = 14a in { «a» + ; print(«a»");
}
