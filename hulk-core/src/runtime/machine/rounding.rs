//! Watches for the first number that becomes text and may have been rounded.
//!
//! Arithmetic pays nothing for this: only the code that writes a number looks at it.

use std::cell::Cell;

use super::{Machine, PlaceId};
use crate::ir;
use crate::numeral;
use crate::options::FloatWidth;
use crate::runtime::Frame;
use crate::runtime::trace::Trace;
use crate::source::Span;

/// A number that has become text, and may have been rounded.
#[derive(Clone, Copy, Debug)]
pub struct Rounded {
    /// The number.
    pub number: f64,
    /// Where it did, unless it is in the value that an entry shows.
    pub span: Option<Span>,
}

/// What a machine has seen of such numbers.
pub struct RoundingWatch(Cell<State>);

#[derive(Clone, Copy)]
enum State {
    Watching,
    Seen(f64),
    Over,
}

impl RoundingWatch {
    /// Whoever has chosen a width knows what it holds, so then there is nothing to watch for.
    pub fn new(chosen: Option<FloatWidth>) -> Self {
        Self(Cell::new(if chosen.is_none() { State::Watching } else { State::Over }))
    }

    /// Notes that `number` has become text.
    #[inline]
    pub fn note(&self, number: f64) {
        if numeral::may_be_rounded(number) && matches!(self.0.get(), State::Watching) {
            self.0.set(State::Seen(number));
        }
    }

    /// Whether [`RoundingWatch::take`] has a number to give.
    #[inline]
    pub fn has_seen(&self) -> bool {
        matches!(self.0.get(), State::Seen(_))
    }

    /// The first such number, once.
    pub fn take(&self, span: Option<Span>) -> Option<Rounded> {
        let State::Seen(number) = self.0.get() else { return None };
        self.0.set(State::Over);
        Some(Rounded { number, span })
    }
}

impl Machine {
    /// The user's text that a program is running, while it waits at `place` in `frame`.
    pub fn span_at(&self, program: &ir::Program, place: PlaceId, frame: Frame) -> Span {
        Trace::new(self, program, place, frame).span()
    }
}
