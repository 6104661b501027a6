//! What can go wrong in a checked program, and how each thing is put to the user.

use super::machine::PlaceId;
use super::trace::Trace;
use super::{Frame, Machine, Value, number};
use crate::diagnostic::Problem;
use crate::ir::{self, SelectorId, TestId};
use crate::source::Span;

/// Why a program can't go on. It owns nothing, since its maker's frame is never unwound.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    /// Null was used as an object.
    Null(NullUse),
    /// The index is not that of an item.
    BadIndex { index: f64, size: usize },
    /// A vector can't have this size.
    BadSize(f64),
    /// `current()` before the first item or after the last.
    NoCurrentItem,
    /// The value does not belong to the type.
    BadCast(Value, TestId),
    /// The value can't be converted to what is named.
    BadConversion(Value, &'static str),
    /// Too many calls are in progress.
    StackOverflow,
    /// The program holds too much memory.
    OutOfMemory,
    /// The system has no more memory to give, though the program is within its limit.
    MemoryRefused,
    /// The program's time is up.
    OutOfTime,
    /// The user asked the program to stop.
    Interrupted,
}

/// What was attempted on null.
#[derive(Clone, Copy, Debug)]
pub enum NullUse {
    /// Reading or writing an attribute.
    Attribute,
    /// Calling a method.
    Method(SelectorId),
    /// Calling a method that the runtime provides.
    Builtin(ir::Builtin),
    /// Reading or writing an item.
    Index,
    /// Walking it with a `for`.
    Loop,
}

impl Machine {
    /// The error for a `fault` at `place` in `frame`, while the stacks are as it left them.
    pub fn report(
        &self,
        program: &ir::Program,
        fault: Fault,
        place: PlaceId,
        frame: Frame,
    ) -> Problem {
        let mut trace = Trace::new(self, program, place, frame);
        let mut problem = match fault {
            Fault::StackOverflow => {
                trace.cut_at_call_limit();
                runaway(&trace)
            }
            Fault::Null(purpose) => {
                let purpose = trace.site().method.map_or(purpose, NullUse::Method);
                self.explain(program, Fault::Null(purpose), trace.span())
            }
            _ => self.explain(program, fault, trace.span()),
        };
        problem.trace = trace.lines();
        problem
    }

    /// The error for a `fault` at `span`, without the calls that led there.
    pub fn explain(&self, program: &ir::Program, fault: Fault, span: Span) -> Problem {
        let error = |message: String| Problem::runtime(span, message);
        let text = |number: f64| number::to_text(number, self.width);
        match fault {
            Fault::Null(purpose) => error(null_message(program, purpose)).with_hint(
                "Null is what 'new T[size]' fills a vector with, and the value of a loop that \
                 makes no turn.",
            ),
            Fault::BadIndex { index, size } => bad_index(span, &text(index), index, size),
            Fault::BadSize(size) => error(format!("A vector cannot have size {}.", text(size)))
                .with_hint("A size is a whole number, 0 or more."),
            Fault::NoCurrentItem => error("There is no current item.".into())
                .with_hint("Use 'current()' only after 'next()' has returned true."),
            Fault::BadCast(value, test) => {
                let target = &program.tests[test].name;
                error(format!("Cannot cast {} to '{target}'.", self.value_and_type(program, value)))
                    .with_hint(format!("Test the value with 'is {target}' before the cast."))
            }
            Fault::BadConversion(value, wanted) => {
                error(format!("Cannot use {} as {wanted}.", self.describe(value)))
            }
            Fault::StackOverflow => error("Stack overflow.".into()),
            Fault::OutOfMemory => {
                let limit = self.memory_limit >> 20;
                let hint = "If it really needs that much, raise the limit with '--memory-limit'.";
                error(format!("Out of memory: the program needs more than {limit} MiB."))
                    .with_hint(hint)
            }
            Fault::MemoryRefused => error("Out of memory: the system has no more to give.".into()),
            Fault::OutOfTime => {
                let seconds = self.time_limit.unwrap_or_default().as_secs_f64();
                let hint =
                    "Look for a loop that never ends, or raise the limit with '--time-limit'.";
                error(format!("Out of time: the program ran for more than {seconds} second(s)."))
                    .with_hint(hint)
            }
            Fault::Interrupted => error("Interrupted.".into()),
        }
    }

    fn value_and_type(&self, program: &ir::Program, value: Value) -> String {
        let type_name = match value.as_object() {
            Some(object) if object.is_string() => "String",
            Some(object) => {
                return format!("a value of type '{}'", program.classes[object.class()].name);
            }
            None if value.is_number() => "Number",
            None if value.is_boolean() => "Boolean",
            None => return "null".into(),
        };
        format!("{}, of type '{type_name}',", self.describe(value))
    }
}

fn null_message(program: &ir::Program, purpose: NullUse) -> String {
    let method = match purpose {
        NullUse::Attribute => return "Cannot use an attribute of null.".into(),
        NullUse::Index => return "Cannot index null.".into(),
        NullUse::Loop => return "Cannot iterate over null.".into(),
        NullUse::Method(selector) => &program.selectors[selector].name,
        NullUse::Builtin(ir::Builtin::Size) => "size",
        NullUse::Builtin(ir::Builtin::VectorNext | ir::Builtin::RangeNext) => "next",
        NullUse::Builtin(_) => "current",
    };
    match method {
        "invoke" => "Cannot call null.".into(),
        // The selectors that no user can spell are the ones that a `for` calls.
        _ if method.starts_with('$') => null_message(program, NullUse::Loop),
        _ => format!("Cannot call method '{method}' on null."),
    }
}

fn bad_index(span: Span, text: &str, index: f64, size: usize) -> Problem {
    let is_whole = index.fract() == 0.0 || index.is_infinite();
    let fault = if is_whole { "is out of range" } else { "is not a whole number" };
    let joint = if is_whole { " for" } else { ", in" };
    let message = format!("Index {text} {fault}{joint} a vector of size {size}.");
    let problem = Problem::runtime(span, message).with_hint(match size {
        0 => "The vector is empty.".into(),
        1 => "Its only index is 0.".into(),
        _ => format!("Its indices go from 0 to {}.", size - 1),
    });
    if index.is_nan() {
        problem.with_hint("NaN comes from an operation that has no result, such as 0 / 0.")
    } else if !is_whole {
        problem.with_hint("'/' keeps the fraction. To round a positive x down, write: x - x % 1")
    } else if index < 0.0 && -index < size as f64 {
        // Only such an index can be a remainder of the size, or count from the end.
        problem.with_hint(
            "A negative index does not count from the end, and '%' keeps the sign of its left \
             side. To wrap i around a size n, write: (i % n + n) % n",
        )
    } else {
        problem
    }
}

fn runaway(trace: &Trace) -> Problem {
    let message = match trace.function() {
        Some(function) => format!("Stack overflow in function '{function}'."),
        None => "Stack overflow.".into(),
    };
    Problem::runtime(trace.span(), message).with_hint(
        "A recursion needs a case that stops it, and each call must get closer to that case.",
    )
}
