//! What the generator promises about its text, and what the judge of portability refuses.
//! The `hulk-fuzz` crate holds the engine to these programs.

use std::convert::Infallible;

use super::*;

fn program(seed: u64, size: usize, features: &[Feature]) -> String {
    generate(&Recipe { seed, size, features: features.to_vec() })
}

/// Text that only programs with this feature have.
fn signs(feature: Feature) -> &'static [&'static str] {
    match feature {
        Feature::Minimal => &["while (", " := ", "elif ("],
        Feature::Types => &["sqrt("],
        Feature::Extras => &["for (i in range("],
        Feature::Oop => &[" inherits ", "base(", " is ", " as "],
        Feature::Interfaces => &["protocol ", " extends "],
        Feature::Generators => &["next(): Boolean", "Number*"],
        Feature::Arrays => &["Number[]", ".size()"],
        Feature::Lambdas => &["function (", "(Number) -> "],
        Feature::Macros => &["define "],
        Feature::Reference => &["def ", "(@", "| i in range(", "for (first in "],
    }
}

#[test]
fn a_feature_shows_when_it_is_chosen_and_only_then() {
    let everything = program(1, 5_000, &Feature::ALL);
    for feature in Feature::ALL {
        let others: Vec<_> = Feature::ALL.into_iter().filter(|other| *other != feature).collect();
        let without = program(1, 1_000, &others);
        for sign in signs(feature) {
            assert!(everything.contains(sign), "no {sign:?}");
            assert_eq!(without.contains(sign), feature == Feature::Minimal, "{sign:?}");
        }
    }
}

#[test]
fn a_program_of_full_size_has_every_family() {
    for seed in 0..10 {
        let program = program(seed, Recipe::FULL_SIZE, &Feature::ALL);
        for sign in [" inherits ", "protocol ", "Number*", "[]", ") -> ", "def"] {
            assert!(program.contains(sign), "no {sign:?} with seed {seed}");
        }
    }
}

#[test]
fn the_size_is_about_the_number_of_lines() {
    let lines = program(3, 2_000, &Feature::ALL).lines().count();
    assert!((1_800..2_400).contains(&lines), "{lines}");
}

#[test]
fn a_seed_gives_the_same_program_on_every_platform() {
    insta::assert_snapshot!(program(1, 1, &Feature::ALL));
}

#[test]
fn whatever_compilers_differ_on_is_not_portable() {
    let cases = [
        ("print(1 / 3);", "not small and whole"),
        ("print(400 * 400);", "not small and whole"),
        ("print(-7 % 3);", "sign of a remainder"),
        ("print(-2 ^ 2);", "precedence"),
        ("print(0 * -1);", "how a value prints"),
        ("print(1 < 2);", "how a value prints"),
        ("type A {} print(new A());", "how a value prints"),
        ("print(print(1));", "value of 'print'"),
        ("let a = 0 in true | (a := 1) > 0;", "assigns to the right"),
        ("true | ({ print(1); true; });", "prints to the right"),
        ("print(while (false) 1);", "unspecified"),
        ("let v = new Number[2] in print(v[0]);", "unspecified"),
        ("let v = [1, 2] in print(v[2]);", "out of range"),
        ("let a = 0, f = (): Number => a in if (false) (a := 1) else 0;", "captured"),
        ("while (true) 1;", "too long"),
        ("function f(): Number => f(); f();", "nest deeply"),
    ];
    for (text, reason) in cases {
        let verdict = portable_output(text);
        assert!(verdict.as_ref().is_err_and(|it| it.contains(reason)), "{text}: {verdict:?}");
    }
}

#[test]
fn a_function_may_change_its_own_variables_to_the_right_of_a_connective() {
    let text =
        "function f(): Boolean => let a = 0 in (a := 1) > 0; print(if (true & f()) 1 else 0);";
    assert_eq!(portable_output(text), Ok("1\n".into()));
}

#[test]
fn different_programs_shrink_to_one() {
    for seed in 0..3 {
        let program = program(seed, Recipe::SMALL_SIZE, &[Feature::Interfaces]);
        let Ok(small) = shrink(&program, |text| Ok::<_, Infallible>(text.contains("protocol")));
        assert_eq!(small, "protocol A {}\n0;\n");
    }
}
