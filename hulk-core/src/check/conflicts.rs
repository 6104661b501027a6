//! The uses of an open value that nothing could ever satisfy.
//!
//! Where no argument reaches a parameter, rule 2 has nothing to check its uses against. This pass
//! finds those that contradict one another. Where rule 2 has found a fault it has the better
//! message, so the pass leaves that code out.

use rustc_hash::FxHashMap;

use super::{Explainer, Typing, Usage};
use crate::diagnostic::{Problem, semantic};
use crate::id::{Few, Interner, define_id};
use crate::limits::ERRORS_SHOWN;
use crate::resolve::{ExprKind, Model};
use crate::source::Span;
use crate::types::{ExprId, RoutineId, Type, VariableId};

define_id! {
    /// A way to reach a value, such as `a.rows()[i]`. Expressions with one path have one type.
    PathId
}

/// The last step of a path.
#[derive(PartialEq, Eq, Hash)]
enum Step<'a> {
    Variable(VariableId),
    Attribute(PathId, VariableId),
    /// A call, with the types of its arguments.
    Method(PathId, &'a str, Few<Type>),
    Item(PathId),
}

struct Paths<'a> {
    model: &'a Model,
    typing: &'a Typing,
    of: FxHashMap<ExprId, PathId>,
    /// How many arguments the first call of each method of each path has, and where it is.
    calls: FxHashMap<(PathId, &'a str), (usize, Span)>,
    /// The first primitive type that is needed of each path, and where.
    needs: FxHashMap<PathId, (Type, Span)>,
    problems: Vec<Problem>,
}

/// The problems of the expressions from `first` on, but in the routines of the sorted list `skip`.
pub fn problems(model: &Model, typing: &Typing, first: ExprId, skip: &[RoutineId]) -> Vec<Problem> {
    let (of, calls, needs, problems) = Default::default();
    let mut paths = Paths { model, typing, of, calls, needs, problems };
    let mut steps = Interner::default();
    let is_checked = |&id: &ExprId| skip.binary_search(&model.exprs[id].routine).is_err();
    let exprs = model.exprs.ids_from(first).take_while(|_| typing.has_open());
    for id in exprs.filter(|&id| !typing.type_of(id).is_primitive()).filter(is_checked) {
        let path = paths.follow(id).map(|step| steps.intern(step));
        paths.of.extend(path.map(|path| (id, path)));
        if let Some(obligation) = typing.obligation(id).filter(|it| it.wanted.is_primitive()) {
            paths.need(id, obligation.wanted);
        }
    }
    paths.problems
}

impl<'a> Paths<'a> {
    fn follow(&mut self, id: ExprId) -> Option<Step<'a>> {
        match self.model.kind(id) {
            ExprKind::Variable(variable) => Some(Step::Variable(*variable)),
            ExprKind::Attribute(access) => {
                let object = self.typing.type_of(access.object);
                // Each of these errors searches the program.
                let is_wanted = access.attribute.is_none() && self.problems.len() < ERRORS_SHOWN;
                if is_wanted && matches!(object, Type::OPEN | Type::NEVER) {
                    let explainer = Explainer::new(self.model, self.typing);
                    self.problems.push(explainer.no_attribute(access, Usage::Read, None));
                }
                Some(Step::Attribute(*self.of.get(&access.object)?, access.attribute?))
            }
            ExprKind::Index(vector, _) => Some(Step::Item(*self.of.get(vector)?)),
            ExprKind::MethodCall(access, _) => self.call(id, access.object, &access.name.text),
            // A variable that hides a function may stand for any of its overloads.
            ExprKind::Invoke(callee, _, None) => self.call(id, *callee, "invoke"),
            _ => None,
        }
    }

    fn call(&mut self, id: ExprId, object: ExprId, name: &'a str) -> Option<Step<'a>> {
        let (object, span) = (*self.of.get(&object)?, self.model.span(id));
        let arguments = self.model.arguments(id).iter().map(|&it| self.typing.type_of(it));
        let given = arguments.len();
        let &mut (first, earlier) = self.calls.entry((object, name)).or_insert((given, span));
        if first != given {
            let what = if name == "invoke" { "This function" } else { &format!("Method '{name}'") };
            let problem =
                semantic!(span, "{what} cannot receive both {first} and {given} argument(s).");
            self.problems.push(problem.with_label(earlier, format!("it is given {first} here")));
        }
        // Only primitive arguments are sure to be alike in all that a result may depend on.
        let types = arguments.map(|ty| ty.is_primitive().then_some(ty));
        Some(Step::Method(object, name, types.collect::<Option<_>>()?))
    }

    fn need(&mut self, id: ExprId, ty: Type) {
        let (model, span) = (self.model, self.model.use_span(id));
        if let ExprKind::Vector(_) = model.kind(id) {
            let problem =
                semantic!(model.span(id), "A vector cannot be used as '{}'.", model.name(ty));
            self.problems.push(problem);
        }
        let Some(&path) = self.of.get(&id) else {
            return model.tails(id).for_each(|tail| self.need(tail, ty));
        };
        let &mut (first, earlier) = self.needs.entry(path).or_insert((ty, span));
        if first != ty {
            let [first, second] = [first, ty].map(|ty| model.name(ty));
            let problem = semantic!(span, "This value cannot be both '{first}' and '{second}'.");
            self.problems.push(problem.with_label(earlier, format!("it must be '{first}' here")));
        }
    }
}
