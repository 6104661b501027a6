//! What `strict` says of the programs that lean on more inference than other compilers have.

use std::collections::BTreeMap;

use super::instances::Source;
use super::trace::{Link, Point, Tracer};
use super::{Describer, Flow, Solution, report};
use crate::check::errors::{annotate_original, override_result};
use crate::diagnostic::Problem;
use crate::resolve::Frontier;
use crate::resolve::errors::unportable;
use crate::resolve::tree::{ExprKind, VariableKind};
use crate::types::Type;
use crate::types::declarations::Owner;

/// Explains an error that only `strict` finds.
pub fn needs_generics(problem: Problem) -> Problem {
    problem.with_hint(
        "Using one type, method or lambda at several types is an extension, \
         which 'strict' refuses. Cast the value with 'as', or declare one for each type.",
    )
}

/// The errors and warnings of a program that has no fault. `merged` is what it comes to with one
/// instance of each function.
pub fn problems(solution: Solution, merged: Option<&Flow>, frontier: Frontier) -> Vec<Problem> {
    let describer = Describer::new(solution);
    let mut problems = overrides(&describer);
    problems.extend(changing_places(&describer, frontier));
    problems.extend(
        merged.into_iter().flat_map(|flow| generic_functions(Solution { flow, ..solution })),
    );
    problems
}

/// An error for each override whose result doesn't conform to its original's once both are
/// inferred.
fn overrides(describer: &Describer) -> Vec<Problem> {
    let Solution { model, typing, .. } = describer.solution;
    let (methods, relations) = (&model.declarations.methods, typing.relations(model));
    let mut problems = Vec::new();
    for (_, method) in methods.iter().filter(|(_, method)| method.promised_by.is_none()) {
        let Some(original) = method.overrides.map(|id| &methods[id]) else { continue };
        let [Some(own), Some(theirs)] = [method, original].map(|it| it.implementation.body())
        else {
            continue;
        };
        if [own, theirs].iter().all(|&body| typing.result(model, body) != Type::OPEN) {
            continue;
        }
        let wanted = relations.join(&describer.types_of_result(theirs));
        if let Some(&found) =
            describer.types_of_result(own).iter().find(|&&it| !may_hold(describer, wanted, it))
        {
            let problem =
                override_result(method.name.span, &original.name, &model.clash(wanted, found));
            problems.push(problem.with_hint(annotate_original(&original.name.text)));
        }
    }
    problems
}

/// Whether what starts with the type `held` keeps that type when it is given a `found`.
fn may_hold(describer: &Describer, held: Type, found: Type) -> bool {
    let Solution { model, typing, .. } = describer.solution;
    let is_empty = model.types.as_vector(held).is_some_and(|item| !item.is_closed());
    !held.is_closed()
        || typing.relations(model).allows(found, held)
        || (is_empty && model.types.as_vector(found).is_some())
}

/// A warning for each open variable or attribute that is assigned another type than it starts with.
fn changing_places(describer: &Describer, frontier: Frontier) -> Vec<Problem> {
    let Solution { model, typing, .. } = describer.solution;
    let mut problems = BTreeMap::new();
    for expr in model.code.exprs.ids_from(frontier.expr).map(|id| &model.code.exprs[id]) {
        let ExprKind::Assign { target, value } = expr.kind else { continue };
        let (name, first) = match (&model.code.exprs[target].kind, model.initializer_of(target)) {
            _ if typing.type_of(target) != Type::OPEN => continue,
            (ExprKind::Attribute(access), Some(first)) => (&access.name, describer.types_of(first)),
            (ExprKind::Variable(id), first) => {
                let variable = &model.code.variables[*id];
                let is_parameter = matches!(variable.kind, VariableKind::Parameter(_));
                let arguments = is_parameter.then(|| describer.types_of_arguments(*id));
                (
                    &variable.name,
                    first.map(|it| describer.types_of(it)).or(arguments).unwrap_or_default(),
                )
            }
            _ => continue,
        };
        let held = typing.relations(model).join(&first);
        if let Some(&found) =
            describer.types_of(value).iter().find(|&&it| !may_hold(describer, held, it))
        {
            let clash = model.clash(held, found);
            let what = format!(
                "that '{}' changes from '{}' to '{}'",
                name.text, clash.wanted, clash.found
            );
            let advice = "Where it is declared, write a type that holds both.";
            problems.entry(name.span.start).or_insert(unportable(expr.span, &what, advice));
        }
    }
    problems.into_values().collect()
}

/// A warning for each function whose one instance makes a use fail in `merged`.
fn generic_functions(merged: Solution) -> Vec<Problem> {
    let (model, faults) = (merged.model, report::faults(merged));
    let tracer = (!faults.is_empty()).then(|| Tracer::new(merged));
    let mut problems = BTreeMap::new();
    for (tracer, (instance, fault, atom)) in tracer.iter().cycle().zip(faults) {
        let trails = tracer.trails(Point { instance, source: Source::Expr(fault.operand), atom });
        let function = trails.iter().flatten().find_map(|&(link, _)| {
            let Link::Argument(id) = link else { return None };
            match model.code.bodies[model.code.variables[id].body].owner {
                Owner::Function(id) => Some(&model.declarations.functions[id].name),
                _ => None,
            }
        });
        if let Some(name) = function {
            let what =
                format!("that '{}' is used at types that no one annotation allows", name.text);
            let advice = "Declare one function for each type, or cast with 'as'.";
            problems.entry(name.span.start).or_insert(unportable(name.span, &what, advice));
        }
    }
    problems.into_values().collect()
}
