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
    // Past the budget they are merged, which only a use that needs them apart can tell.
    let many = doubling_instances(40);
    assert_prints(&many, "1");
    let needs_them = format!("function same(x) => x; same(true); same(1) - 1; {many}");
    assert_one_error(&needs_them, ErrorKind::Semantic, "cannot be used between 'Boolean'");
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
    // Each method that nothing calls is checked on an object of its own, which every ancestor's
    // code initialises.
    let open = |levels| {
        let heirs = chain("type TN inherits TM { unused() => 0; }\n", levels);
        format!("type T0(a) {{ a = a; f() => self.a; }} {heirs} print(new T{levels}(1).f());")
    };
    for hierarchy in [types, protocols, open] {
        assert_prints(&hierarchy(2_048), "1");
        let message = "'T2049' has more than 2048 levels of ancestors.";
        assert_one_error(&hierarchy(2_049), ErrorKind::Semantic, message);
    }
}

/// Every object passes up through the methods of all its ancestors.
#[test]
fn lines_of_base_calls() {
    let heirs = chain("type TN inherits TM { f() => base(); }\n", 700);
    let sum = chain(" + new TN(1).f()", 700);
    assert_prints(&format!("type T0(a) {{ a = a; f() => self.a; }} {heirs} print(0{sum});"), "700");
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

/// Each level doubles the ways to the one `new`, and the two uses must still be told apart.
#[test]
fn paths_to_a_generic_container() {
    let levels = chain("function fN(x) => if (true) fM(x) else fM(x);\n", 40);
    let uses = "print(f40(1).get() + 1 @@ !f40(true).get());";
    let base = "type Box(x) { x = x; get() => self.x; } function f0(x) => new Box(x);";
    assert_prints(&format!("{base} {levels} {uses}"), "2 false");
}

/// Few expressions, whose types are vectors and functions of one another.
#[test]
fn types_that_hold_themselves() {
    let tangle = "function f(a, b): Object => if (true) 1 else
            f(if (true) b else () => b, let c = if (true) \"s\" else b in { c := [a]; c; });
        print(f([true], true));";
    assert_prints(tangle, "1");
}
