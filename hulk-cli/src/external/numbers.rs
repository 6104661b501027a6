//! Compares lines of output whose numbers may be written differently: `2.5`, `2.500000`, `2.5e+00`.

/// C's `%g` keeps six significant digits.
const RELATIVE_TOLERANCE: f64 = 1e-5;

/// C's `%f` keeps six decimals.
const ABSOLUTE_TOLERANCE: f64 = 1e-6;

/// Whether two lines are the same, but for trailing space and how their values are written.
pub fn lines_agree(expected: &str, actual: &str) -> bool {
    let (mut expected, mut actual) = (expected.trim_end(), actual.trim_end());
    while expected != actual {
        let ((left, left_rest), (right, right_rest)) = (split_piece(expected), split_piece(actual));
        if left != right && !numbers_agree(left, right) && !booleans_agree(left, right) {
            return false;
        }
        (expected, actual) = (left_rest, right_rest);
    }
    true
}

/// Neither the reference nor the suite says how a Boolean prints.
fn booleans_agree(expected: &str, actual: &str) -> bool {
    let digit = match expected {
        "true" => "1",
        "false" => "0",
        _ => return false,
    };
    actual.eq_ignore_ascii_case(expected) || actual == digit || numbers_agree(digit, actual)
}

fn numbers_agree(left: &str, right: &str) -> bool {
    let (Ok(x), Ok(y)) = (left.parse::<f64>(), right.parse::<f64>()) else { return false };
    let is_whole = |text: &str| digits(unsigned(text)) == unsigned(text).len();
    if is_whole(left) && is_whole(right) {
        // Neither was rounded for printing, so they differ, unless one is the `-0` of C.
        return unsigned(left) == "0" && unsigned(right) == "0";
    }
    if !x.is_finite() || !y.is_finite() {
        return x == y || (x.is_nan() && y.is_nan());
    }
    (x - y).abs() <= ABSOLUTE_TOLERANCE.max(RELATIVE_TOLERANCE * x.abs().max(y.abs()))
}

/// Splits off a number or a word, either with its minus sign, or else one character.
fn split_piece(text: &str) -> (&str, &str) {
    let body = unsigned(text);
    let letters = body.bytes().take_while(u8::is_ascii_alphabetic).count();
    text.split_at(match number_length(body).max(letters) {
        0 => text.chars().next().map_or(0, char::len_utf8),
        length => text.len() - body.len() + length,
    })
}

/// The length of the number that `text` begins with, or 0.
fn number_length(text: &str) -> usize {
    let mut length = digits(text);
    if length == 0 {
        return 0;
    }
    for marks in [&["."][..], &["e+", "e-", "e", "E+", "E-", "E"]] {
        let rest = &text[length..];
        if let Some(after) = marks.iter().find_map(|mark| rest.strip_prefix(mark))
            && digits(after) > 0
        {
            length += rest.len() - after.len() + digits(after);
        }
    }
    length
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix('-').unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_may_be_written_in_other_ways() {
        for (expected, actual) in [
            ("2.5", "2.500000"),
            ("1000000", "1e+06"),
            ("1234567", "1.23457e+06"),
            ("0.33333334", "0.3333333333333333"),
            ("0.0012345", "0.001234"),
            ("0", "-0"),
            ("true false", "True 0"),
            ("año 3: (-1, 2).", "año 3.0: (-1.000000, 2.000000).  "),
            ("-Infinity NaN", "-inf -nan"),
        ] {
            assert!(lines_agree(expected, actual), "{expected} and {actual}");
        }
    }

    #[test]
    fn other_numbers_and_other_text_differ() {
        for (expected, actual) in [
            ("1000000", "1000001"),
            ("2.5", "2.501"),
            ("1", "-1"),
            ("007", "7"),
            ("true", "0"),
            ("1", "true"),
            ("a b", "ab"),
            ("1", "1 1"),
            ("1", ""),
            ("Infinity", "1e30"),
        ] {
            assert!(!lines_agree(expected, actual), "{expected} and {actual}");
        }
    }
}
