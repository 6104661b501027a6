//! Rule 2: finds what reaches everything open, and checks each use against all of it.
//!
//! This is a flow analysis. It starts at the entry and follows calls, making an
//! [instance](instances) of a routine for each list of argument types, and an [allocation](heap)
//! for each `new`, literal and lambda in each context. What a variable, an attribute or a result
//! holds is a [set](sets) that only grows, so the order of the work has no bearing on its end.
//!
//! Telling everything apart is costly, and most programs don't need it. So the cheapest [`Policy`]
//! is tried first: what checks with instances merged also checks with them apart.

mod cells;
mod contexts;
mod describe;
mod dispatch;
mod fixpoint;
mod heap;
mod instances;
mod portability;
mod report;
mod sets;
mod solution;
mod trace;
mod walk;

use self::cells::{Cell, CellId, Queue};
use self::contexts::{CallGraph, Caller, Context, Path, Realm};
pub use self::describe::Describer;
use self::dispatch::{Dispatch, Message, Refusal, Request};
pub use self::dispatch::{DispatchId, Target};
use self::fixpoint::{Exhausted, Solver};
use self::heap::{Allocation, PathId, Place};
pub use self::heap::{AllocationId, Heap, Kind};
pub use self::instances::{Decision, InstanceId, Step};
use self::instances::{Findings, Instance, Key, Source, Trial};
use self::sets::Sets;
pub use self::sets::{Atom, Set};
pub use self::solution::{Flow, Solution};
use crate::check::Typing;
use crate::diagnostic::Problem;
use crate::options::Dialect;
use crate::resolve::{Frontier, Model};

/// What is told apart.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Policy {
    generic: Generic,
    contexts: Contexts,
}

/// What gets an instance for each list of argument types. The rest gets one for all.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Generic {
    #[default]
    Nothing,
    /// The functions with an open parameter. There is one allocation for each class.
    Functions,
    Everything,
}

/// What tells apart the allocations that one expression makes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Contexts {
    /// Where the arguments of the instance that makes them were made.
    #[default]
    Arguments,
    /// All the calls that lead there from the entry.
    Calls,
}

const MERGED: Policy = Policy { generic: Generic::Nothing, contexts: Contexts::Arguments };
/// The policies of the language, and those of `strict`, each from the cheapest to the most exact.
const POLICIES: [Policy; 3] = [
    Policy { generic: Generic::Functions, contexts: Contexts::Arguments },
    Policy { generic: Generic::Everything, contexts: Contexts::Arguments },
    Policy { generic: Generic::Everything, contexts: Contexts::Calls },
];
const STRICT_POLICIES: [Policy; 2] =
    [POLICIES[0], Policy { generic: Generic::Functions, contexts: Contexts::Calls }];

/// How exact the types must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// Enough for the verdict and the output.
    Sufficient,
    /// As exact as the budget allows: they will be shown, or a later entry will add to them.
    Full,
}

/// A program to infer.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub model: &'a Model,
    pub typing: &'a Typing,
    /// What earlier entries have made.
    pub heap: &'a Heap,
    pub job: Job,
}

impl Task<'_> {
    /// Whether anything is open, or may come to be.
    fn is_open(self) -> bool {
        self.job.may_grow || self.typing.has_open()
    }
}

/// What to infer of a program, and how.
#[derive(Clone, Copy)]
pub struct Job {
    /// Where the code begins that earlier entries have not checked.
    pub frontier: Frontier,
    pub dialect: Dialect,
    pub precision: Precision,
    /// Whether later entries may come, to which anything may be open.
    pub may_grow: bool,
    /// For tests of the laws: a seed for the order of the work.
    pub shuffle: Option<u64>,
}

/// What inference comes to.
pub struct Outcome {
    pub flow: Flow,
    pub problems: Vec<Problem>,
    /// The steps that it took.
    pub work: usize,
}

/// Infers the program of `task`.
pub fn solve(task: Task) -> Outcome {
    let (Task { model, typing, job, .. }, mut work) = (task, 0);
    let is_strict = job.dialect == Dialect::Strict;
    let policies = if is_strict { &STRICT_POLICIES[..] } else { &POLICIES };
    let (flow, is_merged) = match attempt(task, policies, &mut work) {
        Ok(best) => best,
        Err(Exhausted(routine)) => {
            let problems = vec![report::too_long(model, routine)];
            return Outcome { flow: Flow::default(), problems, work };
        }
    };
    let solution = Solution { model, typing, flow: &flow };
    let mut problems = report::problems(solution, is_merged);
    if is_strict && !flow.is_clean {
        match attempt(task, &POLICIES[1..], &mut work) {
            Ok((exact, _)) if exact.is_clean => {
                problems.iter_mut().for_each(|it| it.hints.extend([portability::NEEDS_GENERICS]));
            }
            // What is wrong in every dialect comes first. Merged, it would taint correct code.
            Ok((exact, false)) => {
                problems = report::problems(Solution { flow: &exact, ..solution }, false)
            }
            _ => {}
        }
    } else if is_strict && typing.has_open() {
        let merged = Solver::new(task, MERGED).solve(&mut work).ok();
        problems.extend(portability::problems(solution, merged.as_ref(), job.frontier));
    }
    Outcome { flow, problems, work }
}

/// Tries `policies` until one finds no fault and leaves no doubt about the output. It gives the
/// best outcome, and whether the most exact policy ran out of its budget.
fn attempt(task: Task, policies: &[Policy], work: &mut usize) -> Result<(Flow, bool), Exhausted> {
    // Each is known by its position, which is its rank in exactness.
    let mut untried = if task.is_open() { 0..policies.len() } else { 0..1 };
    let mut needs_exactness = task.job.precision == Precision::Full;
    let (mut best, mut is_merged) = (None::<((bool, usize), Flow)>, false);
    while let Some(exactness) = if needs_exactness { untried.next_back() } else { untried.next() } {
        let Ok(flow) = Solver::new(task, policies[exactness]).solve(work) else {
            is_merged |= exactness + 1 == policies.len();
            continue;
        };
        if flow.is_clean && (needs_exactness || !flow.may_differ) {
            return Ok((flow, is_merged));
        }
        needs_exactness |= flow.is_clean;
        let merit = (flow.is_clean, exactness);
        best = best.filter(|(known, _)| *known > merit).or(Some((merit, flow)));
    }
    let flow = best.map_or_else(|| Solver::new(task, MERGED).solve(work), |(_, flow)| Ok(flow));
    Ok((flow?, is_merged))
}
