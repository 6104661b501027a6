//! A linear search, `while (i < n & v[i] != key) i := i + 1`, as one tight loop.
//!
//! It only skips the turns that are sure to pass the test. The loop's own closures take over at the
//! first that may not, and find there the end of the loop, or its error.

use super::Compiler;
use super::loops::single_test;
use crate::engine::batch::Ramp;
use crate::engine::closure::{Code, Poll};
use crate::ir::{Comparison, Constant, Expr, LocalId, effects};
use crate::runtime::{Float, Frame, Leaf, Value, equal};

/// The test of such a loop.
#[derive(Clone, Copy)]
pub(super) struct Search<N> {
    vector: Code<N>,
    /// Which field or item of each item is tested, as in `v[i].name` and `grid[i][column]`.
    part: Option<Leaf>,
    operator: Comparison,
    key: Leaf,
    expected: bool,
}

impl<N: Float> Compiler<'_, N> {
    /// `test`, if it compares what `counter` indexes with a leaf.
    pub(super) fn search(&mut self, test: &Expr, counter: LocalId) -> Option<Search<N>> {
        let (&Expr::Compare { operator, ref left, ref right }, expected) = single_test(test)?
        else {
            return None;
        };
        let is_fixed = |expr: &Expr| effects::is_formula(expr) && !effects::may_read(expr, counter);
        let (item, part) = match &**left {
            Expr::Field { object, field, .. } => {
                (object, Some(self.image.leaf(&Constant::Number(*field as f64))))
            }
            Expr::Index { vector, index, .. } if is_fixed(index) => {
                (vector, Some(self.leaf_of(index)?))
            }
            _ => (left, None),
        };
        let (Expr::Index { vector, index, .. }, key) = (&**item, self.leaf_of(right)?) else {
            return None;
        };
        (index.as_local() == Some(counter) && is_fixed(vector) && is_fixed(right)).then(|| Search {
            vector: self.child(vector),
            part,
            operator,
            key,
            expected,
        })
    }
}

impl<N: Float> Search<N> {
    /// How many of the first `most` turns are sure to pass.
    #[inline(never)]
    pub fn run(&self, frame: Frame, counter: Ramp, most: i64, poll: &Poll) -> i64 {
        // The first turn would evaluate the vector before all else, so it fails as it would there.
        let Some(vector) = self.vector.run(frame).value.reference() else { return 0 };
        let part = self.part.map(|part| part.number::<N>(frame).integer().unwrap_or(-1));
        let item = |at: i64| match (vector.checked_get(at)?, part) {
            (item, Some(part)) => item.reference()?.checked_get(part),
            (item, None) => Some(item),
        };
        let (key, mut turns) = (self.key.get(frame), 0);
        let [if_less, if_equal, if_greater] = [-1, 0, 1].map(|sign| self.operator.holds(sign, 0));
        let holds = |item: Value| {
            let (left, right) = (N::reinterpret(item), N::reinterpret(key));
            match self.operator {
                Comparison::Equal => equal::<N>(item, key),
                Comparison::EqualNumbers => left == right,
                _ => {
                    if_less & (left < right)
                        | if_equal & (left == right)
                        | if_greater & (left > right)
                }
            }
        };
        while turns < most && item(counter.at(turns)).is_some_and(|it| holds(it) == self.expected) {
            turns += 1;
            poll.check(frame);
        }
        turns
    }
}
