//! Turns an operation into a closure that also does what its value is wanted for.

use super::Compiler;
use crate::engine::closure::{Code, Leaf, Next, Output};
use crate::engine::operand::{Computed, Operand, Shape, specialize};
use crate::runtime::{Float, Frame, Slot, Value};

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
            (Sink::Store(to, next @ Next::Code(_)), Leaf::Slot(from)) if from == to => next,
            (Sink::Store(..), Leaf::Slot(slot)) => self.finish(slot, sink),
            (Sink::Store(..), Leaf::Constant(value)) => self.finish(value, sink),
        }
    }

    /// A closure that evaluates `operand` and sends the value to `sink`.
    pub(super) fn finish(&mut self, operand: impl Operand<N>, sink: Sink<N>) -> Next<N> {
        match self.store_for(sink) {
            None => self.boxed(move |frame| operand.evaluate(frame)),
            Some((slot, None)) => self.boxed(move |frame| {
                let output = operand.evaluate(frame);
                frame.set(slot, output.value);
                output
            }),
            Some((slot, Some(next))) => self.boxed(move |frame| {
                frame.set(slot, operand.value(frame));
                next.run(frame)
            }),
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

    /// Where `sink` has a value stored and what it runs then, unless returning the value will do.
    fn store_for(&mut self, sink: Sink<N>) -> Option<(Slot, Option<Code<N>>)> {
        let (slot, next) = match sink {
            Sink::Return | Sink::Discard(Next::End) => return None,
            // A store that nobody reads saves one more version of every closure.
            Sink::Discard(next) => (self.top, next),
            Sink::Store(slot, next) => (slot, next),
        };
        Some((slot, (!matches!(next, Next::End)).then(|| self.code_of(next))))
    }

    #[inline(always)]
    pub(super) fn boxed(
        &mut self,
        closure: impl Fn(Frame) -> Output<N> + Copy + 'static,
    ) -> Next<N> {
        Next::Code(Code::new(&mut self.image.closures, closure))
    }

    /// `next`, as a closure even if it needs none.
    pub(super) fn code_of(&mut self, next: Next<N>) -> Code<N> {
        let boxed = match next {
            Next::Code(code) => return code,
            Next::Leaf(Leaf::Slot(slot)) => self.finish(slot, Sink::Return),
            Next::Leaf(Leaf::Constant(value)) => self.finish(value, Sink::Return),
            Next::End => self.finish(Value::ZERO, Sink::Return),
        };
        self.code_of(boxed)
    }

    /// An operand as a closure of its own, for a parent that has no version for its shape.
    pub(super) fn child_of(&mut self, shape: Shape<N>) -> Code<N> {
        let next = match shape {
            Shape::Child(code) => return code,
            _ => specialize!(
                self,
                shape in [
                    Slot, Constant, Field, Item, Neighbour, FieldItem, Cell, Size, Offset, Scaled,
                    Modulo, Sum, Difference, Product, Recursion
                ],
                self.finish(shape, Sink::Return)
            ),
        };
        self.code_of(next)
    }
}
