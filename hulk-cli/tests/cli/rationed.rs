//! `hulk` under `ulimit -v`, as graders run it: the result or a clear error, and never a crash.

use std::fs;
use std::io::{Read, Write};
use std::process::Command;
use std::sync::LazyLock;

use crate::process::start;
use crate::sandbox::{HULK, Sandbox, Shown};

/// In KiB. It leaves what a cap of 50,000 leaves to an optimised build, whose code is far smaller.
static SMALLEST_CAP: LazyLock<u32> = LazyLock::new(|| size_at_rest() + 34_000);

const REFUSED: &str = "the system has no more to give";
const DOWN: &str = "function down(n) => if (n == 0) 0 else 1 + down(n - 1);";

/// The KiB that `hulk` has mapped while it waits for an entry.
fn size_at_rest() -> u32 {
    let mut child = start(&Sandbox::new(&[]), &[]);
    child.stdin.as_mut().unwrap().write_all(b"1\n:help\n").unwrap();
    // By the time that the second line is answered, the stacks of the first are gone.
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 3]).unwrap();
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    child.wait().unwrap();
    let mut words = status.split_whitespace().skip_while(|word| *word != "VmSize:");
    words.nth(1).unwrap().parse().unwrap()
}

/// Calls `hulk` with `arguments`, where `a.hulk` and standard input both hold `program`.
fn capped(cap: u32, arguments: &str, program: &str) -> Shown {
    let sandbox = Sandbox::new(&[("a.hulk", program)]);
    let script = format!(r#"ulimit -v {cap} && exec "$0" {arguments} < a.hulk"#);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, HULK]).current_dir(sandbox.path(".")).output().unwrap().into()
}

fn run(cap: u32, program: &str) -> Shown {
    capped(cap, "a.hulk", program)
}

fn parentheses() -> String {
    format!("print({}1{});", "(".repeat(2_000), ")".repeat(2_000))
}

#[test]
fn deep_syntax_gets_the_stack_that_it_needs() {
    run(524_288, &parentheses()).prints("1\n");
    capped(524_288, "fmt -", &parentheses()).exits(0);
}

#[test]
fn a_stack_that_cannot_grow_is_an_error_of_one_line() {
    let shown = run(size_at_rest() + 4_000, &parentheses());
    shown.refuses(71, &format!("hulk: out of memory: {REFUSED}."));
}

#[test]
fn a_program_that_is_too_large_to_check_is_an_error_of_one_line() {
    let shown = run(*SMALLEST_CAP, &"print(1 + 2);\n".repeat(500_000));
    shown.refuses(71, &format!("hulk: out of memory: {REFUSED}."));
}

#[test]
fn what_was_printed_is_kept_when_the_collector_has_no_room() {
    let program = "type Box(n) { n = n; } print(1); [new Box(i) | i in range(0, 9000000)];";
    assert_eq!(run(*SMALLEST_CAP, program).errors_have(REFUSED).output, "1\n");
}

#[test]
fn a_runaway_recursion_is_a_runtime_error_that_names_its_function() {
    let runaway = format!("{DOWN} print(1); down(-1);");
    for cap in [*SMALLEST_CAP, 200_000, 1_600_000] {
        assert_eq!(run(cap, &runaway).exits(4).errors_have("'down'").output, "1\n");
    }
    run(1_600_000, &runaway).errors_have("Stack overflow");
}

#[test]
fn the_stacks_and_the_heap_each_get_what_the_other_leaves() {
    run(*SMALLEST_CAP, &format!("{DOWN} print(down(5000));")).prints("5000\n");
    run(1_600_000, &format!("{DOWN} print(down(199000));")).prints("199000\n");
    // These take 40 MB, and 24 MB of the 34 MB that there are.
    run(1_600_000, "print(new Number[5000000].size());").prints("5000000\n");
    run(*SMALLEST_CAP, "print(new Number[3000000].size());").prints("3000000\n");
}

#[test]
fn garbage_is_collected_before_memory_is_refused() {
    // Collections are due when the heap has doubled, and twice 20 MB is more than there is.
    let program = "for (i in range(0, 300)) new Number[40];
        let kept = new Number[2500000] in {
            for (i in range(0, 30)) new Number[100000];
            print(kept.size());
        }";
    run(*SMALLEST_CAP, program).prints("2500000\n");
}

#[test]
fn each_way_to_fill_memory_is_a_runtime_error() {
    for program in [
        r#"let s = "x" in while (true) s := s @ s"#,
        "let v: Object = 1e20 in print(for (i in range(0, 99)) v := [v, v])",
        "let list: Object = 0 in while (true) list := [list, 1, 2, 3, 4, 5, 6, 7]",
    ] {
        run(*SMALLEST_CAP, program).exits(4).errors_have(REFUSED);
    }
}

#[test]
fn a_session_goes_on_after_it_has_filled_memory() {
    let entries =
        "let l: Object = 0 in while (true) l := [l, 1, 2, 3]\nnew Number[100000].size()\n";
    assert_eq!(capped(*SMALLEST_CAP, "", entries).exits(4).errors_have(REFUSED).output, "100000\n");
}

#[test]
fn the_time_limit_works() {
    for cap in [*SMALLEST_CAP, 200_000, 1_600_000] {
        capped(cap, "--time-limit 0.01 a.hulk", "while (true) 0;").exits(4).errors_have("time");
    }
}
