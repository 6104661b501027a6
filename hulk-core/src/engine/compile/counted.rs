//! The closure for `while (i < n & …) { …; i := i + step; }`, the `for` of those who have none.
//!
//! The loop counts in an integer register. Otherwise each turn would wait for the one before it to
//! load, add and store the counter. It can then also run its turns in batches, or skip the idle ones.

use std::slice;

use super::loops::{Ending, conjuncts};
use super::{Compiler, Destination, Sink};
use crate::engine::batch::{Ramp, Turn};
use crate::engine::closure::Next;
use crate::ir::{Arithmetic, Expr, LocalId, Loop, LoopHeader, SiteId, effects};
use crate::runtime::{Float, Frame, Leaf, Value};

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
        let discard = Destination::Sink(Sink::Discard(Next::End));
        let code = (!others.is_empty()).then(|| self.scoped(|it| it.block(others, discard)));
        let built = (self.slots[parts.counter], self.turn_after(tests, code.unwrap_or(Next::End)));
        let body = self.counting_body(Turn::Count(parts.counter), built, [tests, others], site);
        // Most steps and many bounds are constants, which need no conversion for each loop.
        let known = [bound, step].map(|it| N::reinterpret(it.as_constant()?).modest());
        self.boxed(move |frame: Frame| {
            let whole =
                |known: Option<i64>, leaf: Leaf| known.or_else(|| leaf.number::<N>(frame).modest());
            let mut last = None;
            let mut advance = |count: N| {
                last = Some(count.value());
                frame.set(body.slot, count.value());
                body.poll.check(frame);
            };
            let takes_turn = || body.code.run(frame).value != Value::ABSENT;
            if let (Some(mut count), Some(bound), Some(step)) = (
                frame.number::<N>(body.slot).modest(),
                whole(known[0], bound),
                whole(known[1], step),
            ) && step * direction > 0
            {
                let room = move |count: i64| (bound - count) * direction + i64::from(is_inclusive);
                // There may be one turn more. Division is slow, and most steps are 1.
                let turns = if step.abs() > 1 { room(count) / step.abs() } else { room(count) };
                let (done, is_over) = body.hurry(frame, Ramp { start: count, step }, turns);
                if done > 0 {
                    count += done * step;
                    advance(N::from_integer(count));
                }
                while !is_over && room(count) > 0 && takes_turn() {
                    count += step;
                    advance(N::from_integer(count));
                }
            } else {
                let (bound, step): (N, N) = (bound.number(frame), step.number(frame));
                let sign = N::from_integer(direction);
                let goes_on =
                    |count: N| sign * count < sign * bound || (is_inclusive && count == bound);
                while goes_on(frame.number(body.slot)) && takes_turn() {
                    advance(frame.number::<N>(body.slot) + step);
                }
            }
            end.run(frame, last)
        })
    }
}
