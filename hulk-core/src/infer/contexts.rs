//! Contexts: what tells apart the allocations that one expression makes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Solver;
use super::heap::{AllocationId, Kind};
use super::sets::{Atom, Set};
use crate::check::Typing;
use crate::check::graph::{Edges, Graph};
use crate::id::{Id, Table, define_id};
use crate::resolve::Model;
use crate::resolve::tree::{BodyId, Callee, ExprId, ExprKind};
use crate::types::Type;
use crate::types::declarations::{ClassId, Owner};

define_id! {
    /// A way that leads to an instance.
    PathId
}

/// Whether code is part of the run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Realm {
    Live,
    /// It is uncalled, or is only tried against a protocol. It can read what is live, not change
    /// it.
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
enum Origin {
    Site(ExprId),
    Itself(Atom),
}

/// One call of a path.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Call {
    site: Option<ExprId>,
    body: BodyId,
    /// For a closure, the calls that made it. It tells `map(p, f)` from the `map` inside `p`.
    maker: Option<Rc<[Option<ExprId>]>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Path {
    Arguments(Rc<[Vec<Origin>]>),
    Calls(Option<PathId>, Call),
}

/// Every path met so far.
#[derive(Clone, Default)]
pub struct Paths {
    paths: Table<PathId, Path>,
    ids: FxHashMap<Path, PathId>,
}

impl Paths {
    fn intern(&mut self, path: Path) -> PathId {
        *self.ids.entry(path).or_insert_with_key(|path| self.paths.push(path.clone()))
    }

    /// `path`, and each shorter one that it goes on from.
    pub fn prefixes(&self, path: Option<PathId>) -> impl Iterator<Item = PathId> {
        self.calls(path).map(|(id, _)| id)
    }

    /// The calls of `path`, the last first, each with the path that it ends.
    fn calls(&self, path: Option<PathId>) -> impl Iterator<Item = (PathId, &Call)> {
        let call = |id: Option<PathId>| match &self.paths[id?] {
            Path::Calls(parent, call) => Some((id?, call, *parent)),
            Path::Arguments(_) => None,
        };
        let calls = std::iter::successors(call(path), move |&(.., parent)| call(parent));
        calls.map(|(id, call, _)| (id, call))
    }
}

/// What the text tells of the calls between bodies.
pub struct CallGraph {
    ranks: Vec<usize>,
    /// Whether each body may hand out something that it makes, and that has types of its own.
    makes: Vec<bool>,
}

impl CallGraph {
    /// The call graph of `model`.
    pub fn new(model: &Model, typing: &Typing) -> Self {
        let graph = Graph::new(model, Edges::Calls);
        let is_plain = |ty| model.types.is_plain(ty);
        let is_maker = |id, kind: &_| match kind {
            ExprKind::Call(call) => match call.callee {
                Callee::Constructor(class) => has_state(model, typing, class),
                _ => false,
            },
            ExprKind::Vector(_) | ExprKind::Generator(_) | ExprKind::NewVector { .. } => {
                !is_plain(typing.type_of(id))
            }
            // Names don't tell what a value calls.
            ExprKind::MethodCall(access, _) => {
                access.name.text == "invoke" || access.attribute.is_some()
            }
            ExprKind::Lambda(_) | ExprKind::Invoke { .. } | ExprKind::CursorNext(_) => true,
            _ => false,
        };
        let is_sealed = |node: usize| {
            let id = BodyId::from_index(node);
            node < model.code.bodies.len()
                && matches!(model.code.bodies[id].owner, Owner::Function(_))
                && is_plain(typing.result(model, id))
                && model.code.bodies[id].parameters.iter().all(|&it| is_plain(typing.variable(it)))
        };

        let makers = model.code.exprs.iter().filter(|(id, expr)| is_maker(*id, &expr.kind));
        let mut pending: Vec<_> = makers.map(|(_, expr)| expr.body.index()).collect();
        let (callers, mut makes) = (graph.reversed(), vec![false; graph.size()]);
        while let Some(node) = pending.pop() {
            if !makes[node] && !is_sealed(node) {
                makes[node] = true;
                pending.extend(callers.successors(node));
            }
        }
        Self { ranks: graph.ranks(), makes }
    }
}

/// Whether two objects of `class` can hold values of different types.
pub fn has_state(model: &Model, typing: &Typing, class: ClassId) -> bool {
    let declarations = &model.declarations;
    let mut fields =
        declarations.lineage(class).flat_map(|it| &declarations.classes[it].members.fields);
    fields.any(|&id| !model.types.is_plain(typing.attribute(model, id)))
}

impl Solver<'_> {
    /// The path of the instances whose arguments were made where `arguments` were.
    pub(super) fn path_of_arguments(
        &mut self,
        arguments: impl Iterator<Item = Set>,
    ) -> Option<PathId> {
        let heap = &mut self.flow.heap;
        let origin = |&atom: &Atom| {
            let site = atom.allocation().and_then(|id| heap.allocations[id].site);
            site.map_or(Origin::Itself(atom), Origin::Site)
        };
        let origins = arguments.map(|set| {
            let mut origins: Vec<_> = heap.sets.atoms(set).iter().map(origin).collect();
            origins.sort_unstable();
            origins.dedup();
            origins
        });
        let origins: Rc<[_]> = origins.collect();
        self.steps += origins.iter().map(Vec::len).sum::<usize>();
        origins.iter().any(|it| !it.is_empty()).then(|| heap.paths.intern(Path::Arguments(origins)))
    }

    /// The path of a call of `body`. A recursion folds onto the call in progress.
    pub(super) fn path_of_call(
        &mut self,
        Caller { context, site }: Caller,
        body: BodyId,
        receiver: Option<AllocationId>,
    ) -> Option<PathId> {
        let (model, typing, heap) = (self.model, self.typing, &mut self.flow.heap);
        let graph = self.graph.get_or_insert_with(|| CallGraph::new(model, typing));
        if !graph.makes[body.index()] {
            return None;
        }
        let caller = site.map(|site| &model.code.exprs[site]);
        let closure = receiver.map(|id| heap.allocations[id]);
        let closure = closure.filter(|it| matches!(it.kind, Kind::Closure(..)));
        let is_recursive = |from: BodyId| graph.ranks[from.index()] == graph.ranks[body.index()];
        if closure.is_none() && caller.is_some_and(|it| is_recursive(it.body)) {
            return context.path;
        }
        let maker = closure.map(|closure| {
            let calls = heap.paths.calls(closure.context.path).map(|(_, call)| call);
            calls.take_while(|call| call.maker.is_none()).map(|call| call.site).collect()
        });
        let call = Call { site, body, maker };
        if !caller.is_some_and(|it| matches!(it.kind, ExprKind::Call(_))) {
            let mut in_progress = heap.paths.calls(context.path).inspect(|_| self.steps += 1);
            if let Some((path, _)) = in_progress.find(|&(_, other)| *other == call) {
                return Some(path);
            }
        }
        Some(heap.paths.intern(Path::Calls(context.path, call)))
    }

    /// Whether the values of `ty` are all alike to inference.
    pub(super) fn is_plain(&self, ty: Type) -> bool {
        !self.is_open || self.model.types.is_plain(ty)
    }
}
