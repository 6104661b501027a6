//! Closures for operations on numbers.

use super::{Compiler, Sink};
use crate::engine::closure::{Next, Output};
use crate::engine::operand::{
    Add, Binary, Divide, Multiply, Operand, Operator, Power, Remainder, Subtract, specialize,
};
use crate::ir::{Arithmetic, Expr};
use crate::runtime::Float;

impl<N: Float> Compiler<'_, N> {
    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        left: &Expr,
        right: &Expr,
        sink: Sink<N>,
    ) -> Next<N> {
        match operator {
            Arithmetic::Add => self.quick_binary(left, Add, right, sink),
            Arithmetic::Subtract => self.quick_binary(left, Subtract, right, sink),
            Arithmetic::Multiply => self.quick_binary(left, Multiply, right, sink),
            Arithmetic::Divide => self.quick_binary(left, Divide, right, sink),
            Arithmetic::Remainder => self.slow_binary(left, Remainder, right, sink),
            Arithmetic::Power => self.slow_binary(left, Power, right, sink),
        }
    }

    /// An operator that is one instruction, so that fetching its operands is nearly all its cost.
    fn quick_binary(
        &mut self,
        left: &Expr,
        operator: impl Operator,
        right: &Expr,
        sink: Sink<N>,
    ) -> Next<N> {
        let (left, right) = (self.shape(left), self.shape(right));
        specialize!(
            self,
            left in [
                Slot, Constant, Field, Item, Cell, Recursion, Offset, Scaled, Sum, Difference,
                Product
            ],
            specialize!(
                self,
                right in [Slot, Constant, Field, Item, Cell, Recursion, Offset, Scaled, Product],
                self.finish(Binary(left, operator, right), sink)
            )
        )
    }

    /// An operator that takes long enough for fewer shapes to do.
    pub(super) fn slow_binary(
        &mut self,
        left: &Expr,
        operator: impl Operator,
        right: &Expr,
        sink: Sink<N>,
    ) -> Next<N> {
        let (left, right) = (self.shape(left), self.shape(right));
        specialize!(
            self,
            left in [Slot, Offset, Sum, Product],
            specialize!(self, right in [Slot, Constant], {
                self.finish(Binary(left, operator, right), sink)
            })
        )
    }

    /// `function(operand)`. It is computed at 64 bits, and rounded to the program's width.
    pub(super) fn function_of_number(
        &mut self,
        operand: &Expr,
        sink: Sink<N>,
        function: impl Fn(f64) -> f64 + Copy + 'static,
    ) -> Next<N> {
        let operand = self.shape(operand);
        specialize!(self, operand in [Slot], self.emit(sink, move |frame| {
            let number: N = operand.number(frame);
            Output::number(N::narrow(function(number.widen())))
        }))
    }
}
