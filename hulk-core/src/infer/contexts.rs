//! Contexts: what tells apart the allocations that one expression makes.

use std::rc::Rc;

use petgraph::Direction::Incoming;

use super::{AllocationId, Atom, Heap, PathId, Set, Solver};
use crate::check::Typing;
use crate::check::graph::{self, Edges};
use crate::id::{Few, Id, distinct};
use crate::resolve::{ExprKind, Model};
use crate::types::{ClassId, ExprId, Role, RoutineId};

/// Whether code is part of the run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Realm {
    Live,
    /// It is uncalled, or only tried against a protocol. It can read what is live, not change it.
    Apart,
}

/// Where something is made.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Context {
    pub realm: Realm,
    pub path: Option<PathId>,
}

impl Context {
    /// The context of the entry, and of whatever needs none of its own.
    pub fn root(realm: Realm) -> Self {
        Self { realm, path: None }
    }
}

/// Who makes a call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Caller {
    pub context: Context,
    /// The call; `None` where contexts don't depend on it.
    pub site: Option<ExprId>,
}

/// An atom, without the context that it was made in.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    Site(ExprId),
    Itself(Atom),
}

/// One call of a path.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    site: Option<ExprId>,
    routine: RoutineId,
    /// For a closure, the calls that made it. It tells `map(p, f)` from the `map` inside `p`.
    maker: Option<Rc<[Option<ExprId>]>>,
}

/// A way that leads to an instance.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Path {
    /// Each origin of each argument, with that argument's position.
    Arguments(Few<(u32, Origin)>),
    Calls(Option<PathId>, Call),
}

impl Heap {
    /// The calls of `path`, the last first, each with the path that it ends.
    pub(super) fn calls(&self, mut path: Option<PathId>) -> impl Iterator<Item = (PathId, &Call)> {
        std::iter::from_fn(move || {
            let Path::Calls(parent, call) = &self.paths[path?] else { return None };
            Some((std::mem::replace(&mut path, *parent)?, call))
        })
    }
}

/// What the text tells of the calls between routines.
pub struct CallGraph {
    ranks: Vec<usize>,
    /// Whether each routine may hand out something that it makes, and that has types of its own.
    makes: Vec<bool>,
}

impl CallGraph {
    fn new(model: &Model, typing: &Typing) -> Self {
        let (graph, is_plain) = (graph::build(model, Edges::Calls), |ty| model.types.is_plain(ty));
        let is_maker = |&id: &ExprId| match model.kind(id) {
            ExprKind::Call(callee, ..) if callee.receiver.is_none() => {
                model.constructed(*callee).is_some_and(|class| has_state(model, typing, class))
            }
            ExprKind::Vector(_) | ExprKind::Generator(_) | ExprKind::NewVector(..) => {
                !is_plain(typing.type_of(id))
            }
            // Names don't tell what a value calls.
            ExprKind::MethodCall(it, _) => it.name.text == "invoke" || it.attribute.is_some(),
            ExprKind::Lambda(_) | ExprKind::Invoke(..) | ExprKind::CursorNext => true,
            _ => false,
        };
        let is_sealed = |node| {
            node < model.routines.len() && typing.is_sealed(model, Id::from_index(node), is_plain)
        };
        let makers = model.exprs.ids().filter(is_maker);
        let mut pending: Vec<_> = makers.map(|id| graph::node(model.exprs[id].routine)).collect();
        let mut makes = vec![false; graph.node_count()];
        while let Some(node) = pending.pop() {
            if !makes[node.index()] && !is_sealed(node.index()) {
                makes[node.index()] = true;
                pending.extend(graph.neighbors_directed(node, Incoming));
            }
        }
        Self { ranks: graph::ranks(&graph), makes }
    }
}

/// Whether two objects of `class` can hold values of different types.
pub fn has_state(model: &Model, typing: &Typing, class: ClassId) -> bool {
    let mut fields = model.lineage(class).flat_map(|class| &class.fields);
    fields.any(|&id| !model.types.is_plain(typing.variable(id)))
}

impl Solver<'_> {
    /// The path of the instances whose arguments were made where `sets` were.
    pub(super) fn path_of_arguments(&mut self, sets: impl Iterator<Item = Set>) -> Option<PathId> {
        let heap = &mut self.flow.heap;
        let origin = |&atom: &Atom| {
            let site = atom.allocation().and_then(|id| heap.allocations[id].site);
            site.map_or(Origin::Itself(atom), Origin::Site)
        };
        let origins = |(at, set)| heap.sets.atoms(set).iter().map(move |atom| (at, origin(atom)));
        let origins = distinct((0..).zip(sets).flat_map(origins));
        self.steps += origins.len();
        (!origins.is_empty()).then(|| heap.paths.intern(Path::Arguments(origins)))
    }

    /// The path of a call of `routine`. A recursion folds onto the call in progress.
    pub(super) fn path_of_call(
        &mut self,
        caller: Caller,
        routine: RoutineId,
        receiver: Option<AllocationId>,
    ) -> Option<PathId> {
        let (model, typing, heap) = (self.model, self.typing, &mut self.flow.heap);
        let graph = self.memo.graph.get_or_insert_with(|| CallGraph::new(model, typing));
        if !graph.makes[routine.index()] {
            return None;
        }
        let (path, site) = (caller.context.path, caller.site.map(|site| &model.exprs[site]));
        let closure = receiver.filter(|_| matches!(model.routines[routine].role, Role::Lambda(_)));
        let rank = |routine: RoutineId| graph.ranks[routine.index()];
        if closure.is_none() && site.is_some_and(|it| rank(it.routine) == rank(routine)) {
            return path;
        }
        let maker = closure.map(|closure| {
            let calls = heap.calls(heap.allocations[closure].context.path).map(|(_, call)| call);
            calls.take_while(|call| call.maker.is_none()).map(|call| call.site).collect()
        });
        let call = Call { site: caller.site, routine, maker };
        let is_dynamic = !site.is_some_and(|it| matches!(it.kind, ExprKind::Call(..)));
        let in_progress = heap.calls(path.filter(|_| is_dynamic));
        let same = in_progress.inspect(|_| self.steps += 1).find(|&(_, other)| *other == call);
        same.map(|(path, _)| path).or_else(|| Some(heap.paths.intern(Path::Calls(path, call))))
    }
}
