//! `hulk` beside itself: without annotations, and at the other width.

use std::fs;

use super::measure::paired_ratio;
use super::{Bench, Program, geometric_mean, print_head};
use crate::Result;

/// Prints how many times as long each program takes without its annotations, and at 64 bits.
pub fn compare(bench: &Bench, programs: &[Program]) -> Result {
    print_head(&["program", "unannotated / annotated", "64-bit / 32-bit"]);
    let (mut bare_ratios, mut wide_ratios) = (Vec::new(), Vec::new());
    for Program { name, path, expected } in programs {
        let text = fs::read_to_string(path)?;
        let ratio = |flags: &[&str], file, ratios: &mut Vec<f64>| -> Result<String> {
            let (written, variant) =
                (bench.job(&[], path, expected), bench.job(flags, file, expected));
            let ratio = paired_ratio(&written, &variant, bench.runs)?;
            ratios.push(ratio);
            Ok(format!("{ratio:.2}"))
        };
        let bare_text = without_annotations(&text);
        let bare_file = bench.save(&format!("{name}.hulk"), &bare_text)?;
        let bare = (bare_text != text).then(|| ratio(&[], &bare_file, &mut bare_ratios));
        // A program that asks for 64 bits computes something else at 32.
        let wide =
            (!text.contains("float=64")).then(|| ratio(&["--float", "64"], path, &mut wide_ratios));
        let (bare, wide) =
            (bare.transpose()?.unwrap_or_default(), wide.transpose()?.unwrap_or_default());
        println!("| {name} | {bare} | {wide} |");
    }
    let (bare, wide) = (geometric_mean(&bare_ratios), geometric_mean(&wide_ratios));
    println!("| **geometric mean** | **{bare:.2}** | **{wide:.2}** |");
    Ok(())
}

/// `text` with each `: Type` cut out. It serves programs that have no colon inside a string.
fn without_annotations(text: &str) -> String {
    let bare_line = |line: &str| {
        if line.starts_with("//") {
            return line.to_owned();
        }
        let mut pieces = line.split(": ");
        let first = pieces.next().unwrap_or_default();
        [first].into_iter().chain(pieces.map(after_type)).collect()
    };
    text.split_inclusive('\n').map(bare_line).collect()
}

/// What follows the type that `text` starts with.
fn after_type(text: &str) -> &str {
    let mut depth = 0;
    let ends_type = |character: char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth < 0 || (depth == 0 && matches!(character, ',' | '=' | '{'))
    };
    let end = text.find(ends_type).unwrap_or(text.len());
    &text[text[..end].trim_end().len()..]
}

#[cfg(test)]
mod tests {
    #[test]
    fn annotations_go_and_all_else_stays() {
        let text =
            "// hulk: float=64\nf(g: (A, B) -> C, v: N[]): (N) -> N => let x: N = 1 in x := 2;\n";
        let bare = "// hulk: float=64\nf(g, v) => let x = 1 in x := 2;\n";
        assert_eq!(super::without_annotations(text), bare);
    }
}
