//! Turns faults into errors that show the use, what brought the value there, and the steps between.

use rustc_hash::{FxHashMap, FxHashSet};

use super::contexts::PathId;
use super::heap::{Kind, Place};
use super::instances::Source;
use super::sets::Atom;
use super::trace::{Link, Point, Tracer, Trail};
use super::{Describer, InstanceId, Solution};
use crate::check::{Explainer, Fault, Found, Misuse, Obligation, Use};
use crate::diagnostic::{Problem, closest};
use crate::limits::ERRORS_SHOWN;
use crate::resolve::Model;
use crate::resolve::tree::{BodyId, ExprId, ExprKind, VariableId};
use crate::source::Span;
use crate::types::declarations::Owner;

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

/// An argument on a trail.
struct Pass<'a> {
    span: Span,
    parameter: &'a str,
    owner: Owner,
    ty: String,
}

/// The errors of `solution`. `is_merged` tells that it is less exact than the rules ask.
pub fn problems(solution: Solution, is_merged: bool) -> Vec<Problem> {
    let mut faults = faults(solution);
    if faults.is_empty() {
        return Vec::new();
    }
    // These are checks of last resort, of what is better reported where a value is converted.
    let is_echo = |&(_, fault, _): &(_, Fault, _)| {
        matches!(
            fault.misuse,
            Misuse::Mismatch(Obligation { usage: Use::Promise | Use::Item(None), .. })
        )
    };
    if !faults.iter().all(is_echo) {
        faults.retain(|fault| !is_echo(fault));
    }
    let (describer, tracer) = (Describer::new(solution), Tracer::new(solution));
    let explainer = Explainer::new(solution.model, solution.typing);
    let folded = folded_paths(solution, &tracer);
    let mut report = Report { solution, describer, explainer, tracer, is_merged, folded };
    let (mut problems, mut places) = (Vec::new(), FxHashSet::default());
    for (count, (instance, fault, atom)) in faults.into_iter().enumerate() {
        let is_shown = problems.len() < ERRORS_SHOWN && count < ERRORS_SHOWN.pow(2);
        let found = report.fault(instance, fault, atom, is_shown);
        problems.extend(found.into_iter().filter(|problem| places.insert(problem.span)));
    }
    problems
}

/// The paths of the instances that are called from more than one place.
fn folded_paths(solution: Solution, tracer: &Tracer) -> FxHashSet<PathId> {
    let mut first = FxHashMap::default();
    let calls = tracer.callers.iter().flat_map(|(&id, callers)| {
        let path = solution.flow.instances[id].context.path;
        callers.iter().filter_map(move |&(_, call)| Some((path?, call)))
    });
    calls
        .filter(|&(path, call)| *first.entry(path).or_insert(call) != call)
        .map(|it| it.0)
        .collect()
}

/// Each fault of the instances that are reached, with the atom that has it.
pub fn faults(solution: Solution) -> Vec<(InstanceId, Fault, Atom)> {
    let flow = solution.flow;
    let of = |&id: &InstanceId| {
        flow.instances[id].findings.faults.iter().map(move |it| (id, it.0, it.1))
    };
    flow.reached.iter().flat_map(of).collect()
}

/// The error for a program whose inference ran out of its budget in `body`.
pub fn too_long(model: &Model, body: BodyId) -> Problem {
    let body = &model.code.bodies[model.outermost(body)];
    let name = model.declarations.subject(body.owner).1.map(|name| name.span);
    let span = name.or(body.root.map(|root| model.code.exprs[root].span)).unwrap_or_default();
    Problem::semantic(span, "The types of this code take too long to infer.")
        .with_hint("Write the types of its variables and parameters.")
}

impl<'a> Report<'a> {
    fn fault(
        &mut self,
        instance: InstanceId,
        mut fault: Fault,
        atom: Atom,
        is_shown: bool,
    ) -> Vec<Problem> {
        fault.operand = self.branch_at_fault(instance, fault, atom);
        let found = Found { ty: self.describer.type_of(atom), name: self.describer.atom(atom) };
        let mut problem = self.explainer.explain(fault, &found);
        if !is_shown {
            return vec![problem];
        }
        if let Misuse::Mismatch(obligation) = fault.misuse {
            problem = self.with_details(problem, instance, obligation, atom);
        }
        let trails = self.tracer.trails(self.suspect(instance, fault, atom));
        // If all that reaches the use is alike, it would fail with nothing merged too.
        let flow = self.solution.flow;
        let mut reaching = flow.heap.sets.shown(self.solution.value(instance, fault.operand));
        if reaching.any(|other| self.describer.type_of(other) != found.ty) {
            let by_recursion = || self.crosses_a_merge(&trails[0]).then_some(MERGED_BY_RECURSION);
            problem.hints.extend(self.is_merged.then_some(MERGED_BY_BUDGET).or_else(by_recursion));
        }
        let at_arguments = trails.iter().filter_map(|trail| self.at_the_argument(&problem, trail));
        let problems: Vec<_> = at_arguments.filter(|_| !self.is_own_fault(fault, &found)).collect();
        if problems.is_empty() { vec![self.at_the_use(problem, &trails[0])] } else { problems }
    }

    /// The value to follow back: the one at fault, or else the vector that refuses it, if only that
    /// one is open.
    fn suspect(&self, instance: InstanceId, fault: Fault, atom: Atom) -> Point {
        let Solution { model, typing, flow } = self.solution;
        if let Misuse::Mismatch(Obligation { wanted, usage: Use::Item(Some(vector)), .. }) =
            fault.misuse
            && typing.type_of(fault.operand).is_closed()
            && let mut vectors = flow.heap.sets.shown(self.solution.value(instance, vector))
            && let Some(atom) =
                vectors.find(|&it| self.describer.type_of(it) == model.types.vector(wanted))
        {
            return Point { instance, source: Source::Expr(vector), atom };
        }
        Point { instance, source: Source::Expr(fault.operand), atom }
    }

    /// The branch of the operand that gives `atom`, where a type is wanted of it.
    fn branch_at_fault(&self, instance: InstanceId, fault: Fault, atom: Atom) -> ExprId {
        let (model, sets) = (self.solution.model, &self.solution.flow.heap.sets);
        let branch = |&expr: &ExprId| {
            let is_whole = model.code.exprs[expr].mention.is_some()
                || !matches!(fault.misuse, Misuse::Mismatch(_));
            let mut tails = model.tails(expr).filter(|_| !is_whole);
            tails.find(|&tail| sets.contains(self.solution.value(instance, tail), atom))
        };
        std::iter::successors(Some(fault.operand), branch).fold(fault.operand, |_, last| last)
    }

    /// Whether a fault is that of its code, whoever passed the value: a misspelling, or a use of an
    /// attribute.
    fn is_own_fault(&self, fault: Fault, found: &Found) -> bool {
        let Solution { model, typing, .. } = self.solution;
        match fault.misuse {
            Misuse::NoMethod(call)
                if let ExprKind::MethodCall(access, _) = &model.code.exprs[call].kind =>
            {
                closest(&access.name.text, typing.relations(model).method_names(found.ty)).is_some()
            }
            Misuse::NoAttribute(..) | Misuse::AmbiguousCallee => true,
            _ => false,
        }
    }

    /// Adds what only the sets tell of a mismatch.
    fn with_details(
        &self,
        problem: Problem,
        instance: InstanceId,
        obligation: Obligation,
        atom: Atom,
    ) -> Problem {
        let Solution { model, typing, flow } = self.solution;
        if atom == Atom::Null {
            return problem.with_hint("This comes from a loop whose body never gives a value.");
        }
        let Use::Item(Some(named)) = obligation.usage else { return problem };
        let mut made = flow.heap.sets.allocations(self.solution.value(instance, named));
        let site = made.find_map(|id| match flow.heap.allocations[id].kind {
            Kind::Vector(item) if item == obligation.wanted => flow.heap.allocations[id].site,
            _ => None,
        });
        let Some(site) = site.filter(|_| !typing.type_of(named).is_closed()) else {
            return problem;
        };
        let obligation = Obligation { usage: Use::Item(Some(site)), ..obligation };
        let advice = self.explainer.annotation_advice(obligation, flow.type_of(atom));
        let made = format!("it is made here, as '{}'", model.name(typing.type_of(site)));
        let mut problem = problem.with_label(model.code.exprs[site].span, made);
        problem.hints.extend(advice);
        problem
    }

    /// Whether `trail` goes through something that holds several types, and that stands for what
    /// several calls make.
    fn crosses_a_merge(&self, trail: &Trail) -> bool {
        let flow = self.solution.flow;
        trail.iter().any(|&(link, point)| {
            let Link::Stored(place @ (Place::Attribute(made, _) | Place::Items(made))) = link
            else {
                return false;
            };
            let mut held = flow.heap.sets.shown(flow.contents(place));
            let path = flow.heap.allocations[made].context.path;
            held.any(|atom| flow.type_of(atom) != flow.type_of(point.atom))
                && flow.heap.paths.prefixes(path).any(|path| self.folded.contains(&path))
        })
    }

    fn passes(&self, trail: &Trail) -> Vec<Pass<'a>> {
        let pass = |id: VariableId, expr: ExprId, atom| {
            let code = &self.solution.model.code;
            let (variable, span) = (&code.variables[id], code.exprs[expr].use_span());
            let owner = code.bodies[variable.body].owner;
            Pass { span, parameter: &variable.name.text, owner, ty: self.describer.atom(atom) }
        };
        let passes = trail.iter().filter_map(|&(link, point)| match (link, point.source) {
            (Link::Argument(id), Source::Expr(expr)) => Some(pass(id, expr, point.atom)),
            _ => None,
        });
        passes.collect()
    }

    /// The error as one of the call that brings the value, if that is a call of a function which is
    /// still in progress at the use.
    fn at_the_argument(&self, inside: &Problem, trail: &Trail) -> Option<Problem> {
        let mut passes = self.passes(trail);
        let is_direct =
            trail.iter().all(|(link, _)| matches!(link, Link::Direct | Link::Argument(_)));
        let Pass { span, parameter, owner, ty } = passes.pop()?;
        if !is_direct || !matches!(owner, Owner::Function(_)) {
            return None;
        }
        let (callee, _) = self.solution.model.declarations.subject(owner);
        let mut problem =
            Problem::semantic(span, format!("{callee} cannot receive '{ty}' as '{parameter}'."));
        problem.hints.clone_from(&inside.hints);
        let (first, rest) = inside.message.trim_end_matches('.').split_at(1);
        problem = problem.with_label(inside.span, first.to_lowercase() + rest);
        problem.labels.extend(inside.labels.iter().cloned());
        Some(with_steps(problem, &passes))
    }

    /// The error at the use, with the arguments that lead to it, or else where the value is made.
    fn at_the_use(&self, mut problem: Problem, trail: &Trail) -> Problem {
        let (exprs, passes) = (&self.solution.model.code.exprs, self.passes(trail));
        let &(_, end) = trail.last().expect("a trail starts at the use");
        if let Some((first, others)) = passes.split_last() {
            problem = with_steps(with_steps(problem, std::slice::from_ref(first)), others);
        } else if let Source::Expr(expr) = end.source
            && trail.len() > 1
        {
            let text = format!("the '{}' comes from here", self.describer.atom(end.atom));
            problem = with_new_label(problem, exprs[expr].span, text);
        }
        let is_afar = trail.iter().any(|(link, _)| matches!(link, Link::Stored(_)));
        match self.call_in_root(end.instance).filter(|_| is_afar) {
            Some(call) => with_new_label(problem, exprs[call].span, "through this call".into()),
            None => problem,
        }
    }

    /// The call in a root that leads to `instance`, unless that is a root itself.
    fn call_in_root(&self, mut instance: InstanceId) -> Option<ExprId> {
        let mut call = None;
        // The first caller of each was reached before it, so this ends.
        while !self.tracer.is_root(instance) {
            let &(caller, site) = self.tracer.callers.get(&instance)?.first()?;
            (instance, call) = (caller, Some(site));
        }
        call
    }
}

/// Points at the last few of `passes`, which are the nearest to the user's own call.
fn with_steps(problem: Problem, passes: &[Pass]) -> Problem {
    passes.iter().rev().take(STEPS_SHOWN).fold(problem, |problem, pass| {
        let text = format!("'{}' receives '{}' here", pass.parameter, pass.ty);
        with_new_label(problem, pass.span, text)
    })
}

fn with_new_label(problem: Problem, span: Span, text: String) -> Problem {
    let is_taken = span == problem.span || problem.labels.iter().any(|label| label.span == span);
    if is_taken { problem } else { problem.with_label(span, text) }
}
