//! Merges the instances and the allocations that inference told apart, where one function or one
//! class can serve them all.
//!
//! This is partition refinement. It starts with one *version* of each body and one *group* of each
//! kind of allocation, and splits one only where its members would need different code. So ten
//! `new Node(…)` of numbers are one class, with one function for each method.

use std::collections::BTreeSet;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::id::{Id, Table, define_id};
use crate::infer::{AllocationId, Decision, DispatchId, InstanceId, Kind, Solution, Step, Target};
use crate::ir::Extent;
use crate::resolve::tree::ExprId;
use crate::types::Type;
use crate::types::declarations::Owner;

/// How many versions of a body an instance tries to join before it gets its own.
const VERSIONS_TRIED: usize = 8;

define_id! {
    /// Instances of one body that one function serves.
    VersionId
}
define_id! {
    /// Allocations that one class serves. In a session each is alone, and has its own index.
    GroupId
}

/// What a receiver runs.
pub type Method = Target<VersionId, GroupId>;

/// Something about an expression that its code depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    Default,
    Shortcut,
    Fallback,
    Makes,
    Calls,
    Sends(Step, GroupId),
    /// Which method it runs, if only one. A function is worth a version for each, to inline it.
    SendsOnly,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Answer {
    Type(Type),
    Flag(bool),
    Group(GroupId),
    Version(VersionId),
    Method(Option<Method>),
}

type Answers = Vec<((ExprId, Question), Answer)>;

/// The functions and classes of a file or an entry.
pub struct Plan<'a> {
    solution: Solution<'a>,
    pub versions: Table<VersionId, Vec<InstanceId>>,
    version_of: FxHashMap<InstanceId, VersionId>,
    /// An allocation of each group.
    pub samples: Table<GroupId, AllocationId>,
    group_of: Table<AllocationId, GroupId>,
    /// The allocations that reach a test of each type, with whether they pass.
    tested: FxHashMap<Type, Vec<(AllocationId, bool)>>,
}

impl<'a> Plan<'a> {
    /// The plan for what may run of `solution`.
    pub fn new(solution: Solution<'a>, extent: Extent) -> Self {
        let (versions, version_of, samples, group_of, tested) = Default::default();
        let mut plan = Self { solution, versions, version_of, samples, group_of, tested };
        plan.group_by_kind(extent);
        let dispatches = plan.gather();
        for answers in plan.tested.values().cloned().collect::<Vec<_>>() {
            plan.split_groups(answers);
        }
        let mut size = None;
        while size.replace(plan.size()) != Some(plan.size()) {
            plan.refine(&dispatches);
        }
        plan
    }

    fn size(&self) -> (usize, usize) {
        (self.versions.len(), self.samples.len())
    }

    fn group_by_kind(&mut self, extent: Extent) {
        let (solution, mut first) = (self.solution, FxHashMap::default());
        for id in solution.allocations() {
            let (kind, own) = (solution.kind(id), self.samples.push(id));
            let likeness = match kind {
                Kind::Vector(_) => Kind::Vector(solution.exact_type(id)),
                Kind::Cursor(_) => Kind::Cursor(AllocationId::from_index(0)),
                Kind::Closure(body, _) => Kind::Closure(body, None),
                _ => kind,
            };
            // A later entry may give any one of them other methods.
            self.group_of.push(match extent {
                Extent::Whole => *first.entry(likeness).or_insert(own),
                Extent::Growing => own,
            });
        }
    }

    /// Makes a version of each body, gathers the tests, and returns the method calls.
    fn gather(&mut self) -> Vec<DispatchId> {
        let (solution, mut of_body) = (self.solution, FxHashMap::default());
        let (mut dispatches, mut tests) = (BTreeSet::new(), FxHashSet::default());
        for id in solution.live() {
            let version = of_body.entry(solution.body(id));
            let version = *version.or_insert_with(|| self.versions.push(Vec::new()));
            self.versions[version].push(id);
            self.version_of.insert(id, version);
            for &(_, decision) in solution.decisions(id) {
                match decision {
                    Decision::Sends(_, dispatch) => _ = dispatches.insert(dispatch),
                    Decision::Tests(ty, set) if tests.insert((ty, set)) => {
                        self.tested.entry(ty).or_default().extend(solution.answers(set, ty));
                    }
                    _ => {}
                }
            }
        }
        dispatches.into_iter().collect()
    }

    /// Goes once through the versions, callees first, and then through the groups.
    fn refine(&mut self, dispatches: &[DispatchId]) {
        let mut known = FxHashMap::default();
        for version in self.versions.ids().rev() {
            if self.versions[version].len() > 1 {
                self.split_version(version, &mut known);
            }
        }
        for &dispatch in dispatches {
            let targets = self.solution.targets(dispatch);
            if targets.len() > 1 {
                self.split_groups(targets.iter().map(|&(id, it)| (id, self.method(it))).collect());
            }
        }
    }

    /// Splits the groups whose allocations have different answers.
    fn split_groups<A: Copy + Eq + Hash>(&mut self, answers: Vec<(AllocationId, A)>) {
        let (mut staying, mut leaving) = (FxHashMap::default(), FxHashMap::default());
        let groups: Vec<_> = answers.iter().map(|&(id, _)| self.group_of[id]).collect();
        for ((id, answer), group) in answers.into_iter().zip(groups) {
            if *staying.entry(group).or_insert(answer) != answer {
                self.group_of[id] =
                    *leaving.entry((group, answer)).or_insert_with(|| self.samples.push(id));
            }
        }
    }

    /// Splits `version` into parts whose instances agree wherever two of them have an answer.
    fn split_version(
        &mut self,
        version: VersionId,
        known: &mut FxHashMap<DispatchId, Rc<[(GroupId, Method)]>>,
    ) {
        let mut parts: Vec<(VersionId, FxHashMap<_, _>)> = Vec::new();
        let mut alike: FxHashMap<Answers, VersionId> = FxHashMap::default();
        let instances = std::mem::take(&mut self.versions[version]);
        let all: Vec<_> = instances.iter().map(|&id| self.answers(id, known)).collect();
        for (id, answers) in instances.into_iter().zip(all) {
            let part = *alike.entry(answers).or_insert_with_key(|answers| {
                let agrees = |(_, given): &(_, FxHashMap<_, _>)| {
                    answers
                        .iter()
                        .all(|(question, own)| given.get(question).is_none_or(|it| it == own))
                };
                let position =
                    parts.iter().take(VERSIONS_TRIED).position(agrees).unwrap_or_else(|| {
                        let part =
                            if parts.is_empty() { version } else { self.versions.push(Vec::new()) };
                        parts.push((part, FxHashMap::default()));
                        parts.len() - 1
                    });
                parts[position].1.extend(answers.iter().copied());
                parts[position].0
            });
            self.versions[part].push(id);
            self.version_of.insert(id, part);
        }
    }

    fn answers(
        &self,
        id: InstanceId,
        known: &mut FxHashMap<DispatchId, Rc<[(GroupId, Method)]>>,
    ) -> Answers {
        let owner = self.solution.model.code.bodies[self.solution.body(id)].owner;
        let mut answers = Vec::new();
        for &(expr, decision) in self.solution.decisions(id) {
            let (question, answer) = match decision {
                Decision::Default(ty) => (Question::Default, Answer::Type(ty)),
                Decision::Shortcut(flag) => (Question::Shortcut, Answer::Flag(flag)),
                Decision::Fallback(flag) => (Question::Fallback, Answer::Flag(flag)),
                Decision::Makes(made) => (Question::Makes, Answer::Group(self.group(made))),
                Decision::Calls(callee) => (Question::Calls, Answer::Version(self.version(callee))),
                Decision::Sends(step, dispatch) => {
                    let methods =
                        known.entry(dispatch).or_insert_with(|| self.methods(&[dispatch]).into());
                    answers.extend(methods.iter().map(|&(group, method)| {
                        ((expr, Question::Sends(step, group)), Answer::Method(Some(method)))
                    }));
                    if step != Step::Call || !matches!(owner, Owner::Function(_)) {
                        continue;
                    }
                    (Question::SendsOnly, Answer::Method(only(methods)))
                }
                Decision::Probes(_) | Decision::Tests(..) => continue,
            };
            answers.push(((expr, question), answer));
        }
        answers
    }

    /// The version that serves `instance`.
    pub fn version(&self, instance: InstanceId) -> VersionId {
        self.version_of[&instance]
    }

    /// The group that serves `allocation`.
    pub fn group(&self, allocation: AllocationId) -> GroupId {
        self.group_of[allocation]
    }

    fn method(&self, target: Target) -> Method {
        target.map(self, Self::version, Self::group)
    }

    /// What each group runs for `dispatches`.
    pub fn methods(&self, dispatches: &[DispatchId]) -> Vec<(GroupId, Method)> {
        let targets = dispatches.iter().flat_map(|&id| self.solution.targets(id));
        let mut methods: Vec<_> =
            targets.map(|&(id, it)| (self.group(id), self.method(it))).collect();
        methods.sort_by_key(|&(group, _)| group);
        methods.dedup();
        methods
    }

    /// The groups that pass a test of `ty`.
    pub fn passing(&self, ty: Type) -> BTreeSet<GroupId> {
        let answers = self.tested.get(&ty).into_iter().flatten();
        answers.filter(|&&(_, passes)| passes).map(|&(id, _)| self.group(id)).collect()
    }
}

/// The one method that all the groups run, if there is one.
pub fn only(methods: &[(GroupId, Method)]) -> Option<Method> {
    let &(_, first) = methods.first()?;
    methods.iter().all(|&(_, method)| method == first).then_some(first)
}
