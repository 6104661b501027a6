//! Rule 1: gives everything that is not open the type that the language reference gives it.
//!
//! [`demands`] fixes the parameters that a use leaves one type. [`schedule`] then has each body
//! [walked](walk) after those whose results it needs. *Open* is one more type here, which every
//! use allows and which spreads to what is computed from it. What a use needs of an open value is
//! left as an [`Obligation`] for [`infer`](crate::infer).

mod advice;
pub mod conflicts;
mod demands;
pub mod errors;
mod explain;
mod faults;
pub mod graph;
mod literals;
mod schedule;
mod walk;

use rustc_hash::FxHashMap;

pub use self::explain::{Explainer, Found};
pub use self::faults::{Fault, Misuse, Obligation, Usage, Use};
use crate::diagnostic::Problem;
use crate::id::Table;
use crate::options::Dialect;
use crate::resolve::tree::{BodyId, ExprId, VariableId};
use crate::resolve::{Frontier, Model};
use crate::types::declarations::{AttributeId, FunctionId, MethodId};
use crate::types::{Relations, Results, Type};

/// The type of everything in a program. A session clones it to take back an entry that fails.
#[derive(Clone, Default)]
pub struct Typing {
    notes: Notes,
    exports: Exports,
}

/// What each body finds of its own code.
#[derive(Clone, Default)]
struct Notes {
    exprs: Table<ExprId, (Type, Verdict)>,
    variables: Table<VariableId, Type>,
    obligations: FxHashMap<ExprId, Obligation>,
    meanings: FxHashMap<ExprId, Meaning>,
    has_open: bool,
}

/// How an expression serves the use that it stands in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Verdict {
    #[default]
    Serves,
    /// It has an [`Obligation`].
    Pending,
    Refused,
}

/// What an expression turns out to stand for, where its text leaves a choice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// A call takes its name's second meaning: a hidden function's, or an attribute's.
    Fallback,
    /// Of the functions with a name, this one.
    Function(FunctionId),
    /// A vector literal holds such items, unless what takes it turns out to want others.
    Items(Type),
}

/// An unwritten type that one body finds and others need.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Export {
    Result(BodyId),
    /// What a call of a method gives, whichever override runs.
    Call(MethodId),
    Attribute(AttributeId),
    /// A session's variable.
    Global(VariableId),
}

/// The type of each export, and the bodies that have read it since it changed.
#[derive(Clone, Default)]
struct Exports(FxHashMap<Export, (Type, Vec<BodyId>)>);

impl Exports {
    fn get(&self, export: Export) -> Type {
        self.0.get(&export).map_or(Type::NEVER, |&(ty, _)| ty)
    }
}

impl Results for Exports {
    fn of_call(&self, method: MethodId) -> Type {
        self.get(Export::Call(method))
    }
}

impl Typing {
    /// Types the code past `frontier`, with any earlier code that it changes.
    pub fn extend(
        &mut self,
        model: &mut Model,
        dialect: Dialect,
        frontier: Frontier,
    ) -> Vec<Problem> {
        let mut problems = demands::apply(model, frontier);
        self.notes.exprs.catch_up(&model.code.exprs, |_| Default::default());
        self.notes
            .variables
            .catch_up(&model.code.variables, |it| it.annotation.unwrap_or_default());
        let findings = schedule::solve(model, self, dialect, frontier);
        if self.has_open() {
            literals::widen(model, self, frontier.expr);
        }

        let mut explainer = Explainer::new(model, self);
        problems.extend(explainer.bad_refinements(frontier.protocol));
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
        Relations { declarations: &model.declarations, types: &model.types, results: &self.exports }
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
        (self.notes.exprs[expr].1 == Verdict::Pending).then(|| self.notes.obligations[&expr])
    }

    /// What `expr` stands for, if types have settled that.
    pub fn meaning(&self, expr: ExprId) -> Option<Meaning> {
        self.notes.meanings.get(&expr).copied()
    }

    /// The type of a variable.
    pub fn variable(&self, variable: VariableId) -> Type {
        self.notes.variables[variable]
    }

    /// The type of an attribute.
    pub fn attribute(&self, model: &Model, id: AttributeId) -> Type {
        let written = model.declarations.attributes[id].annotation;
        written.unwrap_or_else(|| self.exports.get(Export::Attribute(id)))
    }

    /// What exactly the code of `body` gives.
    pub fn result(&self, model: &Model, body: BodyId) -> Type {
        let body = &model.code.bodies[body];
        body.signature.result.or(body.root.map(|root| self.type_of(root))).unwrap_or_default()
    }

    /// What a call of `id` gives.
    pub fn function_result(&self, model: &Model, id: FunctionId) -> Type {
        let function = &model.declarations.functions[id];
        let result = function.implementation.body().map(|body| self.result(model, body));
        function.signature.result.or(result).unwrap_or(Type::OPEN)
    }
}
