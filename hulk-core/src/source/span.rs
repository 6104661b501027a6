//! A stretch of source text.

use crate::id::define_id;

define_id! {
    /// One expansion of one macro call.
    ExpansionId
}

/// A range of bytes in a [`SourceMap`](super::SourceMap), whose files lie end to end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset just past the last byte.
    pub end: u32,
    /// The expansion that copied this text out of a macro's body, if one did.
    ///
    /// It lets an error point at the call too, and it is what makes macros hygienic: two
    /// variables are the same only if their names agree in text and in expansion.
    pub expansion: Option<ExpansionId>,
}

impl Span {
    /// The span of text that the user wrote in place.
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end, expansion: None }
    }

    /// Whether it stands for text that no file has, as a builtin's name does.
    pub fn is_in_no_file(self) -> bool {
        self == Self::default()
    }

    /// Whether all of `other` lies in it.
    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The empty span at its start.
    pub fn before(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span at its end.
    pub fn after(self) -> Self {
        Self { start: self.end, ..self }
    }

    /// From the start of this span to the end of `last`; just this span if a macro put them apart.
    pub fn to(self, last: Span) -> Self {
        if self.expansion == last.expansion && self.start <= last.end {
            Self { end: last.end, ..self }
        } else {
            self
        }
    }
}
