//! A point in compiled code from which the program may call, allocate, print or fail.

use super::{Machine, Request};
use crate::id::{Id, define_id};
use crate::ir::{FunctionId, SiteId};
use crate::runtime::{Fault, Frame, Kept, Slot, Value};

define_id! {
    /// A [`Place`], as a frame's link names it.
    PlaceId
}

/// What a closure captures to reach the runtime.
#[derive(Clone, Copy)]
pub struct Place {
    /// The machine that it runs on.
    pub machine: Kept<Machine>,
    /// Its id, under its top: all that is needed to walk from a callee's frame back to here.
    link: Value,
    /// The first slot that is not in use there: the collector reads the ones under it, and a call
    /// puts its link in it.
    pub top: Slot,
}

impl Place {
    /// The place of `site` in `function`, where the slots under `top` are in use.
    pub fn new(machine: Kept<Machine>, function: FunctionId, site: SiteId, top: Slot) -> Self {
        let id = machine.places.borrow_mut().push((function, site));
        Self { machine, link: Value::from_bits(id.index() as u64 | u64::from(top.0) << 32), top }
    }

    /// This place, with `value` kept in one more slot, where the collector sees it.
    pub(in crate::runtime) fn holding(&self, frame: Frame, value: Value) -> Self {
        frame.set(self.top, value);
        Self { top: self.top.plus(1), ..*self }
    }

    /// The frame for a call made from here, linked to `frame`.
    #[inline(always)]
    pub fn enter(&self, frame: Frame) -> Frame {
        frame.set(self.top, self.link);
        frame.callee(self.top)
    }

    /// The calls that led to `frame`, innermost first.
    pub fn callers(mut frame: Frame, first: Frame) -> impl Iterator<Item = PlaceId> {
        std::iter::from_fn(move || {
            (frame.address() != first.address()).then(|| {
                let (id, top) = unlink(frame.link());
                frame = frame.caller(top);
                id
            })
        })
    }

    /// Ends the run. The caller must hold nothing that has a destructor.
    #[cold]
    #[inline(never)]
    pub fn fail(&self, frame: Frame, fault: Fault) -> ! {
        self.machine.spare.release();
        self.machine.caller.ask(Request::Fail(fault, unlink(self.link).0, frame));
        unreachable!("a program that failed is not resumed")
    }

    /// The result of an operation that may have failed.
    #[inline(always)]
    pub fn expect<T>(&self, frame: Frame, result: Result<T, Fault>) -> T {
        result.unwrap_or_else(|fault| self.fail(frame, fault))
    }

    /// Prints `value` on a line.
    pub fn print(&self, frame: Frame, value: Value) {
        self.expect(frame, self.machine.write_line(value));
        self.machine.caller.ask(Request::Print(value));
        self.heed_rounding(frame);
    }

    /// Has a warning given, if the text that was just made shows the first doubtful number.
    /// The caller must hold nothing that has a destructor.
    #[inline(always)]
    pub(in crate::runtime) fn heed_rounding(&self, frame: Frame) {
        if self.machine.rounding.has_seen() {
            self.machine.caller.ask(Request::Warn(unlink(self.link).0, frame));
        }
    }
}

fn unlink(link: Value) -> (PlaceId, Slot) {
    (PlaceId::from_index(link.bits() as u32 as usize), Slot((link.bits() >> 32) as u32))
}
