//! Objects that may or may not leave their variables, receivers that may be null, attributes that a
//! loop may change, and strings near the length where they are joined in another way.

use super::Template;

pub const TEMPLATE: Template = Template { program: PROGRAM, choices };

const PROGRAM: &str = r##"
type Point(x: Number, y: Number) {
    x: Number = x;
    y: Number = y;
    items: Number[] = [x, y, 3, 4, 5];
    x(): Number => self.x;
    plus(other: Point): Point => new Point(self.x + other.x, other.y * 2 + self.y);
    dot(other: Point): Number => other.x * self.x + self.y * other.y;
    move(by: Number): Number => self.x := self.x #o by;
    swap(): Number { self.items := [self.y, 7, 8, 9, 1, 2]; 1; }
    second(first: Number, second: Number): Number => second - first;
    walk(other: Point, a: Number): Number =>
        let i = 0, sum = 0 in { while (#t & i < 5) { sum := sum + #w; #W; i := i + 1; }; sum; };
}
type Fixed inherits Point(1, 2) { move(by: Number): Number => by; }
function twice(f: (Number) -> Number, x: Number): Number => f(f(x));
function double(x: Number): Number => 2 * x;
function main(a: Number, p: Point, maybe: Point, s: String) {
    print(#s);
    print(#s);
    print(let text = s @ #T @ #T @ #T in text @@ (text == s @ #T) @@ (#S == #S) @@ (s @ "" == s));
    print(#s);
    let texts = [#S, #S, #S, #S], i = 0 in print(while (i < #k & texts[i] != s) i := i + 1);
    print(a @@ p.x());
}
let p = new Point(#n, #k), none = new Point[1] in main(#n, p, #M, #S);
"##;

fn choices(hole: char) -> &'static [&'static str] {
    match hole {
        'k' => &["0", "1", "2", "3", "5"],
        'n' => &["#k", "#k", "#k", "(-#k)", "#k.5", "9999999", "10000000", "(0 / 0)"],
        'o' => &["+", "-", "*"],
        'M' => &["p", "p", "new Fixed()", "new Point(4, 4)", "none[0]"],
        't' => &["i < #k", "i < self.x", "other.y > i", "i < other.items.size()", "i < a * 2"],
        'w' => {
            &["self.items[i]", "other.items[i]", "self.x * a", "other.x", "a * a + i", "#w #o #w"]
        }
        'W' => &[
            "0",
            "0",
            "self.x := self.x + 1",
            "other.y := other.y - a",
            "self.swap()",
            "other.move(1)",
            "a := a + 1",
            "self.items[i] := self.items[i] + other.x",
        ],
        'p' => &["p", "q", "q", "r", "maybe", "#N", "#p.plus(#p)"],
        'N' => &["new Point(#l, #l)", "new Point(#l, #l)", "new Fixed()"],
        'l' => &["a", "a", "#n", "(a := a + 1)", "print(a)", "p.x()", "maybe.x()"],
        'e' => &[
            "#l",
            "#p.x()",
            "#p.dot(#p)",
            "#p.move(#l)",
            "#p.second(#l, #l)",
            "#p.walk(#p, #l)",
            "twice((x: Number): Number => x #o #l, #l)",
            "twice((x: Number): Number => #p.move(x), #l)",
            "twice(double, #l)",
            "(let b = #l, c = #l #o 1 in c #o #l #o b)",
            "(if (#l < a) #p.x() else a)",
            "{ q := #p; q.x(); }",
        ],
        's' => &[
            "let q: Point = #N, r: Point = #N in #e #o #e",
            "let q: Point = #N, r: Point = q in { print(#e); #e + q.x(); }",
            "let q: Point = #N, r: Point = maybe in for (i in range(0, #k)) a := #e #o #e",
        ],
        'S' => &[
            r#""""#,
            r#""a""#,
            r#""b""#,
            r#""eight ch""#,
            r#""eight cH""#,
            r#""nine chrs""#,
            r##"("" @ #n)"##,
        ],
        'T' => &[
            "#n",
            "#S",
            "#S",
            "(#k < 1)",
            r#""Sixty-one bytes, so that two and a little make a long string.""#,
        ],
        _ => unreachable!("no template has the hole #{hole}"),
    }
}
