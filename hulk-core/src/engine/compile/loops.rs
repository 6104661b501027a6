//! Closures for loops.

use super::branch::Tester;
use super::counted::Counted;
use super::{Compiler, Sink};
use crate::engine::closure::{Code, Exit, Leaf, Next, Output};
use crate::engine::condition::Condition;
use crate::ir::{Expr, LocalId, Loop, LoopHeader, SiteId};
use crate::runtime::{Float, Frame, Kept, Limit, Machine, NullUse, Place, Slot, Value, vector};

/// What a loop checks on each turn, so that it can be stopped.
#[derive(Clone, Copy)]
pub(super) struct Poll {
    limit: Kept<Limit>,
    pub place: Place,
}

impl Poll {
    #[inline(always)]
    pub fn check(&self, frame: Frame) {
        if self.limit.says_stop() {
            self.place.renew_limit(frame);
        }
    }
}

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

impl<N: Float> Compiler<'_, N> {
    pub(super) fn repetition(&mut self, turns: &Loop, sink: Sink<N>) -> Next<N> {
        let result = self.reserve();
        let default = self.image.constant(&turns.default);
        let ending = Ending { result, default, after: self.leaf(Leaf::Slot(result), sink).into() };
        if let LoopHeader::While(condition) = &turns.header
            && self.image.specializes
            && let Some(parts) = Counted::recognize(condition, &turns.body)
        {
            return self.counted_loop(&parts, turns.site, ending);
        }
        let each =
            if let Sink::Discard(_) = sink { Sink::Discard(Next::End) } else { Sink::Return };
        self.repeat(turns, ending, |this| this.value(&turns.body, each))
    }

    /// The loop that has the header of `turns`, and the body that `body` builds.
    pub(super) fn repeat(
        &mut self,
        turns: &Loop,
        ending: Ending<N>,
        body: impl FnOnce(&mut Self) -> Next<N>,
    ) -> Next<N> {
        match &turns.header {
            LoopHeader::While(condition) => {
                let body = body(self);
                self.while_loop(condition, body, turns.site, ending)
            }
            LoopHeader::Range { local, from, below } => {
                self.with_leaves([from, below], |this, ends| {
                    let (slot, body) = this.turn(*local, body);
                    this.range_loop(slot, [ends[0], ends[1]], body, turns.site, ending)
                })
            }
            LoopHeader::Items { local, vector } => self.with_leaves([vector], |this, vector| {
                let held = this.reserve();
                let (slot, body) = this.turn(*local, body);
                this.items_loop(slot, (vector[0], held), body, turns.site, ending)
            }),
        }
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

    /// The loop makes the condition's first test itself; the others come before the body.
    fn while_loop(
        &mut self,
        condition: &Expr,
        body: Next<N>,
        site: SiteId,
        ending: Ending<N>,
    ) -> Next<N> {
        let tests = match condition {
            Expr::All(tests) if !tests.is_empty() => tests,
            single => std::slice::from_ref(single),
        };
        let (first, expected) = match &tests[0] {
            Expr::Not(opposite) => (&**opposite, false),
            first => (first, true),
        };
        let stop = Next::Leaf(Leaf::Constant(Value::ABSENT));
        let turn = tests[1..].iter().rfold(body, |rest, test| self.choose(test, rest, stop));
        let turns = WhileLoop { expected, turn: self.code_of(turn), poll: self.poll(site), ending };
        self.test(first, Tester::While(turns))
    }

    fn range_loop(
        &mut self,
        slot: Slot,
        [from, below]: [Leaf; 2],
        body: Code<N>,
        site: SiteId,
        ending: Ending<N>,
    ) -> Next<N> {
        let poll = self.poll(site);
        self.boxed(move |frame: Frame| {
            let (from, below) = (from.number::<N>(frame).widen(), below.number::<N>(frame).widen());
            let turn = |item: N| {
                frame.set(slot, item.value());
                let value = body.run(frame).value;
                poll.check(frame);
                value
            };
            let last = match vector::whole_range(from, below) {
                Some(items) => items.fold(ending.default, |_, item| turn(N::from_integer(item))),
                None => vector::range_items(from, below)
                    .fold(ending.default, |_, item| turn(N::narrow(item))),
            };
            ending.run(frame, last)
        })
    }

    /// The vector is kept in `held`, since the body may assign the variable that it came from.
    fn items_loop(
        &mut self,
        slot: Slot,
        (vector, held): (Leaf, Slot),
        body: Code<N>,
        site: SiteId,
        ending: Ending<N>,
    ) -> Next<N> {
        let poll = self.poll(site);
        self.boxed(move |frame: Frame| {
            frame.set(held, vector.get(frame));
            let vector = poll.place.non_null(frame, frame.get(held), NullUse::Loop);
            let mut last = ending.default;
            for index in 0..vector.length() {
                frame.set(slot, vector.get(index));
                last = body.run(frame).value;
                poll.check(frame);
            }
            ending.run(frame, last)
        })
    }
}
