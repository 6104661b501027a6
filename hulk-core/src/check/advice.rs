//! Finds what was most likely meant where a value fails its use, and what would mend it.

use super::{Explainer, Found, Obligation, Usage, Use, errors};
use crate::diagnostic::Problem;
use crate::resolve::tree::{Access, ExprId, ExprKind};
use crate::source::Span;
use crate::types::{Fit, Shape, Type};

impl<'a> Explainer<'a> {
    fn access(&self, expr: ExprId) -> &'a Access {
        match &self.model.code.exprs[expr].kind {
            ExprKind::Attribute(access) | ExprKind::MethodCall(access, _) => access,
            _ => unreachable!("only these two name a member"),
        }
    }

    pub(super) fn no_method(&self, call: ExprId, found: &Found) -> Problem {
        let (model, name) = (self.model, &self.access(call).name);
        let declarations = &model.declarations;
        let is_protocol = matches!(model.types.shape(found.ty), Shape::Protocol(_));
        let problem =
            errors::no_method(name, if is_protocol { "Protocol" } else { "Type" }, &found.name);
        let class = model.types.as_class(found.ty);
        if class.is_some_and(|class| declarations.attribute(class, &name.text).is_some()) {
            return problem.with_hint(errors::attribute_is_no_method(&name.text));
        }
        if !problem.hints.is_empty() || !self.is_worth_a_search() {
            return problem;
        }
        let mut heirs = declarations.classes_with(&name.text);
        heirs.retain(|&heir| {
            class.map_or(found.ty == Type::OBJECT, |class| declarations.descends(heir, class))
        });
        match heirs.first() {
            Some(&heir) if heirs.iter().all(|&other| declarations.descends(other, heir)) => problem
                .with_hint(errors::only_heir_has(
                    &name.text,
                    &declarations.classes[heir].name.text,
                )),
            Some(_) => problem.with_hint(errors::several_heirs_have(&name.text)),
            None => problem.with_suggestion(&name.text, self.relations.method_names(found.ty)),
        }
    }

    /// The error for `object.name`, which is `expr`. There is no `found` if nothing reaches it.
    pub(super) fn no_attribute(
        &self,
        expr: ExprId,
        usage: Usage,
        found: Option<&Found>,
    ) -> Problem {
        let (model, access) = (self.model, self.access(expr));
        let (declarations, name) = (&model.declarations, &access.name);
        let class = found.and_then(|found| model.types.as_class(found.ty));
        let declared = match class {
            Some(class) => declarations.attribute(class, &name.text),
            None => found.is_none().then(|| declarations.any_attribute(&name.text)).flatten(),
        };
        if let Some(attribute) = declared.map(|id| &declarations.attributes[id]) {
            let owner = &declarations.classes[attribute.class].name;
            let problem = errors::private_attribute(name, &owner.text, attribute.name.span);
            return match usage {
                Usage::Read
                    if declarations.has_nullary(class.unwrap_or(attribute.class), &name.text) =>
                {
                    problem.with_fix(errors::call_the_getter(name))
                }
                _ => problem.with_hint(errors::add_accessor(name, owner, usage)),
            };
        }
        let problem = errors::no_attribute(name, found.map(|found| found.name.as_str()));
        if found.is_some_and(|found| self.relations.method(found.ty, &name.text).is_some()) {
            return problem.with_fix(errors::call_the_method(name));
        }
        let Some(class) = class.filter(|_| access.attribute.is_none()) else { return problem };
        let class = &declarations.classes[class];
        let mut parameters = class.parameters.as_deref().unwrap_or_default().iter();
        if parameters.any(|&id| declarations.parameters[id].name.text == name.text) {
            return problem.with_hint(errors::keep_the_parameter(&name.text, &class.name.text));
        }
        let attributes = class.members.attributes.keys().filter(|_| self.is_worth_a_search());
        problem.with_suggestion(&name.text, attributes.map(|name| name.as_str()))
    }

    /// The annotation with which a place that took its type from its first value would hold
    /// `found` too, where both are objects.
    pub fn annotation_advice(&self, obligation: Obligation, found: Type) -> Option<String> {
        let (model, held) = (self.model, obligation.wanted);
        model.types.as_class(held).and(model.types.as_class(found))?;
        let both = self.relations.join(&[held, found]);
        let (place, ty) = match obligation.usage {
            Use::Assignment(target) => (target, both),
            Use::Item(Some(vector)) => (vector, model.types.vector(both)),
            _ => return None,
        };
        let initializer = model.initializer_of(place);
        let is_made_here = |expr| !model.items(expr).is_empty();
        match self.place(place).name() {
            // A vector's type is settled where it is made, whatever names it later.
            Some(name) if initializer.is_some_and(|it| ty == both || is_made_here(it)) => {
                Some(errors::annotate_place(name, &model.name(ty)))
            }
            _ => is_made_here(place).then(|| errors::annotate_literal(&model.name(ty))),
        }
    }

    /// Why `found` does not conform to `wanted`, where that is not plain from their names.
    pub(super) fn misfit(&self, operand: ExprId, wanted: Type, found: &Found) -> Option<String> {
        let (model, relations, clash) = (self.model, self.relations, self.clash(wanted, found));
        let conforms = |found, wanted| relations.fit(found, wanted) == Fit::Yes;
        if model.types.as_vector(wanted) == Some(found.ty) && model.is_alone_in_braces(operand) {
            return Some(errors::ONE_ITEM_IN_BRACES.to_owned());
        }
        match (model.types.shape(found.ty), model.types.shape(wanted)) {
            (Shape::Vector(item), Shape::Vector(other) | Shape::Iterable(other))
                if conforms(other, item) =>
            {
                Some(errors::declare_items(&model.name(other)))
            }
            (Shape::Vector(item), Shape::Vector(other)) => {
                conforms(item, other).then(|| errors::invariance(&clash))
            }
            (Shape::Object, _) => Some(errors::downcast(&clash.wanted)),
            (Shape::Class(_), Shape::Class(_)) => {
                conforms(wanted, found.ty).then(|| errors::downcast(&clash.wanted))
            }
            (Shape::Class(_) | Shape::Protocol(_), Shape::Iterable(item)) => {
                match relations.element(found.ty) {
                    Some(Type::OPEN) => None,
                    Some(own) if conforms(own, item) => Some(errors::stray_cursor(&clash)),
                    Some(own) => Some(errors::items_are(&clash, &model.name(own))),
                    None => Some(errors::WHAT_FOR_WALKS.to_owned()),
                }
            }
            (_, Shape::Protocol(_)) | (Shape::Class(_), Shape::Function(..)) => {
                let mut names = relations.method_names(wanted).into_iter();
                names.find_map(|name| self.method_misfit(found, wanted, name))
            }
            _ => None,
        }
    }

    fn method_misfit(&self, found: &Found, wanted: Type, name: &str) -> Option<String> {
        let required = self.relations.method(wanted, name)?;
        let offered = self.relations.method(found.ty, name);
        if offered.as_ref().is_some_and(|offered| self.relations.can_replace(offered, &required)) {
            return None;
        }
        let show = |method| self.model.declarations.method_name(&self.model.types, name, method);
        let (clash, offered) = (self.clash(wanted, found), offered.as_ref().map(show));
        Some(errors::method_misfit(&clash, &show(&required), offered.as_deref()))
    }

    /// An override that makes a method's result wider than its original's.
    pub(super) fn dissenting_override(&self, access: &Access) -> Option<(Span, String)> {
        let (model, methods) = (self.model, &self.model.declarations.methods);
        let class = model.types.as_class(self.typing.type_of(access.object))?;
        let original = &methods[model.declarations.method(class, &access.name.text)?];
        let own = self.typing.result(model, original.implementation.body()?);
        original.overriders.iter().find_map(|&id| {
            let result = self.relations.declared(id).result;
            (original.signature.result.is_none() && !self.relations.allows(result, own)).then(
                || {
                    (
                        methods[id].name.span,
                        format!("this override returns '{}'", model.name(result)),
                    )
                },
            )
        })
    }
}
