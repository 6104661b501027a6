//! Fixes, as `--error-format json` gives them and as each command shows them.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn errors(text: &str) -> Vec<Value> {
    let shown = Sandbox::new(&[("a.hulk", text)]).hulk(&["--error-format", "json", "a.hulk"]);
    shown.errors.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn fix_counts(text: &str) -> Vec<usize> {
    errors(text).iter().map(|error| error["fixes"].as_array().unwrap().len()).collect()
}

#[test]
fn a_fix_is_a_title_and_edits_with_places() {
    let edit = |column, end_column, text| {
        json!({
            "file": "a.hulk", "line": 2, "column": column, "end_line": 2, "end_column": end_column,
            "text": text,
        })
    };
    let fix = json!({ "title": "Write: print(ñ);", "edits": [edit(6, 7, "("), edit(8, 8, ")")] });
    assert_eq!(errors("let ñ = 1 in\nprint ñ;")[0]["fixes"], json!([fix]));
}

#[test]
fn a_line_with_a_hole_is_a_hint_and_no_fix() {
    let error = &errors("let a = 1;")[0];
    assert_eq!(
        (&error["hints"], &error["fixes"]),
        (&json!(["Write: let a = 1 in …;"]), &json!([]))
    );
}

#[test]
fn an_error_that_was_waiting_on_another_line_keeps_no_fix_back() {
    assert_eq!(fix_counts("print(1)\nprint(unknown);"), [1]);
    assert_eq!(fix_counts("print(unknown)\nprint(1);"), [0]);
}

#[test]
fn a_fix_that_breaks_another_line_is_not_offered() {
    assert_eq!(fix_counts("function f(a: int) => a;\nf(1);"), [1]);
    assert_eq!(fix_counts("function f(a: int) => a;\nf(true);"), [0]);
}

#[test]
fn a_large_file_gets_only_its_first_fixes() {
    let mistakes = "print(1)\nprint(2)\nprint(3)\nprint(4);\n";
    assert_eq!(fix_counts(mistakes), [1, 1, 1]);
    assert_eq!(fix_counts(&format!("{mistakes}// {}", "-".repeat(600_000))), [1, 1, 0]);
}

#[test]
fn formatting_shows_the_same_fix_as_checking() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1;")]);
    for command in ["check", "fmt"] {
        sandbox.hulk(&[command, "a.hulk"]).exits(2).errors_have("Write: print(1);");
    }
}
