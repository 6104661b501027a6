//! Calls as operands. Arguments go straight into the slots where the callee finds them.

use std::cell::Cell;

use super::closure::{Code, Output};
use super::dispatch::ByClass;
use super::operand::Operand;
use crate::ir::SelectorId;
use crate::runtime::{Float, Frame, Kept, Limit, NullUse, Place, Slot, extent};

/// The way that a call finds the code to run.
pub trait Target<N>: Copy + 'static {
    /// The body to run in `callee`, a frame that has its arguments.
    fn body(&self, place: &Place, frame: Frame, callee: Frame) -> Code<N>;
}

/// A function that is known when the call is compiled, though its body may not be yet.
pub type Direct<N> = Kept<Cell<Code<N>>>;

impl<N: Float> Target<N> for Direct<N> {
    #[inline(always)]
    fn body(&self, _: &Place, _: Frame, _: Frame) -> Code<N> {
        self.get()
    }
}

/// The method that the first argument's class has.
#[derive(Clone, Copy)]
pub struct Method<N> {
    pub selector: SelectorId,
    pub table: Kept<ByClass<Code<N>>>,
}

impl<N: Float> Target<N> for Method<N> {
    #[inline(always)]
    fn body(&self, place: &Place, frame: Frame, callee: Frame) -> Code<N> {
        let receiver = place.non_null(frame, callee.get(Slot(0)), NullUse::Method(self.selector));
        self.table.get(receiver.class()).expect("the checker saw that the receiver has the method")
    }
}

/// A tuple of operands.
pub trait Arguments<N>: Copy + 'static {
    /// Evaluates each into the slots from `first` on.
    fn store(&self, frame: Frame, first: Slot);
}

macro_rules! arguments {
    ($(($($operand:ident $position:tt),*))*) => {$(
        impl<N: Float, $($operand: Operand<N>),*> Arguments<N> for ($($operand,)*) {
            #[inline(always)]
            fn store(&self, _frame: Frame, _first: Slot) {
                $(_frame.set_after(_first, $position, self.$position.value(_frame));)*
            }
        }
    )*};
}
arguments!(() (A 0) (A 0, B 1) (A 0, B 1, C 2));

/// `target(arguments)`
#[derive(Clone, Copy)]
pub struct Call<T, A> {
    pub target: T,
    pub arguments: A,
    /// The slot of the first of `arguments`.
    pub first: Slot,
    pub limit: Kept<Limit>,
    pub place: Place,
}

impl<N: Float, T: Target<N>, A: Arguments<N>> Operand<N> for Call<T, A> {
    #[inline(always)]
    fn evaluate(&self, frame: Frame) -> Output<N> {
        self.arguments.store(frame, self.first);
        let callee = self.place.enter(frame);
        let body = self.target.body(&self.place, frame, callee);
        if self.limit.is_exceeded_by(extent(callee)) {
            return call_slowly(&self.place, frame, body);
        }
        body.run(callee)
    }
}

/// Makes the whole call, so that the quick way has nothing to keep in registers meanwhile.
#[cold]
#[inline(never)]
fn call_slowly<N: Float>(place: &Place, frame: Frame, body: Code<N>) -> Output<N> {
    place.call_slowly(frame, || body.run(frame.callee(place.top)))
}
