//! Walks a unit's body, and checks what its declaration promises.

use super::{Expected, Walker};
use crate::check::conformance::{Cells, Intent};
use crate::check::declarations::{Method, MethodId, Owner, ProtocolId, Walk};
use crate::check::errors;
use crate::check::flow::{Inferred, Slot};
use crate::check::tree::{Body, ExprId};
use crate::check::types::Type;
use crate::options::Dialect;
use crate::source::Span;

impl Walker<'_> {
    pub(super) fn body(&mut self, body: &Body) {
        for (position, &variable) in body.parameters.iter().enumerate() {
            if let Slot::Cell(cell) = self.variable_slot(variable) {
                let arguments =
                    self.read(self.flow.parameter_cell(self.model, self.unit, position));
                self.flow.make_elastic(cell);
                self.write(cell, arguments);
            }
        }
        if let Some(root) = body.root {
            self.result(body, root);
        }
        match body.owner {
            Owner::Method(method) => self.method(method),
            Owner::Protocol(protocol) => self.refinements(protocol),
            Owner::Test(ty, span) => self.candidates(ty, span),
            Owner::Entry | Owner::Function(_) | Owner::Class(_) | Owner::Lambda => {}
        }
    }

    fn result(&mut self, body: &Body, root: ExprId) {
        let model = self.model;
        let unit = &self.flow.units[self.unit];
        let (cell, expected) = (unit.result, unit.expected.map(Expected::Type));
        let value = match (body.signature.result, model.promised_result(body.owner)) {
            (Some(written), _) => {
                let (callee, _) = model.describe_owner(body.owner);
                self.require(root, written, |span, clash| errors::result(span, callee, clash));
                return;
            }
            (None, Some((original, promised))) => self.require(root, promised, |span, clash| {
                errors::override_result(span, &original.name, clash)
            }),
            _ => self.infer(root, expected.or(self.hoped_for(cell)).unwrap_or(Expected::Nothing)),
        };
        self.write(cell, value);
    }

    /// Lets calls of a method, and of the one that it overrides, know what it gives.
    fn method(&mut self, id: MethodId) {
        let methods = &self.model.declarations.methods;
        let method = &methods[id];
        self.conformance_site = method.name.span;
        let own = self.fetch(self.flow.output(self.model, self.unit));
        let dispatch = self.flow.declared_method(self.model, id).output;
        if let Slot::Cell(cell) = dispatch {
            self.write(cell, own);
        }
        let Some(overridden) = method.overrides else {
            return self.implicit_override(method, dispatch);
        };
        if let (Some(written), Some(promised_by)) = (method.signature.result, method.promised_by)
            && !self.keeps_promise(method, written, &methods[promised_by])
        {
            return;
        }
        if let Slot::Cell(cell) = self.flow.declared_method(self.model, overridden).output
            && (method.promised_by.is_some() || self.may_widen(method, own, &methods[overridden]))
        {
            let result = self.fetch(dispatch);
            self.write(cell, result);
        }
    }

    /// Checks an override's written result against an ancestor's.
    fn keeps_promise(&mut self, method: &Method, written: Type, original: &Method) -> bool {
        let promised = original.signature.result.unwrap_or(Type::INVALID);
        let keeps = self.conforms(written, promised, Intent::Use);
        let is_narrower = written != promised && ![written, promised].contains(&Type::INVALID);
        if !keeps {
            let clash = self.clash(promised, written);
            self.report(errors::override_result(method.name.span, &original.name, &clash));
        } else if is_narrower && self.settings.dialect == Dialect::Strict {
            let clash = self.clash(promised, written);
            self.report(errors::strict_narrower_result(&method.name, &clash));
        }
        keeps
    }

    /// Whether an override may give `own` where its original, with no written result, gives
    /// something else. Calls then have the common type of the two.
    ///
    /// The kind of object that an original gives often stands for its whole family, as a leaf does
    /// for a tree. So the two results need only be related, unless the dialect is strict.
    fn may_widen(&mut self, method: &Method, own: Inferred, original: &Method) -> bool {
        let model = self.model;
        if method.signature.parameters != original.signature.parameters {
            // That has been reported, and may be why the results differ.
            return false;
        }
        let Some(body) = original.implementation.body() else { return true };
        let theirs = self.fetch(self.flow.output(model, self.flow.home(body)));
        let is_firm = theirs.source.is_none() && own.source.is_none() && !theirs.ty.is_unknown();
        let are_related = model.ancestor(model.join(own.ty, theirs.ty)) != Type::OBJECT;
        if !is_firm
            || (are_related && self.settings.dialect != Dialect::Strict)
            || self.conforms(own.ty, theirs.ty, Intent::Use)
        {
            return true;
        }
        let clash = self.clash(theirs.ty, own.ty);
        let problem = if are_related {
            errors::strict_wider_result(&method.name, &original.name, &clash)
        } else {
            errors::override_result(method.name.span, &original.name, &clash)
        };
        self.report(problem.with_hint(errors::annotate_original(&original.name.text)));
        false
    }

    /// As a `T*`, a class with `iter` has `next` and `current` too, which an heir must respect.
    fn implicit_override(&mut self, method: &Method, result: Slot) {
        let classes = &self.model.declarations.classes;
        let Some(parent) = classes[method.class].parent else { return };
        if classes[parent].walk != Some(Walk::Iter) || !method.signature.parameters.is_empty() {
            return;
        }
        let wanted = match method.name.text.as_str() {
            "next" => Some(Type::BOOLEAN),
            "current" => self.element(self.model.types.class(parent)).map(|element| element.ty),
            _ => None,
        };
        let found = self.fetch(result).ty;
        if let Some(wanted) = wanted.filter(|wanted| !wanted.is_unknown())
            && !self.conforms(found, wanted, Intent::Use)
        {
            let clash = self.clash(wanted, found);
            self.report(errors::cursor_method(&method.name, &classes[parent].name.text, &clash));
        }
    }

    fn refinements(&mut self, id: ProtocolId) {
        let model = self.model;
        let declarations = &model.declarations;
        let protocol = &declarations.protocols[id];
        for &(kept, replaced) in protocol.refinements.iter() {
            let (new, old) =
                (&declarations.requirements[kept], &declarations.requirements[replaced]);
            self.conformance_site =
                if new.protocol == id { new.name.span } else { protocol.name.span };
            if !self.can_replace(&model.required(kept), &model.required(replaced), Intent::Use) {
                let parent = &declarations.protocols[old.protocol].name.text;
                let names = (protocol.name.text.as_str(), parent.as_str());
                self.report(errors::bad_refinement(self.conformance_site, names, &old.name));
            }
        }
    }

    /// Lets each class that may pass an `is` or `as` of `ty` take the arguments that `ty` gives.
    fn candidates(&mut self, ty: Type, span: Span) {
        self.conformance_site = span;
        let model = self.model;
        let takes_arguments = |&name: &&str| {
            self.flow.method(model, ty, name).is_some_and(|method| !method.inputs.is_empty())
        };
        let Some(name) = model.method_names(ty).into_iter().find(takes_arguments) else { return };
        for class in model.declarations.classes_with(name) {
            self.conforms(model.types.class(class), ty, Intent::Use);
        }
    }
}
