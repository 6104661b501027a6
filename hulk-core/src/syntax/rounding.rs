//! What both front ends have to say about a number literal.

use crate::diagnostic::Problem;
use crate::options::FloatWidth;
use crate::source::Span;

/// Every whole number of so many digits fits in 32 bits.
const SAFE_DIGITS: usize = 7;

/// A warning if `literal` is a whole number that `width` rounds more than 64 bits would.
pub fn rounding_warning(literal: &str, width: FloatWidth, span: Span) -> Option<Problem> {
    if literal.len() <= SAFE_DIGITS || !literal.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let value = width.parse(literal);
    (value != FloatWidth::Bits64.parse(literal)).then(|| {
        let rounded = if value.is_finite() { format!("{value:.0}") } else { "Infinity".into() };
        Problem::warning(
            span,
            format!("This number does not fit in 32 bits, and becomes {rounded}."),
        )
        .with_hint("Run with '--float 64' for more digits.")
    })
}
