//! The gaps and bugs of the stand-in compiler.
//!
//! They go by the text of a formatted program, so they share nothing with the judge's own reading.

use hulk_core::{Options, Severity, Source};

/// Five gaps that real compilers have.
pub const GAPS: [&str; 5] = [
    "lacks number joins",
    "lacks logic",
    "lacks brackets",
    "lacks inherited parameters",
    "lacks inference",
];

/// What a compiler with `flaw` makes of `program`, or the status with which it gives up.
pub fn apply(flaw: &str, program: String) -> Result<String, u8> {
    if let Some((status, message)) = refusal(flaw, &program) {
        eprintln!("({},1) ERROR: {message}", program.lines().count());
        return Err(status);
    }
    let miscompiled = match flaw {
        "reads <= as <" => program.replace("<=", "<"),
        "loses a value across a call" => losing_values(&program),
        "shares a vector's cursor" => sharing_cursors(&program),
        "joins in place" => joining_in_place(&program),
        "ignores privacy" => return Ok(ignoring("private", program)),
        "ignores conditions" => return Ok(ignoring("condition", program)),
        _ => return Ok(program),
    };
    Ok(if errors(&program).is_empty() && errors(&miscompiled).is_empty() {
        miscompiled
    } else {
        program
    })
}

/// The status and the message of each error of `program`.
pub fn errors(program: &str) -> Vec<(u8, String)> {
    let report = hulk_core::check(&Source::new("", program), &Options::default());
    let errors = report.diagnostics().iter().filter_map(|it| match it.severity() {
        Severity::Error(kind) => Some((kind.exit_status(), it.message().to_owned())),
        _ => None,
    });
    errors.collect()
}

fn refusal(flaw: &str, program: &str) -> Option<(u8, &'static str)> {
    let any_after = |mark: &str, test: fn(&str) -> bool| program.split(mark).skip(1).any(test);
    let (is_met, status, message) = match flaw {
        "lacks number joins" => {
            let has_digit =
                any_after("@ ", |rest| rest.starts_with(|it: char| it.is_ascii_digit()));
            (has_digit || program.contains(" =\" @@"), 3, "only strings can be joined")
        }
        "lacks logic" => {
            let has_or = any_after("| ", |rest| rest.split(' ').nth(1) != Some("in"));
            (has_or || program.contains("& "), 1, "unknown operator")
        }
        "lacks brackets" => {
            let is_literal =
                |rest: &str| !rest.split(';').next().is_some_and(|it| it.contains(" in range("));
            (any_after(" [", is_literal) || any_after("([", is_literal), 2, "unexpected '['")
        }
        "lacks inherited parameters" => {
            let takes_its_parents = |line: &str| line.contains(" inherits ") && !line.contains('(');
            (
                program.lines().any(takes_its_parents) && program.contains("Number"),
                3,
                "no arguments for the parent",
            )
        }
        "lacks inference" => {
            let is_bare = |rest: &str| {
                let list = rest.split(['(', ')']).nth(1).unwrap_or_default();
                list.contains(',') && !list.contains(':')
            };
            (any_after("function ", is_bare), 3, "cannot infer a parameter")
        }
        "refuses three arms" => {
            let has_three = program
                .lines()
                .zip(program.lines().skip(1))
                .any(|(a, b)| a.contains("elif") && b.contains("elif"));
            (
                has_three || program.lines().any(|line| line.matches("elif").count() > 1),
                2,
                "unexpected 'elif'",
            )
        }
        "overflows with many objects" => {
            (program.contains("1000000") && program.contains("new Cell"), 139, "stack overflow")
        }
        "crashes on base with arguments" => {
            (any_after("base(", |rest| !rest.starts_with(')')), 101, "no such slot")
        }
        "refuses everything" => (true, 3, "no"),
        "refuses all but print" => {
            (!program.starts_with("print(") || program.contains(' '), 3, "no")
        }
        "refuses the name odd" => (program.contains("odd"), 3, "no"),
        _ => return None,
    };
    is_met.then_some((status, message))
}

/// In `a + f(…)`, where `f` has a `while`, `a` is lost.
fn losing_values(program: &str) -> String {
    let functions = program.split("function ").skip(1).filter_map(|rest| {
        let body = rest.split("\n}").next().filter(|body| !body.contains("\n\n"))?;
        body.contains("while").then(|| rest.split('(').next())?
    });
    let lose = |text: String, name| text.replace(&format!("+ {name}("), &format!("* 0 + {name}("));
    functions.filter(|name| !name.is_empty()).fold(program.into(), lose)
}

/// A loop uses its vector up, so a later loop over that variable makes no turn.
fn sharing_cursors(program: &str) -> String {
    let mut pieces = program.split("for (");
    let (mut text, mut used) = (pieces.next().unwrap_or_default().to_owned(), Vec::new());
    for piece in pieces {
        let (item, rest) = piece.split_once(" in ").unwrap_or_default();
        let (items, body) = rest.split_once(')').unwrap_or_default();
        text += &if items.chars().all(char::is_alphabetic) && used.contains(&items) {
            format!("while (false) let {item} = {items}[0] in {body}")
        } else {
            format!("for ({piece}")
        };
        used.push(items);
    }
    text
}

/// `print(s @ …)` leaves the joined text in `s`.
fn joining_in_place(program: &str) -> String {
    let mut pieces = program.split("print(");
    let start = pieces.next().unwrap_or_default().to_owned();
    let each = |piece: &str| match piece.split_once(" @") {
        Some((name, _)) if name.chars().all(char::is_alphabetic) => {
            format!("print({name} := {piece}")
        }
        _ => format!("print({piece}"),
    };
    start + &pieces.map(each).collect::<String>()
}

/// A program whose only errors speak of `word` is accepted.
fn ignoring(word: &str, program: String) -> String {
    let errors = errors(&program);
    let is_blind =
        !errors.is_empty() && errors.iter().all(|(_, it)| it.to_lowercase().contains(word));
    if is_blind { "0;".into() } else { program }
}
