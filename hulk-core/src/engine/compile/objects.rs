//! Closures that make and use objects and strings.

use super::{Compiler, Sink};
use crate::engine::closure::{Next, Output};
use crate::engine::operand::{Field, Operand, specialize};
use crate::ir::{ClassId, Expr, SiteId, TestId};
use crate::runtime::{Fault, Float, Header, NullUse};

impl<N: Float> Compiler<'_, N> {
    pub(super) fn new_object(
        &mut self,
        class: ClassId,
        fields: &[Expr],
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        let header = Header::values(class, fields.len() as u32);
        self.with_leaves(fields, |this, fields| {
            let (fields, place) = (this.image.arena.keep_slice(fields), this.place(site));
            this.emit(sink, move |frame| {
                let object = place.expect(frame, place.allocate(frame, header, fields.len()));
                for (index, field) in fields.iter().enumerate() {
                    object.set(index, field.get(frame));
                }
                Output::value(object)
            })
        })
    }

    pub(super) fn field(
        &mut self,
        object: &Expr,
        field: usize,
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        let (object, field, place) = (self.shape(object), field as u32, self.place(site));
        specialize!(self, object in [Slot, Field, Neighbour, FieldItem], {
            self.finish(Field { object, field, place }, sink)
        })
    }

    pub(super) fn set_field(
        &mut self,
        object: &Expr,
        field: usize,
        value: &Expr,
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        let (object, value) = (self.held_shape(object, &[value]), self.shape(value));
        let place = self.place(site);
        specialize!(self, object in [Slot, Field], specialize!(self, value in [
            Leaf, Field, Sum, FieldSum, FieldLinear
        ], {
            self.emit_statement(sink, #[inline(always)] move |frame| {
                let object = Operand::<N>::value(&object, frame);
                let output: Output<N> = value.evaluate(frame);
                place.non_null(frame, object, NullUse::Attribute).set(field, output.value);
                output
            })
        }))
    }

    pub(super) fn cast(
        &mut self,
        value: &Expr,
        test: TestId,
        site: SiteId,
        sink: Sink<N>,
    ) -> Next<N> {
        let (value, members, place) = (self.shape(value), self.image.tests[test], self.place(site));
        specialize!(self, value in [Slot, Field], self.emit(sink, move |frame| {
            let output: Output<N> = value.evaluate(frame);
            if !members.contains(output.value) {
                place.fail(frame, Fault::BadCast(output.value, test));
            }
            output
        }))
    }

    pub(super) fn concatenation(&mut self, parts: &[Expr], site: SiteId, sink: Sink<N>) -> Next<N> {
        self.with_leaves(parts, |this, parts| {
            let (parts, place) = (this.image.arena.keep_slice(parts), this.place(site));
            let specializes = this.image.specializes;
            this.emit(sink, move |frame| {
                if specializes && let Some(short) = place.concatenate_short::<N>(frame, &parts) {
                    return Output::value(short);
                }
                let string = place.concatenate(frame, parts.iter().map(|part| part.get(frame)));
                Output::value(place.expect(frame, string))
            })
        })
    }
}
