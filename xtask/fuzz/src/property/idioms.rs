//! The idioms that the optimiser looks for, and their near misses, on awkward numbers.

use hulk_core::tooling::Random;

use super::{Passed, Program, Property, Trial, WIDTHS, both_ways};

/// A program prints the same and fails in the same way, with the optimiser and without.
pub const NEAR_MISSES: Property = Property { name: "optimised idioms", share: 150, trial };

/// Each `#x` is a hole that [`choices`] fills. `burn` ends what would go on for too long.
const PROGRAM: &str = "
function burn(fuel: Number[]) => fuel[fuel[0] := fuel[0] + 1];
function one(a: Number): Number => #r;
function two(a: Number, b: Number, fuel: Number[]): Number => #t;
function main(a: Number, b: Number, v: Number[], fuel: Number[]) {
    print(one(#n % 9));
    print(#s);
    print(#s);
    print(a @@ b @@ v);
    print(two(#l, #l, fuel));
}
main(#n, #n, [i % 7 | i in range(0, 40)], new Number[300]);
";

fn choices(hole: char) -> &'static [&'static str] {
    match hole {
        'k' => &["0", "1", "1", "2", "2", "3", "5", "8"],
        'n' => &["#k", "#k", "#k", "#k", "(-#k)", "#k.5", "16777215", "(0 / 0)", "(-1 / 0)"],
        'v' => &["a", "a", "b"],
        'l' => &["#v", "#v", "#k", "#n"],
        'o' => &["+", "+", "-", "*", "%"],
        'e' => &["#l", "#v #o #l", "#v + #k", "v[#k]", "v[#v #o #k]", "(#v := #l)"],
        '<' => &["<", "<", "<=", "<=", ">", ">=", "==", "!="],
        'c' => &["#v #< #l", "#e #< #e", "#v % #l == 0", "#v #< #l & #e #< #l"],
        'b' => &["print(#e)", "#v := #e", "v[#e] := #e", "if (#c) print(#v) else #e"],
        's' => &[
            "while (a #< #l) { burn(fuel); #b; a := a #o #l; }",
            "while (a < #l) { burn(fuel); #b; a := a + #k; }",
            "while (a #< #l) let b = burn(fuel) + #l in a := a + #v",
            "while (#c) { burn(fuel); #b; }",
            "for (a in range(#l, #l)) { burn(fuel); #b; }",
            "#b",
        ],
        // It needs no fuel: its second test ends it.
        'r' => &[
            "if (a #< #n) #a else (if (a > -3) one(a - 1) #o one(a - 2) else 7)",
            "if (a #< #n) (if (a > -3) one(a - 1.5) #o one(a - 2) else 7) else #a",
        ],
        'a' => &["a", "#n"],
        't' => &["if (#l #< #l) #l else #u", "if (#l #< #l) #u else #l"],
        'u' => &["{ burn(fuel); #w #o #w; }", "{ burn(fuel); #v := #v - 1; #w #o #w; }"],
        'w' => &["two(a - 1, b, fuel)", "two(a, b + 1, fuel)", "two(#l, #v #o #l, fuel)", "#l"],
        _ => unreachable!("no template has the hole #{hole}"),
    }
}

fn fill(template: &str, random: &mut Random) -> String {
    let mut pieces = template.split('#');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let mut rest = piece.chars();
        text += &fill(random.pick(choices(rest.next().unwrap_or_default())), random);
        text.extend(rest);
    }
    text
}

fn trial(seed: u64) -> Trial {
    let mut random = Random::new(seed);
    let width = random.pick(&WIDTHS);
    Trial::new(Program::hulk(fill(PROGRAM, &mut random)), move |program| {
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
