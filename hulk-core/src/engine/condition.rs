//! Conditions as types, so that a test is built into the `if` or `while` that makes it.

use super::operand::Operand;
use crate::runtime::{Float, Frame, equal, number};

/// A boolean expression that a closure can have built in.
pub trait Condition<N>: Copy + 'static {
    /// Evaluates it.
    fn holds(&self, frame: Frame) -> bool;
}

/// A condition with no type of its own.
impl<N, F: Fn(Frame) -> bool + Copy + 'static> Condition<N> for F {
    #[inline(always)]
    fn holds(&self, frame: Frame) -> bool {
        self(frame)
    }
}

/// An operand that is a boolean.
#[derive(Clone, Copy)]
pub struct Truth<O>(pub O);

impl<N: Float, O: Operand<N>> Condition<N> for Truth<O> {
    #[inline(always)]
    fn holds(&self, frame: Frame) -> bool {
        self.0.value(frame).boolean()
    }
}

/// `left == right`, for values of any types.
#[derive(Clone, Copy)]
pub struct Same<L, R>(pub L, pub R);

impl<N: Float, L: Operand<N>, R: Operand<N>> Condition<N> for Same<L, R> {
    #[inline(always)]
    fn holds(&self, frame: Frame) -> bool {
        equal::<N>(self.0.value(frame), self.1.value(frame))
    }
}

/// `operand == constant`, as a test of bits. Its answer comes sooner than that of a comparison of
/// numbers, which shortens a misprediction.
#[derive(Clone, Copy)]
pub struct Bits<O> {
    pub operand: O,
    /// All the bits, but for the sign of a zero.
    pub mask: u64,
    pub constant: u64,
}

impl<N: Float, O: Operand<N>> Condition<N> for Bits<O> {
    #[inline(always)]
    fn holds(&self, frame: Frame) -> bool {
        self.operand.value(frame).bits() & self.mask == self.constant
    }
}

/// `left % right == 0`. Such a test is often mispredicted, so its answer is wanted early.
#[derive(Clone, Copy)]
pub struct Multiple<L, R>(pub L, pub R);

impl<N: Float, L: Operand<N>, R: Operand<N>> Condition<N> for Multiple<L, R> {
    #[inline(always)]
    fn holds(&self, frame: Frame) -> bool {
        number::is_multiple(self.0.number(frame), self.1.number(frame))
    }
}

/// A comparison of numbers, as a type.
pub trait Relation: Copy + 'static {
    /// Whether it holds. None holds of NaN, so none is the negation of another.
    fn relates<N: Float>(left: N, right: N) -> bool;
}

macro_rules! relations {
    ($($name:ident: $operator:tt;)*) => {$(
        #[doc = concat!("`", stringify!($operator), "`")]
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Relation for $name {
            #[inline(always)]
            fn relates<N: Float>(left: N, right: N) -> bool {
                left $operator right
            }
        }
    )*};
}

relations! {
    Less: <;
    LessOrEqual: <=;
    Greater: >;
    GreaterOrEqual: >=;
    Equal: ==;
}

/// `left relation right`
#[derive(Clone, Copy)]
pub struct Compare<L, C, R>(pub L, pub C, pub R);

impl<N: Float, L: Operand<N>, C: Relation, R: Operand<N>> Condition<N> for Compare<L, C, R> {
    #[inline(always)]
    fn holds(&self, frame: Frame) -> bool {
        C::relates(self.0.number(frame), self.2.number(frame))
    }
}
