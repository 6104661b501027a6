//! Closures that make and use vectors.

use std::slice;

use super::branch::Tester;
use super::loops::Ending;
use super::{Compiler, Sink};
use crate::engine::batch::{Ramp, Turn};
use crate::engine::closure::{Next, Output};
use crate::engine::condition::Truth;
use crate::engine::operand::{Item, Operand, specialize};
use crate::ir::{ClassId, Expr, Items, Loop, NewVector, SiteId};
use crate::runtime::{Float, Frame, Leaf, Object, Place, Slot, Value, vector};

/// [`specialize!`] for the two operands of `vector[index]`.
macro_rules! specialize_item {
    ($compiler:ident, $vector:ident, $index:ident, $body:expr) => {
        specialize!(
            $compiler,
            $vector in [Slot, Field, Neighbour, FieldItem],
            specialize!($compiler, $index in [Slot, Constant, Field, Sum, Linear], $body)
        )
    };
}

impl<N: Float> Compiler<'_, N> {
    pub(super) fn item(
        &mut self,
        vector: &Expr,
        index: &Expr,
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        let (vector, index) = (self.held_shape(vector, &[index]), self.shape(index));
        let place = self.place(site);
        specialize_item!(self, vector, index, self.finish(Item { vector, index, place }, sink))
    }

    /// If `condition` is an item of a vector, builds it into `tester`.
    pub(super) fn indexed_test(&mut self, condition: &Expr, tester: Tester<N>) -> Option<Next<N>> {
        let Expr::Index { vector, index, site } = condition else { return None };
        let (vector, index) = (self.held_shape(vector, &[index]), self.shape(index));
        let place = self.place(*site);
        Some(specialize_item!(self, vector, index, {
            self.finish_test(Truth(Item { vector, index, place }), tester)
        }))
    }

    pub(super) fn set_item(
        &mut self,
        vector: &Expr,
        index: &Expr,
        value: &Expr,
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        let vector = self.held_shape(vector, &[index, value]);
        let (index, value, place) = (self.shape(index), self.shape(value), self.place(site));
        specialize_item!(
            self,
            vector,
            index,
            specialize!(self, value in [Leaf, Neighbour, ItemSum], {
                self.emit_statement(sink, #[inline(always)] move |frame| {
                    let vector = Operand::<N>::value(&vector, frame);
                    let index: N = index.number(frame);
                    let output: Output<N> = value.evaluate(frame);
                    let (vector, position) = place.locate(frame, vector, index);
                    vector.set(position, output.value);
                    output
                })
            })
        )
    }

    pub(super) fn vector_literal(
        &mut self,
        class: ClassId,
        items: &[Expr],
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        self.with_leaves(items, |this, items| {
            let (items, place) = (this.image.arena.keep_slice(items), this.place(site));
            this.emit(sink, move |frame| {
                Output::value(
                    place.new_vector(frame, class, items.len(), |index| items[index].get(frame)),
                )
            })
        })
    }

    pub(super) fn sized_vector(&mut self, new: &NewVector, sink: Sink<N>) -> Next<N> {
        let (class, size, place) = (new.class, self.child(&new.size), self.place(new.site));
        let filled_with = move |frame: Frame, filler: Value| {
            let length = place.expect(frame, vector::length(size.number(frame).widen()));
            place.new_vector(frame, class, length, |_| filler)
        };
        match &new.items {
            Items::Filled(filler) => {
                let filler = self.image.constant(filler);
                self.emit(sink, move |frame| Output::value(filled_with(frame, filler)))
            }
            Items::Computed { index, item } => {
                let held = self.reserve();
                let batched =
                    self.batched(Turn::Fill(*index, held), slice::from_ref(item), new.site);
                let (slot, item) = self.turn(*index, |this| this.value(item, Sink::Return));
                let poll = self.poll(new.site);
                self.emit(sink, move |frame| {
                    let vector = filled_with(frame, Value::ZERO);
                    frame.set(held, vector.into());
                    let turns = vector.length() as i64;
                    let done = batched.map_or(0, |it| it.run::<N>(frame, Ramp::INDICES, turns));
                    for index in done as usize..vector.length() {
                        frame.set(slot, N::from_integer(index as i64).value());
                        vector.set(index, item.value(frame));
                        poll.check(frame);
                    }
                    Output::value(vector)
                })
            }
        }
    }

    pub(super) fn collection(&mut self, class: ClassId, turns: &Loop, sink: Sink<N>) -> Next<N> {
        let list = GrowingList { class, slot: self.reserve() };
        let place = self.place(turns.site);
        let after = self.emit(sink, move |frame| Output::value(list.finish(&place, frame)));
        let ending = Ending { result: self.reserve(), default: Value::ZERO, after: after.into() };
        let fill = self.repeat(turns, &[], false, ending, |this| {
            this.scoped(|this| {
                this.with_leaves([&turns.body], |this, item| {
                    let (item, place) = (item[0], this.place(turns.site));
                    this.boxed(move |frame: Frame| {
                        list.push(&place, frame, item);
                        Output::value(Value::ZERO)
                    })
                })
            })
        });
        self.emit(Sink::Store(list.slot, fill), move |frame| {
            Output::value(place.new_vector(frame, class, GrowingList::FIRST_ROOM, |_| Value::ZERO))
        })
    }
}

/// A vector under construction. It has room to spare, and its cursor counts its items.
#[derive(Clone, Copy)]
struct GrowingList {
    class: ClassId,
    slot: Slot,
}

impl GrowingList {
    const FIRST_ROOM: usize = 8;

    fn vector(&self, frame: Frame) -> Object {
        frame.get(self.slot).reference().expect("the list is made before its loop")
    }

    #[inline(always)]
    fn push(&self, place: &Place, frame: Frame, item: Leaf) {
        let mut vector = self.vector(frame);
        let count = vector.trailer();
        if count == vector.length() {
            let copy = |index: usize| if index < count { vector.get(index) } else { Value::ZERO };
            vector = place.new_vector(frame, self.class, 2 * count, copy);
            frame.set(self.slot, vector.into());
        }
        vector.set(count, item.get(frame));
        vector.set_trailer(count + 1);
    }

    fn finish(&self, place: &Place, frame: Frame) -> Object {
        let vector = self.vector(frame);
        place.new_vector(frame, self.class, vector.trailer(), |index| vector.get(index))
    }
}
