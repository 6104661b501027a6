//! Advice, and the changes to a program's text that come with it.
//!
//! A stage only guesses at what was meant, so it makes a [`Proposal`]. That becomes a [`Fix`] once
//! it has been [tried](super::try_proposals) on a copy of the text, and no user sees it before.

use std::ops::Range;

use crate::source::Span;

/// Stands, in the text of a proposal, for what only the user can write. Such a proposal may be
/// shown, but it never becomes a fix.
pub const HOLE: char = '…';

/// A change that was seen to remove an error, with no new one in its stead.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix<Place = Range<usize>> {
    /// What it does, as an entry of a menu.
    pub title: String,
    /// In the order of the text. Their places are those before any of them is made.
    pub edits: Vec<Edit<Place>>,
}

/// New text for a place. An empty place inserts, and an empty text removes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit<Place = Range<usize>> {
    /// What is replaced.
    pub place: Place,
    /// What replaces it.
    pub text: String,
}

impl<Place> Fix<Place> {
    /// The same fix, with its places in other terms.
    pub(super) fn map<Other>(&self, convert: impl Fn(&Place) -> Other) -> Fix<Other> {
        let edit =
            |edit: &Edit<Place>| Edit { place: convert(&edit.place), text: edit.text.clone() };
        Fix { title: self.title.clone(), edits: self.edits.iter().map(edit).collect() }
    }
}

/// A change that may remove an error. If it does, a hint shows the user's line with it made.
///
/// A trial shows only that the result is a program. That it is the program that the user meant is
/// for the proposer to see to: where that is in doubt, it gives advice in words.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Proposal {
    pub(super) edits: Vec<Edit<Span>>,
    pub(super) probe: Vec<Edit<Span>>,
    pub(super) reason: Option<String>,
    pub(super) is_quiet: bool,
    pub(super) otherwise: Option<Box<Hint>>,
}

impl Proposal {
    /// Puts `text` in place of `span`.
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self::default().and(span, text)
    }

    /// Puts `opening` and `closing` around `span`.
    pub fn wrap(span: Span, opening: &str, closing: &str) -> Self {
        Self::replace(span.before(), opening).and(span.after(), closing)
    }

    /// Asks whether the word at `span` was to be `meant`.
    pub fn respell(span: Span, meant: &str) -> Self {
        Self::advise(span, meant, format!("Did you mean '{meant}'?"))
    }

    /// Puts `text` in place of `span`, for a `reason` that says it all.
    pub fn advise(span: Span, text: &str, reason: impl Into<String>) -> Self {
        Self::replace(span, text).because(reason).quietly()
    }

    /// Also puts `text` in place of `span`.
    pub fn and(mut self, span: Span, text: impl Into<String>) -> Self {
        self.edits.push(Edit { place: span, text: text.into() });
        self
    }

    /// Gives it a sentence, which is shown whether it works or not.
    pub fn because(self, reason: impl Into<String>) -> Self {
        Self { reason: Some(reason.into()), ..self }
    }

    /// Shows no corrected line, since its reason says it all. Editors still get the fix.
    pub fn quietly(self) -> Self {
        Self { is_quiet: true, ..self }
    }

    /// Holds it to a second trial, with the edits of `probe` made too. That is how a stage asks
    /// something that only a later one knows, such as a type.
    pub fn probed_by(self, probe: Self) -> Self {
        Self { probe: probe.edits, ..self }
    }

    /// What takes its place, reason and all, if it doesn't work.
    pub fn or(self, otherwise: impl Into<Hint>) -> Self {
        Self { otherwise: Some(Box::new(otherwise.into())), ..self }
    }
}

/// One thing to do about a problem.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Hint {
    /// Words alone.
    Advice(String),
    /// A change that is yet to be tried.
    Untried(Proposal),
    /// A change that works, and the words for it.
    Checked(Option<String>, Fix<Span>),
}

impl Hint {
    /// What the user reads. An untried proposal counts as one that doesn't work.
    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Self::Advice(text) => Some(text),
            Self::Untried(Proposal { otherwise: Some(hint), .. }) => hint.text(),
            Self::Untried(Proposal { reason: text, .. }) | Self::Checked(text, _) => {
                text.as_deref()
            }
        }
    }

    pub(super) fn fix(&self) -> Option<&Fix<Span>> {
        match self {
            Self::Checked(_, fix) => Some(fix),
            _ => None,
        }
    }
}

impl<Text: Into<String>> From<Text> for Hint {
    fn from(text: Text) -> Self {
        Self::Advice(text.into())
    }
}

impl From<Proposal> for Hint {
    fn from(proposal: Proposal) -> Self {
        Self::Untried(proposal)
    }
}

/// A problem's hints, in order. Texts and proposals may both be added.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hints(pub(super) Vec<Hint>);

impl Hints {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<Item: Into<Hint>> Extend<Item> for Hints {
    fn extend<Items: IntoIterator<Item = Item>>(&mut self, items: Items) {
        self.0.extend(items.into_iter().map(Into::into));
    }
}
