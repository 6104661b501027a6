//! Follows a value back from the use that it fails to the code that brought it there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::CellId;
use super::heap::{Kind, Place};
use super::instances::Source;
use super::sets::{Atom, Set};
use super::{Decision, InstanceId, Solution, Step};
use crate::limits::ERRORS_SHOWN;
use crate::resolve::tree::{ExprId, ExprKind, VariableId, VariableKind};
use crate::types::Type;

/// How many points one search visits. A long way round explains nothing.
const LONGEST_SEARCH: usize = 2_000;

/// An atom, where one instance has it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Point {
    pub instance: InstanceId,
    pub source: Source,
    pub atom: Atom,
}

/// How a value gets from one point to the next.
#[derive(Clone, Copy)]
pub enum Link {
    /// Through a variable or a branch, or out of a vector literal.
    Direct,
    /// As an argument for this parameter.
    Argument(VariableId),
    /// As the result of this call.
    Result(InstanceId, ExprId),
    /// Through an attribute, an item or a variable of a session.
    Stored(Place),
}

/// The points from a use back to where its value came from, each with how it leads to the last.
pub type Trail = Vec<(Link, Point)>;

/// Who calls each instance, and who writes to each cell.
pub struct Tracer<'a> {
    solution: Solution<'a>,
    pub callers: FxHashMap<InstanceId, Vec<(InstanceId, ExprId)>>,
    writers: FxHashMap<CellId, Vec<(InstanceId, Source)>>,
    roots: FxHashSet<InstanceId>,
    /// What each loop's variable walks.
    walked: FxHashMap<VariableId, ExprId>,
}

impl<'a> Tracer<'a> {
    /// Indexes the instances that `solution` reaches.
    pub fn new(solution: Solution<'a>) -> Self {
        let flow = solution.flow;
        let (callers, writers, walked) = Default::default();
        let roots = flow.roots.iter().copied().collect();
        let mut tracer = Self { solution, callers, writers, roots, walked };
        let mut uses: FxHashMap<_, usize> = FxHashMap::default();
        for &id in &flow.reached {
            for &(expr, decision) in solution.decisions(id) {
                let callees = match decision {
                    Decision::Calls(callee) => vec![callee],
                    Decision::Sends(_, dispatch) | Decision::Probes(dispatch) => {
                        let count = uses.entry(dispatch).and_modify(|it| *it += 1).or_default();
                        flow.callees(dispatch).take_while(|_| *count < ERRORS_SHOWN).collect()
                    }
                    _ => continue,
                };
                callees
                    .into_iter()
                    .for_each(|it| tracer.callers.entry(it).or_default().push((id, expr)));
            }
            for &(cell, source) in &flow.instances[id].findings.writes {
                tracer.writers.entry(cell).or_default().push((id, source));
            }
        }
        for (_, expr) in solution.model.code.exprs.iter() {
            if let ExprKind::For(iteration) | ExprKind::Generator(iteration) = expr.kind {
                tracer.walked.insert(iteration.variable, iteration.items);
            }
        }
        tracer
    }

    /// Whether `instance` is the entry, or code that nothing calls.
    pub fn is_root(&self, instance: InstanceId) -> bool {
        self.roots.contains(&instance)
    }

    /// The shortest trail from `start` to each argument in a root that brings its atom; or else one
    /// to where that is made.
    pub fn trails(&self, start: Point) -> Vec<Trail> {
        let (mut found, mut seen) = (vec![(0, Link::Direct, start)], FxHashSet::from_iter([start]));
        let (mut ends, mut origin, mut at) = (Vec::new(), None, 0);
        while let Some(&(_, link, point)) = found.get(at).filter(|_| at < LONGEST_SEARCH) {
            if matches!(link, Link::Argument(_)) && self.is_root(point.instance) {
                ends.push(at);
            } else {
                let earlier = self.before(point, || trail(&found, at));
                origin = origin.or(earlier.is_empty().then_some(at));
                let new = earlier.into_iter().filter(|&(_, point)| seen.insert(point));
                found.extend(new.map(|(link, point)| (at, link, point)));
            }
            at += 1;
        }
        ends.extend(ends.is_empty().then(|| origin.unwrap_or(0)));
        ends.into_iter().take(ERRORS_SHOWN).map(|end| trail(&found, end)).collect()
    }

    /// The set that `source` has in `instance`.
    fn value(&self, instance: InstanceId, source: Source) -> Set {
        match source {
            Source::Expr(expr) => self.solution.value(instance, expr),
            Source::Variable(id) => {
                let position = self.solution.model.code.variables[id].position;
                self.solution.flow.instances[instance].findings.variables[position]
            }
        }
    }

    /// The point where `source` has `atom`, hidden or not, if it does.
    fn point(&self, instance: InstanceId, source: Source, atom: Atom) -> Option<Point> {
        let (sets, value) = (&self.solution.flow.heap.sets, self.value(instance, source));
        let seen = atom.allocation().map(|id| [Atom::Visible(id), Atom::Hidden(id)]);
        let atom = seen.unwrap_or([atom; 2]).into_iter().find(|&it| sets.contains(value, it))?;
        Some(Point { instance, source, atom })
    }

    /// The points from which the atom of `point` may come. `trail` gives the way there.
    fn before(&self, point: Point, trail: impl Fn() -> Trail) -> Trail {
        let (model, Point { instance, atom, .. }) = (self.solution.model, point);
        let direct = |source| self.point(instance, source, atom).map(|it| (Link::Direct, it));
        let expr = match point.source {
            Source::Expr(expr) => expr,
            Source::Variable(id) => {
                return match (model.code.variables[id].kind, self.walked.get(&id)) {
                    (VariableKind::Local(value) | VariableKind::Global(value), _) => {
                        Vec::from_iter(direct(Source::Expr(value)))
                    }
                    (_, Some(&items)) => self.results(point, items, Step::Current, items),
                    _ => self.arguments(point, id, &trail()),
                };
            }
        };
        match &model.code.exprs[expr].kind {
            ExprKind::Variable(id) => match self.solution.flow.place_of(model, instance, *id) {
                Some(place) => self.stores(point, [place]),
                // A closure that captures only primitives keeps no record of its maker.
                None if model.code.variables[*id].body != self.solution.body(instance) => {
                    Vec::new()
                }
                None => Vec::from_iter(direct(Source::Variable(*id))),
            },
            ExprKind::Attribute(access) => {
                let heap = &self.solution.flow.heap;
                let objects = heap.sets.allocations(self.solution.value(instance, access.object));
                self.stores(
                    point,
                    objects.filter_map(|it| Some(heap.attribute(it, access.attribute?))),
                )
            }
            ExprKind::Index { vector, .. } => self.containers(point, *vector),
            ExprKind::Call(call) if model.is_print(call.callee) => {
                Vec::from_iter(direct(Source::Expr(call.arguments[0])))
            }
            ExprKind::Call(call) if call.callee.is_new() => Vec::new(),
            ExprKind::MethodCall(access, _) => self.results(point, expr, Step::Call, access.object),
            ExprKind::Call(_) | ExprKind::Invoke { .. } => {
                self.results(point, expr, Step::Call, expr)
            }
            ExprKind::Assign { value, .. } | ExprKind::As(value, _) => {
                Vec::from_iter(direct(Source::Expr(*value)))
            }
            ExprKind::Promised(promise) => Vec::from_iter(direct(Source::Expr(promise.value))),
            _ => model.tails(expr).filter_map(|tail| direct(Source::Expr(tail))).collect(),
        }
    }

    /// The arguments for the parameter `id`. A trail that came in by a call's result leaves by that
    /// call's arguments.
    fn arguments(&self, point: Point, id: VariableId, trail: &Trail) -> Trail {
        let model = self.solution.model;
        let parameters = &model.code.bodies[model.code.variables[id].body].parameters;
        let position = parameters.iter().position(|&it| it == id);
        let entered = trail.iter().rev().find_map(|&(link, to)| match link {
            Link::Result(caller, call) if to.instance == point.instance => Some([(caller, call)]),
            _ => None,
        });
        let all = self.callers.get(&point.instance).map_or(&[][..], Vec::as_slice);
        let argument = |&(caller, call): &(InstanceId, ExprId)| {
            let body = &model.code.bodies[self.solution.body(caller)];
            let (link, source) = match (&model.code.exprs[call].kind, position) {
                (ExprKind::MethodCall(access, _), None) => {
                    (Link::Direct, Source::Expr(access.object))
                }
                // A class with no parameter list passes its parent's on.
                (ExprKind::Block(_), _) => {
                    (Link::Direct, Source::Variable(*body.parameters.get(position?)?))
                }
                _ => (Link::Argument(id), Source::Expr(*model.arguments(call).get(position?)?)),
            };
            Some((link, self.point(caller, source, point.atom)?))
        };
        let passed: Trail = entered.iter().flatten().filter_map(argument).collect();
        if passed.is_empty() { all.iter().filter_map(argument).collect() } else { passed }
    }

    /// The results of what `call` runs for `step`, or else the vectors that `receiver` gives.
    fn results(&self, point: Point, call: ExprId, step: Step, receiver: ExprId) -> Trail {
        let (solution, mut callees) = (self.solution, Vec::new());
        for &(_, decision) in solution.decisions(point.instance).iter().filter(|it| it.0 == call) {
            match decision {
                Decision::Calls(callee) if step == Step::Call => callees.push(callee),
                Decision::Sends(sent, id) if sent == step => {
                    callees.extend(solution.flow.callees(id))
                }
                _ => {}
            }
        }
        let results = callees.into_iter().filter_map(|callee| {
            let root = solution.model.code.bodies[solution.body(callee)].root?;
            Some((
                Link::Result(point.instance, call),
                self.point(callee, Source::Expr(root), point.atom)?,
            ))
        });
        results.chain(self.containers(point, receiver)).collect()
    }

    /// The assignments that put the atom in a vector that `expr` gives, or else that vector.
    fn containers(&self, point: Point, expr: ExprId) -> Trail {
        let (model, flow) = (self.solution.model, self.solution.flow);
        let vectors = flow.heap.sets.allocations(self.solution.value(point.instance, expr));
        let mut holding = vectors.filter(|&id| flow.heap.sets.contains(flow.items(id), point.atom));
        let Some(vector) = holding.next() else { return Vec::new() };
        let made = flow.heap.allocations[vector];
        let is_literal = |&(_, to): &(Link, Point)| {
            let items = made.site.map_or(&[][..], |site| model.items(site));
            items.iter().any(|&item| to.source == Source::Expr(item))
        };
        let stores = self.stores(point, [Place::Items(vector)]);
        // An open literal only hands on what it was given.
        if made.kind == Kind::Vector(Type::OPEN) || stores.iter().any(|it| !is_literal(it)) {
            return stores;
        }
        let whole = self.point(point.instance, Source::Expr(expr), Atom::Visible(vector));
        Vec::from_iter(whole.map(|whole| (Link::Direct, whole)))
    }

    /// What puts the atom of `point` in `places`.
    fn stores(&self, point: Point, places: impl IntoIterator<Item = Place>) -> Trail {
        let mut stores = Vec::new();
        for place in places {
            let Some(&cell) = self.solution.flow.places.get(&place) else { continue };
            let is_variable = matches!(place, Place::Local(..) | Place::Captured(..));
            for &(writer, source) in self.writers.get(&cell).into_iter().flatten() {
                let link = if is_variable { Link::Direct } else { Link::Stored(place) };
                stores.extend(self.point(writer, source, point.atom).map(|it| (link, it)));
            }
        }
        stores
    }
}

/// The trail to the point at `end`, where each point comes with the place of the one that it leads
/// to.
fn trail(found: &[(usize, Link, Point)], end: usize) -> Trail {
    let places = std::iter::successors(Some(end), |&at| (at > 0).then(|| found[at].0));
    let mut trail: Trail = places.map(|at| (found[at].1, found[at].2)).collect();
    trail.reverse();
    trail
}
