//! Chooses the shape of an operand, and keeps early operands alive while later ones are evaluated.

use super::{Compiler, Sink};
use crate::engine::closure::{Leaf, Next};
use crate::engine::operand::{
    Add, Binary, Field, Item, Multiply, Remainder, Shape, Size, Subtract,
};
use crate::ir::{Arithmetic, Builtin, Expr, effects};
use crate::runtime::{Float, Slot};

impl<N: Float> Compiler<'_, N> {
    /// `expr` as an operand.
    pub(super) fn shape(&mut self, expr: &Expr) -> Shape<N> {
        let built_in = if self.image.specializes { self.built_in(expr) } else { None };
        built_in.unwrap_or_else(|| Shape::Child(self.child(expr)))
    }

    fn built_in(&mut self, expr: &Expr) -> Option<Shape<N>> {
        Some(match expr {
            Expr::Local(local) => Shape::Slot(self.slots[*local]),
            Expr::Constant(constant) => Shape::Constant(self.image.constant(constant)),
            Expr::Field { object, field, site } => {
                let object = self.slot_of(object)?;
                Shape::Field(Field { object, field: *field as u32, place: self.place(*site) })
            }
            Expr::Index { vector, index, site } => {
                let place = self.place(*site);
                if let Some(Shape::Offset(index)) = self.built_in_arithmetic(index) {
                    return Some(Shape::Neighbour(Item {
                        vector: self.slot_of(vector)?,
                        index,
                        place,
                    }));
                }
                let index = self.slot_of(index)?;
                match self.built_in_vector(vector)? {
                    Shape::Slot(vector) => Shape::Item(Item { vector, index, place }),
                    Shape::Field(vector) => Shape::FieldItem(Item { vector, index, place }),
                    Shape::Item(vector) => Shape::Cell(Item { vector, index, place }),
                    _ => return None,
                }
            }
            Expr::Builtin { builtin: Builtin::Size, arguments, site } => {
                Shape::Size(Size { vector: self.slot_of(&arguments[0])?, place: self.place(*site) })
            }
            Expr::Call { function, arguments, site }
                if *function == self.function && arguments.len() == 1 =>
            {
                self.recursion(&arguments[0], *site)?
            }
            _ => self.built_in_arithmetic(expr)?,
        })
    }

    /// Looks only one level down, so that a long chain of indices is not walked again at each.
    fn built_in_vector(&mut self, vector: &Expr) -> Option<Shape<N>> {
        match vector {
            Expr::Index { vector: inner, .. } if self.slot_of(inner).is_none() => None,
            _ => self.built_in(vector),
        }
    }

    pub(super) fn built_in_arithmetic(&mut self, expr: &Expr) -> Option<Shape<N>> {
        let Expr::Arithmetic { operator, left, right } = expr else { return None };
        Some(match (self.slot_of(left)?, operator, self.leaf_of(right)?) {
            (x, Arithmetic::Add, Leaf::Constant(y)) => Shape::Offset(Binary(x, Add, y)),
            (x, Arithmetic::Multiply, Leaf::Constant(y)) => Shape::Scaled(Binary(x, Multiply, y)),
            (x, Arithmetic::Remainder, Leaf::Constant(y)) => Shape::Modulo(Binary(x, Remainder, y)),
            (x, Arithmetic::Add, Leaf::Slot(y)) => Shape::Sum(Binary(x, Add, y)),
            (x, Arithmetic::Subtract, Leaf::Slot(y)) => Shape::Difference(Binary(x, Subtract, y)),
            (x, Arithmetic::Multiply, Leaf::Slot(y)) => Shape::Product(Binary(x, Multiply, y)),
            _ => return None,
        })
    }

    fn slot_of(&self, expr: &Expr) -> Option<Slot> {
        if let Expr::Local(local) = expr { Some(self.slots[*local]) } else { None }
    }

    pub(super) fn leaf_of(&mut self, expr: &Expr) -> Option<Leaf> {
        match expr {
            Expr::Constant(constant) => Some(Leaf::Constant(self.image.constant(constant))),
            _ => self.slot_of(expr).map(Leaf::Slot),
        }
    }

    /// `expr` as an operand that may be a reference, and that must outlive the evaluation of
    /// `later`. If they can collect garbage and no slot is sure to hold it, it is given one.
    pub(super) fn held_shape(&mut self, expr: &Expr, later: &[&Expr]) -> Shape<N> {
        let later = later.iter().copied();
        if effects::is_unchanged_by(expr, later.clone()) || !effects::may_allocate(later) {
            return self.shape(expr);
        }
        let slot = self.reserve();
        let stored = self.value(expr, Sink::Store(slot, Next::End));
        Shape::Child(self.code_of(stored))
    }

    /// Evaluates `operands` in order, into slots where they need it, and then runs what `build`
    /// makes of them. The collector sees them all until that ends.
    pub(super) fn with_leaves<'e>(
        &mut self,
        operands: impl IntoIterator<Item = &'e Expr, IntoIter: Clone>,
        build: impl FnOnce(&mut Self, Vec<Leaf>) -> Next<N>,
    ) -> Next<N> {
        let mut later = operands.into_iter();
        let (mut leaves, mut stores) = (Vec::new(), Vec::new());
        while let Some(operand) = later.next() {
            let stays = effects::is_unchanged_by(operand, later.clone());
            let leaf = self.leaf_of(operand).filter(|_| stays).unwrap_or_else(|| {
                let slot = self.reserve();
                stores.push((slot, operand));
                Leaf::Slot(slot)
            });
            leaves.push(leaf);
        }
        let user = build(self, leaves);
        stores.into_iter().rfold(user, |next, (slot, operand)| self.initialize(slot, operand, next))
    }
}
