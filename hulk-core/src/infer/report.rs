//! Turns faults into errors that show the use, what brought the value there, and the steps between.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trace::{Link, Point, Tracer, Trail};
use super::{Atom, Describer, InstanceId, Kind, PathId, Place, Solution, Source};
use crate::check::{Explainer, Fault, Found, Misuse, Obligation, Use};
use crate::diagnostic::{Problem, closest, semantic};
use crate::limits::ERRORS_SHOWN;
use crate::resolve::{ExprKind, Model};
use crate::source::Span;
use crate::types::{ExprId, Role, RoutineId, Type, Variable};

/// The most calls that an error shows between the first and the use.
const STEPS_SHOWN: usize = 2;

const MERGED_BY_BUDGET: &str = "This program has too many calls to follow each on its own, so some \
    were merged. If this is right for each, write the types of the parameters, or cast with 'as'.";
const MERGED_BY_RECURSION: &str = "What one place makes within one recursion is merged. \
    If this is right for each, write the types of the parameters, or cast with 'as'.";

struct Report<'a> {
    solution: Solution<'a>,
    describer: Describer<'a>,
    explainer: Explainer<'a>,
    tracer: Tracer<'a>,
    is_merged: bool,
    /// The paths that a recursion comes back to.
    folded: FxHashSet<PathId>,
}

/// An argument on a trail: where it is, its parameter, and its type.
type Pass<'a> = (Span, &'a Variable, String);

/// The errors of `solution`. `is_merged` tells that it is less exact than the rules ask.
pub fn problems(solution: Solution, is_merged: bool) -> Vec<Problem> {
    let mut faults = faults(solution);
    if faults.is_empty() {
        return Vec::new();
    }
    // These are checks of last resort, of what is better reported where a value is converted.
    let is_echo = |(fault, _): &(Fault, _)| {
        let Misuse::Mismatch(Obligation { usage, .. }) = fault.misuse else { return false };
        matches!(usage, Use::Promise | Use::Item(None))
    };
    if !faults.iter().all(is_echo) {
        faults.retain(|fault| !is_echo(fault));
    }
    let (describer, tracer) = (Describer::new(solution, Type::OPEN), Tracer::new(solution));
    let explainer = Explainer::new(solution.model, solution.typing);
    let folded = folded_paths(solution, &tracer);
    let mut report = Report { solution, describer, explainer, tracer, is_merged, folded };
    let (mut problems, mut places) = (Vec::new(), FxHashSet::default());
    for (count, (fault, point)) in faults.into_iter().enumerate() {
        let is_shown = problems.len() < ERRORS_SHOWN && count < ERRORS_SHOWN.pow(2);
        let found = report.fault(fault, point, is_shown);
        problems.extend(found.into_iter().filter(|problem| places.insert(problem.span)));
    }
    problems
}

/// The paths of the instances that are called from more than one place.
fn folded_paths(solution: Solution, tracer: &Tracer) -> FxHashSet<PathId> {
    let mut first = FxHashMap::default();
    let calls = tracer.callers.iter().flat_map(|(&id, callers)| {
        let path = solution.flow.instances[id].key.context.path;
        callers.iter().filter_map(move |&(_, call)| Some((path?, call)))
    });
    let repeated = calls.filter(|&(path, call)| *first.entry(path).or_insert(call) != call);
    repeated.map(|(path, _)| path).collect()
}

/// Each fault of the instances that are reached, with the value that has it.
pub fn faults(Solution { flow, .. }: Solution) -> Vec<(Fault, Point)> {
    let mut faults = Vec::new();
    for &instance in &flow.reached {
        for &(fault, atom) in &flow.instances[instance].findings.faults {
            faults.push((fault, Point { instance, source: Source::Expr(fault.operand), atom }));
        }
    }
    faults
}

/// The error for a program whose inference ran out of its budget in `routine`.
pub fn too_long(model: &Model, routine: RoutineId) -> Problem {
    let routine = model.outermost(routine);
    let unnamed = routine.root().filter(|_| routine.name.is_predeclared());
    let span = unnamed.map_or(routine.name.span, |root| model.span(root));
    Problem::semantic(span, "The types of this code take too long to infer.")
        .with_hint("Write the types of its variables and parameters.")
}

impl<'a> Report<'a> {
    /// The errors for a fault: one for each call that is to blame, or else one at the use.
    fn fault(&mut self, mut fault: Fault, mut at: Point, is_shown: bool) -> Vec<Problem> {
        let (solution, Point { instance, atom, .. }) = (self.solution, at);
        let found = Found { ty: solution.exact_type(atom), name: self.describer.name(atom) };
        fault.operand = self.branch_at_fault(fault, at);
        at.source = Source::Expr(fault.operand);
        let mut problem = self.explainer.explain(fault, &found);
        if !is_shown {
            return vec![problem];
        }
        if let Misuse::Mismatch(obligation) = fault.misuse {
            problem = self.with_details(problem, at, obligation);
            // If only the vector that refuses an item is open, that is the value to follow back.
            let is_closed = solution.typing.type_of(fault.operand).is_closed();
            at = self.refusing_vector(instance, obligation).filter(|_| is_closed).unwrap_or(at);
        }
        let trails = self.tracer.trails(at);
        // If all that reaches the use is alike, it would fail with nothing merged too.
        let mut reaching = solution.flow.heap.sets.shown(solution.value(instance, fault.operand));
        if reaching.any(|other| solution.exact_type(other) != found.ty) {
            let by_recursion = || self.crosses_a_merge(&trails[0]).then_some(MERGED_BY_RECURSION);
            problem.hints.extend(self.is_merged.then_some(MERGED_BY_BUDGET).or_else(by_recursion));
        }
        let at_arguments = trails.iter().filter_map(|trail| self.at_the_argument(&problem, trail));
        let problems: Vec<_> = at_arguments.filter(|_| !self.is_own_fault(fault, &found)).collect();
        if problems.is_empty() { vec![self.at_the_use(problem, &trails[0])] } else { problems }
    }

    /// The vector that holds an item to `obligation`, if one does.
    fn refusing_vector(&self, instance: InstanceId, obligation: Obligation) -> Option<Point> {
        let Use::Item(Some(vector)) = obligation.usage else { return None };
        let (solution, ty) = (self.solution, self.solution.model.types.vector(obligation.wanted));
        let mut all = solution.flow.heap.sets.shown(solution.value(instance, vector));
        let atom = all.find(|&atom| solution.exact_type(atom) == ty)?;
        Some(Point { instance, source: Source::Expr(vector), atom })
    }

    /// The branch of the operand that gives the value `at` fault, where a type is wanted of it.
    fn branch_at_fault(&self, Fault { mut operand, misuse }: Fault, at: Point) -> ExprId {
        let Solution { model, flow, .. } = self.solution;
        let gives =
            |&it: &_| flow.heap.sets.contains(self.solution.value(at.instance, it), at.atom);
        while let (Misuse::Mismatch(_), None) = (misuse, &model.exprs[operand].mention)
            && let Some(tail) = model.tails(operand).find(gives)
        {
            operand = tail;
        }
        operand
    }

    /// Whether a fault is that of its code, whoever passed the value: a misspelling, or a use of an
    /// attribute.
    fn is_own_fault(&self, fault: Fault, found: &Found) -> bool {
        if let Misuse::NoMethod(call) = fault.misuse
            && let ExprKind::MethodCall(access, _) = self.solution.model.kind(call)
        {
            let names = self.solution.relations().method_names(found.ty);
            return closest(&access.name.text, names).is_some();
        }
        matches!(fault.misuse, Misuse::NoAttribute(..) | Misuse::AmbiguousCallee)
    }

    /// Adds what only the sets tell of a mismatch of the value `at` fault.
    fn with_details(&self, mut problem: Problem, at: Point, obligation: Obligation) -> Problem {
        let Solution { model, typing, flow } = self.solution;
        if at.atom == Atom::Null {
            return problem.with_hint("This comes from a loop whose body never gives a value.");
        }
        let Use::Item(Some(named)) = obligation.usage else { return problem };
        let vectors = flow.heap.sets.allocations(self.solution.value(at.instance, named));
        let mut refusing = vectors.filter(|&id| flow.kind(id) == Kind::Vector(obligation.wanted));
        let site = refusing.find_map(|id| flow.heap.allocations[id].site);
        let (Some(site), false) = (site, typing.type_of(named).is_closed()) else { return problem };
        let obligation = Obligation { usage: Use::Item(Some(site)), ..obligation };
        problem.hints.extend(self.explainer.annotation_advice(obligation, flow.type_of(at.atom)));
        let made = format!("it is made here, as '{}'", model.name(typing.type_of(site)));
        problem.with_label(model.span(site), made)
    }

    /// Whether `trail` goes through something that holds several types, and that stands for what
    /// several calls make.
    fn crosses_a_merge(&self, trail: &Trail) -> bool {
        let flow = self.solution.flow;
        trail.iter().any(|&(link, point)| match link {
            Link::Stored(place @ (Place::Attribute(made, _) | Place::Items(made))) => {
                let mut calls = flow.heap.calls(flow.heap.allocations[made].context.path);
                flow.types_in(flow.contents(place)).any(|ty| ty != flow.type_of(point.atom))
                    && calls.any(|(path, _)| self.folded.contains(&path))
            }
            _ => false,
        })
    }

    fn passes(&self, trail: &Trail) -> Vec<Pass<'a>> {
        let model = self.solution.model;
        let passes = trail.iter().filter_map(|&(link, Point { source, atom, .. })| {
            let (Link::Argument(id), Source::Expr(expr)) = (link, source) else { return None };
            Some((model.use_span(expr), &model.variables[id], self.describer.name(atom)))
        });
        passes.collect()
    }

    /// The error as one of the call that brings the value, if that is a call of a function which is
    /// still in progress at the use.
    fn at_the_argument(&self, inside: &Problem, trail: &Trail) -> Option<Problem> {
        let (model, mut passes) = (self.solution.model, self.passes(trail));
        let is_direct = trail.iter().all(|it| matches!(it.0, Link::Direct | Link::Argument(_)));
        let (span, Variable { name, routine, .. }, ty) = passes.pop()?;
        if !is_direct || model.routines[*routine].role != Role::Function {
            return None;
        }
        let problem =
            semantic!(span, "{} cannot receive '{ty}' as '{name}'.", model.subject(*routine));
        let (first, rest) = inside.message.trim_end_matches('.').split_at(1);
        let mut problem = problem.with_label(inside.span, first.to_lowercase() + rest);
        problem.hints.clone_from(&inside.hints);
        problem.labels.extend(inside.labels.iter().cloned());
        Some(with_steps(problem, &passes))
    }

    /// The error at the use, with the arguments that lead to it, or else where the value is made.
    fn at_the_use(&self, mut problem: Problem, trail: &Trail) -> Problem {
        let (model, passes) = (self.solution.model, self.passes(trail));
        let &(_, end) = trail.last().expect("a trail starts at the use");
        if let Some((first, others)) = passes.split_last() {
            problem = with_steps(with_steps(problem, std::slice::from_ref(first)), others);
        } else if let (Source::Expr(expr), [_, _, ..]) = (end.source, &trail[..]) {
            let text = format!("the '{}' comes from here", self.describer.name(end.atom));
            problem = with_new_label(problem, model.span(expr), text);
        }
        let call = self.call_behind(trail).map(|call| model.span(call));
        let is_shown = |call: &Span| problem.labels.iter().any(|it| call.contains(it.span));
        match call.filter(|call| !is_shown(call)) {
            Some(call) => with_new_label(problem, call, "through this call".into()),
            None => problem,
        }
    }

    /// Where the main code neither makes nor passes the value of `trail`, the call there that has
    /// it stored, or else that leads to its use.
    fn call_behind(&self, trail: &Trail) -> Option<ExprId> {
        let [user, maker] = [trail.first()?, trail.last()?].map(|(_, point)| point.instance);
        let to_the_maker = self.tracer.call_in_root(maker)?;
        if trail.iter().any(|(link, _)| matches!(link, Link::Stored(_))) {
            return Some(to_the_maker);
        }
        // Code that makes the value itself is wrong whoever calls it.
        self.tracer.call_in_root(user).filter(|_| user != maker)
    }
}

/// Points at the last few of `passes`, which are the nearest to the user's own call.
fn with_steps(problem: Problem, passes: &[Pass]) -> Problem {
    passes.iter().rev().take(STEPS_SHOWN).fold(problem, |problem, (span, parameter, ty)| {
        with_new_label(problem, *span, format!("'{}' receives '{ty}' here", parameter.name))
    })
}

fn with_new_label(problem: Problem, span: Span, text: String) -> Problem {
    let is_taken = span == problem.span || problem.labels.iter().any(|label| label.span == span);
    if is_taken { problem } else { problem.with_label(span, text) }
}
