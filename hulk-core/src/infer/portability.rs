//! What `strict` says of the programs that lean on more inference than other compilers have.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::trace::{Link, Point, Tracer};
use super::{Describer, Flow, Place, Set, Solution, report};
use crate::check::wider_override;
use crate::diagnostic::Problem;
use crate::id::{Few, distinct};
use crate::resolve::{ExprKind, Frontier, unportable};
use crate::types::{ExprId, Role, RoutineId, Type, Variable, VariableId, VariableKind};

/// Explains an error that only `strict` finds.
pub const NEEDS_GENERICS: &str = "Using one type, method or lambda at several types is an \
    extension, which 'strict' refuses. Cast the value with 'as', or declare one for each type.";

/// The errors and warnings of a program that has no fault. `merged` is what it comes to with one
/// instance of each function.
pub fn problems(solution: Solution, merged: Option<&Flow>, frontier: Frontier) -> Vec<Problem> {
    let (model, describer) = (solution.model, Describer::new(solution, Type::OPEN));
    let mut problems = Vec::from_iter(model.routines.ids().filter_map(|it| describer.widening(it)));
    // A variable is warned of once, however many copies a macro has made of it.
    let mut warned = FxHashSet::default();
    for (id, problem) in model.exprs.ids_from(frontier.expr).filter_map(|it| describer.change(it)) {
        problems.extend(warned.insert(model.variables[id].name.span.start).then_some(problem));
    }
    for id in
        merged.map(|flow| generic_functions(Solution { flow, ..solution })).unwrap_or_default()
    {
        let (name, advice) =
            (&model.routines[id].name, "Declare one function for each type, or cast with 'as'.");
        let what = format!("that '{name}' is used at types that no one annotation allows");
        problems.push(unportable(name.span, &what, advice));
    }
    problems
}

impl Describer<'_> {
    /// The names of what something holds that starts with the types `first`, and of one of `later`
    /// that it would not hold.
    fn clash(&self, first: &[Type], later: &[Type]) -> Option<[String; 2]> {
        let (model, relations) = (self.solution.model, self.solution.relations());
        let held = Some(relations.join(first)).filter(|held| held.is_closed())?;
        let is_empty = model.types.as_vector(held).is_some_and(|item| !item.is_closed());
        let is_held =
            |ty| relations.allows(ty, held) || (is_empty && model.types.as_vector(ty).is_some());
        Some([held, later.iter().copied().find(|&ty| !is_held(ty))?].map(|ty| model.name(ty)))
    }

    /// The error if `id` is an override whose result doesn't conform to its original's once both
    /// are inferred.
    fn widening(&self, id: RoutineId) -> Option<Problem> {
        let Solution { model, typing, .. } = self.solution;
        let routines = &self.solution.model.routines;
        let pair = [routines[id].overrides.filter(|_| model.promised_result(id).is_none())?, id];
        if pair.iter().all(|&id| typing.result(model, id) != Type::OPEN) {
            return None;
        }
        let [first, later] = pair.map(|id| self.types(typing.result(model, id), &self.results(id)));
        let [wanted, found] = self.clash(&first, &later)?;
        let [original, name] = pair.map(|id| &routines[id].name);
        Some(wider_override(name.span, original, [&wanted, &found]))
    }

    /// The warning if `expr` assigns something open another type than it starts with.
    fn change(&self, expr: ExprId) -> Option<(VariableId, Problem)> {
        let Solution { model, typing, flow } = self.solution;
        let ExprKind::Assign(target, value) = *model.kind(expr) else { return None };
        let id = model.place(target).filter(|_| typing.type_of(target) == Type::OPEN)?;
        let Variable { ref name, kind, position, routine, .. } = model.variables[id];
        let arguments =
            self.instances(routine).map(|it| match flow.instances[it].key.arguments[position] {
                Set::EMPTY => flow.contents(Place::Argument(it, Some(position))),
                set => set,
            });
        let first = match kind {
            VariableKind::Parameter => self.types(Type::OPEN, &Vec::from_iter(arguments)),
            _ => self.types_of(model.initializer_of(target)?),
        };
        let [held, found] = self.clash(&first, &self.types_of(value))?;
        let what = format!("that '{name}' changes from '{held}' to '{found}'");
        let advice = "Where it is declared, write a type that holds both.";
        Some((id, unportable(model.span(expr), &what, advice)))
    }
}

/// The functions whose one instance makes a use fail in `merged`.
fn generic_functions(merged: Solution) -> Few<RoutineId> {
    let (model, tracer) = (merged.model, LazyCell::new(|| Tracer::new(merged)));
    let function = |&(link, _): &(Link, Point)| {
        let Link::Argument(parameter) = link else { return None };
        Some(model.variables[parameter].routine)
            .filter(|&it| model.routines[it].role == Role::Function)
    };
    let trails = report::faults(merged).into_iter().map(|(_, point)| tracer.trails(point));
    distinct(trails.filter_map(|trails| trails.iter().flatten().find_map(function)))
}
