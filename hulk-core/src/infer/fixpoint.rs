//! Runs one policy to its end: from the entry, then from the code that nothing calls.
//!
//! Two questions cannot be answered while sets may still grow: whether an object passes an `as` of
//! a protocol, and whether a loop's body never gives a value. Each time that nothing grows, all of
//! one kind are answered at once, so that their order has no bearing either.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Allocation, AllocationId, Atom, CallGraph, Caller, Context, Decision, DispatchId, Flow,
    Generic, InstanceId, Key, Kind, Policy, Queue, Realm, Request, Set, Solution, Task, Trial,
};
use crate::check::Typing;
use crate::limits::{INFERENCE_STEPS, PRECISION_STEPS};
use crate::options::Dialect;
use crate::resolve::Model;
use crate::types::{ClassId, ExprId, Relations, RoutineId, Type};

/// The steps that each expression earns beyond the fixed allowance, and each ancestor of a class.
const STEPS_EARNED: usize = 32;

/// The budget ran out, in this routine.
pub struct Exhausted(pub RoutineId);

/// One policy at work.
pub struct Solver<'a> {
    pub task: Task<'a>,
    pub model: &'a Model,
    pub typing: &'a Typing,
    pub relations: Relations<'a>,
    /// Whether anything is open, or may come to be.
    pub is_open: bool,
    pub flow: Flow,
    pub queue: Queue,
    pub memo: Memo,
    pub steps: usize,
    budget: usize,
}

/// What a solver has answered, which nothing after it needs.
#[derive(Default)]
pub struct Memo {
    pub keys: FxHashMap<Key, InstanceId>,
    pub requests: FxHashMap<Request, DispatchId>,
    pub graph: Option<CallGraph>,
    /// Whether each class [has state](super::contexts::has_state).
    pub stateful: FxHashMap<ClassId, bool>,
    /// The allocations that casts let through, each with the type of the cast.
    pub admitted: FxHashSet<(AllocationId, Type)>,
    /// The loops that can only give null.
    pub stuck: FxHashSet<(InstanceId, ExprId)>,
    /// The routine whose walk began last.
    pub latest: Option<RoutineId>,
}

impl<'a> Solver<'a> {
    pub(super) fn new(task: Task<'a>, policy: Policy) -> Self {
        let Task { model, typing, .. } = task;
        let mut flow = Flow { heap: task.heap.clone(), policy, ..Flow::default() };
        flow.type_allocations(model, typing);
        let (relations, is_open) = (typing.relations(model), task.is_open());
        // Even with all merged, each object passes through the code of all its ancestors.
        let ancestors: usize = model.classes.iter().map(|(_, class)| class.heritage.depth).sum();
        let allowance = match policy.generic {
            Generic::Everything => PRECISION_STEPS,
            _ => INFERENCE_STEPS + STEPS_EARNED * ancestors,
        };
        let budget = allowance + STEPS_EARNED * model.exprs.len();
        let (queue, memo, steps) = Default::default();
        Self { task, model, typing, relations, is_open, flow, queue, memo, steps, budget }
    }

    /// Whether an error has already hidden what members `atom` has.
    pub(super) fn is_opaque(&self, atom: Atom) -> bool {
        self.relations.is_opaque(self.flow.type_of(atom))
    }

    /// Whether the budget is used up. A program with nothing open has one instance of each routine,
    /// and is never refused.
    pub(super) fn is_exhausted(&self) -> bool {
        self.is_open && self.work() > self.budget
    }

    fn work(&self) -> usize {
        self.steps + self.flow.heap.sets.work - self.task.heap.sets.work
    }

    /// Infers until nothing changes, and adds the steps that it took to `work`.
    pub(super) fn solve(mut self, work: &mut usize) -> Result<Flow, Exhausted> {
        let entry = self.task.job.frontier.entry;
        self.add_root(Realm::Live, entry, None);
        loop {
            self.run();
            if self.is_exhausted() {
                *work += self.work();
                return Err(Exhausted(self.memo.latest.unwrap_or(entry)));
            }
            let reached = self.flow.reach(&self.flow.roots, &[]);
            self.steps += reached.len();
            let is_clean = !self.flow.has_faults(&reached);
            let is_settled = !(self.admit(&reached)
                || (is_clean && self.settle_loops(&reached))
                || (self.is_open && self.add_uncalled(&reached)));
            if is_settled {
                *work += self.work();
                return Ok(Flow { reached, is_clean, ..self.flow });
            }
        }
    }

    /// Answers the trials, lets those that pass through their casts, and tells whether any is new.
    fn admit(&mut self, reached: &[InstanceId]) -> bool {
        let solution = Solution { model: self.model, typing: self.typing, flow: &self.flow };
        let (mut answers, mut waiting) = (FxHashMap::default(), Vec::new());
        let mut is_doubtful = false;
        for &id in reached {
            for Trial { allocation, ty, probes } in &self.flow.instances[id].findings.trials {
                let key = (*allocation, *ty);
                let tried = probes.as_ref().map(|probes| self.flow.reach(&[], probes));
                self.steps += tried.as_ref().map_or(1, Vec::len);
                let passes = tried.is_some_and(|tried| !self.flow.has_faults(&tried))
                    && solution.may_be_exactly(*allocation, *ty);
                is_doubtful |= !passes || self.model.types.as_vector(*ty).is_some();
                *answers.entry(key).or_insert(true) &= passes;
                waiting.extend((!self.memo.admitted.contains(&key)).then_some((id, key)));
            }
        }
        self.flow.passed = answers.into_iter().filter_map(|(key, it)| it.then_some(key)).collect();
        self.flow.may_differ |= is_doubtful;
        waiting.retain(|(_, key)| self.flow.passed.contains(key));
        for &(id, key) in &waiting {
            self.memo.admitted.insert(key);
            self.enqueue(id);
        }
        !waiting.is_empty()
    }

    /// Makes null of the loops whose bodies give no value, and tells whether there were any.
    fn settle_loops(&mut self, reached: &[InstanceId]) -> bool {
        let mut stuck = Vec::new();
        for &id in reached.iter().filter(|&&id| self.flow.is_live(id)) {
            let is_stuck = |&&(_, decision): &&_| decision == Decision::Default(Type::NEVER);
            stuck.extend(self.flow.decisions(id).iter().filter(is_stuck).map(|&(it, _)| (id, it)));
        }
        self.memo.stuck.extend(&stuck);
        stuck.iter().for_each(|&(id, _)| self.enqueue(id));
        !stuck.is_empty()
    }

    /// Starts on the new declarations and the closures that nothing calls, and tells whether there
    /// were any.
    fn add_uncalled(&mut self, reached: &[InstanceId]) -> bool {
        let (routines, flow) = (&self.model.routines, &self.flow);
        let keys = reached.iter().map(|&id| &flow.instances[id].key);
        let is_closure = |&id: &_| matches!(flow.kind(id), Kind::Closure(..));
        let mut called =
            FxHashSet::from_iter(keys.map(|it| (it.routine, it.receiver.filter(is_closure))));
        let closures = reached.iter().flat_map(|&id| flow.decisions(id)).filter_map(|(_, it)| {
            let Decision::Makes(id) = *it else { return None };
            if let Kind::Closure(lambda, _) = flow.kind(id) {
                Some((lambda, Some(id)))
            } else {
                None
            }
        });
        let new = routines.ids_from(self.task.job.frontier.entry);
        let declared = new.filter(|&id| routines[id].is_declaration()).map(|id| (id, None));
        let uncalled: Vec<_> = declared.chain(closures).filter(|&it| called.insert(it)).collect();
        for &(id, closure) in &uncalled {
            let receiver = routines[id].role.class().map(|class| self.specimen(class, id));
            self.add_root(Realm::Apart, id, receiver.or(closure));
        }
        !uncalled.is_empty()
    }

    /// An object of `class` for `routine` alone. In `strict` a class has the same types everywhere.
    fn specimen(&mut self, class: ClassId, routine: RoutineId) -> AllocationId {
        let live = Allocation::shared(Kind::Object(class), Realm::Live);
        if let (Dialect::Strict, Some(live)) =
            (self.task.job.dialect, self.flow.heap.allocations.find(&live))
        {
            return live;
        }
        let site = self.model.routines[routine].root().expect("what is declared has code");
        let object = self.allocate(Kind::Object(class), site, Context::root(Realm::Apart));
        self.add_root(Realm::Apart, self.model.classes[class].constructor, Some(object));
        object
    }

    /// Makes a root of `routine`, with arguments of which only what is written is known.
    fn add_root(&mut self, realm: Realm, routine: RoutineId, receiver: Option<AllocationId>) {
        let arguments = vec![Set::UNKNOWN; self.model.routines[routine].parameters.len()];
        let caller = Caller { context: Context::root(realm), site: None };
        let root = self.instantiate(caller, routine, receiver, &arguments);
        self.flow.roots.push(root);
    }
}
