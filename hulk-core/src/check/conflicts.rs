//! The uses of an open value that nothing could ever satisfy.
//!
//! Where no argument reaches a parameter, rule 2 has nothing to check its uses against. This pass
//! finds those that contradict one another. Where rule 2 has found a fault it has the better
//! message, so the pass leaves that code out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Explainer, Typing, Usage, errors};
use crate::diagnostic::Problem;
use crate::id::{Id, define_id};
use crate::limits::ERRORS_SHOWN;
use crate::resolve::Model;
use crate::resolve::tree::{BodyId, ExprId, ExprKind, VariableId};
use crate::source::Span;
use crate::types::declarations::AttributeId;
use crate::types::{Subject, Type};

define_id! {
    /// A way to reach a value, such as `a.rows()[i]`. Expressions with one path have one type.
    PathId
}

/// The last step of a path.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Step<'a> {
    Variable(VariableId),
    Attribute(PathId, AttributeId),
    /// A call, with the types of its arguments.
    Method(PathId, &'a str, Vec<Type>),
    Item(PathId),
}

struct Paths<'a> {
    model: &'a Model,
    typing: &'a Typing,
    ids: FxHashMap<Step<'a>, PathId>,
    of: FxHashMap<ExprId, PathId>,
    /// How many arguments the first call of each method of each path has, and where it is.
    calls: FxHashMap<(PathId, &'a str), (usize, Span)>,
    /// The first primitive type that is needed of each path, and where.
    needs: FxHashMap<PathId, (Type, Span)>,
    problems: Vec<Problem>,
}

/// The problems of the expressions from `first` on, but for those of the `faulty` bodies.
pub fn problems(
    model: &Model,
    typing: &Typing,
    first: ExprId,
    faulty: &FxHashSet<BodyId>,
) -> Vec<Problem> {
    if !typing.has_open() {
        return Vec::new();
    }
    let (ids, of, calls, needs, problems) = Default::default();
    let mut paths = Paths { model, typing, ids, of, calls, needs, problems };
    let is_left = |&id: &ExprId| {
        !typing.type_of(id).is_primitive() && !faulty.contains(&model.code.exprs[id].body)
    };
    for id in model.code.exprs.ids_from(first).filter(is_left) {
        let path = paths.follow(id);
        paths.of.extend(path.map(|path| (id, path)));
        if let Some(obligation) = typing.obligation(id).filter(|it| it.wanted.is_primitive()) {
            paths.need(id, obligation.wanted);
        }
    }
    paths.problems
}

impl<'a> Paths<'a> {
    fn follow(&mut self, id: ExprId) -> Option<PathId> {
        let step = match &self.model.code.exprs[id].kind {
            ExprKind::Variable(variable) => Step::Variable(*variable),
            ExprKind::Attribute(access) => {
                let is_unchecked =
                    matches!(self.typing.type_of(access.object), Type::OPEN | Type::NEVER);
                // Each of these errors searches the program.
                if access.attribute.is_none() && is_unchecked && self.problems.len() < ERRORS_SHOWN
                {
                    let explainer = Explainer::new(self.model, self.typing);
                    self.problems.push(explainer.no_attribute(id, Usage::Read, None));
                }
                Step::Attribute(*self.of.get(&access.object)?, access.attribute?)
            }
            ExprKind::Index { vector, .. } => Step::Item(*self.of.get(vector)?),
            ExprKind::MethodCall(access, _) => self.call(id, access.object, &access.name.text)?,
            // A variable that hides a function may stand for any of its overloads.
            ExprKind::Invoke { callee, hides: None, .. } => self.call(id, *callee, "invoke")?,
            _ => return None,
        };
        let next = PathId::from_index(self.ids.len());
        Some(*self.ids.entry(step).or_insert(next))
    }

    fn call(&mut self, id: ExprId, object: ExprId, name: &'a str) -> Option<Step<'a>> {
        let (object, span) = (*self.of.get(&object)?, self.model.code.exprs[id].span);
        let arguments = self.model.arguments(id).iter().map(|&it| self.typing.type_of(it));
        let given = arguments.len();
        let &mut (count, earlier) = self.calls.entry((object, name)).or_insert((given, span));
        if count != given {
            let callee = if name == "invoke" { Subject::Unnamed } else { Subject::Method(name) };
            self.problems.push(errors::conflicting_calls(span, callee, (count, given), earlier));
        }
        // Only primitive arguments are sure to be alike in all that a result may depend on.
        let types = arguments.map(|ty| ty.is_primitive().then_some(ty));
        Some(Step::Method(object, name, types.collect::<Option<_>>()?))
    }

    fn need(&mut self, id: ExprId, ty: Type) {
        let expr = &self.model.code.exprs[id];
        if let ExprKind::Vector(_) = expr.kind {
            self.problems.push(errors::vector_as_primitive(expr.span, &self.model.name(ty)));
        }
        let Some(&path) = self.of.get(&id) else {
            return self.model.tails(id).for_each(|tail| self.need(tail, ty));
        };
        let span = expr.use_span();
        let &mut (first, earlier) = self.needs.entry(path).or_insert((ty, span));
        if first != ty {
            self.problems.push(errors::conflicting_uses(
                span,
                &self.model.clash(first, ty),
                earlier,
            ));
        }
    }
}
