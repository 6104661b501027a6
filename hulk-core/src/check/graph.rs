//! The call graph, as far as names tell it, and its strongly connected components.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::id::Id;
use crate::resolve::{ExprKind, Iteration, Model};
use crate::types::{Role, RoutineId};

/// A node for each routine, then one for each method's name, which leads to its methods.
pub type Graph = DiGraph<(), ()>;

/// What an edge from one routine to another stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edges {
    /// The first may call the second, or makes it.
    Calls,
    /// The first may need a type that the second finds.
    Types,
}

/// The node of `routine`.
pub fn node(routine: RoutineId) -> NodeIndex {
    NodeIndex::new(routine.index())
}

/// The graph of all the code of `model`.
pub fn build(model: &Model, kind: Edges) -> Graph {
    let (mut graph, mut names, mut calls) = (Graph::default(), FxHashMap::default(), Vec::new());
    model.routines.ids().for_each(|_| _ = graph.add_node(()));
    for (id, routine) in model.routines.iter().filter(|(_, it)| it.root().is_some()) {
        match routine.role {
            Role::Lambda(outer) => _ = graph.add_edge(node(outer), node(id), ()),
            Role::Method(_) => {
                let name = names.entry(routine.name.text.as_str());
                calls.push((*name.or_insert_with(|| graph.add_node(())), id));
                let overrides = routine.overriders.iter().filter(|_| kind == Edges::Types);
                calls.extend(overrides.map(|&other| (node(id), other)));
            }
            _ => {}
        }
    }
    for (_, expr) in model.exprs.iter() {
        let from = node(expr.routine);
        let is_range = |it: &Iteration| model.literal_range(it.items).is_some();
        let methods: &[&str] = match &expr.kind {
            ExprKind::Invoke(..) => &["invoke"],
            ExprKind::MethodCall(access, _) => &[access.name.text.as_str()],
            ExprKind::For(it) | ExprKind::Generator(it) if !is_range(it) => {
                &["iter", "next", "current"]
            }
            _ => &[],
        };
        graph.extend_with_edges(methods.iter().filter_map(|it| Some((from, *names.get(it)?))));
        match (&expr.kind, kind) {
            (ExprKind::Call(it, ..), Edges::Types) if model.constructed(*it).is_some() => {}
            (ExprKind::Call(it, ..), _) => calls.push((from, it.routine)),
            (ExprKind::Invoke(.., Some(hidden)), _) => calls.push((from, hidden.routine)),
            (ExprKind::FunctionValue(all), _) => calls.extend(all.iter().map(|&it| (from, it))),
            (ExprKind::Attribute(access) | ExprKind::MethodCall(access, _), Edges::Types) => {
                let unwritten = access.attribute.filter(|&it| model.fixed(it).is_none());
                calls.extend(unwritten.map(|it| (from, model.variables[it].routine)));
            }
            _ => {}
        }
    }
    calls.retain(|&(_, to)| kind == Edges::Calls || model.routines[to].result.is_none());
    graph.extend_with_edges(calls.into_iter().map(|(from, to)| (from, node(to))));
    graph
}

/// A rank for each node. The nodes of one recursion share a rank, and all else that they lead to
/// has a lower one.
pub fn ranks(graph: &Graph) -> Vec<usize> {
    let mut ranks = vec![0; graph.node_count()];
    // Unlike Tarjan's algorithm as the library has it, this does not recurse.
    for (rank, members) in petgraph::algo::kosaraju_scc(graph).into_iter().enumerate() {
        members.into_iter().for_each(|member| ranks[member.index()] = rank);
    }
    ranks
}
