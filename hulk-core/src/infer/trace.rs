//! Follows a value back from the use that it fails to the code that brought it there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, CellId, Decision, Generic, InstanceId, Kind, Place, Solution, Source, Step};
use crate::limits::ERRORS_SHOWN;
use crate::resolve::ExprKind;
use crate::types::{ExprId, Type, VariableId, VariableKind};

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
}

impl<'a> Tracer<'a> {
    /// Indexes the instances that `solution` reaches.
    pub fn new(solution: Solution<'a>) -> Self {
        let (flow, (callers, writers)) = (solution.flow, Default::default());
        let roots = flow.roots.iter().copied().collect();
        let mut this = Self { solution, callers, writers, roots };
        let mut uses: FxHashMap<_, usize> = FxHashMap::default();
        for &id in &flow.reached {
            for &(expr, decision) in flow.decisions(id) {
                let mut note = |callee| this.callers.entry(callee).or_default().push((id, expr));
                match decision {
                    Decision::Calls(callee) => note(callee),
                    Decision::Sends(_, dispatch) | Decision::Probes(dispatch) => {
                        let count = *uses.entry(dispatch).and_modify(|it| *it += 1).or_default();
                        flow.callees(dispatch).take_while(|_| count < ERRORS_SHOWN).for_each(note);
                    }
                    _ => {}
                }
            }
            for &(cell, source) in &flow.instances[id].findings.writes {
                this.writers.entry(cell).or_default().push((id, source));
            }
        }
        this
    }

    /// The call that leads to `instance` from the entry or from uncalled code, unless it is such.
    pub fn call_in_root(&self, mut instance: InstanceId) -> Option<ExprId> {
        let (mut call, is_exact) = (None, self.solution.flow.policy.generic == Generic::Everything);
        // The first caller of each was reached before it, so this ends.
        while !self.roots.contains(&instance) {
            // Of the calls that a policy has merged, any one may be innocent.
            let callers = self.callers.get(&instance).filter(|all| is_exact || all.len() == 1)?;
            let &(caller, site) = callers.first()?;
            (instance, call) = (caller, Some(site));
        }
        call
    }

    /// The shortest trail from `start` to each argument in a root that brings its atom; or else one
    /// to where that is made.
    pub fn trails(&self, start: Point) -> Vec<Trail> {
        let (mut found, mut seen) = (vec![(0, Link::Direct, start)], FxHashSet::from_iter([start]));
        let (mut ends, mut origin, mut at) = (Vec::new(), None, 0);
        while let Some(&(_, link, point)) = found.get(at).filter(|_| at < LONGEST_SEARCH) {
            if matches!(link, Link::Argument(_)) && self.roots.contains(&point.instance) {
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

    /// The point where `source` has `atom`, hidden or not, if it does.
    fn point(&self, instance: InstanceId, source: Source, atom: Atom) -> Option<Point> {
        let value = match source {
            Source::Expr(expr) => self.solution.value(instance, expr),
            Source::Variable(id) => self.solution.held(instance, id),
        };
        let forms = atom.allocation().map_or([atom; 2], |id| [Atom::Visible(id), Atom::Hidden(id)]);
        let atom =
            forms.into_iter().find(|&it| self.solution.flow.heap.sets.contains(value, it))?;
        Some(Point { instance, source, atom })
    }

    /// The points from which the atom of `point` may come. `trail` gives the way there.
    fn before(&self, point: Point, trail: impl Fn() -> Trail) -> Trail {
        let (Solution { model, flow, .. }, Point { instance, atom, .. }) = (self.solution, point);
        let direct = |source| Some((Link::Direct, self.point(instance, source, atom)?));
        let expr = match point.source {
            Source::Expr(expr) => expr,
            Source::Variable(id) => {
                let Some(from) = model.variables[id].source else {
                    return self.arguments(point, id, &trail());
                };
                return match model.variables[id].kind {
                    VariableKind::Turn | VariableKind::Item => {
                        self.results(point, from, Step::Current, from)
                    }
                    _ => Vec::from_iter(direct(Source::Expr(from))),
                };
            }
        };
        let source = match *model.kind(expr) {
            ExprKind::Variable(id) => match flow.place(model, instance, id) {
                Some(place) => return self.stores(point, [place]),
                // A closure that captures only primitives keeps no record of its maker.
                None if model.variables[id].routine != model.exprs[expr].routine => return vec![],
                None => Source::Variable(id),
            },
            ExprKind::Attribute(ref it) if let Some(attribute) = it.attribute => {
                let objects = flow.heap.sets.allocations(self.solution.value(instance, it.object));
                return self.stores(point, objects.map(|id| flow.heap.attribute(id, attribute)));
            }
            ExprKind::Index(vector, _) => return self.containers(point, vector),
            ExprKind::Call(callee, _, ref all) if model.is_print(callee) => Source::Expr(all[0]),
            ExprKind::Call(callee, ..) if model.constructed(callee).is_some() => return vec![],
            ExprKind::MethodCall(ref it, _) => {
                return self.results(point, expr, Step::Call, it.object);
            }
            ExprKind::Call(..) | ExprKind::Invoke(..) => {
                return self.results(point, expr, Step::Call, expr);
            }
            ExprKind::Assign(_, value) | ExprKind::As(value, _) => Source::Expr(value),
            ExprKind::Promised(ref promise) => Source::Expr(promise.value),
            _ => return model.tails(expr).map(Source::Expr).filter_map(direct).collect(),
        };
        Vec::from_iter(direct(source))
    }

    /// The arguments for the parameter or the `self` `id`. A trail that came in by a call's result
    /// leaves by that call's arguments.
    fn arguments(&self, point: Point, id: VariableId, trail: &Trail) -> Trail {
        let (model, variable) = (self.solution.model, &self.solution.model.variables[id]);
        let argument = |(caller, call): (InstanceId, ExprId)| {
            let expr = match (model.kind(call), variable.kind) {
                (ExprKind::MethodCall(access, _), VariableKind::Receiver) => access.object,
                (_, VariableKind::Parameter) => *model.arguments(call).get(variable.position)?,
                _ => return None,
            };
            // Nobody writes what a class with no parameter list passes on to its parent.
            let is_written =
                variable.kind == VariableKind::Parameter && !model.span(expr).is_in_no_file();
            let link = if is_written { Link::Argument(id) } else { Link::Direct };
            Some((link, self.point(caller, Source::Expr(expr), point.atom)?))
        };
        let entered = trail.iter().rev().find_map(|&(link, to)| match link {
            Link::Result(caller, call) if to.instance == point.instance => Some((caller, call)),
            _ => None,
        });
        let all = self.callers.get(&point.instance).into_iter().flatten().copied();
        entered.and_then(argument).map_or_else(|| all.filter_map(argument).collect(), |it| vec![it])
    }

    /// The results of what `call` runs for `step`, or else the vectors that `receiver` gives.
    fn results(&self, point: Point, call: ExprId, step: Step, receiver: ExprId) -> Trail {
        let (Solution { model, flow, .. }, mut callees) = (self.solution, Vec::new());
        for &(_, decision) in flow.decisions(point.instance).iter().filter(|it| it.0 == call) {
            match decision {
                Decision::Calls(callee) if step == Step::Call => callees.push(callee),
                Decision::Sends(sent, id) if sent == step => callees.extend(flow.callees(id)),
                _ => {}
            }
        }
        let results = callees.into_iter().filter_map(|callee| {
            let root = Source::Expr(model.routines[flow.instances[callee].key.routine].root()?);
            Some((Link::Result(point.instance, call), self.point(callee, root, point.atom)?))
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
        let items = made.site.map_or(&[][..], |site| model.items(site));
        let is_literal = |to: Point| items.iter().any(|&item| to.source == Source::Expr(item));
        let stores = self.stores(point, [Place::Items(vector)]);
        // An open literal only hands on what it was given.
        if made.kind == Kind::Vector(Type::OPEN) || stores.iter().any(|it| !is_literal(it.1)) {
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

/// The trail to the point at `end`. Each point comes with the place of the one that it leads to.
fn trail(found: &[(usize, Link, Point)], end: usize) -> Trail {
    let places = std::iter::successors(Some(end), |&at| (at > 0).then(|| found[at].0));
    let mut trail: Trail = places.map(|at| (found[at].1, found[at].2)).collect();
    trail.reverse();
    trail
}
