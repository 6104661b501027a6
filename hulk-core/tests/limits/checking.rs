//! The limits on what the checker builds: instances, hierarchies and inferred types.

use hulk_core::ErrorKind;

use crate::{assert_one_error, assert_prints};

/// A program that needs one instance of its last function for each of 2 ^ `width` lists of types.
fn doubling_instances(width: usize) -> String {
    let names: Vec<String> = (0..width).map(|index| format!("p{index}")).collect();
    let (all, rest) = (names.join(", "), names[1..].join(", "));
    let step = |level: usize| {
        let next = level + 1;
        format!(
            "function f{level}({all}) => if (true) f{next}({rest}, 1) else f{next}({rest}, true);\n"
        )
    };
    let steps: String = (0..width).map(step).collect();
    format!(
        "{steps}function f{width}({all}) => p0 @ \"\"; print(f0({}));",
        vec!["0"; width].join(", ")
    )
}

#[test]
fn instances_of_generic_functions() {
    assert_prints(&doubling_instances(8), "1");
    assert_one_error(&doubling_instances(40), ErrorKind::Semantic, "too many different types");
}

/// `template` for each `N` from 1 to `count`, with `M` as the number before it.
fn chain(template: &str, count: usize) -> String {
    let link = |n: usize| template.replace('N', &n.to_string()).replace('M', &(n - 1).to_string());
    (1..=count).map(link).collect()
}

#[test]
fn levels_of_ancestors() {
    let types = |levels| {
        let heirs = chain("type TN inherits TM {}\n", levels);
        format!("type T0 {{ f() => 1; }} {heirs} print(new T{levels}().f());")
    };
    let protocols = |levels| {
        format!("protocol T0 {{}} {} print(1);", chain("protocol TN extends TM {}\n", levels))
    };
    for hierarchy in [types, protocols] {
        assert_prints(&hierarchy(2_048), "1");
        let message = "'T2049' has more than 2048 levels of ancestors.";
        assert_one_error(&hierarchy(2_049), ErrorKind::Semantic, message);
    }
}

/// A type that flows against the order of the text advances by one variable on each walk.
#[test]
fn steps_of_inference() {
    let backwards = |count| {
        let (variables, copies) = (chain(", vN = []", count), chain("vM := vN;", count));
        format!("let v0 = [] {variables} in {{ {copies} v{count} := [1]; print(v0); }}")
    };
    assert_prints(&backwards(100), "[]");
    assert_one_error(&backwards(2_500), ErrorKind::Semantic, "take too long to infer");
}

/// Few expressions, whose types are unions of vectors and functions of such unions.
#[test]
fn looks_at_types() {
    let tangle = |annotation| {
        format!(
            "function f(a{annotation}, b{annotation}): Object => if (true) 1 else
                f(if (true) b else () => b, let c = if (true) \"s\" else b in {{ c := [a]; c; }});
            print(f([true], true));"
        )
    };
    assert_prints(&tangle(": Object"), "1");
    assert_one_error(&tangle(""), ErrorKind::Semantic, "take too long to infer");
}
