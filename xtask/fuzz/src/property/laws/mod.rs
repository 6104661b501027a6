//! The six laws of inference, on programs with no annotations.

mod sort;
mod writer;

use hulk_core::tooling::{Analysis, Random};
use hulk_core::{ErrorKind, FloatWidth, Options, Source};

use self::writer::{ARGUMENT, GAP, Sample};
use super::{Passed, Program, Property, Trial, Verdict, both_ways};

/// Law 1: the order of the declarations, of the solver's work and of harmless statements changes
/// nothing.
pub const ORDER: Property = Property { name: "law 1: order", share: 25, trial: order };
/// Law 2: a function that nothing calls changes nothing, unless it has errors of its own.
pub const UNCALLED_CODE: Property =
    Property { name: "law 2: uncalled code", share: 25, trial: uncalled };
/// Law 3: passing a variable that is bound to a value is passing that value.
pub const NAMING: Property = Property { name: "law 3: naming", share: 25, trial: naming };
/// Law 4: two main expressions that check apart also check together, and print the same.
pub const INDEPENDENCE: Property =
    Property { name: "law 4: independence", share: 25, trial: independence };
/// Law 5: writing in a type that an editor shows changes nothing.
pub const SHOWN_TYPES: Property =
    Property { name: "law 5: shown types", share: 15, trial: shown_types };
/// Law 6: what checks meets no type error, which the debug build would panic at.
pub const SOUNDNESS: Property = Property { name: "law 6: soundness", share: 25, trial: soundness };

/// How many of a program's shown types are written in, each on its own.
const TYPES_WRITTEN: usize = 4;

/// The exit status of a program, and what it prints.
type Behaviour = (u8, String);

fn behaviour(text: &str, options: &Options) -> Behaviour {
    let record = Program::hulk(text.into()).run(options);
    (record.status, record.output)
}

fn is_refused((status, _): &Behaviour) -> bool {
    *status == ErrorKind::Semantic.exit_status()
}

/// Checks that `text` behaves as `expected`.
fn must_behave(text: &str, options: &Options, expected: &Behaviour) -> Verdict {
    let record = Program::hulk(text.into()).run(options);
    match expected {
        (status, output) if (*status, output) != (record.status, &record.output) => Err(format!(
            "It should exit with {status} after:\n{output}--- when changed to:\n{text}{record}"
        )),
        _ if is_refused(expected) => Ok(Passed::Refusal),
        (0, _) => Ok(Passed::Running),
        _ => Err(format!("It is written to fail at most in its types:\n{record}")),
    }
}

/// A trial of the sample of `seed` with its first main expression, which behaves as `judge` is
/// told.
fn trial(
    seed: u64,
    judge: impl Fn(&Sample, &Behaviour, &mut Random) -> Verdict + 'static,
) -> Trial {
    let sample = Sample::new(seed);
    Trial::new(Program::hulk(sample.text(&sample.mains[0])), move |program| {
        match behaviour(&program.text, &Options::default()) {
            // A slip may make a cast fail, which is no type error.
            (status, _) if status == ErrorKind::Runtime.exit_status() => Ok(Passed::Refusal),
            alone => judge(&sample, &alone, &mut Random::new(seed)),
        }
    })
}

fn order(seed: u64) -> Trial {
    trial(seed, |sample, alone, random| {
        let mut changed = sample.clone();
        random.shuffle(&mut changed.declarations);
        for code in changed.declarations.iter_mut().chain(&mut changed.mains) {
            let pad = |part: &str| format!("{part}{}", "0; ".repeat(random.pick(&[0, 1, 60])));
            *code = code
                .split_inclusive(GAP)
                .map(pad)
                .collect::<String>()
                .trim_end_matches("0; ")
                .into();
        }
        let mut options = Options::default();
        must_behave(&changed.text(&changed.mains[0]), &options, alone)?;
        let [first, second] = &sample.mains;
        let [forwards, backwards] = [[first, second], [second, first]].map(|[a, b]| {
            is_refused(&behaviour(&sample.text(&format!("{{ {a}; {b}; }}")), &options))
        });
        if forwards != backwards {
            return Err(format!("The verdict depends on whether this comes first:\n{second}"));
        }
        options.shuffle_inference(random.bits());
        must_behave(&sample.text(&sample.mains[0]), &options, alone)
    })
}

fn uncalled(seed: u64) -> Trial {
    trial(seed, |sample, alone, _| {
        let [main, other] = &sample.mains;
        if is_refused(&behaviour(&sample.text(other), &Options::default())) {
            return Ok(Passed::Refusal);
        }
        let changed = sample.text(&format!("function unused() => {other};\n{main}"));
        let is_widened = || overfills_a_vector(&sample.text(main)).then_some(Passed::Refusal);
        must_behave(&changed, &Options::default(), alone).or_else(|error| is_widened().ok_or(error))
    })
}

/// Whether `text` is refused for what it stores in a vector. Laws 2 and 3 yield to the ruling that
/// the literals for one open parameter may each be given the items of the others.
fn overfills_a_vector(text: &str) -> bool {
    Program::hulk(text.into()).run(&Options::default()).errors.contains("his vector holds")
}

fn naming(seed: u64) -> Trial {
    trial(seed, |sample, alone, random| {
        let (mut named, mut open) = (String::new(), Vec::new());
        for letter in sample.mains[0].chars() {
            if letter == ARGUMENT[0] {
                open.push(random.percent(50));
                named += if open.ends_with(&[true]) { "let named = " } else { "" };
            } else if letter == ARGUMENT[1] {
                named += if open.pop() == Some(true) { " in named" } else { "" };
            } else {
                named.push(letter);
            }
        }
        let named = sample.text(&named);
        let was_widened =
            || (!is_refused(alone) && overfills_a_vector(&named)).then_some(Passed::Refusal);
        must_behave(&named, &Options::default(), alone).or_else(|error| was_widened().ok_or(error))
    })
}

fn independence(seed: u64) -> Trial {
    trial(seed, |sample, alone, _| {
        let [first, second] = &sample.mains;
        let ((0, before), (0, after)) =
            (alone, behaviour(&sample.text(second), &Options::default()))
        else {
            return Ok(Passed::Refusal);
        };
        let both = sample.text(&format!("{{ {first}; {second}; }}"));
        must_behave(&both, &Options::default(), &(0, format!("{before}{after}")))
    })
}

fn shown_types(seed: u64) -> Trial {
    trial(seed, |sample, alone, random| {
        if is_refused(alone) {
            return Ok(Passed::Refusal);
        }
        let text = sample.text(&sample.mains[0]);
        let analysis = Analysis::new(Source::new("program.hulk", &text), &Options::default());
        let mut shown: Vec<_> = analysis.inferred_types().collect();
        random.shuffle(&mut shown);
        shown.into_iter().take(TYPES_WRITTEN).try_fold(Passed::Refusal, |_, (offset, ty)| {
            let (before, after) = text.split_at(offset);
            must_behave(&format!("{before}: {ty}{after}"), &Options::default(), alone)
        })
    })
}

fn soundness(seed: u64) -> Trial {
    trial(seed, |sample, alone, _| {
        let [_, unoptimized] = both_ways(FloatWidth::Bits32);
        must_behave(&sample.text(&sample.mains[0]), &unoptimized, alone)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_of_checking_does_not_matter() {
        ORDER.assert_holds();
    }

    #[test]
    fn code_that_nothing_calls_changes_nothing_else() {
        UNCALLED_CODE.assert_holds();
    }

    #[test]
    fn naming_a_value_changes_nothing() {
        NAMING.assert_holds();
    }

    #[test]
    fn unrelated_uses_do_not_interfere() {
        INDEPENDENCE.assert_holds();
    }

    #[test]
    fn the_types_that_are_shown_are_true() {
        SHOWN_TYPES.assert_holds();
    }

    #[test]
    fn a_checked_program_meets_no_type_error() {
        SOUNDNESS.assert_holds();
    }
}
