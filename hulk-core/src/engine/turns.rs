//! The turns of a loop that counts, and the quicker ways through them.

use super::batch::{Batched, Ramp, Turn};
use super::closure::{Code, Poll};
use super::search::Search;
use crate::runtime::{Float, Frame, Kept, Slot, Value};

/// Where a loop's variable is, and its body in all its forms.
#[derive(Clone, Copy)]
pub struct Body<N> {
    pub turn: Turn,
    pub slot: Slot,
    /// It gives `ABSENT` to end the loop.
    pub code: Code<N>,
    pub batched: Option<Kept<Batched>>,
    pub search: Option<Kept<Search>>,
    /// A loop with fewer turns is quickest one by one.
    pub fewest_turns: i64,
    /// Whether the value of the last turn is read, so that it cannot be skipped.
    pub has_value: bool,
    pub poll: Poll,
}

impl<N: Float> Body<N> {
    /// Runs the turn whose variable is `item`.
    #[inline(always)]
    pub fn run(&self, frame: Frame, item: Value) -> Value {
        frame.set(self.slot, item);
        let value = self.code.run(frame).value;
        self.poll.check(frame);
        value
    }

    /// Gets through the first of `turns` in batches and by a search, where it can. It tells how
    /// many are done, and whether the next has ended the loop.
    #[inline(always)]
    pub fn hurry(&self, frame: Frame, counter: Ramp, turns: i64) -> (i64, bool) {
        if turns < self.fewest_turns {
            return (0, false);
        }
        let mut done = self.batched.map_or(0, |it| it.run::<N>(frame, counter, turns));
        let (rest, is_over) = (Ramp { start: counter.at(done), ..counter }, &mut false);
        let furthest = rest.start.unsigned_abs().max(counter.at(turns).unsigned_abs());
        if let Some(search) = self.search.filter(|_| furthest <= N::MODEST) {
            let (turns, is_over) = (turns - done - i64::from(self.has_value), &mut *is_over);
            done += (search.run)(&search, frame, rest, turns, &mut move |turn| {
                *is_over = self.run(frame, self.item(frame, rest.at(turn))) == Value::ABSENT;
                !*is_over
            });
        }
        (done, *is_over)
    }

    fn item(&self, frame: Frame, count: i64) -> Value {
        let Turn::Read(_, vector) = self.turn else { return N::from_integer(count).value() };
        frame.get(vector).reference().expect("the loop has begun").get(count as usize)
    }
}
