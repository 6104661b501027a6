//! What concerns a whole file: its symbols, its colours and its formatting.

use serde_json::{Value, json};

use crate::file::{ACCENTS, File, items, string};

const DECLARATIONS: &str = "type Año { x = 1; m() => 2; } protocol P { n(): Number; }
def twice(x) => x + x; function f(x) => x + ; type {}
let top = 1 in top";

#[test]
fn symbols_are_a_tree_for_an_editor_that_takes_one() {
    let nested = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    let text = format!("{ACCENTS}{DECLARATIONS}");
    let mut file = File::open_as("file:///a.hulk", json!({ "textDocument": nested }), &text);
    let symbols = file.ask("documentSymbol");
    let names =
        |list| items(list).iter().map(|it| file.under(&it["selectionRange"])).collect::<Vec<_>>();
    assert_eq!(names(&symbols), ["Año", "P", "twice", "f", "top"]);
    assert_eq!(names(&symbols[0]["children"]), ["x", "m"]);
    assert_eq!(names(&symbols[1]["children"]), ["n"]);
    assert_eq!(file.under(&symbols[0]["range"]), "type Año { x = 1; m() => 2; }");
    assert_eq!(symbols[0]["children"][1]["detail"], "m(): Number");
}

#[test]
fn symbols_are_a_list_for_any_other() {
    let symbols = File::open(DECLARATIONS).ask("documentSymbol");
    let brief = |it: &Value| json!([it["name"], it["kind"], it["containerName"]]);
    let first: Value = items(&symbols).iter().take(4).map(brief).collect();
    assert_eq!(first, json!([["Año", 5, null], ["x", 8, "Año"], ["m", 6, "Año"], ["P", 11, null]]));
}

/// The text of each token, with its type and modifiers.
fn tokens(text: &str) -> Vec<String> {
    let mut file = File::open(text);
    let data: Vec<usize> = serde_json::from_value(file.ask("semanticTokens/full")["data"].take())
        .expect("they are numbers");
    let legend = &file.capabilities["semanticTokensProvider"]["legend"];
    let (mut line, mut column) = (0, 0);
    let describe = |&[down, right, length, kind, bits]: &[usize; 5]| {
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let at = |column| json!({ "line": line, "character": column });
        let text = file.under(&json!({ "start": at(column), "end": at(column + length) }));
        let modifiers = items(&legend["tokenModifiers"]).iter().enumerate();
        let set = modifiers.filter(|(bit, _)| bits >> bit & 1 == 1).map(|(_, name)| name);
        let words: Vec<_> =
            [&legend["tokenTypes"][kind]].into_iter().chain(set).map(string).collect();
        format!("{text} {}", words.join("."))
    };
    data.as_chunks().0.iter().map(describe).collect()
}

#[test]
fn tokens_are_coloured_by_meaning_even_in_a_broken_file() {
    let expected = [
        "/* ñandú 🦖 */ comment",
        "def keyword",
        "m macro.declaration",
        "é parameter.declaration",
        "=> operator",
        "é parameter",
        "/* a comment",
        "b */ comment",
        "print function.defaultLibrary",
        "m macro",
        "\"🦖\" string",
        "@ operator",
        "1 number",
        "is keyword",
        "Number class.defaultLibrary",
    ];
    assert_eq!(
        tokens("def m(é) => é; /* a\n\nb */ print(m(\"🦖\") @ 1 is Number, unknown"),
        expected
    );
}

#[test]
fn a_soft_keyword_is_coloured_as_what_it_is_there() {
    let tokens = tokens("def m(case) => match (case) { default => 1; };");
    assert_eq!(tokens[5..8], ["match keyword", "case parameter", "default keyword"]);
}

#[test]
fn formatting_changes_only_the_lines_that_need_it() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text =
            "print(1);\nprint( \"é🦖\"@2 );\nprint(3);\nprint(\"🦖\" )".replace('\n', line_end);
        let mut file = File::open_as("file:///a.hulk", json!({}), &text);
        let edits = file.ask("formatting");
        let expected =
            "print(1);\nprint(\"é🦖\" @ 2);\nprint(3);\nprint(\"🦖\")\n".replace('\n', line_end);
        assert_eq!(file.edited(&edits), expected);
        assert_eq!(items(&edits).len(), 2);
        file.change(&expected);
        assert_eq!(file.ask("formatting"), json!([]));
    }
}

#[test]
fn a_broken_file_is_not_formatted() {
    assert_eq!(File::open("print( 1 +").ask("formatting"), json!(null));
}
