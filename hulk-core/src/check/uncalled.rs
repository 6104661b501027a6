//! The errors of code whose open parameters no argument reaches.
//!
//! There, whatever comes from such a parameter has the type `Never`, which every use allows. This
//! pass finds the uses that no argument could ever satisfy. Had one come, inference would have
//! given a better message, so the pass runs only on a program with no other error.

use rustc_hash::FxHashMap;

use super::Model;
use super::declarations::AttributeId;
use super::errors::{self, Callee, Usage};
use super::tree::{Access, ExprId, ExprKind, VariableId};
use super::types::Type;
use crate::diagnostic::Problem;
use crate::id::{Id, define_id};
use crate::source::Span;

define_id! {
    /// A way to reach a value, such as `a.rows()[i]`. Expressions with one path have one type.
    PathId
}

/// The last step of a path. Arguments and indices have no bearing on the type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step<'a> {
    Variable(VariableId),
    Attribute(AttributeId),
    Method(PathId, &'a str),
    Item(PathId),
}

struct Paths<'a> {
    model: &'a Model,
    ids: FxHashMap<Step<'a>, PathId>,
    of: FxHashMap<ExprId, PathId>,
    /// How many arguments the first call with each path has, and where it is.
    calls: FxHashMap<PathId, (usize, Span)>,
    problems: Vec<Problem>,
}

/// The problems of the expressions from `first` on, of which some must have these primitive types.
pub fn problems(model: &Model, first: ExprId, needs: &[(ExprId, Type)]) -> Vec<Problem> {
    let (ids, of, calls, problems) = Default::default();
    let mut paths = Paths { model, ids, of, calls, problems };
    model.code.exprs.ids_from(first).for_each(|expr| paths.visit(expr));

    let mut firsts = FxHashMap::default();
    for &(id, need) in needs {
        let expr = &model.code.exprs[id];
        if let ExprKind::Vector(_) = expr.kind {
            paths.problems.push(errors::vector_as_primitive(expr.span, &model.name(need)));
        } else if let Some(&path) = paths.of.get(&id) {
            let &mut (ty, earlier) = firsts.entry(path).or_insert((need, expr.use_span()));
            if ty != need {
                let clash = model.clash(ty, need);
                paths.problems.push(errors::conflicting_uses(expr.use_span(), &clash, earlier));
            }
        }
    }
    paths.problems
}

impl<'a> Paths<'a> {
    fn visit(&mut self, id: ExprId) {
        let expr = &self.model.code.exprs[id];
        let path = match &expr.kind {
            ExprKind::Variable(variable) => Some(self.path(Step::Variable(*variable))),
            ExprKind::Attribute(access) => self.attribute(access),
            ExprKind::Index { vector, .. } => {
                self.of.get(vector).copied().map(|vector| self.path(Step::Item(vector)))
            }
            ExprKind::MethodCall(access, arguments) => {
                self.call(access.object, &access.name.text, arguments.len(), expr.span)
            }
            // A variable that hides a function may stand for any of its overloads and instances.
            ExprKind::Invoke { callee, arguments, hides: None } => {
                self.call(*callee, "invoke", arguments.len(), expr.span)
            }
            _ => None,
        };
        self.of.extend(path.map(|path| (id, path)));
    }

    fn path(&mut self, step: Step<'a>) -> PathId {
        let next = PathId::from_index(self.ids.len());
        *self.ids.entry(step).or_insert(next)
    }

    fn attribute(&mut self, Access { name, attribute, .. }: &Access) -> Option<PathId> {
        let declarations = &self.model.declarations;
        // Each of these errors searches the program, and one is enough to refuse it.
        if attribute.is_none() && self.problems.is_empty() {
            self.problems.push(match declarations.any_attribute(&name.text) {
                Some(id) => {
                    let attribute = &declarations.attributes[id];
                    let owner = &declarations.classes[attribute.class].name.text;
                    errors::private_attribute(name, owner, attribute.name.span, Usage::Read)
                }
                None => errors::no_attribute(name, None),
            });
        }
        attribute.map(|attribute| self.path(Step::Attribute(attribute)))
    }

    fn call(&mut self, object: ExprId, name: &'a str, given: usize, span: Span) -> Option<PathId> {
        let path = self.path(Step::Method(*self.of.get(&object)?, name));
        let &mut (count, earlier) = self.calls.entry(path).or_insert((given, span));
        if count != given {
            let callee = if name == "invoke" { Callee::Unnamed } else { Callee::Method(name) };
            self.problems.push(errors::conflicting_calls(span, callee, (count, given), earlier));
        }
        Some(path)
    }
}
