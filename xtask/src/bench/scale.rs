//! How time and memory grow with the work.

use super::{Bench, print_head};
use crate::Result;

/// A program, and what it prints.
type Sample = (String, String);

/// Prints what ten times the work costs, for several kinds of work.
pub fn measure(bench: &Bench) -> Result {
    print_head(&["work", "n", "ms", "MB", "ms for 10 n", "MB", "ratio"]);
    row(bench, "a program of n lines", 10_000, long_program)?;
    row(bench, "a generic container made at n places", 1_000, containers)?;
    row(bench, "`s := s @ \"x\"`, n times", 100_000, appends)?;
    row(bench, "n short-lived objects", 1_000_000, short_lived_objects)?;
    row(bench, "n short-lived cycles", 1_000_000, short_lived_cycles)
}

fn row(bench: &Bench, title: &str, size: usize, sample: fn(usize) -> Sample) -> Result {
    let job = |size: usize| -> Result<_> {
        let (text, expected) = sample(size);
        Ok(bench.job(&["--float", "64"], &bench.save(&format!("{size}.hulk"), &text)?, &expected))
    };
    let [small, large] = bench.measure([job(size)?, job(10 * size)?])?;
    println!(
        "| {title} | {size} | {:.1} | {:.1} | {:.1} | {:.1} | {:.1} |",
        small.milliseconds,
        small.megabytes,
        large.milliseconds,
        large.megabytes,
        large.milliseconds / small.milliseconds
    );
    Ok(())
}

/// About `lines` lines of types and functions with few annotations, all of which run.
pub fn long_program(lines: usize) -> Sample {
    const LINES_OF_PART: usize = 16;
    let parts = lines / LINES_OF_PART;
    let declarations = (0..parts).map(|part| {
        format!(
            "type Counter{part}(start) {{
    count = start;
    add(amount) => self.count := self.count + amount;
    label(): String => \"counter\" @@ self.count;
}}
function sum{part}(limit) =>
    let counter = new Counter{part}({part}) in {{
        for (i in range(0, limit))
            if (i % 2 == 0) counter.add(i) else counter.add(1);
        if (counter.label() == \"\") 0 else counter.add(0);
    }};
function part{part}(limit: Number): Number =>
    let doubles = [2 * i | i in range(0, limit)], last = (v: Number[]) => v[v.size() - 1] in
        sum{part}(limit) + last(doubles);

"
        )
    });
    let calls: String =
        (0..parts).map(|part| format!("    total := total + part{part}(4);\n")).collect();
    let main = format!("let total = 0 in {{\n{calls}    print(total);\n}}\n");
    // Each part adds 0 + 1 + 2 + 1 to its number, and the last double is 6.
    let total: usize = (0..parts).map(|part| part + 10).sum();
    (declarations.chain([main]).collect(), total.to_string())
}

/// One unannotated container, made at `places` places that hold numbers and strings by turns.
fn containers(places: usize) -> Sample {
    const BOX: &str = "type Box(item) {
    item = item;
    get() => self.item;
    put(item) => self.item := item;
}
";
    let function = |place: usize| {
        let (item, change, count) = match place % 2 {
            0 => ("n", "+ 1", "box.get()"),
            _ => ("\"x\"", "@ n", "if (box.get() == \"x1\") 2 else 0"),
        };
        format!(
            "function use{place}(n) =>
    let box = new Box({item}) in {{ box.put(box.get() {change}); {count}; }};
"
        )
    };
    let functions: String = (0..places).map(function).collect();
    let calls: String =
        (0..places).map(|place| format!("    total := total + use{place}(1);\n")).collect();
    let text = format!("{BOX}{functions}let total = 0 in {{\n{calls}    print(total);\n}}\n");
    (text, (2 * places).to_string())
}

fn appends(count: usize) -> Sample {
    let text =
        format!("let s = \"\" in {{ for (i in range(0, {count})) s := s @ \"x\"; print(s); }}");
    (text, "x".repeat(count))
}

fn short_lived_objects(count: usize) -> Sample {
    let text = format!(
        "type Point(x, y) {{ x = x; y = y; sum() => self.x + self.y; }}
        let last = new Point(0, 0) in {{
            for (i in range(0, {count})) last := new Point(last.sum(), 1);
            print(last.sum());
        }}"
    );
    (text, count.to_string())
}

fn short_lived_cycles(count: usize) -> Sample {
    let text = format!(
        "type Knot {{ other: Object = 0; tie() {{ self.other := self; 1; }} }}
        let tied = 0 in print(for (i in range(0, {count})) tied := tied + new Knot().tie());"
    );
    (text, count.to_string())
}
