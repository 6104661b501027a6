//! The limits on what the checker builds: instances of generic functions, and hierarchies.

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

#[test]
fn levels_of_inheritance() {
    let hierarchy = |levels: usize| {
        let child = |level: usize| format!("type T{} inherits T{level} {{}}\n", level + 1);
        let children: String = (0..levels).map(child).collect();
        format!("type T0 {{ one() => 1; }}\n{children}print(new T{levels}().one());")
    };
    assert_prints(&hierarchy(2_000), "1");
    assert_one_error(&hierarchy(2_100), ErrorKind::Semantic, "levels of ancestors");
}
