//! Closures for the operations that the runtime provides.

use super::{Compiler, Sink};
use crate::engine::closure::{Next, Output};
use crate::engine::operand::{Operand, Size, specialize};
use crate::ir::{Builtin, Expr, SiteId};
use crate::runtime::{Fault, Float, Frame, NullUse, Object, Place, Value, vector};

impl<N: Float> Compiler<'_, N> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        arguments: &[Expr],
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        let place = self.place(site);
        let [first, rest @ ..] = arguments else {
            debug_assert_eq!(builtin, Builtin::Rand);
            return self.emit(sink, move |_| Output::number(place.machine.random()));
        };
        let receiver = move |frame: Frame, value: Value| -> Object {
            place.non_null(frame, value, NullUse::Builtin(builtin))
        };
        match builtin {
            Builtin::Rand => unreachable!("it has no argument"),
            Builtin::Sqrt => self.function_of_number(first, sink, f64::sqrt),
            Builtin::Sin => self.function_of_number(first, sink, f64::sin),
            Builtin::Cos => self.function_of_number(first, sink, f64::cos),
            Builtin::Exp => self.function_of_number(first, sink, f64::exp),
            Builtin::Log => self.logarithm(first, &rest[0], sink),
            Builtin::Size => {
                let vector = self.shape(first);
                specialize!(self, vector in [Slot, Field], {
                    self.finish(Size { vector, place }, sink)
                })
            }
            Builtin::Print => self.function_of_value(first, sink, move |frame, value| {
                place.print(frame, value);
                value
            }),
            Builtin::VectorNext => self.function_of_value(first, sink, move |frame, value| {
                vector::advance(receiver(frame, value)).into()
            }),
            Builtin::VectorCurrent => self.function_of_value(first, sink, move |frame, value| {
                place.expect(frame, vector::current(receiver(frame, value)))
            }),
            Builtin::RangeNext => self.function_of_value(first, sink, move |frame, value| {
                vector::advance_range::<N>(receiver(frame, value)).into()
            }),
            Builtin::RangeCurrent => self.function_of_value(first, sink, move |frame, value| {
                vector::range_current::<N>(receiver(frame, value)).value()
            }),
            Builtin::CursorCurrent => self.function_of_value(first, sink, move |frame, value| {
                place.expect(frame, vector::cursor_current(receiver(frame, value)))
            }),
            Builtin::InProgress => self.function_of_value(first, sink, move |frame, value| {
                place.expect(frame, value.reference().ok_or(Fault::NoCurrentItem)).into()
            }),
            Builtin::Receiver => self
                .function_of_value(first, sink, move |frame, value| receiver(frame, value).into()),
            Builtin::ToNumber => self.function_of_value(first, sink, move |frame, value| {
                to_number::<N>(&place, frame, value)
            }),
            Builtin::ToBoolean => self.function_of_value(first, sink, move |frame, value| {
                to_boolean::<N>(&place, frame, value)
            }),
            Builtin::Callable => self.function_of_value(first, sink, move |frame, value| {
                if value == Value::NULL {
                    place.fail(frame, Fault::BadConversion(value, "a function"));
                }
                value
            }),
        }
    }

    fn function_of_value(
        &mut self,
        operand: &Expr,
        sink: Sink<N>,
        function: impl Fn(Frame, Value) -> Value + Copy + 'static,
    ) -> Next<N> {
        let operand = self.shape(operand);
        specialize!(self, operand in [Leaf], self.emit(sink, move |frame| {
            Output::value(function(frame, Operand::<N>::value(&operand, frame)))
        }))
    }
}

#[inline(always)]
fn to_number<N: Float>(place: &Place, frame: Frame, value: Value) -> Value {
    if value.is_number() {
        value
    } else if value.is_boolean() {
        N::narrow(f64::from(value.boolean())).value()
    } else {
        place.fail(frame, Fault::BadConversion(value, "a number"))
    }
}

#[inline(always)]
fn to_boolean<N: Float>(place: &Place, frame: Frame, value: Value) -> Value {
    match value.is_number().then(|| N::reinterpret(value).widen()) {
        None if value.is_boolean() => value,
        Some(0.0) => false.into(),
        Some(1.0) => true.into(),
        _ => place.fail(frame, Fault::BadConversion(value, "a boolean")),
    }
}
