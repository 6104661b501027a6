//! `hulk hunt` on correct compilers, and `hulk generate`. The faulty ones are in `tests/judge`.

use crate::sandbox::{HULK, Sandbox, hulk};

#[test]
fn correct_compilers_have_no_findings() {
    for (flags, seed) in [("--float 64", "1"), ("--dialect hulki", "11")] {
        let sandbox = Sandbox::new(&[]);
        let command = format!("\"{HULK}\" {flags} {{}}");
        let more = ["--seed", seed, "--count", "10", "--time-limit", "100"];
        let shown = sandbox.hulk(&[&["hunt", "--against", &command], &more[..]].concat());
        shown.prints("Tried 10 program(s), and found no difference.\n");
        assert!(!sandbox.path("findings").exists());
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
