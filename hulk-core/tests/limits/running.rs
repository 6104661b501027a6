//! The limits on a running program: calls, memory and time.

use std::time::Duration;

use hulk_core::{ErrorKind, Host, Options, Outcome, Session, Source};

use crate::{assert_failed, assert_one_error, assert_prints, run, run_with};

const NODE: &str = "type Node(next: Object) { next = next; link(to: Object) => self.next := to; }";

fn with_memory(mebibytes: u64) -> Options {
    let mut options = Options::default();
    options.memory_limit_mib = mebibytes;
    options
}

#[test]
fn calls_of_each_kind_go_to_the_limit_and_not_far_past_it() {
    let recursions = [
        "function down(n) => if (n == 0) 0 else 1 + down(n - 1); print(down(#));",
        "function down(n, sum) => if (n == 0) sum else down(n - 1, sum + 1); print(down(#, 0));",
        "type T { down(n) => if (n == 0) 0 else 1 + self.down(n - 1); } print(new T().down(#));",
        "let down = (n: Number) => 0 in {
            down := (n: Number) => if (n == 0) 0 else 1 + down(n - 1);
            print(down(#));
        }",
    ];
    for recursion in recursions {
        let at = |depth: &str| recursion.replace('#', depth);
        assert_prints(&at("199000"), "199000");
        assert_one_error(&at("250000"), ErrorKind::Runtime, "Stack overflow");
    }
}

#[test]
fn each_way_to_grow_ends_at_the_limit_on_memory() {
    let growths = [
        ("print(new Number[#].size());", "500000", "1100000"),
        ("let s = \"x\" in for (i in range(0, #)) s := s @ s;", "20", "24"),
        (
            "let list = new Node(0) in for (i in range(0, #)) list := new Node(list);",
            "400000",
            "700000",
        ),
        ("print([i | i in range(0, #)].size());", "200000", "1100000"),
    ];
    for (growth, fits, too_much) in growths {
        let sized =
            |size| run_with(&with_memory(8), &format!("{NODE} {}", growth.replace('#', size)));
        assert!(sized(fits).is_ok(), "{growth}");
        assert_failed(sized(too_much), ErrorKind::Runtime, "8 MiB");
    }
}

#[test]
fn cycles_are_collected() {
    let cycles = [
        "let node = new Node(0) in node.link(node)",
        "let vector = new Object[1] in vector[0] := vector",
        "let again = () => 0 in again := () => again()",
    ];
    for cycle in cycles {
        // Kept, they would take 3 MiB at least.
        let text = format!("{NODE} for (i in range(0, 200000)) {cycle}; print(\"done\");");
        assert_eq!(run_with(&with_memory(1), &text).unwrap(), "done\n", "{cycle}");
    }
}

#[test]
fn a_chain_of_a_million_is_traced_printed_and_dropped() {
    let chains = [
        ("new Node(0)", "new Node(chain)", "<Node>".to_owned()),
        ("() => 0", "let inner = chain in () => inner()", "<function>".to_owned()),
        ("new Object[0]", "[chain]", "[".repeat(1_000_001) + &"]".repeat(1_000_001)),
    ];
    for (first, link, shown) in chains {
        let text = format!(
            "{NODE} let chain = {first} in {{
                for (i in range(0, 1000000)) chain := {link};
                print(chain);
            }}"
        );
        assert!(run(&text).unwrap().trim_end() == shown, "{link}");
    }
}

#[test]
fn each_way_to_go_on_for_ever_ends_at_the_limit_on_time() {
    let endless = [
        "while (true) 0",
        "let i = 0 in while (i < 1) { sqrt(i); i := i + 0; }",
        "for (i in range(0, 1 / 0)) 0",
        "function wide(n) => if (n < 1) 1 else wide(n - 1) + wide(n - 1); wide(100)",
    ];
    let mut options = Options::default();
    options.time_limit = Some(Duration::from_millis(20));
    for text in endless {
        assert_failed(run_with(&options, text), ErrorKind::Runtime, "time");
    }
    options.time_limit = Some(Duration::from_secs(3_600));
    assert_eq!(run_with(&options, "print(1);").unwrap(), "1\n");
}

#[test]
fn an_entry_that_fails_leaks_nothing_and_keeps_the_variables() {
    let mut session = Session::new(with_memory(8));
    let mut enter = |entry: &str| {
        let mut output = Vec::new();
        match session.evaluate(&Source::new("entry", entry), Host::new(&mut output)) {
            Outcome::Failed(report) => report.diagnostics()[0].message().to_owned(),
            _ => String::from_utf8(output).unwrap(),
        }
    };
    enter("let kept = [\"a\" @ 1];");
    for _ in 0..10 {
        // Two of these would not fit.
        let message = enter("let big = new Number[700000] in big[-1]");
        assert!(message.contains("-1"), "{message}");
    }
    let message = enter("let s = kept[0] in while (true) s := s @ s");
    assert!(message.contains("8 MiB"), "{message}");
    assert_eq!(enter("kept"), "[\"a1\"]\n");
}
