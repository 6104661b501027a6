//! `f(n - 1)` inside `f`, as an operand that knows the base case.
//!
//! Half the calls of a recursion that branches end at once. This operand makes the function's
//! first test itself, while the argument is in a register, and then those are no calls at all.

use super::call::{Call, Direct};
use super::closure::Output;
use super::operand::{Offset, Operand};
use crate::ir::{Comparison, Constant, Expr, Function, LocalId};
use crate::runtime::{Float, Frame};

/// The call, and the arguments for which it can be skipped.
#[derive(Clone, Copy)]
pub struct Recursion<N> {
    pub call: Call<Direct<N>, (Offset,)>,
    pub base: BaseCase<N>,
}

impl<N: Float> Operand<N> for Recursion<N> {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        let argument: N = self.call.arguments.0.number(frame);
        if argument <= self.base.highest && argument >= self.base.lowest {
            return Output::number(match self.base.result {
                Trivial::Argument => argument,
                Trivial::Constant(number) => number,
            });
        }
        self.call.evaluate(frame)
    }
}

/// Arguments for which a function of one number computes nothing. There may be others.
#[derive(Clone, Copy)]
pub struct BaseCase<N> {
    lowest: N,
    highest: N,
    result: Trivial<N>,
}

/// An expression that takes no computing, in a function of one number.
#[derive(Clone, Copy)]
enum Trivial<N> {
    Argument,
    Constant(N),
}

impl<N: Float> BaseCase<N> {
    /// The one that `function` starts by testing for. If it has none, no argument is within it.
    pub fn of(function: &Function) -> Self {
        let none =
            Self { lowest: N::narrow(1.0), highest: N::narrow(0.0), result: Trivial::Argument };
        Self::find(function).unwrap_or(none)
    }

    fn find(function: &Function) -> Option<Self> {
        let (&[parameter], Expr::If { arms, otherwise }) =
            (&function.parameters[..], &function.body)
        else {
            return None;
        };
        let (Expr::Compare { operator, left, right }, then) = arms.first()? else { return None };
        let (Trivial::Argument, Trivial::Constant(bound)) =
            (trivial::<N>(left, parameter)?, trivial::<N>(right, parameter)?)
        else {
            return None;
        };
        let floor = N::narrow(f64::NEG_INFINITY);
        let (lowest, highest, result) = match operator {
            Comparison::EqualNumbers => (bound, bound, then),
            Comparison::Less => (floor, bound.next_down(), then),
            Comparison::LessOrEqual => (floor, bound, then),
            Comparison::Greater if arms.len() == 1 => (floor, bound, &**otherwise),
            Comparison::GreaterOrEqual if arms.len() == 1 => {
                (floor, bound.next_down(), &**otherwise)
            }
            _ => return None,
        };
        // Nothing is less than minus infinity, which is its own next number down.
        (bound > floor).then_some(Self { lowest, highest, result: trivial(result, parameter)? })
    }
}

fn trivial<N: Float>(expr: &Expr, parameter: LocalId) -> Option<Trivial<N>> {
    match expr {
        Expr::Constant(Constant::Number(number)) => Some(Trivial::Constant(N::narrow(*number))),
        Expr::Local(local) if *local == parameter => Some(Trivial::Argument),
        _ => None,
    }
}
