//! Both sides of the checker's limits, where a program that reaches one is too long for the corpus.

use hulk_core::{Host, Options, Outcome, Source};

/// What `text` prints, or else the messages of its errors.
fn run(text: &str) -> Result<String, Vec<String>> {
    let mut output = Vec::new();
    match hulk_core::run(&Source::new("limit", text), &Options::default(), Host::new(&mut output)) {
        Outcome::Failed(report) => {
            Err(report.diagnostics().iter().map(|error| error.message().to_owned()).collect())
        }
        _ => Ok(String::from_utf8(output).unwrap()),
    }
}

/// `template` for each `N` from 1 to `count`, with `M` as the number before it.
fn chain(template: &str, count: usize) -> String {
    let link = |n: usize| template.replace('N', &n.to_string()).replace('M', &(n - 1).to_string());
    (1..=count).map(link).collect()
}

#[test]
fn levels_of_ancestors() {
    let types = |levels| {
        let heirs = chain("type TN inherits TM {}\n", levels);
        run(&format!("type T0 {{ f() => 1; }} {heirs} print(new T{levels}().f());"))
    };
    assert_eq!(types(2_048), Ok("1\n".to_owned()));
    assert_eq!(types(2_049).unwrap_err(), ["'T2049' has more than 2048 levels of ancestors."]);

    let protocols = |levels| {
        run(&format!("protocol P0 {{}} {} print(1);", chain("protocol PN extends PM {}\n", levels)))
    };
    assert_eq!(protocols(2_048), Ok("1\n".to_owned()));
    assert_eq!(protocols(2_049).unwrap_err(), ["'P2049' has more than 2048 levels of ancestors."]);
}

/// A type that flows against the order of the text advances by one variable on each walk.
#[test]
fn steps_of_inference() {
    let backwards = |count| {
        let (variables, copies) = (chain(", vN = []", count), chain("vM := vN;", count));
        run(&format!("let v0 = [] {variables} in {{ {copies} v{count} := [1]; print(v0); }}"))
    };
    assert_eq!(backwards(100), Ok("[]\n".to_owned()));
    assert_eq!(backwards(2_500).unwrap_err(), ["The types of this code take too long to infer."]);
}
