//! Random expressions agree, to the bit, with a direct evaluation.
//!
//! Unlike generated programs they have fractions, huge values, NaN, and side effects everywhere.

mod evaluate;
mod tree;

use hulk_core::FloatWidth;
use hulk_core::tooling::Random;

use self::evaluate::Machine;
use self::tree::{Number, PLACES, literal};
use super::{Passed, Program, Property, Trial, WIDTHS, both_ways, read};

/// The engine prints what [`Machine`] does, at both widths, with the optimiser and without.
pub const EVALUATION: Property = Property { name: "random expressions", share: 200, trial };

/// What the expressions call, and the function that holds them up to its first statement.
const PRELUDE: &str = "\
function twice(x) => x + x;
function flip(x, y) => y - x;
type Box(start) {
    field: Number = start;
    test(a: Number, b: Number) => let c = 3, d = b, v = [a, b], peek = () => d in {
";

fn trial(seed: u64) -> Trial {
    let mut random = Random::new(seed);
    let expressions: Vec<_> = (0..4).map(|depth| Number::any(&mut random, depth + 1)).collect();
    let calls = [(); 2].map(|()| [(); 3].map(|()| literal(&mut random)));
    let mut text = PRELUDE.to_owned();
    for shown in expressions.iter().map(Number::to_string).chain(PLACES.map(String::from)) {
        // Its inverse shows the sign of a zero.
        text += &format!("        print(1 / print({shown}));\n");
    }
    text += "    };\n}\n";
    for [field, a, b] in calls {
        text += &format!("new Box({field}).test({a}, {b});\n");
    }
    Trial::new(Program::hulk(text), move |program| {
        for width in WIDTHS {
            let expected: Vec<_> =
                calls.iter().flat_map(|call| printed(&expressions, *call, width)).collect();
            for options in both_ways(width) {
                let output = program.output(&options)?;
                let actual = output.lines().map(|line| read(line, width).map(identity));
                if !actual.eq(expected.iter().map(|number| Some(identity(*number)))) {
                    return Err(format!(
                        "With {options:?} it prints:\n{output}--- and not:\n{expected:?}"
                    ));
                }
            }
        }
        Ok(Passed::Running)
    })
}

/// The numbers that one call of `test` prints.
fn printed(expressions: &[Number], call: [&str; 3], width: FloatWidth) -> Vec<f64> {
    let [field, a, b] = call.map(|literal| read(literal, width).expect("it is a number"));
    let mut machine = Machine { width, places: [a, b, 3.0, b, a, field], printed: Vec::new() };
    let places: Vec<_> = (0..PLACES.len()).map(Number::Place).collect();
    for expression in expressions.iter().chain(&places) {
        let value = machine.number(expression);
        machine.printed.extend([value, machine.round(1.0 / value)]);
    }
    machine.printed
}

/// Equal for numbers that print alike: all NaNs, and both zeros.
fn identity(number: f64) -> Option<f64> {
    (!number.is_nan()).then_some(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_expressions_agree_with_a_direct_evaluation() {
        EVALUATION.assert_holds();
    }
}
