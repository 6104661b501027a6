//! Operands as types.
//!
//! Calling a child closure costs more than most operations do. So a closure is generic over its
//! operands, and rustc writes a version of it for each combination of the *shapes* below, with
//! the operands' code inlined. [`Shape`] is the same choice as a value, and [`specialize!`] turns
//! the value into the type.

use super::closure::{Code, Output};
use super::recursion::Recursion;
use crate::ir::Builtin;
use crate::runtime::{Float, Frame, NullUse, Place, Slot, Value, number};

/// An expression that a closure can have built in.
pub trait Operand<N: Float>: Copy + 'static {
    /// Evaluates it. Once this is inlined, the half of the output that is not read costs nothing.
    fn evaluate(&self, frame: Frame) -> Output<N>;

    /// Evaluates it as a value of any type.
    #[inline(always)]
    fn value(&self, frame: Frame) -> Value {
        self.evaluate(frame).value
    }

    /// Evaluates it as the number that it is known to be.
    #[inline(always)]
    fn number(&self, frame: Frame) -> N {
        let output = self.evaluate(frame);
        debug_assert!(output.value.is_number(), "an operand is not a number");
        output.number
    }
}

impl<N: Float> Operand<N> for Code<N> {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        self.run(frame)
    }
}

impl<N: Float> Operand<N> for Slot {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        Output { value: frame.get(*self), number: frame.number(*self) }
    }
}

impl<N: Float> Operand<N> for Value {
    #[inline(always)]
    fn evaluate(&self, _: Frame) -> Output<N> {
        Output::value(*self)
    }
}

/// An operation with no type of its own.
#[derive(Clone, Copy)]
pub struct Computed<F>(pub F);

impl<N: Float, F: Fn(Frame) -> Output<N> + Copy + 'static> Operand<N> for Computed<F> {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        self.0(frame)
    }
}

/// `object.field`
#[derive(Clone, Copy)]
pub struct Field<O> {
    pub object: O,
    pub field: u32,
    pub place: Place,
}

impl<N: Float, O: Operand<N>> Operand<N> for Field<O> {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        let object = self.place.non_null(frame, self.object.value(frame), NullUse::Attribute);
        Output::value(object.get(self.field as usize))
    }
}

/// `vector[index]`
#[derive(Clone, Copy)]
pub struct Item<V, I> {
    pub vector: V,
    pub index: I,
    pub place: Place,
}

impl<N: Float, V: Operand<N>, I: Operand<N>> Operand<N> for Item<V, I> {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        let (vector, index) = (self.vector.value(frame), self.index.number(frame));
        let (vector, position) = self.place.locate(frame, vector, index);
        Output::value(vector.get(position))
    }
}

/// `vector.size()`
#[derive(Clone, Copy)]
pub struct Size<V> {
    pub vector: V,
    pub place: Place,
}

impl<N: Float, V: Operand<N>> Operand<N> for Size<V> {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        let purpose = NullUse::Builtin(Builtin::Size);
        let vector = self.place.non_null(frame, self.vector.value(frame), purpose);
        Output::number(N::from_integer(vector.length() as i64))
    }
}

/// An arithmetic operator, as a type.
pub trait Operator: Copy + 'static {
    /// Applies it, rounding to the width of `N`.
    fn apply<N: Float>(left: N, right: N) -> N;
}

macro_rules! operators {
    ($($name:ident: |$left:ident, $right:ident| $result:expr;)*) => {$(
        #[doc = concat!("`", stringify!($result), "`")]
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Operator for $name {
            #[inline(always)]
            fn apply<N: Float>($left: N, $right: N) -> N {
                $result
            }
        }
    )*};
}

operators! {
    Add: |left, right| left + right;
    Subtract: |left, right| left - right;
    Multiply: |left, right| left * right;
    Divide: |left, right| left / right;
    Remainder: |left, right| number::remainder(left, right);
    Power: |left, right| N::narrow(number::power(left.widen(), right.widen()));
    Logarithm: |left, right| number::logarithm(left, right);
}

/// `left operator right`
#[derive(Clone, Copy)]
pub struct Binary<L, O, R>(pub L, pub O, pub R);

impl<N: Float, L: Operand<N>, O: Operator, R: Operand<N>> Operand<N> for Binary<L, O, R> {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        Output::number(O::apply(self.0.number(frame), self.2.number(frame)))
    }
}

/// The operands that are common and small enough to build in.
#[derive(Clone, Copy)]
pub enum Shape<N> {
    /// `x`
    Slot(Slot),
    /// `1`
    Constant(Value),
    /// `self.x`
    Field(Field<Slot>),
    /// `v[i]`
    Item(Item<Slot, Slot>),
    /// `v[i + 1]`
    Neighbour(Item<Slot, Binary<Slot, Add, Value>>),
    /// `self.v[i]`
    FieldItem(Item<Field<Slot>, Slot>),
    /// `m[i][j]`
    Cell(Item<Item<Slot, Slot>, Slot>),
    /// `v.size()`
    Size(Size<Slot>),
    /// `x + 1`, which is also how the passes write `x - 1`.
    Offset(Binary<Slot, Add, Value>),
    /// `x * 2`, which is also how the passes write `x / 2`.
    Scaled(Binary<Slot, Multiply, Value>),
    /// `x % 2`
    Modulo(Binary<Slot, Remainder, Value>),
    /// `x + y`
    Sum(Binary<Slot, Add, Slot>),
    /// `x - y`
    Difference(Binary<Slot, Subtract, Slot>),
    /// `x * y`
    Product(Binary<Slot, Multiply, Slot>),
    /// `f(n - 1)`, inside `f`
    Recursion(Recursion<N>),
    /// Anything else: a child closure.
    Child(Code<N>),
}

/// Evaluates `$body` with `$operand`, a [`Shape`], rebound to the operand inside it.
///
/// `$body` is compiled once for each shape listed, and once for a child closure, which the other
/// shapes become. Nested uses multiply, and the product is paid for in build time.
macro_rules! specialize {
    ($compiler:ident, $operand:ident in [$($shape:ident),*], $body:expr) => {
        match $operand {
            $($crate::engine::operand::Shape::$shape($operand) => $body,)*
            other => {
                let $operand = $compiler.child_of(other);
                $body
            }
        }
    };
}
pub(super) use specialize;
