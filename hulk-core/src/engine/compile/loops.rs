//! Closures for loops.

use std::ops::Range;
use std::slice;

use super::branch::Tester;
use super::counted::Counted;
use super::{Compiler, Sink};
use crate::engine::batch::{Batched, FEWEST_TURNS, Planner, Ramp, Turn};
use crate::engine::closure::{Code, Exit, Next, Output, Poll};
use crate::engine::condition::Condition;
use crate::engine::turns::Body;
use crate::ir::{Constant, Expr, LocalId, Loop, LoopHeader, SiteId};
use crate::runtime::{Float, Frame, Kept, Leaf, Machine, NullUse, Slot, Value, vector};

/// How a loop ends: it leaves its last turn's value, or `default`, in `result`, and goes on.
#[derive(Clone, Copy)]
pub(super) struct Ending<N> {
    pub result: Slot,
    pub default: Value,
    pub after: Exit<N>,
}

impl<N: Float> Ending<N> {
    #[inline(always)]
    pub fn run(&self, frame: Frame, last: Option<Value>) -> Output<N> {
        frame.set(self.result, last.unwrap_or(self.default));
        self.after.run(frame)
    }
}

/// A `while`, but for the test that is built into it.
#[derive(Clone, Copy)]
pub(super) struct WhileLoop<N> {
    /// What the test must give for there to be another turn.
    expected: bool,
    /// The rest of the condition, then the body. It gives `ABSENT` where that rest fails.
    turn: Code<N>,
    poll: Poll,
    ending: Ending<N>,
}

impl<N: Float> WhileLoop<N> {
    #[inline(always)]
    pub fn run(&self, frame: Frame, condition: &impl Condition<N>) -> Output<N> {
        // The last value waits in its slot, since the condition may collect garbage.
        frame.set(self.ending.result, self.ending.default);
        while condition.holds(frame) == self.expected {
            let value = self.turn.run(frame).value;
            if value == Value::ABSENT {
                break;
            }
            frame.set(self.ending.result, value);
            self.poll.check(frame);
        }
        self.ending.after.run(frame)
    }
}

/// The tests that must all hold for `condition` to.
pub(super) fn conjuncts(condition: &Expr) -> &[Expr] {
    if let Expr::All(tests) = condition { tests } else { slice::from_ref(condition) }
}

/// `test` without its `!`, and what that must give, unless it takes several closures.
fn single_test(test: &Expr) -> Option<(&Expr, bool)> {
    match test {
        Expr::Not(opposite) => single_test(opposite).map(|(test, expected)| (test, !expected)),
        Expr::Block(_) | Expr::If { .. } | Expr::All(_) | Expr::Any(_) => None,
        _ => Some((test, true)),
    }
}

impl<N: Float> Compiler<'_, N> {
    pub(super) fn repetition(&mut self, turns: &Loop, sink: Sink<N>) -> Next<N> {
        let result = self.reserve();
        let default = self.image.constant(&turns.default);
        let ending = Ending { result, default, after: self.leaf(Leaf::slot(result), sink).into() };
        if let Some(parts) = Counted::recognize(turns).filter(|_| self.image.specializes) {
            return self.counted_loop(parts, turns.site, ending);
        }
        let has_value = !matches!(sink, Sink::Discard(_));
        let each = if has_value { Sink::Return } else { Sink::Discard(Next::End) };
        self.repeat(turns, slice::from_ref(&turns.body), has_value, ending, |this| {
            this.value(&turns.body, each)
        })
    }

    /// The loop that has the header of `turns`, and the body that `build` builds. `plain` is
    /// that body in the IR, or empty if `build` does more with it.
    pub(super) fn repeat(
        &mut self,
        turns: &Loop,
        plain: &[Expr],
        has_value: bool,
        ending: Ending<N>,
        build: impl FnOnce(&mut Self) -> Next<N>,
    ) -> Next<N> {
        if let LoopHeader::While(condition) = &turns.header {
            let body = build(self);
            return self.while_loop(condition, body, turns.site, ending);
        }
        let body = |this: &mut Self, turn: Turn| {
            let built = this.turn(turn.local(), build);
            Body { has_value, ..this.counting_body(turn, built, [&[], plain], turns.site) }
        };
        match &turns.header {
            LoopHeader::While(_) => unreachable!("it was taken above"),
            LoopHeader::Range { local, from, below } => {
                self.with_leaves([from, below], |this, ends| {
                    let body = body(this, Turn::Count(*local));
                    this.range_loop([ends[0], ends[1]], body, ending)
                })
            }
            LoopHeader::Items { local, vector } => self.with_leaves([vector], |this, vector| {
                let held = this.reserve();
                let body = body(this, Turn::Read(*local, held));
                this.items_loop(vector[0], held, body, ending)
            }),
        }
    }

    /// The body whose variable and closure are given. In the IR it is some tests, then statements.
    pub(super) fn counting_body(
        &mut self,
        turn: Turn,
        (slot, code): (Slot, Code<N>),
        [tests, statements]: [&[Expr]; 2],
        site: SiteId,
    ) -> Body<N> {
        let batched = tests.is_empty().then(|| self.batched(turn, statements, site)).flatten();
        let (search, poll) = (self.search(turn, tests, statements), self.poll(site));
        let fewest = [batched.map(|_| FEWEST_TURNS), search.map(|it| it.fewest_turns)];
        let fewest_turns = fewest.into_iter().flatten().min().unwrap_or(i64::MAX);
        Body { turn, slot, code, batched, search, fewest_turns, has_value: false, poll }
    }

    /// The block of `statements` as kernels, if it is a body that can run in batches.
    pub(super) fn batched(
        &mut self,
        turn: Turn,
        statements: &[Expr],
        site: SiteId,
    ) -> Option<Kept<Batched>> {
        let poll = self.image.specializes.then(|| self.poll(site))?;
        Planner::new(self.image, &self.slots).plan(turn, statements, poll)
    }

    /// The slot of a loop's variable, and the body that sees it.
    pub(super) fn turn(
        &mut self,
        local: LocalId,
        body: impl FnOnce(&mut Self) -> Next<N>,
    ) -> (Slot, Code<N>) {
        let slot = self.bind(local);
        let body = body(self);
        (slot, self.code_of(body))
    }

    pub(super) fn poll(&self, site: SiteId) -> Poll {
        Poll { limit: self.image.machine.map(Machine::limit), place: self.place(site) }
    }

    /// The loop makes the condition's first test itself, if it can; the others come before the
    /// body.
    fn while_loop(
        &mut self,
        condition: &Expr,
        body: Next<N>,
        site: SiteId,
        ending: Ending<N>,
    ) -> Next<N> {
        let (tests, always) = (conjuncts(condition), Expr::Constant(Constant::Boolean(true)));
        let first = tests.first().and_then(single_test);
        let turn = self.turn_after(&tests[usize::from(first.is_some())..], body);
        let (test, expected) = first.unwrap_or((&always, true));
        self.test(test, Tester::While(WhileLoop { expected, turn, poll: self.poll(site), ending }))
    }

    /// A closure that runs `body` if all of `tests` hold, and otherwise gives `ABSENT`.
    pub(super) fn turn_after(&mut self, tests: &[Expr], body: Next<N>) -> Code<N> {
        let stop = Next::Leaf(Leaf::fixed(&Value::ABSENT));
        let turn = tests.iter().rfold(body, |rest, test| self.choose(test, rest, stop));
        self.code_of(turn)
    }

    fn range_loop(
        &mut self,
        [from, below]: [Leaf; 2],
        body: Body<N>,
        ending: Ending<N>,
    ) -> Next<N> {
        self.boxed(move |frame: Frame| {
            let (from, below) = (from.number::<N>(frame).widen(), below.number::<N>(frame).widen());
            let turn = |item: N| Some(body.run(frame, item.value()));
            let last = match vector::whole_range(from, below) {
                Some(Range { start, end }) => {
                    let (done, _) = body.hurry(frame, Ramp { start, step: 1 }, end - start);
                    (start + done..end).fold(None, |_, item| turn(N::from_integer(item)))
                }
                None => {
                    vector::range_items(from, below).fold(None, |_, item| turn(N::narrow(item)))
                }
            };
            ending.run(frame, last)
        })
    }

    /// The vector is kept in `held`, since the body may assign the variable that it came from.
    fn items_loop(
        &mut self,
        vector: Leaf,
        held: Slot,
        body: Body<N>,
        ending: Ending<N>,
    ) -> Next<N> {
        self.boxed(move |frame: Frame| {
            frame.set(held, vector.get(frame));
            let vector = body.poll.place.non_null(frame, frame.get(held), NullUse::Loop);
            let (done, _) = body.hurry(frame, Ramp::INDICES, vector.length() as i64);
            let rest = done as usize..vector.length();
            let last = rest.fold(None, |_, at| Some(body.run(frame, vector.get(at))));
            ending.run(frame, last)
        })
    }
}
