//! What the generator promises about its text, and what the judge of portability refuses.
//! The `hulk-fuzz` crate holds the engine to these programs.

use std::convert::Infallible;

use super::*;
use crate::{Dialect, Host, Options, Source};

fn program(seed: u64, size: usize, features: &[Feature]) -> String {
    generate(&Recipe { seed, size, features: features.to_vec() })
}

/// Text that only programs with this feature have.
fn signs(feature: Feature) -> &'static [&'static str] {
    match feature {
        Feature::Minimal => &["while (", " := ", "elif ("],
        Feature::Types => &["sqrt("],
        Feature::Extras => &["for (i in range("],
        Feature::Oop => &[" inherits ", "base("],
        Feature::Interfaces => &["protocol ", " extends "],
        Feature::Generators => &["next(): Boolean", "Number*"],
        Feature::Arrays => &["Number[]", ".size()"],
        Feature::Lambdas => &["function (", "(Number) -> "],
        Feature::Macros => &["define "],
        Feature::Reference => &["def ", "(@", "| i in range(", "for (first in ", " is ", " & "],
        Feature::Inference => &[],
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
        ("type A {} print(new A());", "how objects print"),
        ("print(print(1));", "value of print"),
        ("print;", "functions as values"),
        ("[0, \"a\"];", "unlike items"),
        ("{0, 1};", "where braces"),
        ("true == true;", "equality"),
        ("type A() {} 0;", "no parameters"),
        ("let a = 0 in a + (a := 1);", "order of evaluation"),
        ("let a = 0 in (a := 1) * a;", "order of evaluation"),
        ("let i = 0, v = [1, 2] in v[i] := (i := 1);", "order of evaluation"),
        ("function f(): Number { print(1); 1; } [f(), f()];", "order of evaluation"),
        ("function f(): Number { print(1); 1; } type A { x = f(); y = f(); } new A();", "order of"),
        ("let v = [1, 2] in for (x in v) v[1] := 0;", "a loop is walking"),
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

fn status_and_output(program: &str) -> (u8, String) {
    let options = Options { dialect: Some(Dialect::Strict), ..Options::default() };
    let mut output = Vec::new();
    let outcome = crate::run(&Source::new("", program), &options, Host::new(&mut output));
    (outcome.exit_status(), String::from_utf8(output).unwrap())
}

#[test]
fn each_example_runs_and_needs_its_construct_and_no_later_one() {
    for &construct in Construct::ALL {
        let example = construct.example();
        let Needs { constructs, ruling } = needs(&example);
        assert_eq!((constructs.iter().next_back(), ruling), (Some(construct), None), "{example}");
        assert!(constructs.iter().all(|other| other.tier() <= construct.tier()), "{example}");
        let (status, output) = status_and_output(&example);
        assert!(status == 0 && !output.is_empty(), "{example}");
    }
}

#[test]
fn the_needs_of_a_program_follow_the_types_that_are_evident() {
    let joins_a_number = |text| needs(text).constructs.contains(Construct::JoinedNumber);
    assert!(joins_a_number("type A { n = 1; f() => \"a\" @ self.n; } 0;"));
    assert!(joins_a_number("for (i in range(0, 2)) print(\"a\" @@ i);"));
    assert!(!joins_a_number("let i = 1 in let i = \"b\" in print(\"a\" @ i);"));
}

#[test]
fn a_program_has_nothing_that_is_barred_and_still_has_substance() {
    let mut random = Random::new(1);
    for seed in 0..20 {
        let optional = Construct::ALL.iter().copied().filter(|it| !it.is_essential());
        let barred: Constructs = optional.filter(|_| random.percent(20)).collect();
        let program = generate_without(&Recipe::small(seed), barred);
        assert!((needs(&program).constructs & barred).is_empty(), "seed {seed}");
        assert!(program.lines().count() > 100, "seed {seed}:\n{program}");
        assert_eq!(status_and_output(&program), (0, portable_output(&program).unwrap()));
    }
    let everything = Construct::ALL.iter().copied().collect();
    assert_eq!(generate_without(&Recipe::small(1), everything), "print(1);\n");
}

#[test]
fn every_rule_is_broken_by_some_twin() {
    let mut unbroken = Rule::ALL.to_vec();
    for seed in 0..60 {
        let program = generate(&Recipe::small(seed));
        for breach in breaches(&program) {
            if unbroken.contains(&breach.rule) && breach.commit(&program).is_some() {
                unbroken.retain(|rule| *rule != breach.rule);
            }
        }
        if unbroken.is_empty() {
            return;
        }
    }
    panic!("no twin breaks {unbroken:?}");
}

#[test]
fn mending_takes_out_little_but_the_errors() {
    for (broken, mended) in [
        ("print(1 + true);", "print(0);"),
        ("let a: String = 1 in print(b);", "let a: String = \"a\" in print(0);"),
        ("type A inherits Number {} print(1);", "type A {} print(1);"),
    ] {
        assert_eq!(mend(broken).as_deref(), Some(mended));
    }
    assert_eq!(mend("print(1 + );"), None);
}

#[test]
fn each_endurance_program_prints_one() {
    for program in endurance_programs(10) {
        assert_eq!(status_and_output(&program), (0, "1\n".into()), "{program}");
        assert!(needs(&program).ruling.is_none() && program.lines().count() <= 10, "{program}");
    }
}

#[test]
fn a_program_that_relies_on_our_order_prints_what_was_rehearsed() {
    let programs = (0..10).map(|seed| generate_in_order(&Recipe::small(seed)));
    let unportable = programs.filter(|(program, output)| {
        assert_eq!(&status_and_output(program).1, output, "{program}");
        portable_output(program).is_err()
    });
    assert!(unportable.count() > 0);
}
