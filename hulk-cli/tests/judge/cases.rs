//! `hulk test`, on compilers that would fool a naive judge, or be wronged by one.

use serde_json::json;

use crate::bench::{Bench, HOME};
use crate::flaws::GAPS;

crate::tests![
    a_case_that_needs_a_gap_is_blocked_by_it,
    a_gap_that_the_reference_allows_is_no_failure,
    a_compiler_that_always_exits_with_3_passes_nothing,
    a_refusal_counts_only_beside_an_accepted_twin,
    runs_that_disturb_each_other_go_one_at_a_time,
    failures_are_grouped_by_cause_with_the_gravest_first,
    features_choose_the_cases,
    a_broken_or_hanging_compiler_does_not_stop_the_others,
];

fn a_case_that_needs_a_gap_is_blocked_by_it() {
    let bench = Bench::new(&GAPS);
    bench.add_case("and", "print(if (true & true) 1 else 0);", "1");
    bench.add_case("or", "print(if (true | true) 1 else 0);", "1");
    bench.add_case("plain", "print(2);", "2");
    bench
        .judge("test", &["cases"])
        .exits(1)
        .output_has("Gap: `&` and `|` (reference) blocks 2 case(s)\n    if (true & false | true)")
        .output_has("1 of 3 passed, 0 failed, 2 blocked by gaps.");
    let report = bench.judge("test", &["cases", "--format", "json"]).json();
    let counts = json!({ "passed": 1, "failed": 0, "blocked": 2, "skipped": 0 });
    assert_eq!(report["features"]["cases"], counts);
    assert_eq!(
        (&report["gaps"][0]["tier"], &report["gaps"][1]),
        (&json!("reference"), &json!(null))
    );
    assert_eq!(report["cases"][0]["result"], "blocked");
}

fn a_gap_that_the_reference_allows_is_no_failure() {
    let bench = Bench::new(&["lacks inference"]);
    bench.write("a.hulk", "function pick(b, s) { if (b) s else s; } print(pick(true, 1));");
    bench.write("a.snap", "--- output\n1\n--- errors\n--- exit status 0\n");
    bench.judge("test", &["a.hulk"]).exits(0).output_has("which a compiler may refuse) blocks 1");
}

fn a_compiler_that_always_exits_with_3_passes_nothing() {
    let bench = Bench::new(&["refuses everything"]);
    for (command, more) in [("test", ["--only", "semantic/"]), ("hunt", ["--count", "1"])] {
        let shown = bench.judge(command, &more);
        shown.exits(64).errors_have("cannot run 'print(1);'").errors_have("exited with status 3");
        assert_eq!(shown.output, "");
    }
    let bench = Bench::new(&["refuses all but print"]);
    let report = bench.judge("test", &["--only", "protocols/", "--format", "json"]).exits(1).json();
    assert_eq!(report["passed"], 0);
}

fn a_refusal_counts_only_beside_an_accepted_twin() {
    let bench = Bench::new(&["refuses the name odd"]);
    for name in ["odd", "even"] {
        bench.write(&format!("cases/{name}.hulk"), format!("let {name} = 1 in {name} + true;"));
        bench.write(&format!("cases/{name}.exit"), "3");
    }
    let shown = bench.judge("test", &["cases"]);
    shown.output_has("1 refused, but refused without their errors too").output_has("1 of 1 passed");
}

fn runs_that_disturb_each_other_go_one_at_a_time() {
    let bench = Bench::new(&["shares a file"]);
    (0..8)
        .for_each(|it| bench.add_case(&it.to_string(), &format!("print({it});"), &it.to_string()));
    let shown = bench.judge("test", &["cases", "--jobs", "4"]);
    shown.exits(0).errors_have("disturb each other").output_has("8 of 8 passed");
}

fn failures_are_grouped_by_cause_with_the_gravest_first() {
    let bench = Bench::new(&["refuses the name odd"]);
    for count in 1..=3 {
        bench.add_case(&format!("a{count}"), &format!("let odd{count} = 1 in print(1);"), "1");
    }
    bench.add_case("z", "print(1);", "2");
    let headings = |more: &[&str]| {
        let shown = bench.judge("test", more);
        Vec::from_iter(
            shown.output.lines().filter_map(|it| Some(it.strip_prefix("FAIL cases/")?.to_owned())),
        )
    };
    assert_eq!(
        headings(&["cases"]),
        ["z.hulk: wrong output", "a1.hulk: wrong refusal, and 2 more like it"]
    );
    assert_eq!(headings(&["cases", "--all"]).len(), 4);
}

fn features_choose_the_cases() {
    let bench = Bench::new(&GAPS);
    bench.add_case("and", "print(if (true & true) 1 else 0);", "1");
    bench.add_case("for", "for (i in range(0, 1)) print(i);", "0");
    bench.add_case("plain", "print(2);", "2");
    bench.judge("test", &["cases", "--features", "minimal"]).exits(0).output_has("1 of 1 passed");
    bench.hulk(&["test", "cases", "--features", "extras"]).exits(0).output_has("2 of 2 passed");
}

fn a_broken_or_hanging_compiler_does_not_stop_the_others() {
    let bench = Bench::new(&[]);
    bench.install("hanging", &["hangs on while"]);
    bench.add_case("loops/a", "while (false) 0;", "");
    bench.add_case("plain/a", "print(2);", "2");
    let compilers = ["--compiler", "hanging", "--compiler", "absent", "--compiler", HOME];
    let test = |format| {
        bench.hulk(
            &[&["test", "cases", "--time-limit", "5", "--format", format], &compilers[..]].concat(),
        )
    };
    test("text").exits(1).output_has("   2. absent: cannot read").output_has(
        "compiler       1  2    3\n\
         loops        0/1  -  1/1\n",
    );
    let report = test("json").exits(1).json();
    assert_eq!(report["compilers"][0]["gaps"][0]["reason"], "time-out");
    assert!(report["compilers"][1]["error"].is_string());
    assert_eq!(report["compilers"][2]["features"]["loops"]["passed"], 1);
}
