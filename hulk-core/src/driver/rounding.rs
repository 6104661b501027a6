//! The warning that a number on the screen may have been rounded.

use super::Compiler;
use crate::diagnostic::{Problem, Report};
use crate::numeral;
use crate::options::{Dialect, FloatWidth};
use crate::runtime::Rounded;
use crate::source::{Source, SourceMap, Span};
use crate::syntax::{self, Unit};

/// The warning for `rounded`, which became text while `entry` ran.
pub fn warning(rounded: Rounded, entry: &Source, compiler: &Compiler) -> Report {
    let problem = |span| vec![problem(rounded.number, span)];
    if let Some(span) = rounded.span {
        return compiler.report(problem(span));
    }
    // The value that an entry shows is its last item's. An entry in Loose is marked whole.
    let mut sources = SourceMap::default();
    let file = entry.add_to(&mut sources);
    let parsed = syntax::parse(file, Dialect::Hulk, Unit::Entry);
    let span = match parsed.program.items.last() {
        Some(last) if !parsed.problems.iter().any(Problem::is_error) => last.span(),
        _ => file.span(0..file.text.trim_end().len()),
    };
    Report::new(problem(span), &sources)
}

fn problem(number: f64, span: Span) -> Problem {
    let number = numeral::to_text(number, FloatWidth::Bits32);
    let message = format!(
        "{number} may have been rounded: 32 bits hold whole numbers exactly only up to 16,777,216."
    );
    Problem::warning(span, message)
        .with_hint("Run with '--float 64' for more digits, or start with '// hulk: float=64'.")
}
