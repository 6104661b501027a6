//! Both sides of each limit that `docs/limits.md` lists, through the public API.

mod checking;
mod loose;
mod running;
mod text;

use hulk_core::{ErrorKind, Host, Options, Outcome, Report, Source};

fn run_with(options: &Options, text: &str) -> Result<String, Report> {
    let mut output = Vec::new();
    match hulk_core::run(&Source::new("limit", text), options, Host::new(&mut output)) {
        Outcome::Failed(report) => Err(report),
        _ => Ok(String::from_utf8(output).unwrap()),
    }
}

fn run(text: &str) -> Result<String, Report> {
    run_with(&Options::default(), text)
}

#[track_caller]
fn assert_prints(text: &str, expected: &str) {
    let start = &text[..text.floor_char_boundary(120)];
    assert_eq!(
        run(text).map_err(|report| report.to_string()),
        Ok(format!("{expected}\n")),
        "{start}"
    );
}

#[track_caller]
fn assert_one_error(text: &str, kind: ErrorKind, part_of_message: &str) {
    assert_failed(run(text), kind, part_of_message);
}

#[track_caller]
fn assert_failed(result: Result<String, Report>, kind: ErrorKind, part_of_message: &str) {
    let report = result.unwrap_err();
    assert_eq!((report.error_kind(), report.diagnostics().len()), (Some(kind), 1), "{report}");
    assert!(report.diagnostics()[0].message().contains(part_of_message), "{report}");
}
