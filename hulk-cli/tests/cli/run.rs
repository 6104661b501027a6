//! Running, checking and dumping programs, and the REPL on a pipe.

use hulk_core::Source;

use crate::sandbox::{Sandbox, hulk};

const THIRD: &str = "print(1 / 3);";
const THIRD_32: &str = "0.33333334\n";
const THIRD_64: &str = "0.3333333333333333\n";

#[test]
fn a_program_comes_from_a_file_or_standard_input() {
    let program = "print(6 * 7); 1;";
    let sandbox = Sandbox::new(&[("a.hulk", program)]);
    sandbox.hulk(&["a.hulk"]).prints("42\n");
    sandbox.hulk(&["run", "a.hulk"]).prints("42\n");
    sandbox.piped(&["-"], program).prints("42\n");
}

#[test]
fn code_on_the_command_line_shows_its_value_once() {
    hulk(&["-e", "2 ^ 10"]).prints("1024\n");
    hulk(&["-e", "-1 + print(2)"]).prints("2\n1\n");
    hulk(&["-e", "print(3)"]).prints("3\n");
    hulk(&["-e", "function f() => 1;"]).prints("");
    hulk(&["--dialect", "loose", "-e", "true + 1"]).prints("2\n");
}

#[test]
fn a_flag_wins_over_the_comment_which_wins_over_the_name() {
    let wide = format!("// hulk: float=64 dialect=hulk\n{THIRD}");
    let sandbox = Sandbox::new(&[("a.hulk", THIRD), ("b.loose", &wide), ("c.loose", "print 1;")]);
    sandbox.hulk(&["a.hulk"]).prints(THIRD_32);
    sandbox.hulk(&["a.hulk", "--float", "64"]).prints(THIRD_64);
    sandbox.hulk(&["b.loose"]).prints(THIRD_64);
    sandbox.hulk(&["--float", "32", "b.loose"]).prints(THIRD_32);
    sandbox.hulk(&["c.loose"]).prints("1\n");
    sandbox.hulk(&["--dialect", "hulk", "c.loose"]).exits(2);
}

#[test]
fn a_seed_repeats_and_nothing_else_does() {
    let draw = |flags: &[&str]| {
        hulk(&[flags, &["-e", "[rand(), rand(), rand()]"]].concat()).exits(0).output.clone()
    };
    assert_eq!(draw(&["--seed", "-7"]), draw(&["--seed", "-7"]));
    assert_ne!(draw(&["--seed", "7"]), draw(&["--seed", "8"]));
    assert_ne!(draw(&[]), draw(&[]));
}

#[test]
fn each_kind_of_error_has_its_status_in_each_format() {
    for (code, status, human, course) in [
        ("1 ~ 2", 1, "! LEXICAL ERROR: ", "(1,3) LEXICAL: "),
        ("1 + ;", 2, "! SYNTAX ERROR: ", "(1,4) SYNTACTIC: "),
        ("1 + x", 3, "! SEMANTIC ERROR: ", "(1,5) SEMANTIC: "),
        ("[1][1]", 4, "! RUNTIME ERROR: ", ") RUNTIME: "),
    ] {
        hulk(&["-e", code]).exits(status).errors_have(human);
        let shown = hulk(&["--error-format", "course", "-e", code]);
        assert_eq!(shown.exits(status).errors_have(course).errors.lines().count(), 1);
        let shown = hulk(&["--error-format", "json", "-e", code]);
        let error: serde_json::Value = serde_json::from_str(&shown.exits(status).errors).unwrap();
        assert_eq!((&error["line"], &*shown.output), (&1.into(), ""));
    }
}

#[test]
fn the_limits_end_a_program_with_a_runtime_error() {
    hulk(&["--time-limit", "0.1", "-e", "while (true) 1"]).exits(4).errors_have("time");
    let doubling = r#"let s = "x" in while (true) s := s @ s"#;
    hulk(&["--memory-limit", "8", "-e", doubling]).exits(4).errors_have("8 MiB");
    hulk(&["--time-limit", "1e300", "--memory-limit", "8", "-e", "1"]).prints("1\n");
}

#[test]
fn the_largest_source_runs_and_one_byte_more_is_refused() {
    let mut program = b"print(1); //".to_vec();
    program.resize(Source::MAX_BYTES, b'x');
    let sandbox = Sandbox::new(&[]);
    sandbox.write("a.hulk", &program);
    sandbox.hulk(&["a.hulk"]).prints("1\n");
    program.push(b'x');
    sandbox.write("a.hulk", &program);
    sandbox.hulk(&["a.hulk"]).exits(1).errors_have("larger than 16 MiB");
}

#[test]
fn check_runs_nothing_and_goes_through_every_file() {
    let files = [("good.hulk", "print([1][1]);"), ("type.hulk", "!1;"), ("syntax.hulk", "(")];
    let sandbox = Sandbox::new(&files);
    sandbox.hulk(&["check", "good.hulk"]).prints("");
    sandbox
        .hulk(&["check", "good.hulk", "type.hulk", "gone.hulk", "syntax.hulk"])
        .exits(3)
        .errors_have("type.hulk:1:")
        .errors_have("cannot read 'gone.hulk'")
        .errors_have("syntax.hulk:1:");
}

#[test]
fn dump_shows_each_stage_or_the_errors_before_it() {
    let sandbox = Sandbox::new(&[
        ("a.hulk", "function half(n) => n / 2; print(half(20 + 22));"),
        ("b.hulk", "1 + true;"),
        ("c.loose", "let total := 20 + 22; print total;"),
    ]);
    sandbox.hulk(&["dump", "tokens", "a.hulk"]).exits(0).output_has("function");
    sandbox.hulk(&["dump", "ast", "a.hulk"]).exits(0).output_has("half");
    sandbox.hulk(&["dump", "types", "a.hulk"]).exits(0).output_has("half(n: Number): Number");
    sandbox.hulk(&["dump", "ir", "--no-optimize", "a.hulk"]).exits(0).output_has("22");
    sandbox.hulk(&["dump", "ast", "b.hulk"]).exits(0).output_has("true");
    sandbox.hulk(&["dump", "types", "b.hulk"]).exits(3);
    sandbox.hulk(&["dump", "ir", "b.hulk"]).exits(3);
    sandbox.hulk(&["dump", "tokens", "c.loose"]).exits(0).output_has("operator     :=");
    sandbox.hulk(&["dump", "ast", "c.loose"]).exits(0).output_has("total");
    sandbox.hulk(&["dump", "ir", "c.loose"]).exits(0).output_has("42");
}

#[test]
fn a_piped_repl_has_no_prompt_and_exits_with_its_first_error() {
    let sandbox = Sandbox::new(&[]);
    sandbox.piped(&[], "1 +\n2\n\"end\"").prints("3\nend\n");
    sandbox.piped(&["--float", "64"], "1 / 3\n").prints(THIRD_64);
    sandbox.piped(&["--dialect", "loose"], "let a := 2\na + true\n").prints("3\n");
    assert_eq!(sandbox.piped(&[], "x\n)\n4\n").exits(3).output, "4\n");
    assert!(!sandbox.path(".local").exists(), "a pipe has no history");
}

#[test]
fn a_piped_repl_reads_what_editors_save() {
    let text = "\u{feff}\"año\"\r\n1 +\r\n2\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16, b"\"a\xF1o\"\r1 +\r2"] {
        Sandbox::new(&[]).piped(&[], bytes).prints("año\n3\n");
    }
}

#[test]
fn a_piped_repl_takes_an_entry_of_very_many_lines() {
    let entry = format!("let n = 0 in {{\n{}}}\n\"next\"\n", "n := n + 1;\n".repeat(20_000));
    Sandbox::new(&[]).piped(&[], entry).prints("20000\nnext\n");
}
