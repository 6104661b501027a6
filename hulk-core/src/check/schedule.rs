//! The order in which bodies are typed.
//!
//! A body comes after those whose types it needs, so most are walked once. The bodies of one
//! recursion start from `Never` and are walked in rounds, each of which sees only the last round's
//! types. So the order of the declarations has no bearing on the outcome.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Typing;
use super::graph::{Edges, Graph};
use super::walk::{self, Findings, Situation};
use crate::id::Id;
use crate::limits::TYPING_ROUNDS;
use crate::options::Dialect;
use crate::resolve::tree::BodyId;
use crate::resolve::{Frontier, Model};
use crate::types::declarations::Owner;

/// Types the bodies past `frontier` and those that they change, and returns what is wrong in them.
pub fn solve(
    model: &Model,
    typing: &mut Typing,
    dialect: Dialect,
    frontier: Frontier,
) -> impl Iterator<Item = Findings> + use<> {
    let ranks = Graph::new(model, Edges::Types).ranks();
    let place = |body: BodyId| (ranks[body.index()], body);
    let mut queue: BTreeSet<_> = unseen(model, frontier).map(place).collect();
    let (mut walks, mut stuck) = (FxHashMap::default(), FxHashSet::default());
    let mut unsettled = BTreeMap::new();

    while let Some(&(rank, _)) = queue.first() {
        let mut exported = Vec::new();
        while let Some(&(_, body)) = queue.first().filter(|&&(next, _)| next == rank) {
            queue.pop_first();
            let count: &mut usize = walks.entry(body).or_default();
            *count += 1;
            let is_restless = *count > TYPING_ROUNDS;
            let situation =
                Situation { dialect, frontier, ranks: &ranks, stuck: &stuck, is_restless };
            let mut findings = walk::body(model, typing, situation, body);
            exported.append(&mut findings.exports);
            if findings.is_empty() {
                unsettled.remove(&body);
            } else {
                unsettled.insert(body, findings);
            }
        }
        for (export, ty) in exported {
            let (known, readers) = typing.exports.0.entry(export).or_default();
            if std::mem::replace(known, ty) != ty {
                queue.extend(readers.drain(..).map(place));
            }
        }
        if queue.is_empty() {
            // A loop whose body never gives a value still has one after no turn.
            for (&body, findings) in unsettled.iter().filter(|(_, it)| !it.stuck.is_empty()) {
                stuck.extend(&findings.stuck);
                queue.insert(place(body));
            }
        }
    }
    unsettled.into_values()
}

/// The declarations and the entry past `frontier`, and the earlier methods that those override.
fn unseen(model: &Model, frontier: Frontier) -> impl Iterator<Item = BodyId> {
    let methods = &model.declarations.methods;
    let bodies = model.code.bodies.ids_from(frontier.body);
    let with_original = |body| match model.code.bodies[body].owner {
        Owner::Lambda | Owner::Cursor(_) => [None, None],
        Owner::Method(id) => {
            [Some(body), methods[id].overrides.and_then(|id| methods[id].implementation.body())]
        }
        _ => [Some(body), None],
    };
    bodies.flat_map(with_original).flatten()
}
