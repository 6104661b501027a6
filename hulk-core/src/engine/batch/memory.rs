//! What a batch reads from the heap and writes to it.
//!
//! All its reads come before all its writes. That is the loop's own order unless a turn reads what
//! an earlier one wrote, which depends on which vectors are the same, so it is checked at run time.

use std::hint::select_unpredictable;

use super::Batch;
use super::lanes::{Columns, Lanes, Ramp, is_true};
use crate::runtime::{Float, Object, Value};

/// The items that a batch has read, and those that it is to write.
#[derive(Default)]
pub struct Accesses {
    reads: Vec<Read>,
    writes: Vec<Write>,
}

struct Read {
    vectors: Lanes,
    positions: Option<Ramp>,
    /// How many of the writes come before it in a turn.
    earlier_writes: usize,
}

struct Write {
    vector: Object,
    positions: Ramp,
    values: Lanes,
    mask: Lanes,
}

/// The object or vector that `value` is, if it is one.
#[inline(always)]
fn container(value: Value) -> Option<Object> {
    value.as_object().filter(|object| !object.is_string())
}

impl Batch {
    /// The one vector that `vectors` is, if it has all of `positions`.
    fn span(&self, vectors: Lanes, positions: Option<Ramp>) -> Option<(Object, Ramp)> {
        let Lanes::Same(vector) = vectors else { return None };
        let (vector, (least, greatest)) = (container(vector)?, positions?.ends(self.columns.turns));
        (least >= 0 && (greatest as u64) < vector.length() as u64).then_some((vector, positions?))
    }

    /// `vectors[indices]`
    pub(super) fn item<N: Float>(&mut self, vectors: Lanes, indices: Lanes) -> Option<Lanes> {
        let (positions, earlier_writes) = (indices.ramp::<N>(), self.accesses.writes.len());
        self.accesses.reads.push(Read { vectors, positions, earlier_writes });
        match (self.span(vectors, positions), positions) {
            (Some((vector, Ramp { start, step: 0 })), _) => {
                Some(Lanes::Same(vector.get(start as usize)))
            }
            (Some((vector, positions)), _) => {
                let (column, output, _) = self.columns.fresh();
                for (turn, output) in output.iter_mut().enumerate() {
                    *output = vector.get(positions.at(turn as i64) as usize);
                }
                Some(Lanes::Column(column))
            }
            (None, Some(Ramp { start, step: 0 })) => self.word::<N>(vectors, start),
            (None, _) => self.gather::<N, 2>([vectors, indices], |[vector, index]| {
                let vector = container(vector)?;
                Some(vector.get(N::reinterpret(index).position(vector.length())?))
            }),
        }
    }

    /// The field or item at `position` of each of `objects`.
    pub(super) fn word<N: Float>(&mut self, objects: Lanes, position: i64) -> Option<Lanes> {
        self.gather::<N, 1>([objects], |[object]| container(object)?.checked_get(position))
    }

    /// What `read` finds in each turn. It may find nothing only in a turn that does not get here.
    #[inline(always)]
    fn gather<N: Float, const INPUTS: usize>(
        &mut self,
        inputs: [Lanes; INPUTS],
        read: impl Fn([Value; INPUTS]) -> Option<Value>,
    ) -> Option<Lanes> {
        if let Some(values) = Lanes::all_same(inputs) {
            return read(values).map(Lanes::Same);
        }
        let (inputs, mask) = (inputs.map(|input| self.columns.spell::<N>(input)), self.mask);
        let (column, output, earlier) = self.columns.fresh();
        let inputs = inputs.map(|input| &earlier[input].0[..output.len()]);
        for (turn, output) in output.iter_mut().enumerate() {
            *output = match (read(std::array::from_fn(|input| inputs[input][turn])), mask) {
                (Some(value), _) => value,
                (None, Lanes::Column(mask)) if !is_true(earlier[mask].0[turn]) => Value::ZERO,
                (None, _) => return None,
            };
        }
        Some(Lanes::Column(column))
    }

    /// `vectors[indices] := values`, once the batch is known to be good.
    pub(super) fn set_item<N: Float>(
        &mut self,
        [vectors, indices, mut values]: [Lanes; 3],
    ) -> Option<Lanes> {
        let (vector, positions) = self.span(vectors, indices.ramp::<N>())?;
        if !matches!((values, self.mask), (Lanes::Same(_), Lanes::Same(_))) {
            values = Lanes::Column(self.columns.spell::<N>(values));
        }
        self.accesses.writes.push(Write { vector, positions, values, mask: self.mask });
        Some(values)
    }
}

impl Accesses {
    /// Forgets the last batch.
    pub fn clear(&mut self) {
        self.reads.clear();
        self.writes.clear();
    }

    /// Makes the writes, unless their order matters.
    pub fn commit(&self, columns: &Columns) -> Option<()> {
        let is_free = |(order, write): (usize, &Write)| {
            let is_in_step = |it: &Write| it.positions == write.positions && it.positions.step != 0;
            self.reads.iter().all(|read| !write.feeds(read, order < read.earlier_writes, columns))
                && self.writes[..order].iter().all(|it| it.vector != write.vector || is_in_step(it))
        };
        let are_free = self.writes.iter().enumerate().all(is_free);
        are_free.then(|| self.writes.iter().for_each(|write| write.make(columns)))
    }
}

impl Write {
    /// Whether `read` may need what this writes. `is_first` says which comes first in one turn.
    fn feeds(&self, read: &Read, is_first: bool, columns: &Columns) -> bool {
        let (written, turns) = (self.positions, columns.turns);
        match (read.vectors, read.positions) {
            (Lanes::Column(vectors), _) => columns.get(vectors).contains(&self.vector.into()),
            (vectors, _) if vectors != Lanes::Same(self.vector.into()) => false,
            (_, Some(Ramp { start, step })) if step == written.step && step != 0 => {
                let gap = written.start - start;
                gap % step == 0 && (i64::from(!is_first)..turns as i64).contains(&(gap / step))
            }
            (_, Some(read)) => {
                let (read, written) = (read.ends(turns), written.ends(turns));
                read.0 <= written.1 && written.0 <= read.1
            }
            (_, None) => true,
        }
    }

    fn make(&self, columns: &Columns) {
        let Self { vector, positions, .. } = *self;
        let positions = (0..columns.turns).map(|turn| positions.at(turn as i64) as usize);
        match (self.values, self.mask) {
            (Lanes::Column(values), Lanes::Column(mask)) => {
                for ((at, &value), &mask) in
                    positions.zip(columns.get(values)).zip(columns.get(mask))
                {
                    vector.set(at, select_unpredictable(is_true(mask), value, vector.get(at)));
                }
            }
            (Lanes::Column(values), _) => {
                positions.zip(columns.get(values)).for_each(|(at, &value)| vector.set(at, value));
            }
            (Lanes::Same(value), _) => positions.for_each(|at| vector.set(at, value)),
            (Lanes::Ramp(_), _) => unreachable!("`set_item` spells a ramp out"),
        }
    }
}
