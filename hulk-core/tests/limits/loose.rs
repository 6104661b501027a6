//! Loose has the same limits as HULK: each is tried on both sides.

use hulk_core::{ErrorKind, Host, Options, Outcome, Source};

const NESTING: usize = 2_048;
const CHAIN: usize = 100_000;

fn run(text: String) -> Result<String, (ErrorKind, usize)> {
    let mut output = Vec::new();
    match hulk_core::run(
        &Source::new("limit.loose", text),
        &Options::default(),
        Host::new(&mut output),
    ) {
        Outcome::Failed(report) => Err((report.error_kind().unwrap(), report.diagnostics().len())),
        _ => Ok(String::from_utf8(output).unwrap()),
    }
}

#[test]
fn every_form_nests_to_the_limit_and_gets_one_error_past_it() {
    let forms = [
        ("(", ")", "1"),
        ("1 * (", ")", "1"),
        ("{", ";}", "1"),
        ("-{", ";}", "1"),
        ("-", "", "1"),
        ("!", "", "true"),
        ("same(", ")", "1"),
        ("a -> ", "", "<function>"),
        ("if true then ", " else 0", "1"),
    ];
    for (open, close, printed) in forms {
        let nested = |depth| {
            format!("let same := x -> x; print {}1{};", open.repeat(depth), close.repeat(depth))
        };
        assert_eq!(run(nested(NESTING)), Ok(format!("{printed}\n")), "{open}");
        assert_eq!(run(nested(NESTING + 1)), Err((ErrorKind::Syntax, 1)), "{open}");
    }
}

/// Runs `start`, then `link` over and over, then `end`, with a variable `one` in scope.
fn chain(start: &str, link: &str, end: &str) -> String {
    run(format!("let one := 0; one := 1; {start}{}{end}", link.repeat(CHAIN))).unwrap()
}

#[test]
fn operators_chain_without_nesting() {
    assert_eq!(chain("print 0", " + one", ";"), "100000\n");
    assert_eq!(chain("print true", " & one", ";"), "true\n");
}

#[test]
fn calls_chain_without_nesting() {
    assert_eq!(chain("let f := x -> x; print f", "(f)", "(7);"), "7\n");
}

#[test]
fn statements_and_conditions_chain_without_nesting() {
    assert_eq!(chain("", "let one := one + 1;", "print one;"), "100001\n");
    assert_eq!(chain("print ", "if one = 0 then 0 else ", "5;"), "5\n");
}

#[test]
fn a_huge_comment_or_name_is_one_token() {
    let long = "a".repeat(4 << 20);
    assert_eq!(run(format!("// {long}\nlet {long} := 1; print {long};")), Ok("1\n".into()));
}
