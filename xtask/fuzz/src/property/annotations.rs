//! Annotations change no result: inference may refuse a program without them, but never alter it.

use hulk_core::tooling::{Random, highlight, portable_output};
use hulk_core::{Dialect, ErrorKind, FloatWidth};

use super::generated::any_program;
use super::{Passed, Program, Property, Trial, both_ways};

/// A generated program prints the same with annotations taken out, if it still checks.
pub const STRIPPING: Property = Property { name: "stripped annotations", share: 40, trial };

fn trial(seed: u64) -> Trial {
    let annotated = any_program(seed).text;
    let stripped = Program::hulk(strip(&annotated, &mut Random::new(seed)));
    Trial::new(stripped, move |program| {
        let [optimized, plain] = both_ways(FloatWidth::Bits32);
        if program.run(&optimized).status == ErrorKind::Semantic.exit_status() {
            return Ok(Passed::Refusal);
        }
        let expected = portable_output(&annotated)?;
        program.must_print(&expected, &optimized)?;
        program.must_print(&expected, &plain)
    })
}

/// `text` without some or all of its annotations. Those of protocols are required, so they stay.
pub fn strip(text: &str, random: &mut Random) -> String {
    let chance = random.pick(&[20, 60, 100]);
    let places: Vec<_> =
        highlight(text, Dialect::Hulk).into_iter().map(|(place, _)| place).collect();
    let tokens: Vec<_> = places.iter().map(|place| &text[place.clone()]).collect();
    let (mut result, mut copied, mut is_in_protocol) = (String::new(), 0, false);
    for (index, token) in tokens.iter().enumerate() {
        match *token {
            "protocol" => is_in_protocol = true,
            "}" => is_in_protocol = false,
            ":" if !is_in_protocol && random.percent(chance) => {
                result += &text[copied..places[index].start];
                copied = places[index + type_length(&tokens[index + 1..])].end;
            }
            _ => {}
        }
    }
    result + &text[copied..]
}

/// How many of `tokens` spell a type, of the kinds that generated programs have.
fn type_length(tokens: &[&str]) -> usize {
    let name = match tokens[0] {
        "(" => tokens.iter().take_while(|token| **token != "->").count() + 1,
        _ => 0,
    };
    name + 1
        + tokens[name + 1..].iter().take_while(|token| matches!(**token, "[" | "]" | "*")).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_that_checks_without_its_annotations_prints_the_same() {
        STRIPPING.assert_holds();
    }
}
