//! Generated and shrunk programs keep their promises, and the engine runs them right.

use hulk_core::tooling::{
    Feature, Random, Recipe, generate, generate_in_order, portable_output, shrink,
};
use hulk_core::{Dialect, Options, Source};

use super::{Passed, Program, Property, Trial, Verdict, WIDTHS, both_ways};

/// A generated program is portable and strict, and prints the same under every option.
pub const PROGRAMS: Property = Property {
    name: "generated programs",
    share: 40,
    trial: |seed| match seed % 4 {
        0 => in_order(seed),
        _ => Trial::new(any_program(seed), keeps_every_promise),
    },
};

/// The same holds of every program that the shrinker asks about.
pub const SHRINKING: Property = Property { name: "shrinking", share: 3, trial: shrinking };

/// A small program, which half the time lacks some features.
pub fn any_program(seed: u64) -> Program {
    let mut random = Random::new(seed);
    let chance = random.pick(&[50, 100]);
    let features = Feature::ALL.into_iter().filter(|_| random.percent(chance)).collect();
    Program::hulk(generate(&Recipe { seed, size: Recipe::SMALL_SIZE, features }))
}

fn in_dialect(dialect: Dialect) -> Options {
    let mut options = Options::default();
    options.dialect = Some(dialect);
    options
}

fn keeps_every_promise(program: &Program) -> Verdict {
    let expected =
        portable_output(&program.text).map_err(|reason| format!("Not portable: {reason}."))?;
    let strict = in_dialect(Dialect::Strict);
    if !hulk_core::check(&Source::new(program.name, &program.text), &strict)
        .diagnostics()
        .is_empty()
    {
        return Err(format!("The strict dialect objects:\n{}", program.run(&strict).errors));
    }
    for options in WIDTHS.into_iter().flat_map(both_ways).chain([in_dialect(Dialect::Hulki)]) {
        program.must_print(&expected, &options)?;
    }
    Ok(Passed::Running)
}

/// No portable program has an operand that changes what its neighbour reads, so these are apart.
fn in_order(seed: u64) -> Trial {
    let (text, expected) = generate_in_order(&Recipe::small(seed));
    Trial::new(Program::hulk(text), move |program| {
        for options in WIDTHS.into_iter().flat_map(both_ways) {
            program.must_print(&expected, &options)?;
        }
        Ok(Passed::Running)
    })
}

/// Shrinks a program for as long as it prints one of its lines.
fn shrinking(seed: u64) -> Trial {
    Trial::new(any_program(seed), move |program| {
        let output = program.output(&Options::default())?;
        let line = Random::new(seed).pick(&output.lines().collect::<Vec<_>>());
        let small = shrink(&program.text, |text| {
            let candidate = Program::hulk(text.into());
            keeps_every_promise(&candidate)
                .map_err(|reason| format!("On the way:\n{text}{reason}"))?;
            candidate.output(&Options::default()).map(|output| output.lines().any(|it| it == line))
        })?;
        if small.len() < program.text.len() / 4 {
            return Ok(Passed::Running);
        }
        Err(format!("It shrinks only to:\n{small}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_programs_print_the_same_under_every_option() {
        PROGRAMS.assert_holds();
    }

    #[test]
    fn shrinking_keeps_every_promise_of_the_generator() {
        SHRINKING.assert_holds();
    }
}
