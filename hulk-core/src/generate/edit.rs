//! Changes to a program's text, at places that its tree gives.

use std::ops::Range;

use crate::source::Span;
use crate::syntax::ast::{Item, Member};

/// Replacements of stretches of text, made all at once.
#[derive(Default)]
pub struct Edit {
    splices: Vec<(Span, String)>,
}

impl Edit {
    /// Puts `text` in the place of `span`.
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { splices: vec![(span, text.into())] }
    }

    /// Cuts `span` out.
    pub fn delete(span: Span) -> Self {
        Self::replace(span, "")
    }

    /// Cuts some of the items at `spans` out of their list, with the separators that go with them.
    pub fn delete_items(spans: &[Span], doomed: Range<usize>) -> Self {
        let (first, last) = (spans[doomed.start], spans[doomed.end - 1]);
        Self::delete(match (spans[..doomed.start].last(), spans.get(doomed.end)) {
            (_, Some(next)) => Span::new(first.start, next.start),
            (Some(previous), None) => Span::new(previous.end, last.end),
            (None, None) => first.to(last),
        })
    }

    /// An edit for each of the items at `spans`, which cuts it out, if it leaves `fewest` or more.
    pub fn delete_each(spans: &[Span], fewest: usize) -> Vec<Self> {
        let count = if spans.len() > fewest { spans.len() } else { 0 };
        (0..count).map(|index| Self::delete_items(spans, index..index + 1)).collect()
    }

    /// The result of making this edit to `text`. A splice inside another is left out.
    pub fn apply(&self, text: &str) -> String {
        let mut splices: Vec<_> = self.splices.iter().collect();
        splices.sort_by_key(|(span, _)| (span.start, std::cmp::Reverse(span.end)));
        let (mut result, mut copied) = (String::new(), 0);
        for (span, replacement) in splices {
            if let Some(kept) = text.get(copied..span.start as usize) {
                result.extend([kept, replacement]);
                copied = span.end as usize;
            }
        }
        result + &text[copied..]
    }
}

/// All these edits as one.
impl FromIterator<Edit> for Edit {
    fn from_iter<I: IntoIterator<Item = Edit>>(edits: I) -> Self {
        Self { splices: edits.into_iter().flat_map(|edit| edit.splices).collect() }
    }
}

/// `span`, and the `;` after it in `text` if there is one.
pub fn with_semicolon(span: Span, text: &str) -> Span {
    Span::new(span.start, span.end + u32::from(text[span.end as usize..].starts_with(';')))
}

/// All the text of an attribute or a method.
pub fn member_span(member: &Member) -> Span {
    match member {
        Member::Attribute(attribute) => attribute.name.span.to(attribute.value.span),
        Member::Method(method) => method.span,
    }
}

/// The `inherits …` of a type, or the `extends …` of a protocol, in `text`.
pub fn parent_clause(text: &str, item: &Item) -> Option<Span> {
    let (parent, keyword) = match item {
        Item::Type(class) => (&class.parent.as_ref()?.name, "inherits"),
        Item::Protocol(protocol) => (protocol.parents.first()?, "extends"),
        _ => return None,
    };
    let start = text[..parent.span.start as usize].rfind(keyword)?;
    let end = start + text[start..].find('{')?;
    Some(Span::new(start as u32, end as u32))
}
