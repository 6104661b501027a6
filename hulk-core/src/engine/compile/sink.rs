//! Turns an operation into a closure that also does what its value is wanted for.

use super::Compiler;
use crate::engine::closure::{Code, Next, Output};
use crate::engine::operand::{Computed, Operand, Shape, specialize};
use crate::runtime::{Float, Frame, Leaf, Slot, Value};

/// What a closure does with the value that it computes.
#[derive(Clone, Copy)]
pub(super) enum Sink<N> {
    /// Returns it to its parent.
    Return,
    /// Drops it, and goes on.
    Discard(Next<N>),
    /// Puts it in a slot, and goes on. If there is nothing to go on to, it returns the value too.
    Store(Slot, Next<N>),
}

impl<N: Float> Compiler<'_, N> {
    /// Sends a value that takes no computing to `sink`.
    pub(super) fn leaf(&mut self, leaf: Leaf, sink: Sink<N>) -> Next<N> {
        match (sink, leaf) {
            (Sink::Return, _) => Next::Leaf(leaf),
            (Sink::Discard(next), _) => next,
            (Sink::Store(to, next @ Next::Code(_)), _) if leaf.as_slot() == Some(to) => next,
            (Sink::Store(..), _) => self.finish(leaf, sink),
        }
    }

    /// A closure that evaluates `operand` and sends the value to `sink`.
    pub(super) fn finish(&mut self, operand: impl Operand<N>, sink: Sink<N>) -> Next<N> {
        match self.store_for(sink) {
            (slot, None) => self.boxed(move |frame| {
                let output = operand.evaluate(frame);
                frame.set(slot, output.value);
                output
            }),
            (slot, Some(next)) => self.boxed(move |frame| {
                frame.set(slot, operand.value(frame));
                next.run(frame)
            }),
        }
    }

    /// As [`Compiler::finish`], but a call whose value is returned becomes a jump.
    pub(super) fn finish_call(&mut self, call: impl Operand<N>, sink: Sink<N>) -> Next<N> {
        match sink {
            Sink::Return | Sink::Discard(Next::End) => {
                self.boxed(move |frame| call.evaluate(frame))
            }
            _ => self.finish(call, sink),
        }
    }

    /// A closure that does `operation` and sends the value to `sink`.
    pub(super) fn emit(
        &mut self,
        sink: Sink<N>,
        operation: impl Fn(Frame) -> Output<N> + Copy + 'static,
    ) -> Next<N> {
        self.finish(Computed(operation), sink)
    }

    /// As [`Compiler::emit`], for an operation whose value is seldom stored.
    pub(super) fn emit_statement(
        &mut self,
        sink: Sink<N>,
        operation: impl Fn(Frame) -> Output<N> + Copy + 'static,
    ) -> Next<N> {
        if let Sink::Discard(next @ (Next::Leaf(_) | Next::Code(_))) = sink {
            let next = self.code_of(next);
            return self.boxed(move |frame| {
                operation(frame);
                next.run(frame)
            });
        }
        let alone = Code::new(&mut self.image.closures, operation);
        if let Sink::Store(..) = sink { self.finish(alone, sink) } else { Next::Code(alone) }
    }

    /// Where `sink` has a value stored, and what it runs then.
    #[inline(never)]
    fn store_for(&mut self, sink: Sink<N>) -> (Slot, Option<Code<N>>) {
        // A store that nobody reads costs less than more versions of every closure would.
        let (slot, next) = match sink {
            Sink::Return => (self.top, Next::End),
            Sink::Discard(next) => (self.top, next),
            Sink::Store(slot, next) => (slot, next),
        };
        (slot, (!matches!(next, Next::End)).then(|| self.code_of(next)))
    }

    #[inline(always)]
    pub(super) fn boxed(
        &mut self,
        closure: impl Fn(Frame) -> Output<N> + Copy + 'static,
    ) -> Next<N> {
        Next::Code(Code::new(&mut self.image.closures, closure))
    }

    /// `next`, as a closure even if it needs none.
    #[inline(never)]
    pub(super) fn code_of(&mut self, next: Next<N>) -> Code<N> {
        let leaf = match next {
            Next::Code(code) => return code,
            Next::Leaf(leaf) => leaf,
            Next::End => Leaf::fixed(&Value::ZERO),
        };
        Code::new(&mut self.image.closures, move |frame| leaf.evaluate(frame))
    }

    /// An operand as a closure of its own, for a parent that has no version for its shape.
    #[inline(never)]
    pub(super) fn child_of(&mut self, shape: Shape<N>) -> Code<N> {
        let next = match shape {
            Shape::Child(code) => return code,
            _ => specialize!(
                self,
                shape in [
                    Leaf, Field, Item, Neighbour, FieldItem, Cell, FieldSize, Sum, Difference,
                    Product, Modulo, Scaled, FieldProduct, FieldSum, FieldLinear, ItemSum, Linear,
                    Dot, Cross, Recursion
                ],
                self.finish(shape, Sink::Return)
            ),
        };
        self.code_of(next)
    }
}
