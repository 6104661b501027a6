//! `hulk hunt`, on compilers with many gaps at once and a deep fault behind them.

use std::fs;

use serde_json::Value;

use crate::bench::{Bench, HOME};
use crate::flaws::GAPS;

crate::tests![
    finds_a_value_that_is_lost_across_a_call,
    finds_two_loops_that_share_a_cursor,
    finds_a_string_that_a_join_changes,
    finds_a_stack_that_only_many_turns_overflow,
    finds_a_crash_on_base,
    finds_a_missing_check,
    a_refusal_is_one_finding_and_hides_no_other,
    an_answer_that_is_wrong_once_is_unsteady,
    no_file_is_overwritten,
    several_compilers_give_one_table,
];

/// The names of [`GAPS`] in a report.
const GAP_NAMES: [&str; 5] = [
    "`&` and `|`",
    "`@` or `@@` with a number",
    "inherited constructor parameters",
    "`[…]` literals",
    "unannotated parameters",
];

/// Hunts until the first finding, which must be short, of this `kind`, and have each of `words`.
fn finds(flaw: &str, kind: &str, words: &[&str]) -> (Bench, Value) {
    let bench = Bench::new(&[&GAPS[..], &[flaw]].concat());
    let report = bench.judge("hunt", &["--max-failures", "1", "--format", "json"]).exits(1).json();
    let gaps: Vec<_> =
        report["gaps"].as_array().unwrap().iter().map(|it| &it["construct"]).collect();
    assert_eq!(gaps, GAP_NAMES);

    let finding = &report["findings"][0];
    let program = finding["program"].as_str().unwrap_or_else(|| panic!("{report:#}"));
    assert_eq!(finding["kind"], kind, "{finding:#}");
    assert!(program.lines().count() <= 10, "{program}");
    assert!(words.iter().all(|word| program.contains(word)), "{program}");
    // The shrinking is included.
    assert!(bench.runs() <= 600, "{} runs", bench.runs());
    assert_eq!(report["runs"], bench.runs());

    let file = finding["file"].as_str().unwrap();
    bench.hulk(&["test", "findings", "--dialect", "strict"]).exits(0);
    bench.judge("test", &[file]).exits(1).output_has("0 of 1 passed, 1 failed.");
    (bench, finding.clone())
}

fn finds_a_value_that_is_lost_across_a_call() {
    finds("loses a value across a call", "wrong output", &["while", "+ f("]);
}

fn finds_two_loops_that_share_a_cursor() {
    let (_, finding) = finds("shares a vector's cursor", "wrong output", &[]);
    assert_eq!(finding["program"].as_str().unwrap().matches("for (").count(), 2, "{finding:#}");
}

fn finds_a_string_that_a_join_changes() {
    finds("joins in place", "wrong output", &[" @"]);
}

fn finds_a_stack_that_only_many_turns_overflow() {
    finds("overflows with many objects", "endurance", &["1000000", "new "]);
}

fn finds_a_crash_on_base() {
    finds("crashes on base with arguments", "crash", &["base("]);
}

fn finds_a_missing_check() {
    let (bench, finding) = finds("ignores privacy", "missing check", &["type "]);
    assert_eq!(bench.read("findings/missing_check_1.exit"), "3\n");
    assert_eq!(finding["twin"], bench.read("findings/missing_check_1_twin.hulk"));
    bench.judge("test", &["findings/missing_check_1_twin.hulk"]).exits(0);
}

fn a_refusal_is_one_finding_and_hides_no_other() {
    let bench = Bench::new(&["refuses three arms", "ignores conditions"]);
    let shown = bench.judge("hunt", &["--features", "minimal", "--count", "12"]);
    shown.exits(1).output_has("Finding 1: wrong refusal").output_has("unexpected 'elif'");
    assert_eq!(shown.output.matches(": wrong refusal").count(), 1, "{shown:#?}");
    shown.output_has("whose condition is no Boolean\n  A correct program, which yours gets right:");
}

fn an_answer_that_is_wrong_once_is_unsteady() {
    let bench = Bench::new(&["is wrong once"]);
    let shown = bench.judge("hunt", &["--features", "minimal", "--count", "1"]);
    shown.exits(1).output_has("Unsteady: wrong output");
    assert!(bench.runs() < 60 && !bench.path("findings").exists(), "{shown:#?}");
}

fn no_file_is_overwritten() {
    let bench = Bench::new(&["reads <= as <"]);
    bench.write("out/gap_1.expected", "mine");
    let hunt = |out| bench.judge("hunt", &["--features", "minimal", "--count", "1", "--out", out]);
    for _ in 0..2 {
        hunt("out").exits(1).output_has("Gap: `<=` and `>=` (suite)\n");
    }
    assert_eq!(bench.read("out/gap_1.expected"), "mine");
    assert_eq!(fs::read_dir(bench.path("out")).unwrap().count(), 3);
    hunt("out/gap_2.hulk").exits(74).errors_have("a file is in the way");
}

fn several_compilers_give_one_table() {
    let bench = Bench::new(&["reads <= as <"]);
    bench.install("broken", &["refuses everything"]);
    let more = ["--compiler", "broken", "--features", "extras", "--count", "1", "--size", "1"];
    bench.judge("hunt", &more).exits(1).output_has(&format!(
        "   1. {HOME}\n   2. broken: cannot run 'print(1);'.\n\n\
         compiler    1  2\nminimal   1+0  -\nextras    0+0  -\n"
    ));
    assert!(bench.path("findings/1/gap_1.hulk").exists());
}
