//! The closure for `while (i < n & …) { …; i := i + step; }`, the `for` of those who have none.
//!
//! The loop counts in an integer register. Otherwise each turn would wait for the one before it to
//! load, add and store the counter. It can then also run its first turns in batches, or as a
//! search.

use std::slice;

use super::loops::{Ending, conjuncts};
use super::{Compiler, Destination, Sink};
use crate::engine::batch::{Ramp, Turn};
use crate::engine::closure::Next;
use crate::ir::{Arithmetic, Expr, LocalId, Loop, LoopHeader, SiteId, effects};
use crate::runtime::{Float, Frame, Value};

/// The parts of such a loop. Only the last statement assigns the counter, and nothing the others.
pub(super) struct Counted<'e> {
    counter: LocalId,
    /// Whether the counter must be under the bound, rather than over it.
    is_rising: bool,
    is_inclusive: bool,
    bound: &'e Expr,
    step: &'e Expr,
    /// The rest of the condition.
    tests: &'e [Expr],
    /// The body but for its last statement.
    others: &'e [Expr],
}

impl<'e> Counted<'e> {
    /// The parts of `turns`, if it has this form.
    pub fn recognize(turns: &'e Loop) -> Option<Self> {
        let Loop { header: LoopHeader::While(condition), body, .. } = turns else { return None };
        let items = if let Expr::Block(items) = body { items } else { slice::from_ref(body) };
        let (Expr::SetLocal { local: counter, value }, others) = items.split_last()? else {
            return None;
        };
        let (
            Expr::Arithmetic { operator: Arithmetic::Add, left: before, right: step },
            [Expr::Compare { operator, left, right }, tests @ ..],
        ) = (&**value, conjuncts(condition))
        else {
            return None;
        };
        let is_left = left.as_local() == Some(*counter);
        let (counted, bound) = if is_left { (left, right) } else { (right, left) };
        let is_rising = operator.holds(0, 1) == is_left;
        let is_counted = operator.holds(0, 1) != operator.holds(1, 0)
            && [counted, before].iter().all(|it| it.as_local() == Some(*counter))
            && [bound, step].iter().all(|it| effects::is_unchanged_by(it, [condition, body]))
            && !effects::may_assign(tests.iter().chain(others), *counter);
        let (counter, is_inclusive) = (*counter, operator.holds(0, 0));
        is_counted.then_some(Self { counter, is_rising, is_inclusive, bound, step, tests, others })
    }
}

impl<N: Float> Compiler<'_, N> {
    pub(super) fn counted_loop(&mut self, parts: Counted, site: SiteId, end: Ending<N>) -> Next<N> {
        let Counted { is_inclusive, tests, others, .. } = parts;
        let direction: i64 = if parts.is_rising { 1 } else { -1 };
        let [bound, step] = [parts.bound, parts.step].map(|it| self.leaf_of(it).expect("a leaf"));
        let (counter, poll) = (self.slots[parts.counter], self.poll(site));
        let (batched, search) = match (tests, others) {
            ([], _) => (self.batched(Turn::Count(parts.counter), others, site), None),
            ([test], []) => (None, self.search(test, parts.counter)),
            _ => (None, None),
        };
        let discard = Destination::Sink(Sink::Discard(Next::End));
        let body = (!others.is_empty()).then(|| self.scoped(|it| it.block(others, discard)));
        let turn = self.turn_after(tests, body.unwrap_or(Next::End));
        self.boxed(move |frame: Frame| {
            let (bound, step): (N, N) = (bound.number(frame), step.number(frame));
            let mut last = end.default;
            let mut advance = |count: N| {
                last = count.value();
                frame.set(counter, last);
                poll.check(frame);
            };
            let takes_turn = || turn.run(frame).value != Value::ABSENT;
            if let (Some(mut count), Some(bound), Some(step)) =
                (frame.number::<N>(counter).modest(), bound.modest(), step.modest())
                && step * direction > 0
            {
                let room = move |count: i64| (bound - count) * direction + i64::from(is_inclusive);
                let ramp = Ramp { start: count, step };
                // There may be one turn more. Division is slow, and most steps are 1.
                let turns = || if step.abs() > 1 { room(count) / step.abs() } else { room(count) };
                let done = match (batched, &search) {
                    (Some(batched), _) => batched.run::<N>(frame, ramp, turns()),
                    (_, Some(search)) if room(count) > 0 => search.run(frame, ramp, turns(), &poll),
                    _ => 0,
                };
                if done > 0 {
                    count = ramp.at(done);
                    advance(N::from_integer(count));
                }
                while room(count) > 0 && takes_turn() {
                    count += step;
                    advance(N::from_integer(count));
                }
            } else {
                let sign = N::from_integer(direction);
                let goes_on =
                    |count: N| sign * count < sign * bound || (is_inclusive && count == bound);
                while goes_on(frame.number(counter)) && takes_turn() {
                    advance(frame.number::<N>(counter) + step);
                }
            }
            end.run(frame, last)
        })
    }
}
