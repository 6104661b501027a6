//! Records a walk's problems, each with what explains it.

use super::Walker;
use crate::check::conformance::{Cells, Intent};
use crate::check::declarations::Typing;
use crate::check::describe::Describer;
use crate::check::errors::{self, Clash, Reason, Usage};
use crate::check::flow::{Fault, Inferred};
use crate::check::tree::{Access, Callee, ExprId, ExprKind, VariableKind};
use crate::check::types::{Shape, Type};
use crate::diagnostic::{Problem, closest};
use crate::source::Span;

impl Walker<'_> {
    /// `ty`, as errors name it. Users write `Object` for one of several vector types, but that
    /// would not tell why an item or another vector is refused.
    pub(super) fn name(&self, ty: Type) -> String {
        let (types, describer) = (&self.model.types, self.describer());
        let alternatives = |ty| {
            let names = types.members(ty).map(|vector| describer.name(vector));
            (types.is_vector(ty) && types.as_vector(ty).is_none())
                .then(|| names.collect::<Vec<_>>().join(" | "))
        };
        let of_items = || Some(format!("({})[]", alternatives(types.as_vector(ty)?)?));
        alternatives(ty).or_else(of_items).unwrap_or_else(|| describer.name(ty))
    }

    fn describer(&self) -> Describer<'_> {
        Describer { model: self.model, flow: self.flow }
    }

    pub(super) fn clash(&self, wanted: Type, found: Type) -> Clash {
        Clash { wanted: self.name(wanted), found: self.name(found) }
    }

    /// Records a problem that no argument is to blame for.
    pub(super) fn report(&mut self, problem: Problem) {
        self.findings.faults.push(Fault { problem, culprit: Inferred::default() });
    }

    /// Records that `expr`, which has the type `value`, does not serve, because it may be an
    /// `offender`.
    pub(super) fn blame(
        &mut self,
        problem: Problem,
        expr: ExprId,
        value: Inferred,
        offender: Type,
    ) {
        let reason = value.source.is_none().then(|| self.reason_for(expr, value.ty)).flatten();
        let problem = errors::with_reason(problem, reason);
        self.findings.faults.push(Fault { problem, culprit: Inferred { ty: offender, ..value } });
    }

    /// What gave `expr` the type `ty`, if inference did.
    pub(super) fn reason_for(&mut self, expr: ExprId, ty: Type) -> Option<Reason> {
        let model = self.model;
        let (code, declarations) = (&model.code, &model.declarations);
        let from_value = |name: &str, value: ExprId| {
            errors::typed_by_value(code.exprs[value].span, name, &self.name(ty))
        };
        match &code.exprs[expr].kind {
            ExprKind::Variable(id) => {
                match (&code.variables[*id].name.text, code.variables[*id].kind) {
                    (name, VariableKind::Parameter(id)) => match declarations.parameters[id].typing
                    {
                        Typing::Demanded(_, span) => {
                            Some(errors::typed_by_use(span, name, &self.name(ty)))
                        }
                        _ => None,
                    },
                    (name, _) => Some(from_value(name, model.initializer_of(expr)?)),
                }
            }
            ExprKind::Attribute(access) => {
                Some(from_value(&access.name.text, model.initializer_of(expr)?))
            }
            ExprKind::Call(call) => {
                let Callee::Function(id) = call.callee else { return None };
                let function = &declarations.functions[id];
                let body = &code.bodies[function.implementation.body()?];
                let mut last = body.root.filter(|_| body.signature.result.is_none())?;
                while let ExprKind::Block(_) = code.exprs[last].kind {
                    last = model.tails(last).next()?;
                }
                Some(errors::typed_by_body(
                    code.exprs[last].span,
                    &function.name.text,
                    &self.name(ty),
                ))
            }
            ExprKind::MethodCall(access, _) => self.dissenting_override(access),
            _ => None,
        }
    }

    /// An override that makes a method's result wider than its original's.
    fn dissenting_override(&mut self, access: &Access) -> Option<Reason> {
        let model = self.model;
        let methods = &model.declarations.methods;
        let receiver = self.findings.notes[model.code.exprs[access.object].position as usize].ty;
        let original =
            model.declarations.method(model.types.as_class(receiver)?, &access.name.text)?;
        if methods[original].signature.result.is_some() || !self.flow.allow_search() {
            return None;
        }
        let body = methods[original].implementation.body()?;
        let own = self.flow.type_in(self.flow.output(model, self.flow.home(body)));
        let overrides = methods.iter().filter(|(_, method)| method.overrides == Some(original));
        overrides.into_iter().find_map(|(id, method)| {
            let result = self.flow.type_in(self.flow.declared_method(model, id).output);
            (model.join(own, result) != own)
                .then(|| errors::typed_by_override(&method.name, &self.name(result)))
        })
    }

    /// Reports that `expr` does not conform to `wanted`, at the branch that is at fault.
    pub(super) fn report_mismatch(
        &mut self,
        mut expr: ExprId,
        mut found: Inferred,
        wanted: Type,
        complaint: impl FnOnce(Span, &Clash) -> Problem,
    ) {
        let model = self.model;
        let is_braced_item =
            matches!(&model.code.exprs[expr].kind, ExprKind::Block(items) if items.len() == 1);
        while model.code.exprs[expr].mention.is_none()
            && let Some(tail) = model.tails(expr).find(|&tail| !self.noted_conforms(tail, wanted))
        {
            (expr, found.ty) = (tail, self.note(tail).ty);
        }
        if let Some((item, element)) = self.unfit_item(expr, wanted) {
            let found = Inferred { ty: self.note(item).ty, ..found };
            return self.report_mismatch(item, found, element, errors::vector_item);
        }
        let mut members = model.types.members(found.ty);
        let offender = members.find(|&member| !self.conforms(member, wanted, Intent::Use));
        let offender = offender.unwrap_or(found.ty);
        let mut problem = complaint(self.use_span(expr), &self.clash(wanted, offender));
        problem.hints.extend(self.misfit(offender, wanted));
        if is_braced_item && model.types.as_vector(wanted) == Some(found.ty) {
            problem = problem.with_hint(errors::ONE_ITEM_IN_BRACES);
        }
        self.blame(problem, expr, found, offender);
    }

    /// If `expr` makes a vector, an item of it that the vector `wanted` cannot hold, and what that holds.
    fn unfit_item(&mut self, expr: ExprId, wanted: Type) -> Option<(ExprId, Type)> {
        let element = self.model.types.as_vector(wanted)?;
        let items = match &self.model.code.exprs[expr].kind {
            ExprKind::Vector(items) => &items[..],
            ExprKind::Generator(iteration) => std::slice::from_ref(&iteration.body),
            _ => return None,
        };
        items.iter().find(|&&item| !self.noted_conforms(item, element)).map(|&item| (item, element))
    }

    /// Whether `expr`, which has been inferred, conforms to `wanted`.
    fn noted_conforms(&mut self, expr: ExprId, wanted: Type) -> bool {
        let ty = self.note(expr).ty;
        self.conforms(ty, wanted, Intent::Use)
    }

    /// Why `found` does not conform to `wanted`, where that is not plain from their names.
    fn misfit(&mut self, found: Type, wanted: Type) -> Option<String> {
        let model = self.model;
        let clash = self.clash(wanted, found);
        match (model.types.shape(found), model.types.shape(wanted)) {
            (Shape::Vector(item), Shape::Vector(other) | Shape::Iterable(other))
                if self.conforms(other, item, Intent::Ask) =>
            {
                Some(errors::declare_items(&self.name(other)))
            }
            (Shape::Vector(item), Shape::Vector(other)) => {
                self.conforms(item, other, Intent::Ask).then(|| errors::invariance(&clash))
            }
            (_, Shape::Never) => Some(errors::EMPTY_LITERAL.to_owned()),
            (Shape::Object, _) => Some(errors::downcast(&clash.wanted)),
            (Shape::Class(class), Shape::Class(other)) => {
                model.declarations.descends(other, class).then(|| errors::downcast(&clash.wanted))
            }
            (Shape::Class(_) | Shape::Protocol(_), Shape::Iterable(item)) => {
                let own = self.element(found).map(|own| own.ty);
                Some(match own {
                    Some(own) if self.conforms(own, item, Intent::Use) => {
                        errors::stray_cursor(&clash)
                    }
                    Some(own) => errors::items_are(&clash, &self.name(own)),
                    None => errors::WHAT_FOR_WALKS.to_owned(),
                })
            }
            (_, Shape::Protocol(_)) | (Shape::Class(_), Shape::Function(..)) => model
                .method_names(wanted)
                .into_iter()
                .find_map(|name| self.method_misfit(found, wanted, name)),
            _ => None,
        }
    }

    fn method_misfit(&mut self, found: Type, wanted: Type, name: &str) -> Option<String> {
        let required = self.flow.method(self.model, wanted, name)?;
        let offered = self.flow.method(self.model, found, name);
        if offered.as_ref().is_some_and(|offered| self.can_replace(offered, &required, Intent::Use))
        {
            return None;
        }
        let describer = self.describer();
        let offered = offered.map(|offered| describer.method(name, &offered));
        let clash = self.clash(wanted, found);
        Some(errors::method_misfit(&clash, &describer.method(name, &required), offered.as_deref()))
    }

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
