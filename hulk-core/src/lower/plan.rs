//! Merges the instances and the allocations that inference told apart, where one function or one
//! class can serve them all.
//!
//! This is partition refinement. It starts with one *version* of each routine and one *group* of
//! each kind of allocation, and splits one only where its members would need different code. So
//! ten `new Node(…)` of numbers are one class, with one function for each method.

use std::hash::Hash;
use std::mem::{Discriminant, discriminant};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::id::{Few, Id, Table, define_id, distinct};
use crate::infer::{
    AllocationId, Atom, Decision, DispatchId, InstanceId, Kind, Solution, Step, Target,
};
use crate::ir::Extent;
use crate::types::{ExprId, Role, RoutineId, Type};

/// How many versions of a routine an instance tries to join before it gets its own.
const VERSIONS_TRIED: usize = 8;

define_id! {
    /// Instances of one routine that one function serves.
    VersionId
    /// Allocations that one class serves. In a session each is alone, and has its own index.
    GroupId
}

/// What a receiver runs.
pub type Method = Target<VersionId, GroupId>;

/// Something about an expression that its code depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    /// What its decision of this kind is. For a method call that is the method that it runs, if
    /// only one: a function is worth a version for each, to inline it.
    Decides(Discriminant<Decision>),
    Sends(Step, GroupId),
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
/// What each group runs for each method call, as far as that has been asked.
type Known = FxHashMap<DispatchId, Few<(GroupId, Method), 2>>;

/// The functions and classes of a file or an entry.
pub struct Plan<'a> {
    solution: Solution<'a>,
    versions: Table<VersionId, Few<InstanceId>>,
    /// Those of all the instances of each version, in the order of their expressions.
    pub decisions: Table<VersionId, Vec<(ExprId, Decision)>>,
    version_of: Table<InstanceId, Option<VersionId>>,
    /// An allocation of each group.
    pub samples: Table<GroupId, AllocationId>,
    group_of: Table<AllocationId, GroupId>,
    /// The allocations that reach a test of each type, with whether they pass.
    tested: FxHashMap<Type, Vec<(AllocationId, bool)>>,
}

impl<'a> Plan<'a> {
    /// The plan for what may run of `solution`.
    pub fn new(solution: Solution<'a>, extent: Extent) -> Self {
        let (versions, decisions, version_of, samples, group_of, tested) = Default::default();
        let mut plan =
            Self { solution, versions, decisions, version_of, samples, group_of, tested };
        plan.version_of.catch_up(&solution.flow.instances, |_| None);
        plan.group_by_kind(extent);
        let dispatches = plan.gather();
        for answers in plan.tested.values().cloned().collect::<Vec<_>>() {
            plan.split_groups(answers);
        }
        let mut size = (0, 0);
        while size != (plan.versions.len(), plan.samples.len()) {
            size = (plan.versions.len(), plan.samples.len());
            plan.refine(&dispatches);
        }
        plan.decisions.catch_up(&plan.versions, |instances| {
            let mut all = Vec::from_iter(
                instances.iter().flat_map(|&it| solution.flow.decisions(it)).copied(),
            );
            all.sort_by_key(|&(expr, _)| expr);
            all
        });
        plan
    }

    fn group_by_kind(&mut self, extent: Extent) {
        let (solution, mut first) = (self.solution, FxHashMap::default());
        for id in solution.flow.allocations() {
            let likeness = match solution.flow.kind(id) {
                Kind::Vector(_) => Kind::Vector(solution.exact_type(Atom::Visible(id))),
                Kind::Cursor(_) => Kind::Cursor(AllocationId::FIRST),
                Kind::Closure(lambda, _) => Kind::Closure(lambda, None),
                kind => kind,
            };
            // A later entry may give any one of them other methods.
            let own = self.samples.push(id);
            let shared = *first.entry(likeness).or_insert(own);
            self.group_of.push(if extent == Extent::Growing { own } else { shared });
        }
    }

    /// Makes a version of each routine, gathers the tests, and returns the method calls.
    fn gather(&mut self) -> Few<DispatchId> {
        let (flow, mut of_routine) = (self.solution.flow, FxHashMap::default());
        let (mut dispatches, mut tests) = (Vec::new(), FxHashSet::default());
        for &id in flow.reached.iter().filter(|&&id| flow.is_live(id)) {
            let version = of_routine.entry(flow.instances[id].key.routine);
            let version = *version.or_insert_with(|| self.versions.push(Few::new()));
            self.assign(id, version);
            for &(_, decision) in flow.decisions(id) {
                match decision {
                    Decision::Sends(_, dispatch) => dispatches.push(dispatch),
                    Decision::Tests(ty, set) if tests.insert((ty, set)) => {
                        self.tested.entry(ty).or_default().extend(self.solution.answers(set, ty));
                    }
                    _ => {}
                }
            }
        }
        distinct(dispatches)
    }

    fn assign(&mut self, instance: InstanceId, version: VersionId) {
        self.versions[version].push(instance);
        self.version_of[instance] = Some(version);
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
            let targets = &self.solution.flow.dispatches[dispatch].targets;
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
    fn split_version(&mut self, version: VersionId, known: &mut Known) {
        let mut parts = vec![(version, FxHashMap::default())];
        let mut alike: FxHashMap<Answers, VersionId> = FxHashMap::default();
        let instances = std::mem::take(&mut self.versions[version]);
        let all: Vec<_> = instances.iter().map(|&id| self.answers(id, known)).collect();
        for (id, answers) in instances.into_iter().zip(all) {
            let part = *alike.entry(answers).or_insert_with_key(|answers| {
                let agrees = |given: &FxHashMap<_, _>| {
                    answers.iter().all(|(about, own)| given.get(about).is_none_or(|it| it == own))
                };
                let position = parts.iter().take(VERSIONS_TRIED).position(|part| agrees(&part.1));
                let position = position.unwrap_or_else(|| {
                    parts.push((self.versions.push(Few::new()), FxHashMap::default()));
                    parts.len() - 1
                });
                parts[position].1.extend(answers.iter().copied());
                parts[position].0
            });
            self.assign(id, part);
        }
    }

    fn answers(&self, id: InstanceId, known: &mut Known) -> Answers {
        let (Solution { model, flow, .. }, mut answers) = (self.solution, Vec::new());
        let is_function = model.routines[flow.instances[id].key.routine].role == Role::Function;
        for &(expr, decision) in flow.decisions(id) {
            let answer = match decision {
                Decision::Default(ty) => Answer::Type(ty),
                Decision::Shortcut(flag) | Decision::Fallback(flag) => Answer::Flag(flag),
                Decision::Makes(made) => Answer::Group(self.group(made)),
                Decision::Calls(callee) => Answer::Version(self.version(callee)),
                Decision::Sends(step, sent) => {
                    let methods = known.entry(sent).or_insert_with(|| self.methods(&[sent]));
                    answers.extend(methods.iter().map(|&(group, method)| {
                        ((expr, Question::Sends(step, group)), Answer::Method(Some(method)))
                    }));
                    if step != Step::Call || !is_function {
                        continue;
                    }
                    Answer::Method(only(methods))
                }
                Decision::Probes(_) | Decision::Tests(..) => continue,
            };
            answers.push(((expr, Question::Decides(discriminant(&decision))), answer));
        }
        answers
    }

    /// The routine of `version`.
    pub fn routine(&self, version: VersionId) -> RoutineId {
        self.solution.flow.instances[self.versions[version][0]].key.routine
    }

    /// The version that serves `instance`.
    pub fn version(&self, instance: InstanceId) -> VersionId {
        self.version_of[instance].expect("what a live instance calls is live")
    }

    /// The group that serves `allocation`.
    pub fn group(&self, allocation: AllocationId) -> GroupId {
        self.group_of[allocation]
    }

    fn method(&self, target: Target) -> Method {
        target.map(self, Self::version, Self::group)
    }

    /// What each group runs for `dispatches`.
    pub fn methods(&self, dispatches: &[DispatchId]) -> Few<(GroupId, Method), 2> {
        let targets = dispatches.iter().flat_map(|&id| &self.solution.flow.dispatches[id].targets);
        let method = |&(receiver, target): &_| (self.group(receiver), self.method(target));
        let mut methods = Few::from_iter(targets.map(method));
        methods.sort_by_key(|&(group, _)| group);
        methods.dedup();
        methods
    }

    /// The groups that pass a test of `ty`.
    pub fn passing(&self, ty: Type) -> Few<GroupId> {
        let answers = self.tested.get(&ty).into_iter().flatten();
        distinct(answers.filter(|&&(_, passes)| passes).map(|&(id, _)| self.group(id)))
    }
}

/// The one method that all the groups run, if there is one.
pub fn only(methods: &[(GroupId, Method)]) -> Option<Method> {
    let &(_, first) = methods.first()?;
    methods.iter().all(|&(_, method)| method == first).then_some(first)
}
