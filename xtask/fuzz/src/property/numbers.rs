//! Every printed number reads back the same.

use hulk_core::FloatWidth;
use hulk_core::tooling::Random;

use super::{Program, Property, Trial, WIDTHS, both_ways, read};

/// Rust reads a printed number as the same number, and so does HULK.
pub const READING_BACK: Property = Property { name: "printed numbers", share: 40, trial };

const NUMBERS_IN_TRIAL: usize = 100;

fn trial(seed: u64) -> Trial {
    let mut random = Random::new(seed);
    let width = random.pick(&WIDTHS);
    let numbers = std::iter::repeat_with(|| any_number(&mut random, width));
    let numbers: Vec<_> =
        numbers.filter(|number| number.is_finite()).take(NUMBERS_IN_TRIAL).collect();
    let text = numbers.iter().map(|number| format!("print({number:e});\n")).collect();
    Trial::new(Program::hulk(text), move |program| {
        let [options, _] = both_ways(width);
        let mut comparisons = String::new();
        for (line, number) in program.output(&options)?.lines().zip(&numbers) {
            if read(line, width) != Some(*number) {
                return Err(format!("At {width:?}, {number:e} prints as {line}."));
            }
            comparisons += &format!("print({line} == {number:e});\n");
        }
        Program::hulk(comparisons).must_print(&"true\n".repeat(numbers.len()), &options)
    })
}

/// Any bits, a short decimal, or a neighbour of a power of ten or two, where the notation changes.
fn any_number(random: &mut Random, width: FloatWidth) -> f64 {
    let nearby = match random.below(4) {
        0 => None,
        1 => Some(random.below(100_000) as f64 / random.pick(&[1.0, 10.0, -1000.0])),
        2 => read(&format!("1e{}", random.below(60) as i32 - 30), FloatWidth::Bits64),
        _ => Some((1_u128 << random.below(80)) as f64),
    };
    let (bits, nudge) = (random.bits(), random.below(3) as i32 - 1);
    match width {
        FloatWidth::Bits32 => {
            let nearby = nearby.map(|number| (number as f32).to_bits().wrapping_add_signed(nudge));
            f32::from_bits(nearby.unwrap_or(bits as u32)).into()
        }
        FloatWidth::Bits64 => f64::from_bits(
            nearby.map_or(bits, |number| number.to_bits().wrapping_add_signed(nudge.into())),
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_printed_number_reads_back_the_same() {
        READING_BACK.assert_holds();
    }
}
