//! `hulk test`, on this implementation.

use crate::sandbox::Sandbox;

const SNAPSHOT: &str = "---\nsource: here\n---\n--- output\n1\n--- errors\n--- exit status 0\n";

#[test]
fn it_runs_every_kind_of_case_and_counts_by_folder() {
    let sandbox = Sandbox::new(&[
        ("suite/ok/a.hulk", r#"print("a  "); print(2);"#),
        ("suite/ok/a.expected", "a\r\n2 "),
        ("suite/ok/b.loose", "print 1;"),
        ("suite/ok/b.snap", SNAPSHOT),
        ("suite/ok/c.repl", "0 + 1"),
        ("suite/ok/c.snap", SNAPSHOT),
        ("suite/ok/no_case.hulk", "("),
        ("suite/errors/type/a.hulk", "!1;"),
        ("suite/errors/type/a.exit", "3\n"),
    ]);
    sandbox.hulk(&["test", "suite", "suite/ok/a.hulk"]).prints(
        "folder       passed  failed\n\
         errors/type       1       0\n\
         ok                3       0\n\
         \n\
         4 of 4 passed, 0 failed.\n",
    );
    sandbox.hulk(&["test", "suite", "--only", "type/"]).exits(0).output_has("1 of 1 passed");
}

#[test]
fn it_shows_what_is_wrong_with_each_failure() {
    let sandbox = Sandbox::new(&[
        ("output.hulk", "print(1); print(5);"),
        ("output.expected", "1\n2\n"),
        ("status.hulk", "print(1;"),
        ("status.exit", "3"),
        ("warning.hulk", r#"if (1 == "1") 0 else print(1);"#),
        ("warning.snap", SNAPSHOT),
        ("endless.hulk", "while (true) 0;"),
        ("endless.expected", ""),
        ("broken.hulk", "1;"),
        ("broken.exit", "three"),
    ]);
    sandbox
        .hulk(&["test", ".", "--time-limit", "0.5"])
        .exits(1)
        .output_has("output.hulk: wrong output")
        .output_has("      1\n    - 2\n    + 5\n")
        .output_has("It exited with status 2, but should report a semantic error (status 3).")
        .output_has("WARNING")
        .output_has("endless.hulk: wrong exit status")
        .output_has("broken.exit': it must hold an exit status")
        .output_has("0 of 5 passed, 5 failed.");
}

#[test]
fn a_snapshot_from_before_the_warning_of_rounding_still_passes() {
    let snapshot = SNAPSHOT.replace("\n1\n", "\n1073741824\n");
    let sandbox = Sandbox::new(&[("big.hulk", "print(2 ^ 30);"), ("big.snap", &snapshot)]);
    sandbox.hulk(&["big.hulk"]).errors_have("WARNING");
    sandbox.hulk(&["test", "big.hulk"]).exits(0);
}

#[test]
fn its_flags_reach_the_programs() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1e0 / 3);"), ("a.expected", "0.33333334")]);
    sandbox.hulk(&["test", "a.hulk"]).exits(0);
    sandbox.hulk(&["test", "a.hulk", "--float", "64"]).exits(1);
    sandbox.hulk(&["test", "a.hulk", "--dialect", "strict"]).exits(1);
}

#[test]
fn a_named_file_that_is_no_case_is_not_passed_over() {
    let sandbox = Sandbox::new(&[("a.hulk", "1;"), ("b.hulk", "1;"), ("b.exit", "0")]);
    sandbox.hulk(&["test", "a.hulk", "b.hulk"]).exits(64).errors_have("'a.hulk' is no case");
    sandbox.hulk(&["test", "b.exit", "b.hulk"]).exits(64).errors_have("'b.exit' is no case");
}

#[test]
fn finding_no_case_is_a_failure() {
    let sandbox = Sandbox::new(&[("empty/a.hulk", "1;"), ("b.hulk", "1;"), ("b.exit", "0")]);
    sandbox.hulk(&["test", "empty"]).exits(64).errors_have("found no case");
    sandbox.hulk(&["test", ".", "--only", "zzz"]).exits(64).errors_have("none has 'zzz'");
    sandbox.hulk(&["test", ".", "gone"]).exits(66).errors_have("'gone'");
}
