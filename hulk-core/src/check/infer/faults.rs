//! Records a walk's problems, and explains why one type does not conform to another.

use super::Walker;
use crate::check::conformance::{Cells, Intent};
use crate::check::describe::Describer;
use crate::check::errors::{self, Clash};
use crate::check::flow::{Fault, Inferred};
use crate::check::tree::{ExprId, ExprKind};
use crate::check::types::{Shape, Type};
use crate::diagnostic::Problem;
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
}
