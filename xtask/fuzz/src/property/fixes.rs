//! Every fix that is offered for a damaged program removes its error, and brings no new one.
//!
//! The judge uses only what an editor gets, and checks each result as a user would.

use hulk_core::tooling::{Finding, Fix, Random, findings};
use hulk_core::{Options, Severity, Source};

use super::mutation::{Tokens, corpus_case};
use super::{Passed, Program, Property, Trial, Verdict};

/// A corpus case gets a slip or two of the kinds that people make.
pub const OFFERED_FIXES: Property = Property {
    name: "fixes for damaged corpus cases",
    share: 500,
    trial: |seed| {
        let mut random = Random::new(seed);
        let original = corpus_case(&mut random);
        let mut tokens = Tokens::of(&original);
        for _ in 0..random.weighted(&[(3, 1), (1, 2)]) {
            let damages: [fn(&mut Tokens, &mut Random); 3] =
                [Tokens::break_one, Tokens::misspell_one, Tokens::translate_one];
            random.pick(&damages)(&mut tokens, &mut random);
        }
        Trial::new(Program { text: tokens.text(), ..original }, judge)
    },
};

/// A trial counts as having run if it had a fix to judge.
fn judge(program: &Program) -> Verdict {
    let source = Source::new(program.name, program.text.as_str());
    let before = errors(&source);
    let mut passed = Passed::Refusal;
    for (index, error) in before.iter().enumerate() {
        for fix in &error.fixes {
            let mut others = before.clone();
            others.remove(index);
            let fixed = Source::new(program.name, apply(fix, source.text()));
            if let Some(new) =
                errors(&fixed).iter().find(|it| is_new(it, &others, error, fix, &fixed))
            {
                let (old, text) = (&error.message, fixed.text());
                return Err(format!("For \"{old}\", {fix:?} gives:\n{text}\n--- with {new:?}"));
            }
            passed = Passed::Running;
        }
    }
    Ok(passed)
}

fn errors(source: &Source) -> Vec<Finding> {
    let mut findings = findings(source, &Options::default());
    findings.retain(|finding| finding.severity != Severity::Warning);
    findings
}

fn apply(fix: &Fix, text: &str) -> String {
    let mut text = text.to_owned();
    fix.edits.iter().rev().for_each(|edit| text.replace_range(edit.place.clone(), &edit.text));
    text
}

/// Whether `error`, of the text that `fix` made for `cured`, is none of the `others` of before.
/// One of a later stage may have been there unseen, but not on a line that the fix wrote.
fn is_new(error: &Finding, others: &[Finding], cured: &Finding, fix: &Fix, fixed: &Source) -> bool {
    let moved = |offset: usize| {
        let earlier = fix.edits.iter().filter(|edit| edit.place.end <= offset);
        earlier.fold(offset, |offset, edit| offset + edit.text.len() - edit.place.len())
    };
    let line = |offset: usize| fixed.text()[..offset].matches('\n').count();
    match (cured.severity, error.severity) {
        (Severity::Error(cured), Severity::Error(kind)) if kind > cured => {
            fix.edits.iter().any(|edit| line(moved(edit.place.end)) == line(error.range.start))
        }
        _ => !others
            .iter()
            .any(|old| old.message == error.message && moved(old.range.start) == error.range.start),
    }
}

#[cfg(test)]
mod tests {
    use hulk_core::tooling::Edit;

    use super::*;

    #[test]
    fn each_offered_fix_removes_its_error_and_brings_no_new_one() {
        assert!(OFFERED_FIXES.assert_holds() >= 150, "too few programs got a fix");
    }

    #[test]
    fn a_fix_that_trades_one_error_for_another_is_caught() {
        let cured = &errors(&Source::new("a.hulk", "print(1;"))[0];
        for (text, is_wrong) in [(")", false), ("]", true), (" + x)", true)] {
            let fix =
                Fix { title: String::new(), edits: vec![Edit { place: 7..7, text: text.into() }] };
            let fixed = Source::new("a.hulk", apply(&fix, "print(1;"));
            let has_new =
                errors(&fixed).iter().any(|error| is_new(error, &[], cured, &fix, &fixed));
            assert_eq!(has_new, is_wrong, "{text}");
        }
    }
}
