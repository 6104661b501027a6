//! The idioms that the optimiser looks for, and their near misses, on awkward numbers.

mod batches;
mod control;
mod objects;
mod searches;

use hulk_core::tooling::Random;

use super::{Passed, Program, Property, Trial, WIDTHS, both_ways};

/// A program prints the same and fails in the same way, with the optimiser and without.
pub const NEAR_MISSES: Property = Property { name: "optimised idioms", share: 250, trial };

/// A program with holes in it.
#[derive(Clone, Copy)]
struct Template {
    /// Each `#x` is a hole.
    program: &'static str,
    /// What may fill each hole. It may have holes of its own.
    choices: fn(char) -> &'static [&'static str],
}

impl Template {
    fn fill(self, text: &str, random: &mut Random) -> String {
        let mut pieces = text.split('#');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let mut rest = piece.chars();
            text +=
                &self.fill(random.pick((self.choices)(rest.next().unwrap_or_default())), random);
            text.extend(rest);
        }
        text
    }
}

fn trial(seed: u64) -> Trial {
    let mut random = Random::new(seed);
    let width = random.pick(&WIDTHS);
    let template = random.pick(&[
        control::TEMPLATE,
        batches::TEMPLATE,
        batches::TEMPLATE,
        objects::TEMPLATE,
        searches::TEMPLATE,
    ]);
    Trial::new(Program::hulk(template.fill(template.program, &mut random)), move |program| {
        let [optimized, plain] = both_ways(width).map(|options| program.run(&options));
        if optimized != plain {
            return Err(format!("At {width:?} it shows:\n{optimized}\nand not:\n{plain}"));
        }
        match plain.status {
            0 | 4 => Ok(Passed::Running),
            _ => Err(format!("It is refused:\n{plain}")),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_idiom_changes_a_result() {
        NEAR_MISSES.assert_holds();
    }
}
