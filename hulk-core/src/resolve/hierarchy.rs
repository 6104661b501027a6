//! Names types and protocols, and declares each after those that it inherits from or extends.

use petgraph::graph::{Graph, NodeIndex};
use petgraph::visit::{DfsPostOrder, VisitMap};

use super::routines::redeclared;
use super::{BUILTIN_TYPES, Resolver};
use crate::diagnostic::semantic;
use crate::limits::INHERITANCE_DEPTH;
use crate::source::Span;
use crate::syntax::ast::{self, Item, Name, TypeDeclaration};
use crate::types::{Class, ClassId, Heritage, RoutineId, Shape, Type};

const JUST_CONFORM: &str =
    "A type conforms to a protocol just by having its methods. Leave 'inherits' out.";

/// The methods whose code is still to be resolved.
pub(super) type Methods<'w> = Vec<(RoutineId, &'w ast::Function)>;

impl Resolver<'_> {
    /// Declares `items`, which are types and protocols, and gives the methods that have code.
    pub(super) fn declare_classes<'w>(&mut self, items: &[&'w Item]) -> Methods<'w> {
        let ids: Vec<_> = items.iter().filter_map(|item| self.name_class(item)).collect();
        let parents: Vec<_> = ids.iter().zip(items).map(|(&id, it)| self.parents(id, it)).collect();
        let node = |id: ClassId| ids.binary_search(&id).ok().map(NodeIndex::new);
        let mut graph = Graph::<(), ()>::new();
        let nodes: Vec<_> = ids.iter().map(|_| graph.add_node(())).collect();
        for (&child, parents) in nodes.iter().zip(&parents) {
            graph.extend_with_edges(parents.iter().filter_map(|it| Some((child, node(it.1?)?))));
        }

        let (mut order, mut methods) = (DfsPostOrder::empty(&graph), Vec::new());
        for start in nodes {
            order.move_to(start);
            while let Some(child) = order.next(&graph) {
                let (id, mut kept) = (ids[child.index()], Vec::new());
                for &(name, parent) in &parents[child.index()] {
                    // A parent that has not come first closes a cycle.
                    let is_late = |it| it == child || !order.finished.is_visited(&it);
                    let is_cycle = parent.and_then(node).is_some_and(is_late);
                    let parent = parent.filter(|&it| self.may_descend(id, name, it, is_cycle));
                    self.inherit(id, parent);
                    kept.extend(parent);
                }
                self.routine = self.model.classes[id].constructor;
                match items[child.index()] {
                    Item::Type(class) => methods.extend(self.declare_type(id, class)),
                    Item::Protocol(protocol) => self.declare_protocol(id, protocol, &kept),
                    _ => unreachable!("only these two have a class"),
                }
            }
        }
        methods
    }

    /// Gives `id` what it takes from `parent`, which is `None` if it was reported as wrong.
    fn inherit(&mut self, id: ClassId, parent: Option<ClassId>) {
        let Class { ty, heritage: own, .. } = self.model.classes[id];
        let lost = Heritage { is_incomplete: true, has_lost_parameters: true, ..own };
        self.model.classes[id].heritage = parent.map_or(lost, |parent| {
            let theirs = self.model.classes[parent].heritage;
            let parent = self.model.types.as_class(ty).and(Some(parent));
            let is_incomplete = own.is_incomplete || theirs.is_incomplete;
            Heritage { parent, depth: own.depth.max(theirs.depth + 1), is_incomplete, ..theirs }
        });
    }

    fn name_class(&mut self, item: &Item) -> Option<ClassId> {
        let shape = if let Item::Protocol(_) = item { Shape::Protocol } else { Shape::Class };
        let name = item.name()?;
        let id = self.model.add_class(name, shape);
        let earlier = self.model.class_names.get(&name.text).map(|&id| self.model.class_name(id));
        let is_builtin = BUILTIN_TYPES.iter().any(|&(builtin, ..)| name.text == builtin);
        let earlier = earlier.filter(|it| !it.is_predeclared()).map(|it| it.span);
        match earlier.or(is_builtin.then(Span::default)) {
            Some(first) => self.report(redeclared("Type", name, None, first)),
            None => _ = self.model.class_names.insert(name.text.clone(), id),
        }
        Some(id)
    }

    /// Each name after `inherits` or `extends`, with its class unless it is wrong there.
    fn parents<'w>(&mut self, id: ClassId, item: &'w Item) -> Vec<(&'w Name, Option<ClassId>)> {
        self.routine = self.model.classes[id].constructor;
        let names = match item {
            Item::Type(TypeDeclaration { parent: Some(it), .. }) if it.name.text != "Object" => {
                std::slice::from_ref(&it.name)
            }
            Item::Protocol(protocol) => &protocol.parents,
            _ => &[],
        };
        names.iter().map(|name| (name, self.parent(id, name))).collect()
    }

    fn parent(&mut self, id: ClassId, name: &Name) -> Option<ClassId> {
        let (ty, span, child) = (self.named_type(name), name.span, self.model.class_name(id));
        let is_type = self.model.types.as_class(self.model.classes[id].ty).is_some();
        self.report(match self.model.types.shape(ty) {
            Shape::Class(parent) if is_type => return Some(parent),
            Shape::Protocol(parent) if !is_type => return Some(parent),
            Shape::Simple(Type::INVALID) => return None,
            Shape::Protocol(_) => {
                semantic!(span, "Type '{child}' cannot inherit from the protocol '{name}'.")
                    .with_hint(JUST_CONFORM)
            }
            _ if is_type => semantic!(span, "Type '{child}' cannot inherit from '{name}'.")
                .with_hint("Keep the value in an attribute instead."),
            _ => semantic!(span, "A protocol can only extend a protocol, and '{name}' is a type."),
        });
        None
    }

    /// Whether `id` may have `parent`, which it calls `name`.
    fn may_descend(&mut self, id: ClassId, name: &Name, parent: ClassId, is_cycle: bool) -> bool {
        let (child, parent) = (self.model.class_name(id), &self.model.classes[parent]);
        let (what, verb, verbs) = match self.model.types.as_class(parent.ty) {
            Some(_) => ("Type", "inherit from", "inherits from"),
            None => ("Protocol", "extend", "extends"),
        };
        let span = name.span;
        self.report(if is_cycle && child.text == name.text {
            semantic!(span, "{what} '{child}' cannot {verb} itself.")
        } else if is_cycle {
            semantic!(span, "{what} '{child}' cannot {verb} '{name}', which {verbs} '{child}'.")
        } else if parent.heritage.depth == INHERITANCE_DEPTH {
            semantic!(span, "'{child}' has more than {INHERITANCE_DEPTH} levels of ancestors.")
        } else {
            return true;
        });
        false
    }
}
