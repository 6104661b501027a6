//! Takes a syntax tree through the stages that check it, for a file or for each entry of a session.

use rustc_hash::FxHashSet;

use super::waiting::Blocked;
use super::{Settings, Signatures, Slot};
use crate::check::{Typing, conflicts};
use crate::diagnostic::Problem;
use crate::id::distinct;
use crate::infer::{self, Flow, Heap, Job, Outcome, Precision, Solution, Task};
use crate::ir;
use crate::limits::PRECISION_STEPS;
use crate::lower::Lowered;
use crate::resolve::{self, BUILTIN_TYPES, CONSTANTS, Frontier, Model, Resolved};
use crate::syntax::Unit;
use crate::syntax::ast::{self, Item};
use crate::types::Declarations;

/// Everything declared so far, in a file or a session.
pub struct Checker {
    settings: resolve::Settings,
    precision: Precision,
    shuffle: Option<u64>,
    model: Model,
    typing: Typing,
    /// What the entries that have run have made.
    heap: Heap,
    /// What inference found of the code that was checked last.
    flow: Flow,
    /// That code, if it has no error.
    accepted: Option<Job>,
    /// Whether that code ends in a value.
    has_value: bool,
    lowered: Lowered,
    /// The declarations that call a function that is not declared yet.
    waiting: Vec<Item>,
    /// The warnings that have been given. Earlier code is checked again as a session goes on.
    warned: FxHashSet<Problem>,
    work: usize,
}

/// What is needed to take back an entry.
#[derive(Clone)]
struct Snapshot {
    frontier: Frontier,
    declarations: Declarations,
    typing: Typing,
}

/// The outcome of checking some items.
struct Attempt {
    resolved: Resolved,
    blocked: Blocked,
    problems: Vec<Problem>,
}

impl Attempt {
    fn has_failed(&self) -> bool {
        self.problems.iter().any(Problem::is_error)
    }
}

impl Checker {
    /// A checker that knows only the builtins.
    pub fn new(Settings { dialect, width, shuffle, .. }: Settings, unit: Unit) -> Self {
        let (typing, heap, flow, has_value, lowered, waiting, warned, work) = Default::default();
        Self {
            settings: resolve::Settings { dialect, width, unit },
            precision: if unit == Unit::Entry { Precision::Full } else { Precision::Sufficient },
            shuffle,
            model: Model::with_prelude(),
            typing,
            heap,
            flow,
            accepted: None,
            has_value,
            lowered,
            waiting,
            warned,
            work,
        }
    }

    /// Makes the types that are found from now on exact enough to show.
    pub fn be_exact(&mut self) {
        self.precision = Precision::Full;
    }

    /// Checks `program` and returns its errors and warnings. An entry with an error declares
    /// nothing.
    pub fn check(&mut self, program: ast::Program) -> Vec<Problem> {
        self.has_value =
            matches!(program.items.last(), Some(Item::Expr(last)) if !last.is_open_let());
        match self.settings.unit {
            Unit::File => {
                let resolved = self.resolve(&program.items);
                // The later stages can then use its memory.
                drop(program);
                self.attempt(resolved).problems
            }
            Unit::Entry => self.check_entry(program),
        }
    }

    fn resolve(&mut self, items: &[Item]) -> Resolved {
        resolve::resolve(&mut self.model, self.settings, items)
    }

    /// Checks what has just been resolved, whatever comes of it.
    fn attempt(&mut self, mut resolved: Resolved) -> Attempt {
        let blocked = Blocked::find(&self.model, &mut resolved);
        let mut problems = std::mem::take(&mut resolved.problems);
        let job = self.job(resolved.frontier);
        let outcome = find_types(&mut self.model, &mut self.typing, &self.heap, job);
        problems.extend(outcome.problems);
        (self.flow, self.work) = (outcome.flow, self.work + outcome.work);
        self.accepted = (!problems.iter().any(Problem::is_error)).then_some(job);

        // A macro may put one argument in several places.
        let mut seen = FxHashSet::default();
        problems.retain(|problem| seen.insert((problem.span, problem.message.clone())));
        problems.sort_by_key(|problem| problem.span.start);
        Attempt { resolved, blocked, problems }
    }

    fn job(&self, frontier: Frontier) -> Job {
        let Self { settings, precision, shuffle, .. } = *self;
        let (dialect, may_grow) = (settings.dialect, settings.unit == Unit::Entry);
        Job { frontier, dialect, precision, may_grow, shuffle }
    }

    /// Checks an entry together with the declarations that wait, and keeps it only if it passes.
    fn check_entry(&mut self, program: ast::Program) -> Vec<Problem> {
        let before = self.snapshot();
        let items: Vec<_> = self.waiting.iter().cloned().chain(program.items).collect();
        let resolved = self.resolve(&items);
        let mut attempt = self.attempt(resolved);
        let mut waiting = Vec::new();
        if !attempt.has_failed() && !attempt.resolved.missing.is_empty() {
            let ready: Vec<_>;
            (waiting, ready) = items.into_iter().partition(|item| attempt.blocked.contains(item));
            self.restore(before.clone());
            let warnings = attempt.problems;
            let resolved = self.resolve(&ready);
            attempt = self.attempt(resolved);
            if !attempt.has_failed() {
                attempt.problems = warnings;
            }
        }
        attempt.problems.retain(|problem| !self.warned.contains(problem));
        if attempt.has_failed() {
            self.restore(before);
        } else {
            (self.heap, self.waiting) = (self.flow.heap_after(), waiting);
            self.warned.extend(attempt.problems.iter().cloned());
        }
        attempt.problems
    }

    fn snapshot(&self) -> Snapshot {
        let (declarations, typing) = (self.model.declarations.clone(), self.typing.clone());
        Snapshot { frontier: self.model.frontier(), declarations, typing }
    }

    fn restore(&mut self, Snapshot { frontier, declarations, typing }: Snapshot) {
        self.model.exprs.truncate(frontier.expr);
        self.model.declarations = declarations;
        (self.typing, self.flow) = (typing, Flow::default());
    }

    /// Names the types of the file that was just checked, errors or no.
    ///
    /// Writing a type on something open also changes what its uses demand, and what depends on it.
    /// So each is tried, as far as a budget goes, before it is shown as one that could be written.
    pub fn signatures(&mut self) -> Signatures<'_> {
        let (mut doubtful, mut work) = (FxHashSet::default(), 0);
        if let Some(job) = self.accepted.filter(|_| self.typing.has_open()) {
            let job = Job { precision: Precision::Sufficient, ..job };
            for (slot, ty) in Signatures::new(self.solution()).open_slots() {
                let is_tried = work < PRECISION_STEPS;
                let is_harmless = |model: &mut Model| {
                    let outcome = find_types(model, &mut Typing::default(), &self.heap, job);
                    work += outcome.work;
                    !outcome.problems.iter().any(Problem::is_error)
                };
                if !(is_tried && self.model.with_written(slot, ty, is_harmless)) {
                    doubtful.insert(slot);
                }
            }
        }
        let mut signatures = Signatures::new(self.solution());
        signatures.doubtful = doubtful;
        signatures
    }

    fn solution(&self) -> Solution<'_> {
        Solution { model: &self.model, typing: &self.typing, flow: &self.flow }
    }

    /// Adds the code that was just checked, without errors, to `target`.
    pub fn lower(&mut self, target: &mut ir::Program) -> ir::Entry {
        let solution = Solution { model: &self.model, typing: &self.typing, flow: &self.flow };
        let function = self.lowered.lower(solution, self.settings.dialect, target);
        ir::Entry { function, has_value: self.has_value }
    }

    /// The steps that inference has taken so far.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Forgets the session's variables that a failed entry did not get to initialise.
    pub fn retain_globals(&mut self, is_set: impl Fn(ir::GlobalId) -> bool) {
        let is_kept =
            |variable: &_| self.lowered.globals.get(variable).is_some_and(|&id| is_set(id));
        self.model.globals.retain(is_kept);
    }

    /// The type of the last expression of `program`, as users read it. It declares nothing.
    pub fn type_of(&mut self, program: ast::Program) -> Result<String, Vec<Problem>> {
        let before = self.snapshot();
        let items: Vec<_> = self.waiting.iter().cloned().chain(program.items).collect();
        let resolved = self.resolve(&items);
        let mut attempt = self.attempt(resolved);
        attempt.problems.retain(Problem::is_error);
        let is_typed = attempt.problems.is_empty();
        let result = [Slot::Result(attempt.resolved.frontier.entry)];
        let name =
            is_typed.then(|| self.model.name(Signatures::new(self.solution()).shown(&result)));
        self.restore(before);
        name.ok_or(attempt.problems)
    }

    /// The declared and builtin names, for completion.
    pub fn names(&self) -> Vec<String> {
        let model = &self.model;
        let declared = model.function_names.keys().chain(model.class_names.keys());
        let globals = model.globals.iter().map(|&global| &model.variables[global].name.text);
        let waiting = self.waiting.iter().filter_map(Item::name).map(|name| &name.text);
        let builtin = BUILTIN_TYPES.iter().map(|&(name, ..)| name);
        let builtin = builtin.chain(CONSTANTS.map(|(name, _)| name));
        let names = declared.chain(globals).chain(waiting).map(|name| name.as_str()).chain(builtin);
        distinct(names).into_iter().map(str::to_owned).collect()
    }
}

/// Applies both rules to the code of `job`.
fn find_types(model: &mut Model, typing: &mut Typing, heap: &Heap, job: Job) -> Outcome {
    let mut problems = typing.extend(model, job.dialect, job.frontier);
    let Outcome { flow, problems: found, work } = infer::solve(Task { model, typing, heap, job });
    problems.extend(found);
    problems.extend(conflicts::problems(model, typing, job.frontier.expr, &flow.faulty_routines()));
    Outcome { flow, problems, work: work + 2 * model.exprs.len() }
}
