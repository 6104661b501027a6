//! `hulk hunt` and `hulk generate`, with faults planted in wrappers around `hulk` itself.

use std::fs;

use crate::sandbox::{HULK, Sandbox, Shown, hulk};

/// A folder with a compiler, `./faulty`, that runs `script` with the program in `$1`.
fn with_compiler(script: &str) -> Sandbox {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new(&[("faulty", &format!("#!/bin/sh\nhulk='{HULK}'\n{script}\n"))]);
    fs::set_permissions(sandbox.path("faulty"), fs::Permissions::from_mode(0o755)).unwrap();
    sandbox
}

/// A script that does `fault` to any program that has `word` in it.
fn on(word: &str, fault: &str) -> String {
    format!("grep -q '{word}' \"$1\" && {fault}\nexec \"$hulk\" \"$1\"")
}

/// A script that reads `written` as `read`.
fn misreading(written: &str, read: &str) -> String {
    format!("sed 's/{written}/{read}/g' \"$1\" | \"$hulk\" -")
}

fn hunt(sandbox: &Sandbox, more: &[&str]) -> Shown {
    sandbox.hulk(&[&["hunt", "--against", "./faulty {}", "--count", "200"], more].concat())
}

/// Asserts that the fault is found and shrunk, and that the saved case tells the compilers apart.
fn finds(script: &str, kind: &str, culprit: &str) {
    let sandbox = with_compiler(script);
    let time_limit = if kind == "time_out" { "1" } else { "60" };
    let shown = hunt(&sandbox, &["--max-failures", "1", "--time-limit", time_limit]);
    let program = fs::read_to_string(sandbox.path(format!("findings/{kind}_1.hulk")));
    let program = program.unwrap_or_else(|_| panic!("{shown:#?}"));
    shown.exits(1).output_has(program.lines().next().unwrap());
    assert!(program.lines().count() <= 10 && program.contains(culprit), "{program}");
    sandbox.hulk(&["test", "findings", "--dialect", "strict"]).exits(0);
    sandbox
        .hulk(&["test", "findings", "--against", "./faulty {}", "--time-limit", time_limit])
        .exits(1);
}

#[test]
fn finds_less_or_equal_read_as_less() {
    finds(&misreading("<=", "<"), "wrong_output", "<=");
}

#[test]
fn finds_a_join_that_forgets_its_space() {
    finds(&misreading("@@", "@"), "wrong_output", "@@");
}

#[test]
fn finds_a_crash_on_elif() {
    finds(&on("elif", "kill -KILL $$"), "crash", "elif");
}

#[test]
fn finds_a_hang_on_while() {
    finds(&on("while", "exec sleep 600"), "time_out", "while");
}

#[test]
fn finds_a_refusal_of_protocols() {
    finds(&on("protocol", "exit 2"), "wrong_refusal", "protocol");
}

#[test]
fn finds_a_crash_on_base() {
    finds(&on("base(", "exit 101"), "crash", "base(");
}

#[test]
fn correct_compilers_have_no_findings() {
    for flags in ["--float 64", "--dialect hulki"] {
        let sandbox = Sandbox::new(&[]);
        let command = format!("'{HULK}' {flags} {{}}");
        let shown =
            sandbox.hulk(&["hunt", "--against", &command, "--count", "25", "--time-limit", "60"]);
        shown.prints("Tried 25 program(s), and found no difference.\n");
        assert!(!sandbox.path("findings").exists());
    }
}

#[test]
fn a_compiler_is_not_asked_for_features_that_were_left_out() {
    let sandbox = with_compiler(&on("protocol", "exit 2"));
    let arguments = ["hunt", "--against", "./faulty {}", "--count", "10", "--time-limit", "60"];
    sandbox.hulk(&[&arguments[..], &["--features", "oop,lambdas"]].concat()).exits(0);
}

#[test]
fn like_findings_are_one_and_no_file_is_overwritten() {
    let sandbox = with_compiler(&on("protocol", "exit 2"));
    sandbox.write("out/wrong_refusal_1.expected", "mine");
    let arguments =
        ["--features", "interfaces", "--max-failures", "2", "--out", "out", "--time-limit", "60"];
    for _ in 0..2 {
        hunt(&sandbox, &arguments).exits(1).output_has("wrong_refusal_2.hulk, from seed(s) 1, 2\n");
    }
    assert_eq!(fs::read_to_string(sandbox.path("out/wrong_refusal_1.expected")).unwrap(), "mine");
    assert_eq!(fs::read_dir(sandbox.path("out")).unwrap().count(), 3);

    let arguments = ["--features", "interfaces", "--max-failures", "1", "--out", "faulty"];
    hunt(&sandbox, &arguments).refuses(74, "hulk: cannot write 'faulty': a file is in the way.");
}

#[test]
fn a_command_that_cannot_print_a_number_is_no_finding() {
    let cases =
        [("./absent {}", "full paths"), ("true {}", "run that too"), ("echo {}", "only what")];
    for (command, advice) in cases {
        let shown = hulk(&["hunt", "--against", command]);
        shown.exits(64).errors_have("cannot run 'print(1);'").errors_have(advice);
        assert_eq!(shown.output, "");
    }
}

#[test]
fn a_generated_program_is_formatted_and_runs() {
    let generate = |seed| hulk(&["generate", "--seed", seed, "--features", "arrays,macros"]).output;
    assert_eq!(generate("7"), generate("7"));
    assert_ne!(generate("7"), generate("8"));
    let sandbox = Sandbox::new(&[("a.hulk", &generate("7"))]);
    sandbox.hulk(&["fmt", "--check", "a.hulk"]).exits(0);
    assert!(sandbox.hulk(&["--dialect", "strict", "a.hulk"]).exits(0).output.lines().count() > 20);
    hulk(&["generate", "--seed", "1", "--features", "closures"]).exits(64).errors_have("lambdas");
    hulk(&["generate", "--seed", "1", "--size", "0"]).exits(64);
}
