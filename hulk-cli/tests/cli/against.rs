//! `hulk test --against`, with shell commands in the place of other compilers.

use std::fs;

use serde_json::json;

use crate::process::{interrupt, start, wait_until};
use crate::sandbox::{HULK, Sandbox, Shown, hulk};

/// The program of a case for [`doing`].
pub const CASE: &str = "0;";

/// A compiler that is `hulk` to the probes, and runs `script` when it is given the [`CASE`].
pub fn doing(script: &str) -> String {
    format!("grep -qx '{CASE}' {{}} || exec '{HULK}' {{}}; {script}")
}

/// Runs one case that should print `2.5`, on a compiler that runs `script`.
fn judge(script: &str) -> Shown {
    let sandbox = Sandbox::new(&[("a.hulk", CASE), ("a.expected", "2.5\n")]);
    sandbox.hulk(&["test", ".", "--against", &doing(script), "--time-limit", "100"])
}

pub fn is_gone(pid: &str) -> bool {
    let state = std::process::Command::new("ps").args(["-o", "stat=", "-p", pid.trim()]).output();
    matches!(state.unwrap().stdout.trim_ascii().first(), None | Some(b'Z'))
}

/// Fails on a case that rests on a ruling and doesn't say so. A snapshot that is merely out of date
/// fails under both alike, and is left for the corpus's own harness to show.
#[test]
fn correct_implementations_agree_on_the_corpus_that_the_binary_carries() {
    let results = |flags: &str| {
        let command = format!("'{HULK}' {flags} {{}}");
        let arguments = ["test", "--against", &command, "--time-limit", "100", "--format", "json"];
        Sandbox::new(&[]).hulk(&arguments).json()
    };
    let (wide, eager) = (results("--float 64"), results("--dialect hulki"));
    assert!(wide["passed"].as_u64() > Some(400), "only {} passed", wide["passed"]);
    assert!(wide["skip_reasons"]["using an extension"].is_u64());
    assert_eq!((&wide["gaps"], &eager["gaps"]), (&json!([]), &json!([])));
    let [ours, theirs] = [&wide, &eager].map(|report| report["cases"].as_array().unwrap());
    assert_eq!(ours.len(), theirs.len());
    for (wide, eager) in ours.iter().zip(theirs) {
        assert_eq!(wide["result"], eager["result"], "{wide:#}{eager:#}");
    }
}

#[test]
fn a_failure_in_the_carried_corpus_shows_its_program() {
    let command = format!("'{HULK}' {{}} || true");
    let shown = hulk(&["test", "--only", "protocols/wider", "--against", &command]);
    shown.exits(1).output_has("missed error\n  The program:\n");
}

#[test]
fn a_command_that_cannot_print_a_number_is_not_judged() {
    let cases =
        [("./absent {}", "full paths"), ("true {}", "run that too"), ("echo {}", "only what")];
    for (command, advice) in cases {
        let shown = hulk(&["hunt", "--against", command]);
        shown.exits(64).errors_have("cannot run 'print(1);'").errors_have(advice);
        assert_eq!(shown.output, "");
    }
}

#[test]
fn each_way_to_differ_is_named() {
    judge("echo 2.500000").exits(0);
    judge("echo 2.6").exits(1).output_has("wrong output").output_has("- 2.5\n    + 2.6\n");
    judge("echo 'no: \x1b[2J' >&2; exit 2").output_has("wrong refusal").output_has(r"no: \u{1b}");
    judge("kill -ABRT $$").exits(1).output_has("crash").output_has("ended by SIGABRT");
    judge("yes").exits(1).output_has("printed more than 1 MiB");
}

#[test]
fn each_case_has_a_fresh_folder() {
    let sandbox = Sandbox::new(&[("a.hulk", CASE), ("b.hulk", CASE)]);
    ["a.expected", "b.expected"].iter().for_each(|name| sandbox.write(name, "program.hulk"));
    let shown = sandbox.hulk(&["test", ".", "--against", &doing("ls && touch litter")]);
    shown.exits(0).output_has("2 of 2");
}

#[test]
fn the_first_word_may_be_a_path_from_the_current_folder() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1);"), ("a.expected", "1")]);
    std::os::unix::fs::symlink(HULK, sandbox.path("mine")).unwrap();
    sandbox.hulk(&["test", ".", "--against", "./mine {} > out && cat ./out"]).exits(0);
    sandbox.hulk(&["test", ".", "--against", "./mine"]).exits(64).errors_have("needs a {}");
}

#[test]
fn the_time_limit_and_ctrl_c_end_the_whole_process_group() {
    let command = doing("sleep 1000 & echo $! > ~/new && mv ~/new ~/pid; wait");
    let sandbox = Sandbox::new(&[("a.hulk", CASE), ("a.exit", "0")]);
    let pid = || fs::read_to_string(sandbox.path("pid"));

    let child = start(&sandbox, &["test", ".", "--against", &command, "--time-limit", "1000"]);
    wait_until(|| pid().is_ok());
    interrupt(child).exits(130);
    wait_until(|| is_gone(&pid().unwrap()));

    let shown = sandbox.hulk(&["test", ".", "--against", &command, "--time-limit", "3"]);
    shown.exits(1).output_has("time-out");
    wait_until(|| is_gone(&pid().unwrap()));
}

#[test]
fn json_says_what_the_text_says() {
    let snapshot = "--- output\n1\n--- errors\n--- exit status 0\n";
    let sandbox = Sandbox::new(&[
        ("x/right.hulk", "print(1);"),
        ("x/right.snap", snapshot),
        ("x/ruled.hulk", "// ruling: number width\nprint(1);"),
        ("x/ruled.snap", snapshot),
        ("y/wrong.hulk", CASE),
        ("y/wrong.expected", "2\n"),
    ]);
    let command = doing("echo 1");
    let arguments = ["test", "x", "y", "--against", &command];
    let text = sandbox.hulk(&arguments);
    text.exits(1).output_has("1 resting on our ruling: number width").output_has("1 of 2 passed");

    let report = sandbox.hulk(&[&arguments[..], &["--format", "json"]].concat()).exits(1).json();
    assert_eq!(
        report["features"]["x"],
        json!({ "passed": 1, "failed": 0, "blocked": 0, "skipped": 1 })
    );
    assert_eq!(report["skip_reasons"], json!({ "resting on our ruling: number width": 1 }));
    assert_eq!(report["failed"], 1);
    let wrong = &report["cases"][2];
    assert_eq!(
        (&wrong["path"], &wrong["reason"]),
        (&json!("y/wrong.hulk"), &json!("wrong output"))
    );
    assert_eq!((&wrong["program"], &wrong["actual"]["output"]), (&json!(CASE), &json!("1\n")));
}
