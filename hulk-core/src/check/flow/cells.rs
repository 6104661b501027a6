//! Cells: the types that inference finds, and who must hear when one grows.

use super::{Flow, Slot, UnitId};
use crate::check::Model;
use crate::check::declarations::{AttributeId, MethodId};
use crate::check::types::Type;
use crate::id::define_id;
use crate::limits::INFERRED_NESTING;

define_id! {
    /// A type that is being inferred: a variable's, an attribute's, a parameter's or a result's.
    CellId
}
define_id! {
    /// One link in a list of readers.
    ReaderId
}

/// A type, and whether other arguments would have made it another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inferred {
    pub ty: Type,
    /// The open parameter that it comes from. A type with none is *firm*.
    pub source: Option<CellId>,
}

impl From<Type> for Inferred {
    fn from(ty: Type) -> Self {
        Self { ty, source: None }
    }
}

impl Inferred {
    /// The same type, taken out of a value of `whole`.
    pub fn within(self, whole: Inferred) -> Self {
        Self { source: self.source.or(whole.source), ..self }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    value: Inferred,
    /// The last unit to read it since it changed.
    readers: Option<ReaderId>,
    /// The unit that does most to decide it.
    producer: Option<UnitId>,
    /// How often its type has come to nest deeper.
    deepenings: u8,
    /// Whether two vector types that meet here are known to be those of different vectors.
    keeps_vectors_apart: bool,
    /// Whether an assignment may widen it.
    is_elastic: bool,
    /// Whether an earlier entry of the session ran with it.
    is_sealed: bool,
}

/// One walk of a unit that read a cell.
#[derive(Clone, Copy)]
pub(super) struct Reader {
    unit: UnitId,
    walk: u32,
    earlier: Option<ReaderId>,
}

impl Flow {
    pub(super) fn add_cell(&mut self, producer: Option<UnitId>) -> CellId {
        self.cells.push(Cell { producer, ..Cell::default() })
    }

    /// The type of an attribute.
    pub fn attribute_slot(&self, model: &Model, attribute: AttributeId) -> Slot {
        let written = model.declarations.attributes[attribute].annotation;
        written.map_or(Slot::Cell(self.attribute_cells[attribute]), Slot::Fixed)
    }

    /// The cell of what a call of `method` can give, whichever override runs.
    pub fn dispatch_cell(&self, method: MethodId) -> CellId {
        self.dispatch_cells[method]
    }

    /// What `cell` holds now.
    pub fn peek(&self, cell: CellId) -> Inferred {
        self.cells[cell].value
    }

    pub(super) fn producer(&self, cell: CellId) -> Option<UnitId> {
        self.cells[cell].producer
    }

    /// Has `unit` walked again if `cell` changes.
    pub fn watch(&mut self, cell: CellId, unit: UnitId) {
        let (walk, earlier) = (self.units[unit].walks, self.cells[cell].readers);
        let last = earlier.map(|last| self.readers[last]);
        if last.is_none_or(|last| (last.unit, last.walk) != (unit, walk)) {
            self.cells[cell].readers = Some(self.readers.push(Reader { unit, walk, earlier }));
        }
    }

    /// Widens `cell` to hold `value`, and tells whether that changed it.
    pub fn widen(&mut self, model: &Model, id: CellId, value: Inferred) -> bool {
        let cell = &mut self.cells[id];
        let old = cell.value;
        let mut ty = model.join(old.ty, value.ty);
        if ty != old.ty && !cell.keeps_vectors_apart {
            ty = model.merge_vectors(ty);
        }
        if ty != old.ty && model.types.depth(ty) > model.types.depth(old.ty) {
            // A type that holds itself, as `function f() => () => f();` has, would grow for ever.
            cell.deepenings += 1;
            if cell.deepenings > INFERRED_NESTING {
                ty = Type::OBJECT;
            }
        }
        cell.value = Inferred { ty, source: old.source.or(value.source) };
        let has_changed = cell.value != old && ty != Type::NEVER;
        if has_changed {
            self.notify(id);
        }
        has_changed
    }

    fn notify(&mut self, cell: CellId) {
        let mut next = self.cells[cell].readers.take();
        while let Some(Reader { unit, walk, earlier }) = next.map(|reader| self.readers[reader]) {
            if self.units[unit].walks == walk {
                self.enqueue(unit);
            }
            next = earlier;
        }
    }

    /// Whether an assignment may widen `cell`.
    pub fn is_elastic(&self, cell: CellId) -> bool {
        self.cells[cell].is_elastic
    }

    /// Lets assignments widen `cell`.
    pub fn make_elastic(&mut self, cell: CellId) {
        if !std::mem::replace(&mut self.cells[cell].is_elastic, true) {
            self.notify(cell);
        }
    }

    /// Takes back the merging of the vector types in `id`. This is the one time that a cell
    /// shrinks: each unit that put a vector there watches it, and will put that there again.
    pub(super) fn keep_vectors_apart(&mut self, model: &Model, id: CellId) {
        let cell = &mut self.cells[id];
        if !std::mem::replace(&mut cell.keeps_vectors_apart, true) {
            cell.value.ty = model.with_one_vector(cell.value.ty, Type::NEVER);
            self.notify(id);
        }
    }

    /// Notes that values of each cell's present type may come to exist.
    pub(super) fn seal_cells(&mut self) {
        for id in self.cells.ids() {
            let cell = &mut self.cells[id];
            if cell.value.ty != Type::NEVER {
                (cell.is_sealed, cell.keeps_vectors_apart) = (true, true);
            }
        }
    }

    /// The number, string or boolean type that an earlier entry settled for `cell`.
    pub(super) fn settled_primitive(&self, cell: CellId) -> Option<Type> {
        let cell = &self.cells[cell];
        (cell.is_sealed && cell.value.ty.is_primitive()).then_some(cell.value.ty)
    }
}
