//! The words of each dialect, for highlighting and completion.

use std::ops::Range;

use crate::options::Dialect;
use crate::syntax::TokenClass;
use crate::{loose, syntax};

/// The reserved words of `dialect`.
pub fn keywords(dialect: Dialect) -> Vec<&'static str> {
    match dialect {
        Dialect::Loose => loose::keywords().collect(),
        _ => syntax::KEYWORDS.to_vec(),
    }
}

/// The tokens and comments of `text`, in order, as ranges of bytes. Any text will do.
pub fn highlight(text: &str, dialect: Dialect) -> Vec<(Range<usize>, TokenClass)> {
    // To the eye, Loose differs from HULK only in which words are reserved.
    let keywords = keywords(dialect);
    let mut pieces = syntax::highlight(text);
    for (range, class) in &mut pieces {
        if matches!(class, TokenClass::Keyword | TokenClass::Name) {
            let is_reserved = keywords.contains(&&text[range.clone()]);
            *class = if is_reserved { TokenClass::Keyword } else { TokenClass::Name };
        }
    }
    pieces
}
