//! Operands as types.
//!
//! Calling a child closure costs more than most operations do. So a closure is generic over its
//! operands, and rustc writes a version of it for each combination of the *shapes* below, with
//! the operands' code inlined. [`Shape`] is the same choice as a value, and [`specialize!`] turns
//! the value into the type.

use super::closure::{Code, Output};
use super::recursion::Recursion;
use crate::ir::Builtin;
use crate::runtime::{Float, Frame, Leaf, NullUse, Place, Slot, Value, number};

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

impl<N: Float> Operand<N> for Leaf {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        Output { value: self.get(frame), number: Leaf::number(*self, frame) }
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
    Minimum: |left, right| if left < right { left } else { right };
    Maximum: |left, right| if left > right { left } else { right };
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

/// `x + 1`, which is also how the passes write `x - 1`. With `-0` added, it is `x` to the bit.
pub type Offset = Binary<Slot, Add, Value>;
/// `x + y` or `x + 1`
pub type Sum = Binary<Slot, Add, Leaf>;
/// `x * y` or `x * 2`, which is also how the passes write `x / 2`.
pub type Product = Binary<Slot, Multiply, Leaf>;

/// The operands that are common and small enough to build in.
#[derive(Clone, Copy)]
pub enum Shape<N> {
    /// `x` or `1`
    Leaf(Leaf),
    /// `x`. This and the next three are [`Shape::narrow`] forms.
    Slot(Slot),
    /// `1`
    Constant(Value),
    /// `x + 1`
    Offset(Offset),
    /// `v[i]`
    Item(Item<Slot, Slot>),
    /// `self.x`
    Field(Field<Slot>),
    /// `v[i + j]`
    Neighbour(Item<Slot, Sum>),
    /// `self.v[i + 1]`
    FieldItem(Item<Field<Slot>, Offset>),
    /// `m[i + 1][j + 1]`
    Cell(Item<Item<Slot, Offset>, Offset>),
    /// `self.v.size()`
    FieldSize(Size<Field<Slot>>),
    /// `x + y`
    Sum(Sum),
    /// `x - y`
    Difference(Binary<Leaf, Subtract, Slot>),
    /// `x * y`
    Product(Product),
    /// `x % y`
    Modulo(Binary<Slot, Remainder, Leaf>),
    /// `self.x * y`
    Scaled(Binary<Field<Slot>, Multiply, Leaf>),
    /// `self.x * other.x`
    FieldProduct(Binary<Field<Slot>, Multiply, Field<Slot>>),
    /// `self.x + y`
    FieldSum(Binary<Field<Slot>, Add, Leaf>),
    /// `self.x + y * z`
    FieldLinear(Binary<Field<Slot>, Add, Product>),
    /// `v[i] + y`
    ItemSum(Binary<Item<Slot, Sum>, Add, Leaf>),
    /// `x * y + z`
    Linear(Binary<Product, Add, Leaf>),
    /// `a * b + c * d`
    Dot(Binary<Product, Add, Product>),
    /// `a * b - c * d`
    Cross(Binary<Product, Subtract, Product>),
    /// `f(n - 1)`, inside `f`
    Recursion(Recursion<N>),
    /// Anything else: a child closure.
    Child(Code<N>),
}

impl<N: Float> Shape<N> {
    /// The same operand in a form that takes fewer instructions, for closures that run the most.
    #[inline(never)]
    pub fn narrow(self) -> Self {
        let narrower = match self {
            Self::Leaf(leaf) => {
                leaf.as_slot().map(Self::Slot).or(leaf.as_constant().map(Self::Constant))
            }
            Self::Sum(Binary(x, _, y)) => y.as_constant().map(|y| Self::Offset(Binary(x, Add, y))),
            Self::Neighbour(Item { vector, index: Binary(index, _, amount), place }) => {
                let is_plain = amount.as_constant() == Some(N::narrow(-0.0).value());
                is_plain.then_some(Self::Item(Item { vector, index, place }))
            }
            _ => None,
        };
        narrower.unwrap_or(self)
    }
}

/// Evaluates `$body` with `$operand`, a [`Shape`], rebound to the operand inside it.
///
/// `$body` is compiled once for each shape listed, and once for a child closure, which the other
/// shapes become. Nested uses multiply, and the product is paid for in build time.
macro_rules! specialize {
    ($compiler:ident, $operand:ident in [$($shape:ident),*], $body:expr) => {
        match match $operand.narrow() {
            narrow if matches!(narrow, $($crate::engine::operand::Shape::$shape(_))|*) => narrow,
            _ => $operand,
        } {
            $($crate::engine::operand::Shape::$shape($operand) => $body,)*
            other => {
                let $operand = $compiler.child_of(other);
                $body
            }
        }
    };
}
pub(super) use specialize;
