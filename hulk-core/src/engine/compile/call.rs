//! Closures for calls.

use super::{Compiler, Sink};
use crate::engine::call::{Call, Method, Target};
use crate::engine::closure::Next;
use crate::engine::operand::{Offset, Shape, specialize};
use crate::engine::recursion::Recursion;
use crate::ir::{Expr, FunctionId, SelectorId, SiteId};
use crate::runtime::{Float, Machine, Slot};

/// How many arguments, the last ones, a call has built in. The others are statements before it.
const BUILT_IN_ARGUMENTS: usize = 3;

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

    /// A call of this function itself, as an operand.
    pub(super) fn recursion(&mut self, argument: Offset, site: SiteId) -> Shape<N> {
        let target = self.image.functions[self.function];
        let (limit, place) = (self.image.machine.map(Machine::limit), self.place(site));
        let first = self.scoped(|this| (this.reserve(), this.reserve()).1);
        let call = Call { target, arguments: (argument,), first, limit, place };
        Shape::Recursion(Recursion { call, base: self.base_case })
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
            [a] => specialize!(self, a in [Leaf, Field, Neighbour, Offset], call!((a,))),
            [a, b] => specialize!(
                self,
                a in [Slot, Field, Neighbour, Offset],
                specialize!(self, b in [Slot, Constant, Field, Offset], call!((a, b)))
            ),
            [a, b, c] => specialize!(
                self,
                a in [Slot, Field, Offset],
                specialize!(self, b in [Slot, Offset], {
                    specialize!(self, c in [Leaf, Offset], call!((a, b, c)))
                })
            ),
            _ => unreachable!("there are at most {BUILT_IN_ARGUMENTS}"),
        };
        early
            .into_iter()
            .rfold(call, |next, (slot, argument)| self.initialize(slot, argument, next))
    }
}
