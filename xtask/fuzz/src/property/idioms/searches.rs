//! Loops whose turns mostly do nothing, where the others change what the tests look at: the items,
//! the key, the vector or the way to it.

use super::Template;

pub const TEMPLATE: Template = Template { program: PROGRAM, choices };

/// Each loop has `i` go over about `n` numbers from `from`, and `k` undoes that.
const PROGRAM: &str = "
type Cell(x: Number) { x: Number = x; x(): Number => self.x; }
type Shelf(v: Number[]) { v: Number[] = v; v(): Number[] => self.v; put(v: Number[]) => self.v := v; }
function main(n: Number, from: Number, k: Number, j: Number, key: Number, any: Object, shelf: Shelf) =>
    let size = 2 * n + 4, u = new Number[size]{ i -> #f }, v = new Number[size]{ i -> #f },
        m = new Number[][size]{ i -> if (i % 2 == 0) u else v },
        seen = new Boolean[size]{ i -> i % #p != 2 }, free = new Boolean[size]{ i -> i % #p == 1 },
        cells = new Cell[size]{ i -> new Cell(#f) },
        things = new Object[size]{ i -> if (i % 5 != 4) #f elif (i < 9) i == 4 else \"a\" @ i }
    in {
        shelf.put(u);
        #h;
        print(#S);
        print(#L);
        #S;
        { #L; 0; };
        print(j @@ key @@ u @@ v @@ seen);
    };
main(#N, #F, #j, #n, #y, new Shelf([1]));
";

fn choices(hole: char) -> &'static [&'static str] {
    match hole {
        'N' => &["4", "9", "12", "30", "30", "50"],
        'F' => &["0, 0", "0, 0", "0, 0", "#G"],
        'G' => &["-7, 7", "0.5, -0.5", "8388590, -8388590", "16777150, -16777150", "0, 1 / 1024"],
        'j' => &["0", "1", "1", "2", "3"],
        'p' => &["3", "7", "11"],
        'n' => &["#j", "#j", "#j", "6", "(-#j)", "0.5", "(0 / 0)", "(1 / 0)", "(-1 / 0)"],
        'y' => &["#n", "true", "\"a\" @ 14", "\"b\""],
        'f' => &["i % #p", "(i + #j) % #p", "(i + j) % #p", "i % #p - 2", "#g"],
        'g' => &["1", "(i % 9 - 1) * 0", "1 / (i % #p)", "1 / (i % 9) * 0"],
        // What may go wrong in mid-loop.
        'h' => &["0", "0", "0", "0", "cells[7] := (new Cell[1])[0]", "m[7] := [1]", "j := #n"],
        // Its busy turns are few enough for a search to go on.
        'S' => &["for (i in range(from, from + n)) if (#a == #j) #b else j"],
        'L' => &[
            "for (i in range(from, from + n)) #B",
            "for (i in range(from, from + n)) #B",
            "for (i in range(from, from + size + 1)) #B",
            "for (x in u) let i = 1 in if (x #< #K) #b else key",
            "for (x in cells) let i = 1 in if (x.x() #< #K | seen[2]) j else #b",
            "let i = from, end = from + n in { print(while (i < end) { #B; i := i + #s; }); i; }",
            "let i = from + n in { print(while (i >= from) { #B; i := i - #s; }); i; }",
            "let i = from, end = from + n in { print(while (i <= end & (#c)) i := i + #s); i; }",
        ],
        's' => &["1", "1", "2"],
        'B' => &["if (#c) #b else j", "if (#c) key else #b", "if (#c) 0 elif (#c) #b else 1"],
        'c' => {
            &["#t", "#t", "#t | #t", "#t & #t", "#t | #t | #t", "#t & #t & #t & #t", "!(#t | #t)"]
        }
        't' => &[
            "#a #< #K",
            "#a #< #K",
            "#K #< #a",
            "seen[#i]",
            "!seen[#i]",
            "free[#i]",
            "!free[#i]",
            "#T",
        ],
        'T' => &["things[#i] == any", "things[#i] != any", "things[#i] != true", "j < 2"],
        'a' => &["u[#i]", "v[#i]", "m[j][#i]", "m[#i][j]", "cells[#i].x()", "shelf.v()[#i]"],
        'i' => &["i + k", "i + k", "i + k", "i + k", "k + i + j", "n - i - k", "i + k + #j", "#I"],
        'I' => &["i + i + k", "i + k + n", "i + k - 1"],
        '<' => &["<", "<=", ">", ">=", "==", "!="],
        'K' => &["key", "key", "#n", "i"],
        'b' => &["{ print(i); #e; 5; }", "{ print(i); #e; #e; 5; }"],
        'e' => &[
            "0",
            "key := u[#i]",
            "j := (j + 1) % 4",
            "u[#i + 2] := #n",
            "seen[#i + 1] := !seen[#i + 1]",
            "u := v",
            "if (i > 20) u := [1, 2] else u",
            "#w",
            "#w",
            "#w",
            "any := #y",
        ],
        'w' => &["let w = [#f | i in range(0, size)] in { m[j] := w; shelf.put(w); }"],
        _ => unreachable!("no template has the hole #{hole}"),
    }
}
