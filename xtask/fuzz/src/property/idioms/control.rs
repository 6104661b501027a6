//! Conditions, `while` loops and recursions.

use super::Template;

pub const TEMPLATE: Template = Template { program: PROGRAM, choices };

/// `burn` ends what would go on for too long.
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
