//! The order in which routines are typed.
//!
//! A routine comes after those whose types it needs, so most are walked once. Those of one
//! recursion start from `Never` and are walked in rounds, each of which sees only the last round's
//! types. So the order of the declarations has no bearing on the outcome.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Typing;
use super::graph::{Edges, build, ranks};
use super::walk::{self, Findings};
use crate::id::{Id, Table};
use crate::options::Dialect;
use crate::resolve::{Frontier, Model};
use crate::types::{ExprId, RoutineId};

/// The typing of a file or an entry, in progress.
pub struct Schedule<'a> {
    pub model: &'a Model,
    pub dialect: Dialect,
    pub frontier: Frontier,
    /// The rank of each routine, which those of one recursion share.
    pub ranks: Vec<usize>,
    /// How many walks of each routine have begun.
    pub walks: Table<RoutineId, usize>,
    /// The loops whose bodies have turned out to give no value.
    pub stuck: FxHashSet<ExprId>,
}

impl<'a> Schedule<'a> {
    /// A schedule for the routines past `frontier`, and for those that they change.
    pub fn new(model: &'a Model, dialect: Dialect, frontier: Frontier) -> Self {
        let ranks = ranks(&build(model, Edges::Types));
        let (walks, stuck) = (model.routines.ids().map(|_| 0).collect(), FxHashSet::default());
        Self { model, dialect, frontier, ranks, walks, stuck }
    }

    /// Types the routines, and gives what is wrong in them.
    pub fn run(mut self, typing: &mut Typing) -> Vec<Findings> {
        let routines = &self.model.routines;
        let place = |id: RoutineId| (self.ranks[id.index()], id);
        let new = routines.ids_from(self.frontier.entry);
        // A new override may change what a call of an earlier method gives.
        let all = new.flat_map(|id| routines[id].overrides.into_iter().chain([id]));
        let mut queue =
            BTreeSet::from_iter(all.filter(|&id| routines[id].is_declaration()).map(place));
        let (mut unsettled, mut exported) = (BTreeMap::new(), Vec::new());
        while let Some(&(rank, _)) = queue.first() {
            while let Some(&(_, id)) = queue.first().filter(|&&(next, _)| next == rank) {
                queue.pop_first();
                self.walks[id] += 1;
                let mut findings = walk::routine(&self, typing, id);
                exported.extend(findings.exports.drain(..));
                match findings.faults.len() + findings.problems.len() + findings.stuck.len() {
                    0 => unsettled.remove(&id),
                    _ => unsettled.insert(id, findings),
                };
            }
            for (export, ty) in exported.drain(..) {
                let (known, readers) = typing.exports.0.entry(export).or_default();
                if std::mem::replace(known, ty) != ty {
                    queue.extend(readers.drain(..).map(place));
                }
            }
            if queue.is_empty() {
                // A loop whose body never gives a value still has one after no turn.
                for (&id, findings) in unsettled.iter().filter(|(_, it)| !it.stuck.is_empty()) {
                    self.stuck.extend(&findings.stuck);
                    queue.insert(place(id));
                }
            }
        }
        unsettled.into_values().collect()
    }
}
