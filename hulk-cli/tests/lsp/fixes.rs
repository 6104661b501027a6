//! Code actions.

use serde_json::{Value, json};

use crate::file::{ACCENTS, File, items, string};

fn open(text: &str) -> File {
    let kinds = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
    let declared =
        json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": kinds } } });
    File::open_as("file:///a.hulk", declared, &format!("{ACCENTS}{text}"))
}

/// The answer for a cursor at the start of `line`.
fn actions(file: &mut File, line: usize, only: Value) -> Value {
    let cursor = json!({ "line": line, "character": 0 });
    let (range, context) =
        (json!({ "start": cursor, "end": cursor }), json!({ "diagnostics": [], "only": only }));
    file.try_ask("codeAction", json!({ "range": range, "context": context })).expect("it answers")
}

/// The title of each action on `line` of `text`, and the text that it leaves.
fn results(text: &str, line: usize) -> Vec<String> {
    let mut file = open(text);
    let actions = actions(&mut file, line, json!(["quickfix"]));
    let result = |action: &Value| {
        assert!(file.diagnostics.contains(&action["diagnostics"][0]));
        let edited = file.edited(&action["edit"]["changes"][&file.uri]);
        format!("{} ⇒ {edited}", string(&action["title"]))
    };
    items(&actions).iter().map(result).collect()
}

#[test]
fn an_error_of_each_stage_has_its_fix() {
    assert_eq!(results("print(2 × 3);", 0), ["Replace '×' with '*' ⇒ print(2 * 3);"]);
    assert_eq!(results("print(1;", 0), ["Insert ')' ⇒ print(1);"]);
    assert_eq!(results("[1].length;", 0), ["Replace 'length' with 'size()' ⇒ [1].size();"]);
    assert_eq!(results("prnt(1);", 0), ["Replace 'prnt' with 'print' ⇒ print(1);"]);
    assert_eq!(
        results("type T { x = 1; m() => x; }", 0),
        ["Insert 'self.' ⇒ type T { x = 1; m() => self.x; }"]
    );
}

#[test]
fn a_fix_may_edit_several_lines() {
    let fixed = "Write: { … }; ⇒ \r\n{\r\n1;\r\n2\r\n};";
    assert_eq!(results("\r\n(\r\n1;\r\n2\r\n);", 1), [fixed]);
}

#[test]
fn only_the_errors_on_the_cursors_line_are_fixed() {
    let text = "print(1)\nprint(2)\nprint(3);";
    assert_eq!(results(text, 1), ["Insert ';' ⇒ print(1)\nprint(2);\nprint(3);"]);
    assert_eq!(results(text, 2), [""; 0]);
}

#[test]
fn a_change_that_brings_another_error_is_no_action() {
    assert_eq!(results("let total = \"a\" in totl + 1;", 0), [""; 0]);
    assert_eq!(results("let total = 1;", 0), [""; 0]);
}

#[test]
fn an_editor_gets_only_the_actions_that_it_takes_and_asks_for() {
    assert_eq!(actions(&mut open("print(1;"), 0, json!(["refactor"])), json!(null));
    let mut plain = File::open("print(1;");
    assert_eq!(plain.capabilities.get("codeActionProvider"), None);
    assert_eq!(actions(&mut plain, 0, json!(null)), json!(null));
}
