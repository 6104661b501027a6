//! Names and types: checks a syntax tree, and lowers it to the IR.
//!
//! A program goes through [`resolve`], [`demands`], [`flow`] (which walks each unit with
//! [`infer`]), [`report`], [`uncalled`] and [`lower`]. `docs/architecture.md` tells how they fit
//! together. [`session`] does that for one entry after another.

mod conformance;
mod declarations;
mod demands;
mod describe;
mod dump;
mod errors;
mod flow;
pub mod index;
mod infer;
mod lattice;
mod lower;
mod model;
mod prelude;
mod reliance;
mod report;
mod resolve;
mod session;
mod tree;
mod types;
mod uncalled;
mod waiting;

use rustc_hash::FxHashSet;

use self::demands::Frontier;
use self::describe::Describer;
use self::flow::{Flow, Runaway, UnitId};
use self::index::Index;
use self::lower::Lowered;
use self::model::Model;
pub use self::prelude::reserved_functions;
use self::resolve::Resolved;
use self::tree::BodyId;
use self::waiting::Blocked;
use crate::diagnostic::Problem;
use crate::ir;
use crate::options::{Dialect, FloatWidth};
use crate::source::SourceMap;
use crate::syntax::Unit;
use crate::syntax::ast::{self, Item};

/// The choices that hold for all of a file or a session.
#[derive(Clone, Copy)]
struct Settings {
    dialect: Dialect,
    width: FloatWidth,
    unit: Unit,
}

/// Everything declared so far, in a file or a session.
pub struct Checker {
    settings: Settings,
    model: Model,
    flow: Flow,
    lowered: Lowered,
    /// The units that the program is made of.
    live: Vec<UnitId>,
    /// The expressions that were checked last, and whether they end in a value.
    entry: Option<(BodyId, bool)>,
    /// The functions that call one that is not declared yet.
    waiting: Vec<Item>,
    /// The warnings that have been given. Earlier code is checked again as a session goes on.
    warned: FxHashSet<Problem>,
}

/// The outcome of checking some items.
struct Attempt {
    resolved: Resolved,
    blocked: Blocked,
    live: Vec<UnitId>,
    problems: Vec<Problem>,
}

impl Attempt {
    fn has_failed(&self) -> bool {
        self.problems.iter().any(Problem::is_error)
    }
}

impl Checker {
    /// A checker that knows only the builtins.
    pub fn new(dialect: Dialect, width: FloatWidth, unit: Unit) -> Self {
        let (model, mut flow) = (Model::with_prelude(), Flow::default());
        flow.extend(&model, &[]);
        Self {
            settings: Settings { dialect, width, unit },
            model,
            flow,
            lowered: Lowered::default(),
            live: Vec::new(),
            entry: None,
            waiting: Vec::new(),
            warned: FxHashSet::default(),
        }
    }

    /// Checks `program` and returns its errors and warnings. An entry with an error declares nothing.
    pub fn check(&mut self, program: ast::Program) -> Vec<Problem> {
        let has_value =
            matches!(program.items.last(), Some(Item::Expr(last)) if !last.is_open_let());
        let attempt = match self.settings.unit {
            Unit::File => self.attempt(&program.items.iter().collect::<Vec<_>>()),
            Unit::Entry => self.check_entry(program),
        };
        let has_failed = attempt.has_failed();
        self.entry = (!has_failed).then_some((attempt.resolved.entry, has_value));
        if !has_failed || self.settings.unit == Unit::File {
            self.live = attempt.live;
        }
        attempt.problems
    }

    /// Declares and checks `items`, whatever comes of it.
    fn attempt(&mut self, items: &[&Item]) -> Attempt {
        let frontier = Frontier::of(&self.model);
        let mut resolved = resolve::resolve(&mut self.model, self.settings, items);
        let blocked = Blocked::find(&resolved);
        let mut problems = std::mem::take(&mut resolved.problems);
        problems.extend(blocked.problems(&self.model, &resolved));
        let demands = demands::apply(&mut self.model, frontier);
        problems.extend(demands.problems);

        if resolved.outdates_earlier_code {
            self.flow.revisit(|_| true);
        }
        self.flow.extend(&self.model, &resolved.bodies);
        let is_broken = resolved.has_holes || problems.iter().any(Problem::is_error);
        let live =
            self.flow.solve(&self.model, self.settings, is_broken).unwrap_or_else(|runaway| {
                problems.push(self.runaway_problem(runaway));
                Vec::new()
            });
        problems.extend(report::problems(&self.model, &self.flow, &live));
        if let Some(needs) = &demands.needs
            && !problems.iter().any(Problem::is_error)
        {
            problems.extend(uncalled::problems(&self.model, frontier.expr, needs));
        }

        // A macro may put one argument in several places.
        let mut seen = FxHashSet::default();
        problems.retain(|problem| seen.insert((problem.span, problem.message.clone())));
        problems.sort_by_key(|problem| problem.span.start);
        Attempt { resolved, blocked, live, problems }
    }

    fn runaway_problem(&self, runaway: Runaway) -> Problem {
        let (Runaway::Instances(body) | Runaway::Steps(body)) = runaway;
        let body = &self.model.code.bodies[body];
        let (callee, name) = self.model.describe_owner(body.owner);
        let root = body.root.map(|root| self.model.code.exprs[root].span);
        let span = name.map(|name| name.span).or(root).unwrap_or_default();
        errors::runaway_inference(span, matches!(runaway, Runaway::Instances(_)).then_some(callee))
    }

    fn describer(&self) -> Describer<'_> {
        Describer { model: &self.model, flow: &self.flow }
    }

    /// Adds the program that was just checked, without errors, to `target`.
    pub fn lower(&mut self, target: &mut ir::Program) -> ir::Entry {
        let (body, has_value) = self.entry.take().expect("only a program that checks is lowered");
        let function = self.lowered.lower(&self.model, &self.flow, self.settings, body, target);
        ir::Entry { function, has_value }
    }

    /// The definitions and references of the file that was just checked, errors or no.
    pub fn index(&self, sources: &SourceMap) -> Index {
        Index::build(self.describer(), &self.live, sources)
    }

    /// Every inferred signature, for `hulk dump types`.
    pub fn dump_types(&self) -> String {
        self.describer().dump(&self.live)
    }
}
