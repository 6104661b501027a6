//! Chooses the shape of an operand, and keeps early operands alive while later ones are evaluated.

use super::{Compiler, Sink};
use crate::engine::closure::Next;
use crate::engine::operand::{
    Add, Binary, Field, Item, Multiply, Offset, Remainder, Shape, Size, Subtract, Sum,
};
use crate::ir::{Arithmetic, Builtin, Constant, Expr, effects};
use crate::runtime::{Float, Leaf, Place, Slot};

/// How deep the deepest shape is. Looking no further keeps a long chain from being walked again at
/// each of its links.
const DEEPEST: usize = 4;

impl<N: Float> Compiler<'_, N> {
    /// `expr` as an operand.
    pub(super) fn shape(&mut self, expr: &Expr) -> Shape<N> {
        let built_in = match expr {
            _ if !self.image.specializes => None,
            Expr::Call { function, arguments, site }
                if *function == self.function && arguments.len() == 1 =>
            {
                match self.built_in(&arguments[0], DEEPEST).map(Shape::narrow) {
                    Some(Shape::Offset(argument)) => Some(self.recursion(argument, *site)),
                    _ => None,
                }
            }
            _ => self.built_in(expr, DEEPEST),
        };
        built_in.unwrap_or_else(|| Shape::Child(self.child(expr)))
    }

    fn built_in(&mut self, expr: &Expr, depth: usize) -> Option<Shape<N>> {
        let depth = depth.checked_sub(1)?;
        Some(match expr {
            Expr::Field { object, field, site } => {
                let object = slot(self.built_in(object, depth)?)?;
                Shape::Field(Field { object, field: *field as u32, place: self.place(*site) })
            }
            Expr::Index { vector, index, site } => {
                let (vector, index) = (self.built_in(vector, depth)?, self.built_in(index, depth)?);
                self.item_shape(vector, index, self.place(*site))?
            }
            Expr::Builtin { builtin: Builtin::Size, arguments, site } => {
                let Shape::Field(vector) = self.built_in(&arguments[0], depth)? else {
                    return None;
                };
                Shape::FieldSize(Size { vector, place: self.place(*site) })
            }
            Expr::Arithmetic { operator, left, right } => {
                formula(self.built_in(left, depth)?, *operator, self.built_in(right, depth)?)?
            }
            _ => Shape::Leaf(self.leaf_of(expr)?),
        })
    }

    /// The shape of `vector[index]`.
    fn item_shape(&mut self, vector: Shape<N>, index: Shape<N>, place: Place) -> Option<Shape<N>> {
        let index = match index {
            Shape::Sum(sum) => sum,
            _ => Binary(slot(index)?, Add, self.image.leaf(&Constant::Number(-0.0))),
        };
        Some(match vector {
            Shape::Field(vector) => Shape::FieldItem(Item { vector, index: offset(index)?, place }),
            Shape::Neighbour(row) => {
                let vector =
                    Item { vector: row.vector, index: offset(row.index)?, place: row.place };
                Shape::Cell(Item { vector, index: offset(index)?, place })
            }
            _ => Shape::Neighbour(Item { vector: slot(vector)?, index, place }),
        })
    }

    pub(super) fn leaf_of(&mut self, expr: &Expr) -> Option<Leaf> {
        match expr {
            Expr::Constant(constant) => Some(self.image.leaf(constant)),
            _ => Some(Leaf::slot(self.slots[expr.as_local()?])),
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
                Leaf::slot(slot)
            });
            leaves.push(leaf);
        }
        let user = build(self, leaves);
        stores.into_iter().rfold(user, |next, (slot, operand)| self.initialize(slot, operand, next))
    }
}

fn slot<N>(shape: Shape<N>) -> Option<Slot> {
    if let Shape::Leaf(leaf) = shape { leaf.as_slot() } else { None }
}

fn offset(Binary(slot, _, amount): Sum) -> Option<Offset> {
    Some(Binary(slot, Add, amount.as_constant()?))
}

/// The shape of `left operator right`.
fn formula<N: Float>(left: Shape<N>, operator: Arithmetic, right: Shape<N>) -> Option<Shape<N>> {
    use Shape::{Field, Leaf, Product};
    Some(match (left, operator, right) {
        (Leaf(x), Arithmetic::Add, Leaf(y)) => Shape::Sum(Binary(x.as_slot()?, Add, y)),
        (Leaf(x), Arithmetic::Subtract, Leaf(y)) => {
            Shape::Difference(Binary(x, Subtract, y.as_slot()?))
        }
        (Leaf(x), Arithmetic::Multiply, Leaf(y)) => Product(Binary(x.as_slot()?, Multiply, y)),
        (Leaf(x), Arithmetic::Remainder, Leaf(y)) => {
            Shape::Modulo(Binary(x.as_slot()?, Remainder, y))
        }
        (Field(x), Arithmetic::Multiply, Leaf(y)) => Shape::Scaled(Binary(x, Multiply, y)),
        (Field(x), Arithmetic::Multiply, Field(y)) => Shape::FieldProduct(Binary(x, Multiply, y)),
        (Field(x), Arithmetic::Add, Leaf(y)) => Shape::FieldSum(Binary(x, Add, y)),
        (Field(x), Arithmetic::Add, Product(y)) => Shape::FieldLinear(Binary(x, Add, y)),
        (Shape::Neighbour(x), Arithmetic::Add, Leaf(y)) => Shape::ItemSum(Binary(x, Add, y)),
        (Product(x), Arithmetic::Add, Leaf(y)) => Shape::Linear(Binary(x, Add, y)),
        (Product(x), Arithmetic::Add, Product(y)) => Shape::Dot(Binary(x, Add, y)),
        (Product(x), Arithmetic::Subtract, Product(y)) => Shape::Cross(Binary(x, Subtract, y)),
        _ => return None,
    })
}
