//! The values that an expression has in the turns of a batch, and arithmetic on them.

use std::hint::select_unpredictable;

use crate::engine::condition::Relation;
use crate::engine::operand::Operator;
use crate::runtime::{Float, Value, vectorized};

/// The most turns in a batch. The columns of a typical body then stay in the nearest cache.
pub const TURNS: usize = 256;

/// One value for each turn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lanes {
    /// The same in all, so what a loop doesn't change is computed once.
    Same(Value),
    /// Whole numbers in steps, so indices are checked by their two ends.
    Ramp(Ramp),
    /// Any values, in this one of the [`Columns`].
    Column(usize),
}

impl Default for Lanes {
    fn default() -> Self {
        Self::Same(Value::ZERO)
    }
}

/// `start`, `start + step`, and so on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ramp {
    pub start: i64,
    pub step: i64,
}

impl Ramp {
    /// The indices of a vector.
    pub const INDICES: Self = Self { start: 0, step: 1 };

    /// The number in `turn`.
    #[inline(always)]
    pub fn at(self, turn: i64) -> i64 {
        self.start + turn * self.step
    }

    /// The least and the greatest number in `turns` turns.
    pub fn ends(self, turns: usize) -> (i64, i64) {
        let last = self.at(turns as i64 - 1);
        (self.start.min(last), self.start.max(last))
    }

    /// Itself, if `N` holds its numbers and their differences exactly.
    pub fn if_exact<N: Float>(self, turns: usize) -> Option<Self> {
        let last = self.step.checked_mul(turns as i64 - 1)?.checked_add(self.start)?;
        (self.start.unsigned_abs().max(last.unsigned_abs()) <= N::MODEST).then_some(self)
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        Some(Self { start: self.start + other.start, step: self.step + other.step })
    }

    pub fn minus(self, other: Self) -> Option<Self> {
        self.plus(Self { start: -other.start, step: -other.step })
    }

    /// Only a positive factor will do: zero times a negative number is `-0`.
    pub fn times(self, other: Self) -> Option<Self> {
        let (ramp, factor) = if self.step == 0 { (other, self) } else { (self, other) };
        let factor = (factor.step == 0 && factor.start > 0).then_some(factor.start)?;
        Some(Self { start: ramp.start.checked_mul(factor)?, step: ramp.step.checked_mul(factor)? })
    }
}

impl Lanes {
    /// The values of `all`, if none of them varies.
    #[inline(always)]
    pub fn all_same<const COUNT: usize>(all: [Self; COUNT]) -> Option<[Value; COUNT]> {
        let mut values = [Value::ZERO; COUNT];
        for (value, lanes) in values.iter_mut().zip(all) {
            let Self::Same(same) = lanes else { return None };
            *value = same;
        }
        Some(values)
    }

    /// These numbers as a ramp, if they are known to be one.
    pub fn ramp<N: Float>(self) -> Option<Ramp> {
        match self {
            Self::Same(value) => Some(Ramp { start: N::reinterpret(value).modest()?, step: 0 }),
            Self::Ramp(ramp) => Some(ramp),
            Self::Column(_) => None,
        }
    }
}

/// Whether `value` is true. In a turn that does not reach an expression, it may have any value.
#[inline(always)]
pub fn is_true(value: Value) -> bool {
    value.bits() & 1 != 0
}

#[repr(align(64))]
pub struct Column(pub [Value; TURNS]);

/// The room for the values of one batch.
#[derive(Default)]
pub struct Columns {
    columns: Vec<Column>,
    used: usize,
    /// How many turns the batch has.
    pub turns: usize,
}

impl Columns {
    /// Forgets the last batch.
    pub fn start(&mut self, turns: usize) {
        (self.used, self.turns) = (0, turns);
    }

    /// The values in `column`.
    pub fn get(&self, column: usize) -> &[Value] {
        &self.columns[column].0[..self.turns]
    }

    /// A new column: its number, its values to fill, and the earlier columns.
    pub fn fresh(&mut self) -> (usize, &mut [Value], &[Column]) {
        if self.used == self.columns.len() {
            self.columns.push(Column([Value::ZERO; TURNS]));
        }
        let (earlier, later) = self.columns.split_at_mut(self.used);
        self.used += 1;
        (earlier.len(), &mut later[0].0[..self.turns], earlier)
    }

    /// A column that has `lanes` written out.
    #[inline(never)]
    pub fn spell<N: Float>(&mut self, lanes: Lanes) -> usize {
        match lanes {
            Lanes::Column(column) => column,
            Lanes::Same(value) => self.compute([], move |_, []| value),
            Lanes::Ramp(Ramp { start, step }) => {
                let (start, step) = (start as f64, step as f64);
                self.compute([], move |turn, []| N::narrow(start + f64::from(turn) * step).value())
            }
        }
    }

    /// A new column of what `each` makes of each turn's number and its values in `inputs`.
    #[inline(always)]
    fn compute<const INPUTS: usize>(
        &mut self,
        inputs: [usize; INPUTS],
        each: impl Fn(i32, [Value; INPUTS]) -> Value,
    ) -> usize {
        let (column, output, earlier) = self.fresh();
        let inputs = inputs.map(|input| &earlier[input].0);
        vectorized(
            #[inline(always)]
            move || {
                for (turn, output) in (0..TURNS).zip(output) {
                    *output = each(turn as i32, std::array::from_fn(|input| inputs[input][turn]));
                }
            },
        );
        column
    }

    /// What `each` makes of the values that `inputs` have in each turn.
    #[inline(always)]
    pub fn map<N: Float, const INPUTS: usize>(
        &mut self,
        inputs: [Lanes; INPUTS],
        each: impl Fn([Value; INPUTS]) -> Value,
    ) -> Lanes {
        if let Some(values) = Lanes::all_same(inputs) {
            return Lanes::Same(each(values));
        }
        let inputs = inputs.map(|input| self.spell::<N>(input));
        Lanes::Column(self.compute(inputs, move |_, values| each(values)))
    }

    pub fn arithmetic<N: Float, O: Operator>(&mut self, operands: [Lanes; 2]) -> Lanes {
        self.map::<N, 2>(operands, |[left, right]| {
            O::apply(N::reinterpret(left), N::reinterpret(right)).value()
        })
    }

    pub fn compare<N: Float, R: Relation>(&mut self, operands: [Lanes; 2]) -> Lanes {
        self.map::<N, 2>(operands, |[left, right]| {
            R::relates(N::reinterpret(left), N::reinterpret(right)).into()
        })
    }

    /// `then` in the turns where `mask` holds, and `otherwise` in the others.
    pub fn select<N: Float>(&mut self, mask: Lanes, then: Lanes, otherwise: Lanes) -> Lanes {
        match mask {
            Lanes::Same(all) if is_true(all) => then,
            Lanes::Same(_) => otherwise,
            _ if [then, otherwise] == [true, false].map(|it| Lanes::Same(it.into())) => mask,
            _ => self.map::<N, 3>([mask, then, otherwise], |[mask, then, otherwise]| {
                select_unpredictable(is_true(mask), then, otherwise)
            }),
        }
    }

    /// Whether `mask` holds in any turn.
    pub fn any(&self, mask: Lanes) -> bool {
        match mask {
            Lanes::Same(all) => is_true(all),
            Lanes::Column(column) => self.get(column).iter().copied().any(is_true),
            Lanes::Ramp(_) => unreachable!("a mask holds no numbers"),
        }
    }
}
