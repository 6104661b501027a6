//! What compiled code is: boxed closures from a frame to a value.

use crate::runtime::{BoxedClosure, Float, Frame, Kept, Leaf, Limit, Place, Value};

/// What a closure returns: its value, in an integer register and in a floating-point one.
///
/// The parent knows the static type and reads the register that suits it. So one closure serves a
/// caller that wants a `Number` and one that wants an `Object`, and `if`, blocks and calls need no
/// variant for each type.
#[derive(Clone, Copy)]
pub struct Output<N> {
    /// The value.
    pub value: Value,
    /// The same bits as a number, which they are if the static type says so.
    pub number: N,
}

impl<N: Float> Output<N> {
    /// The output that is `value`.
    #[inline(always)]
    pub fn value(value: impl Into<Value>) -> Self {
        let value = value.into();
        Self { value, number: N::reinterpret(value) }
    }

    /// The output that is `number`.
    #[inline(always)]
    pub fn number(number: N) -> Self {
        Self { value: number.value(), number }
    }
}

/// The compiled form of an expression.
pub type Code<N> = BoxedClosure<Output<N>>;

/// What a closure does last.
///
/// A statement holds the rest of its block as a child and ends by calling it, which compiles to a
/// jump. A block therefore has no closure of its own.
#[derive(Clone, Copy)]
pub enum Next<N> {
    /// Return whatever is at hand: nobody reads the value, or it is the one just stored.
    End,
    /// Return this.
    Leaf(Leaf),
    /// Return what this does.
    Code(Code<N>),
}

/// A [`Next`], in the form that takes the fewest tests to run.
#[derive(Clone, Copy)]
pub struct Exit<N> {
    code: Option<Code<N>>,
    otherwise: Leaf,
}

impl<N> From<Next<N>> for Exit<N> {
    fn from(next: Next<N>) -> Self {
        let nothing = Leaf::fixed(&Value::ZERO);
        match next {
            Next::End => Self { code: None, otherwise: nothing },
            Next::Leaf(leaf) => Self { code: None, otherwise: leaf },
            Next::Code(code) => Self { code: Some(code), otherwise: nothing },
        }
    }
}

impl<N: Float> Exit<N> {
    /// Does it.
    #[inline(always)]
    pub fn run(&self, frame: Frame) -> Output<N> {
        match self.code {
            Some(code) => code.run(frame),
            None => Output::value(self.otherwise.get(frame)),
        }
    }
}

/// What a loop checks on each turn, so that it can be stopped.
#[derive(Clone, Copy)]
pub struct Poll {
    pub limit: Kept<Limit>,
    pub place: Place,
}

impl Poll {
    /// Heeds a signal, if there is one.
    #[inline(always)]
    pub fn check(&self, frame: Frame) {
        if self.limit.says_stop() {
            self.place.renew_limit(frame);
        }
    }
}
