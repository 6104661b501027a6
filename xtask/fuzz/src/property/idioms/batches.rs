//! Counted loops over vectors that may be the same one, with turns that depend on earlier ones,
//! indices that go bad in mid-loop, NaN, `-0`, and counters near where 32 bits stop being exact.

use super::Template;

pub const TEMPLATE: Template = Template { program: PROGRAM, choices };

/// Each loop has `i` go over about `n` numbers from `from`. The vectors have room for `3 * n`.
const PROGRAM: &str = "
type Cell(x: Number) { x: Number = x; x(): Number => self.x; }
function min(a: Number, b: Number): Number => if (a < b) a else b;
function max(a: Number, b: Number): Number => if (a < b) b else a;
let n = #N, size = 3 * n + 8, from = #F, end = min(from + n, 16777215), s = #n, t = 1,
    u = new Number[size]{ i -> #f }, v = new Number[size]{ i -> #f }, w = #V,
    m = new Number[][size]{ i -> #R }, flags = new Boolean[size]{ i -> i % 3 == 0 },
    cells = new Cell[size]{ i -> new Cell(i % 5) }
in {
    #h;
    print(#L);
    print(s @@ 1 / s @@ t @@ u @@ v);
    print(#L);
    print(s @@ 1 / s @@ t @@ [1 / x | x in w] @@ flags @@ m[1]);
}
";

fn choices(hole: char) -> &'static [&'static str] {
    match hole {
        'N' => &["9", "17", "18", "24", "24", "24", "33", "33", "40", "270"],
        'F' => &["0", "0", "0", "0", "0", "0", "(-7)", "0.5", "8388590", "8388500", "16777200"],
        'k' => &["0", "1", "1", "2", "3", "7"],
        'n' => &["#k", "#k", "#k", "(-#k)", "0.1", "16777215", "(0 / 0)", "(-1 / 0)"],
        'f' => &["i % 7", "i % 7", "i / 10", "size - 1 - i", "(i % 4 - 2) * 0", "1 / (i % 9) * 0"],
        'V' => &["u", "v", "new Number[size]{ i -> #f }"],
        'R' => &["u", "w", "if (i == 5) v else u", "if (i % 2 == 0) u else new Number[size]"],
        // What may go wrong in mid-loop.
        'h' => &[
            "0",
            "0",
            "0",
            "0",
            "0",
            "u[11] := #n",
            "cells[12] := (new Cell[1])[0]",
            "m[13] := [1]",
        ],
        'L' => &[
            "for (i in range(from, from + n)) #B",
            "for (i in range(from, from + n)) #B",
            "let i = from in { print(while (i #l end) { #B; i := i + 1; }); i; }",
            "let i = from in { print(while (i #l from + n) { #B; i := i + #p; }); i; }",
            "let i = end in { print(while (i >= from) { #B; i := i - #p; }); i; }",
            "let i = from in { print(while (i #l end & (#c)) { #b; i := i + 1; }); i; }",
            "let i = #k, j = #k in { print(while (i #l #E & #s #< #K) i := i + #P); i; }",
            "let i = #E, j = #n in { print(while (#k #l i & #s #< #K) i := i - #P); i; }",
            "for (i in #v) #B",
            "new Number[n]{ i -> #x }",
        ],
        'E' => &["n", "n", "size", "size + 1"],
        's' => &["#v[i]", "#v[i]", "m[j][i]", "m[i][j]", "m[i][i]", "cells[i].x()", "#v[i + 1]"],
        'K' => &["j", "i", "#n", "100", "(-1)"],
        'P' => &["1", "1", "#p"],
        'l' => &["<", "<="],
        'p' => &["2", "3", "2.5"],
        'B' => &[
            "#b",
            "#b",
            "{ #b; #b; }",
            "let y = #x in { #b; if (#c) y := y + #a else 0; #v[#i] := y; }",
            "let i = i + 1 in { #b; i := i + 1; #b; }",
        ],
        'b' => &[
            "#v[#i] := #x",
            "#v[#i] := #x",
            "u[#j] := u[#j] #o #a",
            "m[#k][#i] := #x",
            "{ flags[#i] := #c; 0; }",
            "s := s #o #x",
            "t := #x #o t",
            "s := max(s, #x)",
            "t := min(#x, t)",
            "(if (#c) #b else #b)",
            "(if (#c) #b else s)",
        ],
        'v' => &["u", "v", "w"],
        'j' => &["i - from"],
        'i' => {
            &["#j", "#j", "#j", "#j", "#j + #k", "#j + #k", "2 * (#j) + #k", "n + 2 - (#j)", "#I"]
        }
        'I' => &["#k", "#k", "#j + n", "#j - 1", "4 * (#j)", "(#j) % 5", "u[#j]", "(#j) / 2"],
        'o' => &["+", "+", "+", "-", "*"],
        'a' => &["#v[#i]", "#v[#i]", "#v[#i]", "i", "#n", "#A"],
        'A' => {
            &["m[#i][#k]", "m[#k][#i]", "cells[#i].x()", "m[#i].size()", "s", "(i * #n)", "(i - i)"]
        }
        'x' => &["#a", "(#a #o #a)", "(#a #o #a)", "(#a / #a #o #a)", "(#a % #a)", "#X"],
        'X' => &["(if (#c) #a else #x)", "min(#a, #a)", "max(#a, #a)", "sqrt(#a)", "(1 / -#a)"],
        '<' => &["<", "<=", ">", ">=", "==", "!="],
        'c' => &[
            "#a #< #a",
            "#a #< #k",
            "flags[#i]",
            "!flags[#i] | #a < 3",
            "i > from & #v[#j - 1] > 2",
        ],
        _ => unreachable!("no template has the hole #{hole}"),
    }
}
