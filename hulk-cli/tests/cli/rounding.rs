//! The warning that a large whole number may have been rounded.

use std::fs::{self, File};

use crate::sandbox::{Sandbox, hulk};

const FACTORIAL: &str = "function fact(n) => if (n < 2) 1 else n * fact(n - 1);\n";

/// The line in the course's format for `number` at `place`.
fn warning(place: &str, number: &str) -> String {
    format!(
        "({place}) WARNING: {number} may have been rounded: \
         32 bits hold whole numbers exactly only up to 16,777,216.\n"
    )
}

#[test]
fn comes_once_between_the_lines_of_output_and_names_the_flag() {
    let program = format!("{FACTORIAL}print(fact(5));\nprint(fact(15));\nprint(fact(14));");
    let sandbox = Sandbox::new(&[("a.hulk", &program)]);
    let shown = sandbox.hulk(&["a.hulk"]);
    assert_eq!(
        shown.exits(0).errors_have("--float 64").output,
        "120\n1307674279936\n87178289152\n"
    );

    let both = File::create(sandbox.path("both")).unwrap();
    let mut command = sandbox.command(&["--error-format", "course", "a.hulk"]);
    command.stdout(both.try_clone().unwrap()).stderr(both).status().unwrap();
    let expected = format!("120\n1307674279936\n{}87178289152\n", warning("3,1", "1307674279936"));
    assert_eq!(fs::read_to_string(sandbox.path("both")).unwrap(), expected);
}

#[test]
fn comes_wherever_a_number_becomes_text() {
    for (code, place, number) in [
        (r#"let s = "n" @ 2 ^ 25 in 0"#, "1,9", "33554432"),
        ("print([1, [0 - 16777218]]); 0", "1,1", "-16777218"),
        ("function show(n) => print(n);\nshow(10 ^ 30)", "1,21", "1e30"),
        ("let big = 2 ^ 25;\nbig + 4", "2,1", "33554436"),
    ] {
        for flags in [&[][..], &["--no-optimize"]] {
            let shown = hulk(&[&["--error-format", "course", "-e", code], flags].concat());
            assert_eq!(shown.exits(0).errors, warning(place, number), "{code}");
        }
    }
}

#[test]
fn comes_once_in_a_session() {
    let shown = Sandbox::new(&[]).piped(&["--error-format", "json"], "1\n2 ^ 25\n2 ^ 26\n");
    assert_eq!(shown.exits(0).output, "1\n33554432\n67108864\n");
    let warning: serde_json::Value = serde_json::from_str(&shown.errors).unwrap();
    assert_eq!([&warning["severity"], &warning["file"]], ["warning", "<entry 2>"]);
}

#[test]
fn is_not_for_a_chosen_width_or_a_number_that_is_small_or_not_shown() {
    hulk(&["--float", "32", "-e", "2 ^ 25"]).prints("33554432\n");
    hulk(&["--float", "64", "-e", "2 ^ 25"]).prints("33554432\n");
    hulk(&["-e", "// hulk: float=32\n2 ^ 25"]).prints("33554432\n");
    hulk(&["-e", "[2 ^ 24, 1 / 0, 2 ^ 30 % 7]"]).prints("[16777216, Infinity, 1]\n");
    hulk(&["-e", r#"if (rand() > 2) "n" @ 2 ^ 25 else "none""#]).prints("none\n");
}
