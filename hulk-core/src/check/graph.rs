//! The call graph, as far as names tell it, and its strongly connected components.

use rustc_hash::FxHashMap;

use crate::id::Id;
use crate::resolve::Model;
use crate::resolve::tree::{BodyId, ExprKind};
use crate::types::declarations::{Implementation, Owner};

/// What an edge from one body to another stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edges {
    /// The first may call the second, or makes it.
    Calls,
    /// The first may need a type that the second finds.
    Types,
}

/// A node for each body, then one for each method's name, which leads to the methods of that name.
pub struct Graph {
    /// The edges, in order.
    edges: Vec<(u32, u32)>,
    /// Where each node's edges start, and where the last one's end.
    starts: Vec<usize>,
}

struct Builder<'a> {
    model: &'a Model,
    kind: Edges,
    names: FxHashMap<&'a str, usize>,
    edges: Vec<(u32, u32)>,
}

impl Graph {
    /// The graph of all the code of `model`.
    pub fn new(model: &Model, kind: Edges) -> Self {
        let mut builder = Builder { model, kind, names: FxHashMap::default(), edges: Vec::new() };
        builder.declarations();
        model.code.exprs.iter().for_each(|(_, expr)| builder.expression(expr.body, &expr.kind));
        Self::of(model.code.bodies.len() + builder.names.len(), builder.edges)
    }

    fn of(nodes: usize, mut edges: Vec<(u32, u32)>) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let mut starts = vec![0; nodes + 1];
        edges.iter().for_each(|&(from, _)| starts[from as usize + 1] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        Self { edges, starts }
    }

    /// How many nodes there are.
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// The nodes that `node` leads to.
    pub fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.edges[self.starts[node]..self.starts[node + 1]].iter().map(|&(_, to)| to as usize)
    }

    /// The same graph with each edge turned round.
    pub fn reversed(&self) -> Self {
        Self::of(self.size(), self.edges.iter().map(|&(from, to)| (to, from)).collect())
    }

    /// A rank for each node, by Tarjan's algorithm. The nodes of one recursion share a rank, and
    /// all else that they lead to has a lower one.
    pub fn ranks(&self) -> Vec<usize> {
        const UNSET: usize = usize::MAX;
        let (mut ranks, mut lowest) = (vec![UNSET; self.size()], vec![UNSET; self.size()]);
        let (mut unranked, mut path, mut rank) = (Vec::new(), Vec::new(), 0);
        for root in 0..self.size() {
            let mut next = (lowest[root] == UNSET).then_some(root);
            loop {
                if let Some(node) = next.take() {
                    lowest[node] = unranked.len();
                    path.push((node, unranked.len(), self.successors(node)));
                    unranked.push(node);
                }
                let Some((node, position, successors)) = path.last_mut() else { break };
                next = successors.find(|&other| lowest[other] == UNSET);
                if next.is_some() {
                    continue;
                }
                let open = self.successors(*node).filter(|&other| ranks[other] == UNSET);
                lowest[*node] = open.map(|other| lowest[other]).fold(*position, usize::min);
                if lowest[*node] == *position {
                    unranked.drain(*position..).for_each(|member| ranks[member] = rank);
                    rank += 1;
                }
                path.pop();
            }
        }
        ranks
    }
}

impl<'a> Builder<'a> {
    fn declarations(&mut self) {
        let Model { declarations, code, .. } = self.model;
        for (id, body) in code.bodies.iter() {
            match body.owner {
                Owner::Lambda => self.edges.extend(body.parent.map(|parent| edge(parent, id))),
                Owner::Method(method) => {
                    let method = &declarations.methods[method];
                    let name = self.name(&method.name.text);
                    self.call(name, method.implementation);
                    let needs_overrides = self.kind == Edges::Types;
                    for &other in method.overriders.iter().filter(|_| needs_overrides) {
                        self.call(id.index(), declarations.methods[other].implementation);
                    }
                }
                Owner::Class(class) if self.kind == Edges::Calls => {
                    if let Some(parent) = declarations.classes[class].parent {
                        self.call(id.index(), declarations.classes[parent].constructor);
                    }
                }
                _ => {}
            }
        }
    }

    fn expression(&mut self, body: BodyId, kind: &'a ExprKind) {
        let (model, declarations) = (self.model, &self.model.declarations);
        let (names, callee): (&[&str], _) = match kind {
            ExprKind::Call(call) => (&[], Some(call.callee)),
            ExprKind::Invoke { hides, .. } => (&["invoke"], *hides),
            ExprKind::MethodCall(access, _) => (&[access.name.text.as_str()], None),
            ExprKind::For(iteration) | ExprKind::Generator(iteration)
                if model.literal_range(iteration.items).is_none() =>
            {
                (&["iter", "next", "current"], None)
            }
            ExprKind::FunctionValue(functions) => {
                for &id in functions.iter() {
                    self.call(body.index(), declarations.functions[id].implementation);
                }
                return;
            }
            ExprKind::Attribute(_) => (&[], None),
            _ => return,
        };
        let known = names.iter().filter_map(|name| self.names.get(name));
        self.edges.extend(known.map(|&name| (body.index() as u32, name as u32)));
        if let Some(callee) = callee.filter(|it| !it.is_new() || self.kind == Edges::Calls) {
            self.call(body.index(), model.implementation_of(callee));
        }
        if let ExprKind::Attribute(access) | ExprKind::MethodCall(access, _) = kind
            && let Some(attribute) = access.attribute.map(|id| &declarations.attributes[id])
            && self.kind == Edges::Types
            && attribute.annotation.is_none()
        {
            self.call(body.index(), declarations.classes[attribute.class].constructor);
        }
    }

    fn call(&mut self, from: usize, callee: Implementation) {
        let is_needed = |&body: &BodyId| {
            self.kind == Edges::Calls || self.model.code.bodies[body].signature.result.is_none()
        };
        let to = callee.body().filter(is_needed);
        self.edges.extend(to.map(|to| (from as u32, to.index() as u32)));
    }

    fn name(&mut self, name: &'a str) -> usize {
        let next = self.model.code.bodies.len() + self.names.len();
        *self.names.entry(name).or_insert(next)
    }
}

fn edge(from: BodyId, to: BodyId) -> (u32, u32) {
    (from.index() as u32, to.index() as u32)
}
