//! Closures for loops.

use std::slice;

use super::branch::Tester;
use super::counted::Counted;
use super::{Compiler, Sink};
use crate::engine::batch::{Batched, Planner, Ramp, Turn};
use crate::engine::closure::{Code, Exit, Next, Output, Poll};
use crate::engine::condition::Condition;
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
    pub fn run(&self, frame: Frame, last: Value) -> Output<N> {
        frame.set(self.result, last);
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
pub(super) fn single_test(test: &Expr) -> Option<(&Expr, bool)> {
    match test {
        Expr::Not(opposite) => single_test(opposite).map(|(test, expected)| (test, !expected)),
        Expr::Block(_) | Expr::If { .. } | Expr::All(_) | Expr::Any(_) => None,
        _ => Some((test, true)),
    }
}

/// The turns of a `for`: where its variable is, and its body in both forms.
#[derive(Clone, Copy)]
struct Body<N> {
    slot: Slot,
    code: Code<N>,
    batched: Option<Kept<Batched>>,
    poll: Poll,
}

impl<N: Float> Body<N> {
    #[inline(always)]
    fn run(&self, frame: Frame, item: Value) -> Value {
        frame.set(self.slot, item);
        let value = self.code.run(frame).value;
        self.poll.check(frame);
        value
    }

    /// Runs what it can of the turns for `start..end` in batches, and tells where the rest start.
    #[inline(always)]
    fn run_batches(&self, frame: Frame, start: i64, end: i64) -> i64 {
        let counter = Ramp { start, step: 1 };
        start + self.batched.map_or(0, |batched| batched.run::<N>(frame, counter, end - start))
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
        let each =
            if let Sink::Discard(_) = sink { Sink::Discard(Next::End) } else { Sink::Return };
        self.repeat(turns, Some(&turns.body), ending, |this| this.value(&turns.body, each))
    }

    /// The loop that has the header of `turns`, and the body that `build` builds. `batchable` is
    /// that body in the IR, unless `build` does more with it.
    pub(super) fn repeat(
        &mut self,
        turns: &Loop,
        batchable: Option<&Expr>,
        ending: Ending<N>,
        build: impl FnOnce(&mut Self) -> Next<N>,
    ) -> Next<N> {
        if let LoopHeader::While(condition) = &turns.header {
            let body = build(self);
            return self.while_loop(condition, body, turns.site, ending);
        }
        let body = |this: &mut Self, local: LocalId, turn: Turn| {
            let batched = this.batched(turn, batchable.map_or(&[], slice::from_ref), turns.site);
            let (slot, code) = this.turn(local, build);
            Body { slot, code, batched, poll: this.poll(turns.site) }
        };
        match &turns.header {
            LoopHeader::While(_) => unreachable!("it was taken above"),
            LoopHeader::Range { local, from, below } => {
                self.with_leaves([from, below], |this, ends| {
                    let body = body(this, *local, Turn::Count(*local));
                    this.range_loop([ends[0], ends[1]], body, ending)
                })
            }
            LoopHeader::Items { local, vector } => self.with_leaves([vector], |this, vector| {
                let held = this.reserve();
                let body = body(this, *local, Turn::Read(*local, held));
                this.items_loop(vector[0], held, body, ending)
            }),
        }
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
            let turn = |item: N| body.run(frame, item.value());
            let last = match vector::whole_range(from, below) {
                Some(items) => (body.run_batches(frame, items.start, items.end)..items.end)
                    .fold(ending.default, |_, item| turn(N::from_integer(item))),
                None => vector::range_items(from, below)
                    .fold(ending.default, |_, item| turn(N::narrow(item))),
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
            let indices =
                body.run_batches(frame, 0, vector.length() as i64) as usize..vector.length();
            ending.run(frame, indices.fold(ending.default, |_, at| body.run(frame, vector.get(at))))
        })
    }
}
