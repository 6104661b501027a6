//! Programs that repeat one small thing for as long as they are told to.
//!
//! A compiler that takes a little of the stack on each turn, and gives it back only when the
//! function returns, gets every short loop right.

use super::lay_out;
use crate::stack::with_large_stack;

/// How many turns overflow a stack of 8 MiB at 16 bytes each. Any width of number counts this far.
pub const MANY_TURNS: u32 = 1_000_000;

/// Each program's declarations, and a body that adds 1 to `total`. The plainest come first.
const TURNS: [(&str, &str); 9] = [
    ("", "total := total + 1"),
    ("", "let step = 1 in total := total + step"),
    ("", "total := total + (if (total < 0) 0 else 1)"),
    ("function one(n: Number): Number { 1; }", "total := total + one(total)"),
    ("", "for (i in range(0, 1)) total := total + 1"),
    (
        "type Cell(n: Number) { value: Number = n; get(): Number => self.value; }",
        "let cell = new Cell(1) in total := total + cell.get()",
    ),
    ("", "let v: Number[] = new Number[1] in total := total + v.size()"),
    ("", "let f: (Number) -> Number = function (n: Number): Number -> n in total := total + f(1)"),
    ("", "let text = \"a\" @ \"b\" in total := total + 1"),
];

/// The programs, for `turns` turns. Each prints `1`.
pub fn endurance_programs(turns: u32) -> Vec<String> {
    let program = |(declarations, body): (&str, &str)| {
        lay_out(format!(
            "{declarations} let total = 0 in {{ while (total < {turns}) {body}; \
             print(total - {turns} + 1); }};"
        ))
    };
    with_large_stack(|| TURNS.map(program).to_vec())
}
