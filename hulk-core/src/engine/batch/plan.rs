//! Compiles the body of a loop to kernels, if it has nothing but what they can do.

use std::cell::Cell;
use std::iter;

use super::lanes::{Columns, Lanes, Ramp};
use super::{Batch, Batched, Kernel};
use crate::engine::closure::Poll;
use crate::engine::condition::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
use crate::engine::image::Image;
use crate::engine::operand::{
    Add, Divide, Maximum, Minimum, Multiply, Operator, Remainder, Subtract,
};
use crate::id::Table;
use crate::ir::{Arithmetic, Builtin, Comparison, Expr, LocalId};
use crate::runtime::{Float, Frame, Kept, Slot, Value};

/// The most nodes in a body. Each needs a column or two.
const LARGEST_BODY: usize = 128;

/// What a loop does with its counter.
#[derive(Clone, Copy)]
pub enum Turn {
    /// Gives it to the body in this local.
    Count(LocalId),
    /// Gives the body, in this local, the item that it indexes in the vector in this slot.
    Read(LocalId, Slot),
    /// As `Count`, and makes the body's value the item that it indexes in the vector in this slot.
    Fill(LocalId, Slot),
}

impl Turn {
    /// The loop's variable.
    pub fn local(self) -> LocalId {
        let (Self::Count(local) | Self::Read(local, _) | Self::Fill(local, _)) = self;
        local
    }
}

/// Whether anything reads an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Yes,
    No,
}

/// The compiler of one body.
pub struct Planner<'a, N> {
    image: &'a mut Image<N>,
    slots: &'a Table<LocalId, Slot>,
    /// The variables that each turn has its own of, in the order of [`Batch::locals`].
    locals: Vec<LocalId>,
    /// The outer variables that the body reads, and those that it adds to. None may be both.
    inputs: Vec<LocalId>,
    totals: Vec<LocalId>,
    nodes: usize,
}

fn kernel(work: impl Fn(&mut Batch, Frame) -> Option<Lanes> + 'static) -> Option<Kernel> {
    Some(Box::new(work))
}

fn same(value: Value) -> Option<Kernel> {
    kernel(move |_, _| Some(Lanes::Same(value)))
}

impl<'a, N: Float> Planner<'a, N> {
    /// A planner for code whose outer variables are in `slots`.
    pub fn new(image: &'a mut Image<N>, slots: &'a Table<LocalId, Slot>) -> Self {
        Self { image, slots, locals: Vec::new(), inputs: Vec::new(), totals: Vec::new(), nodes: 0 }
    }

    /// The loop whose body is the block of `statements`, if it can run in batches.
    pub fn plan(mut self, turn: Turn, statements: &[Expr], poll: Poll) -> Option<Kept<Batched>> {
        self.locals.push(turn.local());
        let wanted = if let Turn::Fill(..) = turn { Wanted::Yes } else { Wanted::No };
        let body = self.block(statements, wanted)?;
        if self.totals.iter().any(|total| self.inputs.contains(total)) {
            return None;
        }
        let body = match turn {
            Turn::Count(_) => body,
            Turn::Read(_, vector) => kernel(move |batch, frame| {
                batch.locals[0] =
                    batch.item::<N>(Lanes::Same(frame.get(vector)), batch.locals[0])?;
                body(batch, frame)
            })?,
            Turn::Fill(_, vector) => kernel(move |batch, frame| {
                let (indices, values) = (batch.locals[0], body(batch, frame)?);
                batch.set_item::<N>([Lanes::Same(frame.get(vector)), indices, values])
            })?,
        };
        let (locals, batch) = (self.locals.len(), self.image.batch);
        Some(self.image.arena.keep(Batched { body, locals, batch, poll, refusals: Cell::new(0) }))
    }

    fn value(&mut self, expr: &Expr) -> Option<Kernel> {
        self.expression(expr, Wanted::Yes)
    }

    /// The kernel that evaluates `operands`, and then does `operation` with them.
    fn operation<const COUNT: usize>(
        &mut self,
        operands: [&Expr; COUNT],
        operation: impl Fn(&mut Batch, [Lanes; COUNT]) -> Option<Lanes> + 'static,
    ) -> Option<Kernel> {
        let operands: Vec<Kernel> =
            operands.into_iter().map(|operand| self.value(operand)).collect::<Option<_>>()?;
        kernel(move |batch, frame| {
            let mut values = [Lanes::default(); COUNT];
            for (value, operand) in iter::zip(&mut values, &operands) {
                *value = operand(batch, frame)?;
            }
            operation(batch, values)
        })
    }

    fn expression(&mut self, expr: &Expr, wanted: Wanted) -> Option<Kernel> {
        self.nodes = Some(self.nodes + 1).filter(|nodes| *nodes <= LARGEST_BODY)?;
        match expr {
            Expr::Local(_) if wanted == Wanted::No => same(Value::ZERO),
            Expr::Constant(constant) => same(self.image.constant(constant)),
            Expr::Local(local) => self.read(*local),
            Expr::Define { local, value } => self.define(*local, value),
            Expr::SetLocal { local, value } => self.assign(*local, value, wanted),
            Expr::Block(items) => self.block(items, wanted),
            Expr::If { arms, otherwise } => {
                let last = self.expression(otherwise, wanted)?;
                arms.iter().try_rfold(last, |rest, (test, then)| {
                    choice::<N>([self.value(test)?, self.expression(then, wanted)?, rest], wanted)
                })
            }
            Expr::All(tests) => tests.iter().try_rfold(same(true.into())?, |rest, test| {
                choice::<N>([self.value(test)?, rest, same(false.into())?], wanted)
            }),
            Expr::Any(tests) => tests.iter().try_rfold(same(false.into())?, |rest, test| {
                choice::<N>([self.value(test)?, same(true.into())?, rest], wanted)
            }),
            Expr::Not(test) => {
                choice::<N>([self.value(test)?, same(false.into())?, same(true.into())?], wanted)
            }
            Expr::Negate(operand) => self.function_of_number(operand, |number| -number),
            Expr::Builtin { builtin: Builtin::Sqrt, arguments, .. } => {
                self.function_of_number(&arguments[0], f64::sqrt)
            }
            Expr::Arithmetic { operator, left, right } => self.arithmetic(*operator, [left, right]),
            Expr::Compare { operator, left, right } => self.compare(*operator, [left, right]),
            Expr::Field { object, field, .. } => {
                let position = *field as i64;
                self.operation([object], move |batch, [all]| batch.word::<N>(all, position))
            }
            Expr::Index { vector, index, .. } => {
                self.operation([vector, index], |batch, [vectors, at]| batch.item::<N>(vectors, at))
            }
            Expr::SetIndex { vector, index, value, .. } => {
                self.operation([vector, index, value], Batch::set_item::<N>)
            }
            _ => None,
        }
    }

    fn block(&mut self, items: &[Expr], wanted: Wanted) -> Option<Kernel> {
        let (last, others) = items.split_last()?;
        let others = others.iter().map(|item| self.expression(item, Wanted::No));
        let others: Vec<Kernel> = others.collect::<Option<_>>()?;
        let last = self.expression(last, wanted)?;
        kernel(move |batch, frame| {
            others.iter().try_for_each(|other| other(batch, frame).map(drop))?;
            last(batch, frame)
        })
    }

    fn own(&self, local: LocalId) -> Option<usize> {
        self.locals.iter().position(|own| *own == local)
    }

    fn read(&mut self, local: LocalId) -> Option<Kernel> {
        if let Some(own) = self.own(local) {
            return kernel(move |batch, _| Some(batch.locals[own]));
        }
        self.inputs.push(local);
        let slot = self.slots[local];
        kernel(move |_, frame| Some(Lanes::Same(frame.get(slot))))
    }

    fn define(&mut self, local: LocalId, value: &Expr) -> Option<Kernel> {
        let (value, own) = (self.value(value)?, self.locals.len());
        self.locals.push(local);
        kernel(move |batch, frame| value(batch, frame).inspect(|value| batch.locals[own] = *value))
    }

    fn assign(&mut self, local: LocalId, value: &Expr, wanted: Wanted) -> Option<Kernel> {
        let Some(own) = self.own(local) else {
            return self.total(local, value).filter(|_| wanted == Wanted::No);
        };
        self.operation([value], move |batch, [value]| {
            batch.locals[own] = batch.columns.select::<N>(batch.mask, value, batch.locals[own]);
            Some(value)
        })
    }

    /// `local := value`, if that is `local := local + term` or its like, and the only one.
    fn total(&mut self, local: LocalId, value: &Expr) -> Option<Kernel> {
        let Expr::Arithmetic { operator, left, right } = value else { return None };
        let is_left = left.as_local() == Some(local);
        let term =
            if is_left { right } else { (right.as_local() == Some(local)).then_some(left)? };
        // A turn that skips the assignment gets a term that changes nothing, if there is one.
        let (step, neutral): (Accumulate<N>, _) = match operator {
            Arithmetic::Add => (accumulate::<N, Add>, Some(-0.0)),
            Arithmetic::Subtract => (accumulate::<N, Subtract>, is_left.then_some(0.0)),
            Arithmetic::Multiply => (accumulate::<N, Multiply>, Some(1.0)),
            Arithmetic::Minimum => (accumulate::<N, Minimum>, (!is_left).then_some(f64::NAN)),
            Arithmetic::Maximum => (accumulate::<N, Maximum>, (!is_left).then_some(f64::NAN)),
            Arithmetic::Divide | Arithmetic::Remainder | Arithmetic::Power => return None,
        };
        if self.totals.contains(&local) {
            return None;
        }
        self.totals.push(local);
        let (slot, term) = (self.slots[local], self.value(term)?);
        kernel(move |batch, frame| {
            let mut terms = term(batch, frame)?;
            if let Lanes::Column(_) = batch.mask {
                let neutral = Lanes::Same(N::narrow(neutral?).value());
                terms = batch.columns.select::<N>(batch.mask, terms, neutral);
            }
            let terms = batch.columns.spell::<N>(terms);
            let total = step(frame.number(slot), batch.columns.get(terms), is_left);
            batch.totals.push((slot, total.value()));
            Some(Lanes::default())
        })
    }

    fn arithmetic(&mut self, operator: Arithmetic, operands: [&Expr; 2]) -> Option<Kernel> {
        type OnRamps = fn(Ramp, Ramp) -> Option<Ramp>;
        type OnAny = fn(&mut Columns, [Lanes; 2]) -> Lanes;
        let never: OnRamps = |_, _| None;
        let (on_ramps, on_any): (OnRamps, OnAny) = match operator {
            Arithmetic::Add => (Ramp::plus, Columns::arithmetic::<N, Add>),
            Arithmetic::Subtract => (Ramp::minus, Columns::arithmetic::<N, Subtract>),
            Arithmetic::Multiply => (Ramp::times, Columns::arithmetic::<N, Multiply>),
            Arithmetic::Divide => (never, Columns::arithmetic::<N, Divide>),
            Arithmetic::Remainder => (never, Columns::arithmetic::<N, Remainder>),
            Arithmetic::Minimum => (never, Columns::arithmetic::<N, Minimum>),
            Arithmetic::Maximum => (never, Columns::arithmetic::<N, Maximum>),
            // It is slow enough to be wasteful in the turns that skip it.
            Arithmetic::Power => return None,
        };
        self.operation(operands, move |Batch { columns, .. }, [left, right]| {
            let ramp =
                || on_ramps(left.ramp::<N>()?, right.ramp::<N>()?)?.if_exact::<N>(columns.turns);
            let has_ramp = matches!((left, right), (Lanes::Ramp(_), _) | (_, Lanes::Ramp(_)));
            let ramp = has_ramp.then(ramp).flatten();
            Some(ramp.map_or_else(|| on_any(columns, [left, right]), Lanes::Ramp))
        })
    }

    fn compare(&mut self, operator: Comparison, operands: [&Expr; 2]) -> Option<Kernel> {
        let compare = match operator {
            Comparison::Less => Columns::compare::<N, Less>,
            Comparison::LessOrEqual => Columns::compare::<N, LessOrEqual>,
            Comparison::Greater => Columns::compare::<N, Greater>,
            Comparison::GreaterOrEqual => Columns::compare::<N, GreaterOrEqual>,
            Comparison::EqualNumbers => Columns::compare::<N, Equal>,
            Comparison::Equal => return None,
        };
        self.operation(operands, move |batch, operands| Some(compare(&mut batch.columns, operands)))
    }

    fn function_of_number(
        &mut self,
        operand: &Expr,
        function: impl Fn(f64) -> f64 + Copy + 'static,
    ) -> Option<Kernel> {
        self.operation([operand], move |batch, operand| {
            let each =
                |[value]: [Value; 1]| N::narrow(function(N::reinterpret(value).widen())).value();
            Some(batch.columns.map::<N, 1>(operand, each))
        })
    }
}

/// `if (condition) then else otherwise`. Each arm runs for all turns, under a mask of its own.
fn choice<N: Float>([condition, then, otherwise]: [Kernel; 3], wanted: Wanted) -> Option<Kernel> {
    kernel(move |batch, frame| {
        let (outer, holds) = (batch.mask, condition(batch, frame)?);
        let mut arm = |arm: &Kernel, [if_so, if_not]: [Lanes; 2]| {
            batch.mask = batch.columns.select::<N>(holds, if_so, if_not);
            if batch.columns.any(batch.mask) { arm(batch, frame) } else { Some(Lanes::default()) }
        };
        let never = Lanes::Same(false.into());
        let (then, otherwise) = (arm(&then, [outer, never])?, arm(&otherwise, [never, outer])?);
        batch.mask = outer;
        Some(match wanted {
            Wanted::Yes => batch.columns.select::<N>(holds, then, otherwise),
            Wanted::No => then,
        })
    })
}

type Accumulate<N> = fn(N, &[Value], bool) -> N;

/// Takes `terms` into `total` in their order, so that each step rounds as it would alone.
fn accumulate<N: Float, O: Operator>(total: N, terms: &[Value], is_left: bool) -> N {
    let terms = terms.iter().map(|term| N::reinterpret(*term));
    if is_left {
        terms.fold(total, O::apply)
    } else {
        terms.fold(total, |total, term| O::apply(term, total))
    }
}
