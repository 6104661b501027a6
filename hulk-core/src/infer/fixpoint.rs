//! Runs one policy to its end: from the entry, then from the code that nothing calls.
//!
//! Two questions cannot be answered while sets may still grow: whether an object passes an `as` of
//! a protocol, and whether a loop's body never gives a value. Each time that nothing grows, all of
//! one kind are answered at once, so that their order has no bearing either.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::Queue;
use super::contexts::{CallGraph, Caller, Context, Realm};
use super::dispatch::Request;
use super::heap::{Allocation, AllocationId, Kind};
use super::instances::{Key, Trial};
use super::sets::Set;
use super::{Decision, DispatchId, Flow, Generic, InstanceId, Policy, Solution, Task};
use crate::check::Typing;
use crate::limits::{INFERENCE_STEPS, PRECISION_STEPS};
use crate::options::Dialect;
use crate::resolve::Model;
use crate::resolve::tree::{BodyId, ExprId};
use crate::types::declarations::{ClassId, Owner};
use crate::types::{Relations, Type};

/// The steps that each expression of a program earns, beyond the fixed allowance.
const STEPS_PER_EXPRESSION: usize = 32;

/// The budget ran out, in this body.
pub struct Exhausted(pub BodyId);

/// One policy at work.
pub struct Solver<'a> {
    pub(super) task: Task<'a>,
    pub(super) model: &'a Model,
    pub(super) typing: &'a Typing,
    pub(super) relations: Relations<'a>,
    /// Whether anything is open, or may come to be.
    pub(super) is_open: bool,
    pub(super) flow: Flow,
    pub(super) queue: Queue,
    pub(super) keys: FxHashMap<Key, InstanceId>,
    pub(super) requests: FxHashMap<Request, DispatchId>,
    pub(super) graph: Option<CallGraph>,
    /// Whether each class [has state](super::contexts::has_state).
    pub(super) stateful: FxHashMap<ClassId, bool>,
    /// The allocations that casts let through, each with the type of the cast.
    pub(super) admitted: FxHashSet<(AllocationId, Type)>,
    /// The loops that can only give null.
    pub(super) stuck: FxHashSet<(InstanceId, ExprId)>,
    pub(super) steps: usize,
    budget: usize,
    /// The body whose walk began last.
    pub(super) latest: BodyId,
}

impl<'a> Solver<'a> {
    pub(super) fn new(task: Task<'a>, policy: Policy) -> Self {
        let Task { model, typing, .. } = task;
        let mut flow = Flow::new(task.heap.clone(), policy);
        flow.type_allocations(model, typing);
        let is_open = task.job.may_grow || typing.has_open();
        let allowance =
            if policy.generic == Generic::Everything { PRECISION_STEPS } else { INFERENCE_STEPS };
        // A program with nothing open has one instance of each body, and is never refused.
        let budget = is_open.then(|| allowance + STEPS_PER_EXPRESSION * model.code.exprs.len());
        let (queue, keys, requests, graph, stateful, admitted, stuck) = Default::default();
        Self {
            task,
            model,
            typing,
            relations: typing.relations(model),
            is_open,
            flow,
            queue,
            keys,
            requests,
            graph,
            stateful,
            admitted,
            stuck,
            steps: 0,
            budget: budget.unwrap_or(usize::MAX),
            latest: task.job.entry,
        }
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.work() > self.budget
    }

    fn work(&self) -> usize {
        self.steps + self.flow.heap.sets.work - self.task.heap.sets.work
    }

    /// Infers until nothing changes, and adds the steps that it took to `work`.
    pub(super) fn solve(mut self, work: &mut usize) -> Result<Flow, Exhausted> {
        let caller = Caller { context: Context::root(Realm::Live), site: None };
        let entry = self.instantiate(caller, self.task.job.entry, None, &[]);
        self.flow.roots.push(entry);
        loop {
            self.run();
            if self.is_exhausted() {
                *work += self.work();
                return Err(Exhausted(self.latest));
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
                waiting.extend((!self.admitted.contains(&key)).then_some((id, key)));
            }
        }
        self.flow.passed = answers.into_iter().filter_map(|(key, it)| it.then_some(key)).collect();
        self.flow.may_differ |= is_doubtful;
        waiting.retain(|(_, key)| self.flow.passed.contains(key));
        for &(id, key) in &waiting {
            self.admitted.insert(key);
            self.enqueue(id);
        }
        !waiting.is_empty()
    }

    /// Makes null of the loops whose bodies give no value, and tells whether there were any.
    fn settle_loops(&mut self, reached: &[InstanceId]) -> bool {
        let instances = reached.iter().map(|&id| (id, &self.flow.instances[id]));
        let live = instances.filter(|(_, instance)| instance.context.realm == Realm::Live);
        let stuck: Vec<_> = live
            .flat_map(|(id, instance)| instance.findings.decisions.iter().map(move |it| (id, it)))
            .filter(|(_, (_, decision))| matches!(decision, Decision::Default(Type::NEVER)))
            .map(|(id, &(expr, _))| (id, expr))
            .collect();
        for &(id, expr) in &stuck {
            self.stuck.insert((id, expr));
            self.enqueue(id);
        }
        !stuck.is_empty()
    }

    /// Starts on the new declarations and the closures that nothing calls, and tells whether there
    /// were any.
    fn add_uncalled(&mut self, reached: &[InstanceId]) -> bool {
        let (model, flow) = (self.model, &self.flow);
        let instances = reached.iter().map(|&id| &flow.instances[id]);
        let is_lambda = |body: BodyId| model.code.bodies[body].owner == Owner::Lambda;
        let mut called: FxHashSet<_> = instances
            .clone()
            .map(|it| (it.body, it.receiver.filter(|_| is_lambda(it.body))))
            .collect();
        let decisions = instances.flat_map(|instance| &instance.findings.decisions);
        let closures = decisions.filter_map(|&(_, decision)| match decision {
            Decision::Makes(id) => match flow.heap.allocations[id].kind {
                Kind::Closure(body, _) => Some((body, Some(id))),
                _ => None,
            },
            _ => None,
        });
        let declared = model.code.bodies.ids_from(self.task.job.frontier.body).filter(|&body| {
            !matches!(model.code.bodies[body].owner, Owner::Lambda | Owner::Cursor(_))
        });
        let all = declared.map(|body| (body, None)).chain(closures);
        let uncalled: Vec<_> = all.filter(|&it| called.insert(it)).collect();
        for &(body, closure) in &uncalled {
            self.start_apart(body, closure);
        }
        !uncalled.is_empty()
    }

    /// Makes a root of `body`, with arguments of which only what is written is known.
    fn start_apart(&mut self, body: BodyId, closure: Option<AllocationId>) {
        let model = self.model;
        let receiver = match model.code.bodies[body].owner {
            Owner::Method(id) => Some(self.specimen(model.declarations.methods[id].class, body)),
            Owner::Class(class) => Some(self.specimen(class, body)),
            _ => closure,
        };
        self.add_root(body, receiver);
    }

    /// An object of `class` for `body` alone. In `strict` a class has the same types everywhere.
    fn specimen(&mut self, class: ClassId, body: BodyId) -> AllocationId {
        let live = self.flow.heap.find(Allocation::shared(Kind::Object(class), Realm::Live));
        if let Some(live) = live.filter(|_| self.task.job.dialect == Dialect::Strict) {
            return live;
        }
        let site = self.model.code.bodies[body].root.expect("what is declared has code");
        let object = self.allocate(Kind::Object(class), site, Context::root(Realm::Apart));
        if let Some(constructor) = self.model.declarations.classes[class].constructor.body() {
            self.add_root(constructor, Some(object));
        }
        object
    }

    fn add_root(&mut self, body: BodyId, receiver: Option<AllocationId>) {
        let arguments = vec![Set::UNKNOWN; self.model.code.bodies[body].parameters.len()];
        let caller = Caller { context: Context::root(Realm::Apart), site: None };
        let root = self.instantiate(caller, body, receiver, &arguments);
        self.flow.roots.push(root);
    }
}
