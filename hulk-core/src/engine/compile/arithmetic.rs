//! Closures for operations on numbers.

use super::{Compiler, Sink};
use crate::engine::closure::{Next, Output};
use crate::engine::operand::{
    Add, Binary, Divide, Logarithm, Maximum, Minimum, Multiply, Operand, Operator, Power,
    Remainder, Shape, Subtract, specialize,
};
use crate::ir::{Arithmetic, Expr};
use crate::runtime::Float;

/// Writes a method that builds an operator's closure, with a version for each pair of these shapes.
macro_rules! binary {
    ($(#[$doc:meta])* $name:ident: $lefts:tt, $rights:tt) => {
        $(#[$doc])*
        fn $name(&mut self, pair: [Shape<N>; 2], operator: impl Operator, to: Sink<N>) -> Next<N> {
            let [left, right] = pair;
            specialize!(self, left in $lefts, specialize!(self, right in $rights, {
                self.finish(Binary(left, operator, right), to)
            }))
        }
    };
}

impl<N: Float> Compiler<'_, N> {
    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        left: &Expr,
        right: &Expr,
        sink: Sink<N>,
    ) -> Next<N> {
        let pair = [self.shape(left), self.shape(right)];
        let recurs = pair.iter().any(|shape| matches!(shape, Shape::Recursion(_)));
        match operator {
            Arithmetic::Add if recurs => self.recursive(pair, Add, sink),
            Arithmetic::Multiply if recurs => self.recursive(pair, Multiply, sink),
            Arithmetic::Add => self.sum(pair, Add, sink),
            Arithmetic::Subtract => self.sum(pair, Subtract, sink),
            Arithmetic::Multiply => self.product(pair, Multiply, sink),
            Arithmetic::Divide => self.division(pair, Divide, sink),
            Arithmetic::Remainder => self.division(pair, Remainder, sink),
            Arithmetic::Minimum => self.extreme(pair, Minimum, sink),
            Arithmetic::Maximum => self.extreme(pair, Maximum, sink),
            Arithmetic::Power => self.slow(pair, Power, sink),
        }
    }

    binary! {
        /// An operator that is one instruction spends nearly all its time on its operands.
        sum: [
            Slot, Constant, Field, Neighbour, FieldItem, Cell, Sum, Difference, Product, Scaled,
            FieldProduct, FieldSum, Dot, Cross
        ],
        [Slot, Constant, Field, Neighbour, FieldItem, Cell, Product, Modulo, Scaled, FieldProduct]
    }
    binary! {
        product: [Slot, Field, Neighbour, Cell, Sum, Difference, Product],
        [Leaf, Field, Neighbour, Cell, Sum, Difference]
    }
    binary! {
        division: [Leaf, Field, Sum, Difference, Product, Scaled, Linear], [Leaf, Field, FieldSize]
    }
    binary!(extreme: [Leaf, Neighbour, Cell, Sum], [Leaf, Neighbour, Cell, ItemSum]);
    binary!(slow: [Leaf], [Leaf]);

    /// It is nearly all that its function does, so it has a version that only returns its value.
    fn recursive(&mut self, pair: [Shape<N>; 2], operator: impl Operator, to: Sink<N>) -> Next<N> {
        let [left, right] = pair;
        specialize!(self, left in [Leaf, Recursion], specialize!(self, right in [Leaf, Recursion], {
            self.finish_call(Binary(left, operator, right), to)
        }))
    }

    pub(super) fn logarithm(&mut self, base: &Expr, number: &Expr, sink: Sink<N>) -> Next<N> {
        let pair = [self.shape(base), self.shape(number)];
        self.slow(pair, Logarithm, sink)
    }

    /// `function(operand)`. It is computed at 64 bits, and rounded to the program's width.
    pub(super) fn function_of_number(
        &mut self,
        operand: &Expr,
        sink: Sink<N>,
        function: impl Fn(f64) -> f64 + Copy + 'static,
    ) -> Next<N> {
        let operand = self.shape(operand);
        specialize!(self, operand in [Leaf, Dot], self.emit(sink, move |frame| {
            let number: N = operand.number(frame);
            Output::number(N::narrow(function(number.widen())))
        }))
    }
}
