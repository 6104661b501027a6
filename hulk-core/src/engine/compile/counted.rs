//! The closure for `while (i < n) { …; i := i + step; }`, the `for` of those who have none.
//!
//! The loop counts in an integer register. Otherwise each turn would wait for the one before it to
//! load, add and store the counter, and to turn it into an index.

use super::loops::Ending;
use super::{Compiler, Destination, Sink};
use crate::engine::closure::Next;
use crate::ir::{Arithmetic, Comparison, Expr, LocalId, SiteId, effects};
use crate::runtime::{Float, Frame};

/// The parts of such a loop. Only the last statement assigns the counter, and nothing the others.
pub(super) struct Counted<'e> {
    counter: LocalId,
    /// `<` or `<=`.
    comparison: Comparison,
    bound: &'e Expr,
    step: &'e Expr,
    statements: &'e [Expr],
}

impl<'e> Counted<'e> {
    /// The parts of `while (condition) body`, if it has this form.
    pub fn recognize(condition: &'e Expr, body: &'e Expr) -> Option<Self> {
        use Comparison::{Less, LessOrEqual};
        let Expr::Compare { operator: comparison @ (Less | LessOrEqual), left, right: bound } =
            condition
        else {
            return None;
        };
        let Expr::Block(items) = body else { return None };
        let (Expr::SetLocal { local: counter, value }, statements @ [_, ..]) =
            items.split_last()?
        else {
            return None;
        };
        let Expr::Arithmetic { operator: Arithmetic::Add, left: before, right: step } = &**value
        else {
            return None;
        };
        let is_counter = |expr: &Expr| matches!(expr, Expr::Local(local) if local == counter);
        let is_fixed = |expr: &Expr| effects::is_unchanged_by(expr, [body]);
        let is_counted = is_counter(left)
            && is_counter(before)
            && is_fixed(bound)
            && is_fixed(step)
            && effects::is_unchanged_by(left, statements);
        is_counted.then_some(Self {
            counter: *counter,
            comparison: *comparison,
            bound,
            step,
            statements,
        })
    }
}

impl<N: Float> Compiler<'_, N> {
    pub(super) fn counted_loop(
        &mut self,
        parts: &Counted,
        site: SiteId,
        ending: Ending<N>,
    ) -> Next<N> {
        let (counter, is_inclusive) =
            (self.slots[parts.counter], parts.comparison == Comparison::LessOrEqual);
        let [bound, step] =
            [parts.bound, parts.step].map(|fixed| self.leaf_of(fixed).expect("it is a leaf"));
        let discard = Destination::Sink(Sink::Discard(Next::End));
        let body = self.scoped(|this| this.block(parts.statements, discard));
        let (body, poll) = (self.code_of(body), self.poll(site));
        self.boxed(move |frame: Frame| {
            let (bound, step): (N, N) = (bound.number(frame), step.number(frame));
            let goes_on = |count: N| count < bound || (is_inclusive && count == bound);
            let turn = |next: N| {
                body.run(frame);
                frame.set(counter, next.value());
                poll.check(frame);
            };
            if !goes_on(frame.number(counter)) {
                return ending.run(frame, ending.default);
            }
            match exact_integers([frame.number(counter), bound, step]) {
                Some([mut count, bound, step]) if step > 0 => {
                    while count < bound + i64::from(is_inclusive) {
                        count += step;
                        turn(N::from_integer(count));
                    }
                }
                _ => {
                    while goes_on(frame.number(counter)) {
                        turn(frame.number::<N>(counter) + step);
                    }
                }
            }
            ending.run(frame, frame.get(counter))
        })
    }
}

/// `numbers` as integers, if they are whole and so small that the sum of any two is exact.
#[inline(always)]
fn exact_integers<N: Float>(numbers: [N; 3]) -> Option<[i64; 3]> {
    let exact =
        |number: N| number.integer().filter(|it| it.unsigned_abs() <= 1 << (N::PRECISION - 1));
    Some([exact(numbers[0])?, exact(numbers[1])?, exact(numbers[2])?])
}
