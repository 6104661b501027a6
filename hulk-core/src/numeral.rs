//! What the passes and the runtime must agree on about numbers: their powers and their text.

use std::fmt::{Display, LowerExp};
use std::io::Write;

use crate::options::FloatWidth;

/// `base ^ exponent`. A square is a product, so that a pass may rewrite one as the other.
#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 { base * base } else { base.powf(exponent) }
}

/// Whether `number` is past the point up to which 32 bits hold every whole number.
#[inline]
pub fn may_be_rounded(number: f64) -> bool {
    number.abs() > f64::from(1 << f32::MANTISSA_DIGITS) && number.is_finite()
}

/// Appends `number`, which is of `width`, as `print` shows it.
#[inline]
pub fn write(text: &mut Vec<u8>, number: f64, width: FloatWidth) {
    let integer = number as i64;
    // The conversion saturates, so 2^63 would pass for the integer just under it.
    if integer as f64 == number && integer != i64::MAX {
        return text.extend_from_slice(itoa::Buffer::new().format(integer).as_bytes());
    }
    match width {
        FloatWidth::Bits32 => write_any(text, number as f32, width),
        FloatWidth::Bits64 => write_any(text, number, width),
    }
}

fn write_any(
    text: &mut Vec<u8>,
    number: impl Copy + Display + LowerExp + Into<f64>,
    width: FloatWidth,
) {
    let exact: f64 = number.into();
    let plain = width.round(1e-6)..width.round(1e21);
    if exact.is_nan() {
        write!(text, "NaN")
    } else if exact.is_infinite() {
        write!(text, "{}Infinity", if exact < 0.0 { "-" } else { "" })
    } else if !plain.contains(&exact.abs()) {
        write!(text, "{number:e}")
    } else if exact.fract() == 0.0 {
        write!(text, "{exact:.0}")
    } else {
        write!(text, "{number}")
    }
    .expect("writing to a vector cannot fail");
}

/// `number`, which is of `width`, as `print` shows it.
pub fn to_text(number: f64, width: FloatWidth) -> String {
    let mut text = Vec::new();
    write(&mut text, number, width);
    String::from_utf8_lossy(&text).into_owned()
}
