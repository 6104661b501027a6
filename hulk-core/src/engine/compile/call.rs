//! Closures for calls. Arguments go straight into the slots where the callee finds them.

use std::cell::Cell;

use super::{Compiler, Sink};
use crate::engine::closure::{Code, Next, Output};
use crate::engine::dispatch::ByClass;
use crate::engine::operand::{Operand, Shape, specialize};
use crate::ir::{Expr, FunctionId, SelectorId, SiteId};
use crate::runtime::{Float, Frame, Kept, Limit, Machine, NullUse, Place, Slot, extent};

/// How many arguments, the last ones, a call has built in. The others are statements before it.
const BUILT_IN_ARGUMENTS: usize = 3;

/// The way that a call finds the code to run.
trait Target<N>: Copy + 'static {
    /// The body to run in `callee`, a frame that has its arguments.
    fn body(&self, place: &Place, frame: Frame, callee: Frame) -> Code<N>;
}

impl<N: Float> Target<N> for Kept<Cell<Code<N>>> {
    #[inline(always)]
    fn body(&self, _: &Place, _: Frame, _: Frame) -> Code<N> {
        self.get()
    }
}

/// The method that the first argument's class has.
#[derive(Clone, Copy)]
struct Method<N> {
    selector: SelectorId,
    table: Kept<ByClass<Code<N>>>,
}

impl<N: Float> Target<N> for Method<N> {
    #[inline(always)]
    fn body(&self, place: &Place, frame: Frame, callee: Frame) -> Code<N> {
        let receiver = place.non_null(frame, callee.get(Slot(0)), NullUse::Method(self.selector));
        self.table.get(receiver.class()).expect("the checker saw that the receiver has the method")
    }
}

/// A tuple of operands.
trait Arguments<N>: Copy + 'static {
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

#[derive(Clone, Copy)]
struct Call<T, A> {
    target: T,
    arguments: A,
    /// The slot of the first of `arguments`.
    first: Slot,
    limit: Kept<Limit>,
    place: Place,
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
    place.renew_limit(frame);
    body.run(frame.callee(place.top))
}

impl<N: Float> Compiler<'_, N> {
    pub(super) fn call(
        &mut self,
        function: FunctionId,
        arguments: &[Expr],
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        self.call_target(self.image.functions[function], arguments, site, sink)
    }

    pub(super) fn method_call(
        &mut self,
        selector: SelectorId,
        arguments: &[Expr],
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        let target = Method { selector, table: self.image.methods[selector] };
        self.call_target(target, arguments, site, sink)
    }

    /// As [`Compiler::finish`], but a call whose value is only returned becomes a jump.
    fn finish_call(&mut self, call: impl Operand<N>, sink: Sink<N>) -> Next<N> {
        match sink {
            Sink::Return | Sink::Discard(Next::End) => {
                self.boxed(Box::new(move |frame: Frame| call.evaluate(frame)))
            }
            _ => self.finish(call, sink),
        }
    }

    fn call_target(
        &mut self,
        target: impl Target<N>,
        arguments: &[Expr],
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        let place = self.place(site);
        self.reserve();
        let (early, late) = arguments.split_at(arguments.len().saturating_sub(BUILT_IN_ARGUMENTS));
        let early: Vec<(Slot, &Expr)> = early.iter().map(|early| (self.reserve(), early)).collect();
        let first = self.top;
        // Each argument's slot is in use while the later ones are evaluated.
        let shapes: Vec<Shape<N>> =
            late.iter().map(|late| (self.shape(late), self.reserve()).0).collect();

        let limit = self.image.machine.map(Machine::limit);
        macro_rules! call {
            ($arguments:expr) => {
                self.finish_call(Call { target, arguments: $arguments, first, limit, place }, sink)
            };
        }
        let call = match shapes[..] {
            [] => call!(()),
            [a] => specialize!(self, a in [Slot, Constant, Field, Item, Offset], call!((a,))),
            [a, b] => specialize!(
                self,
                a in [Slot, Field, Item, Offset],
                specialize!(self, b in [Slot, Constant, Field, Offset], call!((a, b)))
            ),
            [a, b, c] => specialize!(
                self,
                a in [Slot, Offset],
                specialize!(self, b in [Slot, Offset], specialize!(self, c in [Slot, Offset], call!((a, b, c))))
            ),
            _ => unreachable!("there are at most {BUILT_IN_ARGUMENTS}"),
        };
        early
            .into_iter()
            .rfold(call, |next, (slot, argument)| self.initialize(slot, argument, next))
    }
}
