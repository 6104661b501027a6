//! Reports a method or an attribute that a type lacks, with what was most likely meant.

use super::Walker;
use crate::check::errors::{self, Usage};
use crate::check::flow::Inferred;
use crate::check::tree::Access;
use crate::check::types::{Shape, Type};
use crate::diagnostic::closest;

impl Walker<'_> {
    /// Reports that `receiver` may be an `offender`, which lacks the method of `access`.
    pub(super) fn report_no_method(&mut self, access: &Access, receiver: Inferred, offender: Type) {
        let (model, name) = (self.model, &access.name);
        let declarations = &model.declarations;
        let is_protocol = matches!(model.types.shape(offender), Shape::Protocol(_));
        let kind = if is_protocol { "Protocol" } else { "Type" };
        let problem = errors::no_method(name, kind, &self.name(offender));
        let class = model.types.as_class(offender);
        if class.is_some_and(|class| declarations.attribute(class, &name.text).is_some()) {
            return self.report(problem.with_hint(errors::attribute_is_no_method(&name.text)));
        }
        if !problem.hints.is_empty() || !self.flow.allow_search() {
            return self.blame(problem, access.object, receiver, offender);
        }
        let mut heirs = declarations.classes_with(&name.text);
        heirs.retain(|&heir| {
            class.map_or(offender == Type::OBJECT, |class| declarations.descends(heir, class))
        });
        if let Some(&heir) = heirs.first() {
            let hint = match heirs.iter().find(|&&other| !declarations.descends(other, heir)) {
                Some(_) => errors::several_heirs_have(&name.text),
                None => errors::only_heir_has(&name.text, &declarations.classes[heir].name.text),
            };
            self.blame(problem.with_hint(hint), access.object, receiver, offender);
        } else if let Some(meant) = closest(&name.text, model.method_names(offender)) {
            // A misspelling is the fault of this code, whoever passed the receiver.
            self.report(problem.with_suggestion(&name.text, [meant]));
        } else {
            self.blame(problem, access.object, receiver, offender);
        }
    }

    /// Reports that `object` may be an `offender`, whose attribute `access` cannot use.
    pub(super) fn report_no_attribute(
        &mut self,
        access: &Access,
        object: Inferred,
        offender: Type,
        usage: Usage,
    ) {
        let (model, name) = (self.model, &access.name);
        let declarations = &model.declarations;
        let class = model.types.as_class(offender);
        let declared = match class {
            Some(class) => declarations.attribute(class, &name.text),
            None if offender == Type::NEVER && self.flow.allow_search() => {
                declarations.any_attribute(&name.text)
            }
            None => None,
        };
        if let Some(attribute) = declared.map(|id| &declarations.attributes[id]) {
            let owner = &declarations.classes[attribute.class].name.text;
            return self.report(errors::private_attribute(name, owner, attribute.name.span, usage));
        }
        let ty = (offender != Type::NEVER).then(|| self.name(offender));
        let problem = errors::no_attribute(name, ty.as_deref());
        if self.flow.method(model, offender, &name.text).is_some() {
            return self.report(problem.with_hint(errors::call_the_method(&name.text)));
        }
        match class.filter(|_| access.attribute.is_none() && self.flow.allow_search()) {
            Some(class) => {
                let attributes = declarations.classes[class].members.attributes.keys();
                self.report(
                    problem.with_suggestion(&name.text, attributes.map(|name| name.as_str())),
                );
            }
            None => self.blame(problem, access.object, object, offender),
        }
    }
}
