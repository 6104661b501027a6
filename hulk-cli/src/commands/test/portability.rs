//! Decides which cases of our corpus other implementations can fairly be held to.

use std::path::Path;

use hulk_core::tooling::needs;
use hulk_core::{Dialect, Options, Severity, Source};

/// Why the case at `path` is not portable, if it isn't. The reason follows a count of cases.
pub fn obstacle(path: &Path, program: &[u8]) -> Option<String> {
    match path.extension()?.to_str()? {
        "loose" => return Some("in the Loose dialect".into()),
        "repl" => return Some("for the REPL".into()),
        _ => {}
    }
    let source = Source::decode("", program).ok();
    let Some(source) = source.filter(|source| source.text().as_bytes() == program) else {
        return Some("not saved as plain UTF-8".into());
    };
    if comment(&source, "hulk:").is_some() {
        return Some("with options of their own".into());
    }
    let resting_on = |ruling: &str| format!("resting on our ruling: {ruling}");
    if let Some(ruling) = comment(&source, "ruling:") {
        return Some(resting_on(ruling));
    }
    // A case fails for a standard reason if `strict` has nothing to add to its errors.
    let (errors, warnings) = complaints(&source, Dialect::Strict);
    if errors != complaints(&source, Dialect::Hulk).0 {
        return Some("using an extension".into());
    }
    let warned = (warnings > 0).then(|| "that 'strict' warns about".into());
    needs(source.text()).ruling.map(resting_on).or(warned)
}

/// The rest of the first `//` comment that begins with `mark`.
fn comment<'a>(source: &'a Source, mark: &str) -> Option<&'a str> {
    let mut comments = source.text().lines().filter_map(|line| line.split_once("//"));
    comments.find_map(|(_, comment)| comment.trim_start().strip_prefix(mark)).map(str::trim)
}

/// The errors that `dialect` finds in `source`, and the number of its warnings.
fn complaints(source: &Source, dialect: Dialect) -> (Vec<(Severity, String)>, usize) {
    let mut options = Options::default();
    options.dialect = Some(dialect);
    let report = hulk_core::check(source, &options);
    let (errors, warnings): (Vec<_>, Vec<_>) =
        report.diagnostics().iter().partition(|each| matches!(each.severity(), Severity::Error(_)));
    let errors = errors.into_iter().map(|error| (error.severity(), error.message().to_owned()));
    (errors.collect(), warnings.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn obstacle_to(program: &str) -> Option<String> {
        obstacle(Path::new("case.hulk"), program.as_bytes())
    }

    #[test]
    fn standard_programs_and_standard_errors_are_portable() {
        assert_eq!(obstacle_to("print(1 + 2);"), None);
        assert_eq!(obstacle_to("print(1 + true);"), None);
    }

    #[test]
    fn each_obstacle_is_named() {
        for (program, reason) in [
            ("print(true && true);", "using an extension"),
            ("print(true && 1);", "using an extension"),
            ("// ruling: number width\nprint(1 / 3);", "resting on our ruling: number width"),
            ("print(1 @ 2);", "resting on our ruling: string operations"),
            ("print(16777217);", "that 'strict' warns about"),
            ("// hulk: float=64\nprint(1);", "with options of their own"),
            ("\u{feff}print(1);", "not saved as plain UTF-8"),
        ] {
            assert_eq!(obstacle_to(program).as_deref(), Some(reason), "{program}");
        }
    }
}
