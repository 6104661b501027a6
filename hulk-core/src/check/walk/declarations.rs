//! Walks a body, and checks what its declaration promises.

use super::{Expected, Walker};
use crate::check::{Export, Obligation, Use, errors};
use crate::options::Dialect;
use crate::resolve::tree::BodyId;
use crate::types::Type;
use crate::types::declarations::{Method, MethodId, Owner, Walk};

impl Walker<'_> {
    pub(super) fn declaration(&mut self) {
        let body = &self.model.code.bodies[self.body];
        let result = self.result(self.body, Expected::Nothing);
        if body.signature.result.is_none() {
            self.findings.exports.push((Export::Result(self.body), result));
        }
        if let Owner::Method(id) = body.owner {
            self.method(id, result);
        }
    }

    /// Walks the code of `id`, and gives the type of its result.
    pub(super) fn result(&mut self, id: BodyId, expected: Expected) -> Type {
        let (model, body) = (self.model, &self.model.code.bodies[id]);
        for (&variable, &parameter) in body.parameters.iter().zip(body.signature.parameters.iter())
        {
            let fixed = model.declarations.parameters[parameter].fixed();
            self.notes.variables[variable] = fixed.unwrap_or(Type::OPEN);
            self.notes.has_open |= fixed.is_none();
        }
        let Some(root) = body.root else { return Type::NEVER };
        match (body.signature.result, model.promised_result(body.owner)) {
            (Some(written), _) => {
                self.require(root, Obligation::written(written, Use::Result(id)));
                written
            }
            (None, Some((original, promised))) => {
                self.require(root, Obligation::inferred(promised, Use::Override(original)))
            }
            (None, None) => self.infer(root, expected),
        }
    }

    /// Checks a method that gives `own` against the others of its family.
    fn method(&mut self, id: MethodId, own: Type) {
        let (model, methods) = (self.model, &self.model.declarations.methods);
        let (method, promised) = (&methods[id], model.promised_result(Owner::Method(id)));
        let mut results = vec![own];
        match (method.signature.result, promised) {
            (Some(written), Some((original, promised))) => {
                self.keep_promise(method, written, &methods[original], promised);
            }
            (Some(_), None) => {}
            (None, _) => {
                for &other in &method.overriders {
                    if promised.is_some() || self.may_widen(method, own, &methods[other]) {
                        results.push(self.relations.declared(other).result);
                    }
                }
            }
        }
        let expected = promised.map_or(Expected::Nothing, |(_, ty)| Expected::Type(ty));
        let result = self.common_type(&results, expected);
        self.findings.exports.push((Export::Call(id), result));
        if method.overrides.is_none() {
            self.implicit_override(method, result);
        }
    }

    /// Checks an override's written result against an ancestor's.
    fn keep_promise(&mut self, method: &Method, written: Type, original: &Method, promised: Type) {
        let clash = || self.model.clash(promised, written);
        let is_narrower = written != promised && ![written, promised].contains(&Type::INVALID);
        if !self.relations.allows(written, promised) {
            self.report(errors::override_result(method.name.span, &original.name, &clash()));
        } else if is_narrower && self.situation.dialect == Dialect::Strict {
            self.report(errors::strict_narrower_result(&method.name, &clash()));
        }
    }

    /// Whether `other` may override `original`, which gives `own` and has no written result. Calls
    /// then have the common type of the two.
    ///
    /// The kind of object that an original gives often stands for its whole family, as a leaf does
    /// for a tree. So the two results need only be related, unless the dialect is strict.
    fn may_widen(&mut self, original: &Method, own: Type, other: &Method) -> bool {
        let inferred =
            || other.implementation.body().map(|it| self.reader.read(Export::Result(it)));
        let theirs = other.signature.result.or_else(inferred).unwrap_or_default();
        let are_related = self.relations.join(&[own, theirs]) != Type::OBJECT;
        if !own.is_closed()
            || self.relations.allows(theirs, own)
            || (are_related && self.situation.dialect != Dialect::Strict)
        {
            return true;
        }
        let clash = self.model.clash(own, theirs);
        let problem = if are_related {
            errors::strict_wider_result(&other.name, &original.name, &clash)
        } else {
            errors::override_result(other.name.span, &original.name, &clash)
        };
        self.report(problem.with_hint(errors::annotate_original(&original.name.text)));
        false
    }

    /// As a `T*`, a class with `iter` has `next` and `current` too, which an heir must respect.
    fn implicit_override(&mut self, method: &Method, found: Type) {
        let (model, name) = (self.model, method.name.text.as_str());
        let is_step = ["next", "current"].contains(&name) && method.signature.parameters.is_empty();
        let parent = model.declarations.classes[method.class].parent;
        let is_walked = |&parent: &_| is_step && self.relations.walk(parent) == Some(Walk::Iter);
        let Some(parent) = parent.filter(is_walked) else { return };
        let wanted = match name {
            "next" => Some(Type::BOOLEAN),
            _ => self.relations.element(model.types.class(parent)),
        };
        if let Some(wanted) = wanted.filter(|wanted| wanted.is_closed())
            && !self.relations.allows(found, wanted)
        {
            let parent = &model.declarations.classes[parent].name.text;
            self.report(errors::cursor_method(&method.name, parent, &model.clash(wanted, found)));
        }
    }
}
