//! Rule 2: finds what reaches everything open, and checks each use against all of it.
//!
//! This is a flow analysis. It starts at the entry and follows calls, making an
//! [instance](instances) of a body for each list of argument types, and an [allocation](heap) for
//! each `new`, literal and lambda in each context. What a variable, an attribute or a result holds
//! is a [set](sets) that only grows, so the order of the work has no bearing on where it ends.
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
mod shown;
mod signatures;
mod solution;
mod trace;
mod walk;

pub use self::describe::Describer;
pub use self::dispatch::{DispatchId, Target};
use self::fixpoint::{Exhausted, Solver};
pub use self::heap::{AllocationId, Heap, Kind};
pub use self::instances::{Decision, InstanceId, Step};
pub use self::solution::{Flow, Solution};
use crate::check::Typing;
use crate::diagnostic::Problem;
use crate::options::Dialect;
use crate::resolve::tree::BodyId;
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

/// What to infer of a program, and how.
#[derive(Clone, Copy)]
pub struct Job {
    /// Where the code begins that earlier entries have not checked.
    pub frontier: Frontier,
    pub entry: BodyId,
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

/// The best that some policies make of a program.
struct Attempt {
    flow: Result<Flow, Exhausted>,
    /// Whether the most exact policy ran out of its budget.
    is_merged: bool,
}

/// Infers the program of `task`.
pub fn solve(task: Task) -> Outcome {
    let mut work = 0;
    let is_strict = task.job.dialect == Dialect::Strict;
    let policies = if is_strict { &STRICT_POLICIES[..] } else { &POLICIES };
    let Attempt { flow, is_merged } = attempt(task, policies, &mut work);
    let flow = match flow {
        Ok(flow) => flow,
        Err(Exhausted(body)) => {
            let problems = vec![report::too_long(task.model, body)];
            return Outcome { flow: Flow::default(), problems, work };
        }
    };
    let solution = Solution { model: task.model, typing: task.typing, flow: &flow };
    let mut problems = report::problems(solution, is_merged);
    if is_strict && !flow.is_clean {
        if attempt(task, &POLICIES[1..], &mut work).flow.is_ok_and(|flow| flow.is_clean) {
            problems = problems.into_iter().map(portability::needs_generics).collect();
        }
    } else if is_strict && task.typing.has_open() {
        let merged = Solver::new(task, MERGED).solve(&mut work).ok();
        problems.extend(portability::problems(solution, merged.as_ref(), task.job.frontier));
    }
    Outcome { flow, problems, work }
}

/// Tries `policies` until one finds no fault and leaves no doubt about the output.
fn attempt(task: Task, policies: &[Policy], work: &mut usize) -> Attempt {
    let is_open = task.job.may_grow || task.typing.has_open();
    // Each with its rank in exactness.
    let mut untried: Vec<_> =
        policies.iter().enumerate().take(if is_open { 3 } else { 1 }).collect();
    let mut needs_exactness = task.job.precision == Precision::Full;
    let (mut best, mut is_merged) = (None::<((bool, usize), Flow)>, false);
    while !untried.is_empty() {
        let (exactness, &policy) =
            untried.remove(if needs_exactness { untried.len() - 1 } else { 0 });
        let Ok(flow) = Solver::new(task, policy).solve(work) else {
            is_merged |= exactness + 1 == policies.len();
            continue;
        };
        let (merit, is_final) = ((flow.is_clean, exactness), needs_exactness || !flow.may_differ);
        needs_exactness |= flow.is_clean;
        if best.as_ref().is_none_or(|(known, _)| merit > *known) {
            best = Some((merit, flow));
        }
        if merit.0 && is_final {
            break;
        }
    }
    let flow = best.map_or_else(|| Solver::new(task, MERGED).solve(work), |(_, flow)| Ok(flow));
    Attempt { flow, is_merged }
}
