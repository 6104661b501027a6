//! Errors and warnings, as the text changes.

use serde_json::json;

use crate::file::{File, items, string};

fn underlined(file: &File) -> String {
    file.marked(file.diagnostics.iter().map(|diagnostic| &diagnostic["range"]))
}

#[test]
fn errors_come_and_go_with_the_text() {
    let mut file = File::open("let año = 1 in print(ano);");
    assert_eq!(underlined(&file), "let año = 1 in print(«ano»);");
    assert_eq!(file.diagnostics[0]["severity"], 1);
    assert!(string(&file.diagnostics[0]["message"]).ends_with("\nhint: Did you mean 'año'?"));

    file.change("let año = 1 in print(año;");
    assert_eq!(underlined(&file), "let año = 1 in print(año«»;");
    file.change("let año = 1 in print(año);");
    assert_eq!(file.diagnostics.len(), 0);
}

#[test]
fn an_error_points_at_related_places() {
    let related = |text| {
        let declared = json!({ "publishDiagnostics": { "relatedInformation": true } });
        let file = File::open_as("file:///a.hulk", json!({ "textDocument": declared }), text);
        let places = items(&file.diagnostics[0]["relatedInformation"]).iter();
        file.marked(places.map(|place| &place["location"]["range"]))
    };
    assert_eq!(
        related("function f() => 1; function f() => 2;"),
        "function «f»() => 1; function f() => 2;"
    );
    assert_eq!(related("def m() => missing; m();"), "def m() => missing; «m()»;");
}

#[test]
fn an_editor_that_shows_no_related_places_reads_them_in_the_message() {
    let file = File::open("def m() => missing;\nm();");
    assert_eq!(file.diagnostics[0].get("relatedInformation"), None);
    let message = string(&file.diagnostics[0]["message"]);
    assert!(message.contains("\nline 2: in this call of macro 'm'"), "{message}");
}

#[test]
fn every_encoding_and_line_end_gives_the_same_places() {
    for encodings in [json!(["utf-16"]), json!(["utf-32", "utf-8", "utf-16"])] {
        for line_end in ["\n", "\r\n", "\r"] {
            let capabilities = json!({ "general": { "positionEncodings": encodings } });
            let expected = "\u{feff}\"é🦖\" @ «a»;\n\nlet b = 1 in \"é🦖\" @ «unknown» @ b;";
            let expected = expected.replace('\n', line_end);
            let text = expected.replace(['«', '»'], "").replace("@ b", "@ ‸b");
            let mut file = File::open_as("file:///a.hulk", capabilities, &text);
            let offers_utf8 = items(&encodings).len() > 1;
            assert_eq!(file.capabilities["positionEncoding"] == "utf-8", offers_utf8);
            assert_eq!(underlined(&file), expected);
            assert_eq!(file.ask("hover")["contents"]["value"], "b: Number");
        }
    }
}

#[test]
fn the_options_comment_is_honoured() {
    let mut file = File::open("print(1000000007);");
    assert_eq!(file.diagnostics[0]["severity"], 2);
    file.change("// hulk: float=64\nprint(1000000007);");
    assert_eq!(file.diagnostics.len(), 0);
    file.change("// hulk: dialect=strict\nprint(true && true);");
    assert_eq!(underlined(&file), "// hulk: dialect=strict\nprint(true «&&» true);");
    file.change("// hulk: float=65\nlet ‸a = 1 in a;");
    assert_eq!(underlined(&file), "// hulk: «float=65»\nlet a = 1 in a;");
    assert_eq!(file.ask("hover")["contents"]["value"], "a: Number");
}

#[test]
fn a_loose_file_is_checked_as_loose() {
    let mut file = File::open_as("file:///a.loose", json!({}), "let a := 1; print b;");
    assert_eq!(underlined(&file), "let a := 1; print «b»;");
    file.change("a(1);");
    assert_eq!(file.ask("formatting"), json!(null));
}

#[test]
fn the_program_is_never_run() {
    let mut file = File::open("{ print([1][5]); while (true) ‸print(1); }");
    assert_eq!(file.diagnostics.len(), 0);
    assert!(file.ask("hover").is_object());
}

#[test]
fn closing_a_file_clears_its_diagnostics() {
    let mut file = File::open("oops");
    file.client.notify("textDocument/didClose", json!({ "textDocument": { "uri": file.uri } }));
    let published = file.client.notification("textDocument/publishDiagnostics");
    assert_eq!(published, json!({ "uri": file.uri, "diagnostics": [] }));
}
