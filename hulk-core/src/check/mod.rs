//! Rule 1: gives everything that is not open the type that the language reference gives it.
//!
//! [`demands`] fixes the parameters that a use leaves one type. [`schedule`] then has each routine
//! [walked](walk) after those whose results it needs. *Open* is one more type here, which every
//! use allows and which spreads to what is computed from it. What a use needs of an open value is
//! left as an [`Obligation`] for [`infer`](crate::infer).

mod advice;
pub mod conflicts;
mod demands;
mod explain;
mod faults;
pub mod graph;
mod literals;
mod schedule;
mod walk;

use rustc_hash::FxHashMap;

pub use self::explain::{Explainer, Found, wider_override};
pub use self::faults::{Fault, Misuse, Obligation, Usage, Use};
use self::schedule::Schedule;
use crate::diagnostic::Problem;
use crate::id::{Few, Table, define_id};
use crate::options::Dialect;
use crate::resolve::{Frontier, Model};
use crate::types::{Code, ExprId, Relations, Results, Role, RoutineId, Type, VariableId};

define_id! {
    /// An [`Obligation`].
    ObligationId
}

/// The type of everything in a program. A session clones it to take back an entry that fails.
#[derive(Clone, Default)]
pub struct Typing {
    notes: Notes,
    exports: Exports,
}

/// What each routine finds of its own code.
#[derive(Clone, Default)]
struct Notes {
    exprs: Table<ExprId, (Type, Verdict)>,
    variables: Table<VariableId, Type>,
    obligations: Table<ObligationId, Obligation>,
    meanings: FxHashMap<ExprId, Meaning>,
    has_open: bool,
}

/// How an expression serves the use that it stands in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Verdict {
    #[default]
    Serves,
    Pending(ObligationId),
    Refused,
}

/// What an expression turns out to stand for, where its text leaves a choice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// A call takes its name's second meaning: a hidden function's, or an attribute's.
    Fallback,
    /// Of the functions with a name, this one.
    Function(RoutineId),
    /// A vector literal holds such items, unless what takes it turns out to want others.
    Items(Type),
}

/// An unwritten type that one routine finds and others need.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Export {
    Result(RoutineId),
    /// What a call of a method gives, whichever override runs.
    Call(RoutineId),
    /// An attribute, or a session's variable.
    Variable(VariableId),
}

/// The type of each export, and the routines that have read it since it changed.
#[derive(Clone, Default)]
struct Exports(FxHashMap<Export, (Type, Few<RoutineId>)>);

impl Exports {
    fn get(&self, export: Export) -> Type {
        self.0.get(&export).map_or(Type::NEVER, |&(ty, _)| ty)
    }
}

impl Results for Exports {
    fn of_call(&self, method: RoutineId) -> Type {
        self.get(Export::Call(method))
    }
}

impl Typing {
    /// Types the code `from` a frontier on, with any earlier code that it changes.
    pub fn extend(&mut self, model: &mut Model, dialect: Dialect, from: Frontier) -> Vec<Problem> {
        let mut problems = demands::apply(model, from);
        let Notes { exprs, variables, .. } = &mut self.notes;
        exprs.catch_up(&model.exprs, |_| Default::default());
        variables.catch_up(&model.variables, |it| model.fixed(it.original).unwrap_or_default());
        let findings = Schedule::new(model, dialect, from).run(self);
        if self.has_open() {
            literals::widen(model, self, from.expr);
        }

        let mut explainer = Explainer::new(model, self);
        for id in model.classes.ids_from(from.class) {
            let refinements = model.classes[id].refinements.iter();
            problems.extend(refinements.filter_map(|&pair| explainer.bad_refinement(id, pair)));
        }
        for findings in findings {
            problems.extend(findings.problems);
            for (fault, ty) in findings.faults {
                problems.push(explainer.explain(fault, &Found { ty, name: model.name(ty) }));
            }
        }
        problems
    }

    /// Answers questions about the types of `model`.
    pub fn relations<'a>(&'a self, model: &'a Model) -> Relations<'a> {
        Relations { declarations: model, types: &model.types, results: &self.exports }
    }

    /// Whether anything in the program is open. If not, rule 2 has nothing to find fault with.
    pub fn has_open(&self) -> bool {
        self.notes.has_open
    }

    /// The type of an expression.
    pub fn type_of(&self, expr: ExprId) -> Type {
        self.notes.exprs[expr].0
    }

    /// Whether the use of `expr` has been reported as wrong.
    pub fn is_refused(&self, expr: ExprId) -> bool {
        self.notes.exprs[expr].1 == Verdict::Refused
    }

    /// What the use of `expr` needs of the values that reach it.
    pub fn obligation(&self, expr: ExprId) -> Option<Obligation> {
        let Verdict::Pending(id) = self.notes.exprs[expr].1 else { return None };
        Some(self.notes.obligations[id])
    }

    /// What `expr` stands for, if types have settled that.
    pub fn meaning(&self, expr: ExprId) -> Option<Meaning> {
        self.notes.meanings.get(&expr).copied()
    }

    /// The type of a variable or an attribute.
    pub fn variable(&self, variable: VariableId) -> Type {
        self.notes.variables[variable]
    }

    /// Whether `id` is a function that takes and gives only such types as `holds` accepts.
    pub fn is_sealed(&self, model: &Model, id: RoutineId, holds: impl Fn(Type) -> bool) -> bool {
        let parameters = model.routines[id].parameters.iter().map(|&it| self.variable(it));
        model.routines[id].role == Role::Function
            && parameters.chain([self.result(model, id)]).all(holds)
    }

    /// What exactly the code of `routine` gives.
    pub fn result(&self, model: &Model, routine: RoutineId) -> Type {
        model.routines[routine].result.unwrap_or_else(|| match model.routines[routine].code {
            Code::Written(root) => self.type_of(root),
            Code::Builtin(_) => Type::OPEN,
            Code::Nothing | Code::Range => Type::NEVER,
        })
    }
}
