//! `hulk test --against`, with shell commands in the place of other compilers.

use std::fs;

use serde_json::json;

use crate::process::{interrupt, start, wait_until};
use crate::sandbox::{HULK, Sandbox, Shown};

/// Runs one case that should print `2.5`, with `sh` as the compiler and `script` as the program.
fn judge(script: &str) -> Shown {
    let sandbox = Sandbox::new(&[("a.hulk", script), ("a.expected", "2.5\n")]);
    sandbox.hulk(&["test", ".", "--against", "sh {}"])
}

pub fn is_gone(pid: &str) -> bool {
    let state = std::process::Command::new("ps").args(["-o", "stat=", "-p", pid.trim()]).output();
    matches!(state.unwrap().stdout.trim_ascii().first(), None | Some(b'Z'))
}

/// Fails on a case that rests on a ruling and doesn't say so. A snapshot that is merely out of date
/// fails under all three alike, and is left for the corpus's own harness to show.
#[test]
fn correct_implementations_agree_on_the_corpus_that_the_binary_carries() {
    let results = |flags: &str| {
        let command = format!("'{HULK}' {flags} {{}}");
        let arguments = ["test", "--against", &command, "--time-limit", "100", "--format", "json"];
        Sandbox::new(&[]).hulk(&arguments).json()
    };
    let plain = results("");
    assert!(plain["passed"].as_u64() > Some(400), "only {} passed", plain["passed"]);
    assert!(plain["skip_reasons"]["using an extension"].is_u64());
    for flags in ["--float 64", "--dialect hulki"] {
        let other = results(flags);
        let [ours, theirs] = [&plain, &other].map(|report| report["cases"].as_array().unwrap());
        assert_eq!(ours.len(), theirs.len());
        for (ours, theirs) in ours.iter().zip(theirs) {
            assert_eq!(ours["result"], theirs["result"], "with {flags}: {theirs:#}");
        }
    }
}

#[test]
fn a_failure_in_the_carried_corpus_shows_its_program() {
    let shown = Sandbox::new(&[]).hulk(&["test", "--only", "protocols/", "--against", "true {}"]);
    shown.exits(1).output_has("missed error\n  The program:\n");
}

#[test]
fn each_way_to_differ_is_named() {
    judge("echo 2.500000").exits(0);
    judge("echo 2.6").exits(1).output_has("wrong output").output_has("- 2.5\n    + 2.6\n");
    judge("echo 'no: \x1b[2J' >&2; exit 2").output_has("wrong refusal").output_has(r"no: \u{1b}");
    judge("kill -ABRT $$").exits(1).output_has("crash").output_has("ended by SIGABRT");
    judge("yes").exits(1).output_has("printed more than 1 MiB");
    judge("./nothing").exits(1).output_has("full paths");
}

#[test]
fn each_case_has_a_fresh_folder_and_no_name_acts_as_syntax() {
    let name = "$(cd; touch owned) 'a\" ; b";
    let sandbox = Sandbox::new(&[("b.hulk", "b\n"), ("b.expected", "b\nprogram.hulk")]);
    sandbox.write(&format!("{name}.hulk"), "a\n");
    sandbox.write(&format!("{name}.expected"), "a\nprogram.hulk");
    let temporary = sandbox.path("temporary $HOME ' ;");
    fs::create_dir(&temporary).unwrap();
    let mut command = sandbox.command(&["test", ".", "--against", "cat {} && ls && touch litter"]);
    Shown::from(command.env("TMPDIR", &temporary).output().unwrap()).exits(0).output_has("2 of 2");
    assert!(!sandbox.path("owned").exists());
    assert_eq!(fs::read_dir(temporary).unwrap().count(), 0);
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
    let script = "sleep 1000 & echo $! > ~/new && mv ~/new ~/pid; wait";
    let sandbox = Sandbox::new(&[("a.hulk", script), ("a.exit", "0")]);
    let pid = || fs::read_to_string(sandbox.path("pid"));

    let child = start(&sandbox, &["test", ".", "--against", "sh {}", "--time-limit", "1000"]);
    wait_until(|| pid().is_ok());
    interrupt(child).exits(130);
    wait_until(|| is_gone(&pid().unwrap()));

    let shown = sandbox.hulk(&["test", ".", "--against", "sh {}", "--time-limit", "1"]);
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
        ("y/wrong.hulk", "print(\"2\");"),
        ("y/wrong.expected", "2\n"),
    ]);
    let arguments = ["test", "x", "y", "--against", "echo 1 # {}"];
    let text = sandbox.hulk(&arguments);
    text.exits(1).output_has("1 resting on our ruling: number width").output_has("1 of 2 passed");

    let report = sandbox.hulk(&[&arguments[..], &["--format", "json"]].concat()).exits(1).json();
    assert_eq!(report["features"]["x"], json!({ "passed": 1, "failed": 0, "skipped": 1 }));
    assert_eq!(report["skip_reasons"], json!({ "resting on our ruling: number width": 1 }));
    assert_eq!(report["failed"], 1);
    let wrong = &report["cases"][2];
    assert_eq!(
        (&wrong["path"], &wrong["reason"]),
        (&json!("y/wrong.hulk"), &json!("wrong output"))
    );
    assert_eq!(
        (&wrong["program"], &wrong["actual"]["output"]),
        (&json!("print(\"2\");"), &json!("1\n"))
    );
}
