//! Walks one body, with its lambdas: finds the type of each expression, and checks it against its
//! use.
//!
//! An expression with an error is `Invalid`, which every use allows, so no error follows from
//! another.

mod calls;
mod declarations;
mod expressions;
mod places;
mod vectors;

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use super::{Export, Exports, Fault, Meaning, Misuse, Notes, Obligation, Typing, Use, Verdict};
use crate::diagnostic::Problem;
use crate::options::Dialect;
use crate::resolve::tree::{BodyId, ExprId, ExprKind};
use crate::resolve::{Frontier, Model};
use crate::source::Span;
use crate::types::declarations::MethodId;
use crate::types::{Relations, Results, Type};

/// What a walk is told beside the code.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub dialect: Dialect,
    pub frontier: Frontier,
    /// The rank of each body, which those of one recursion share.
    pub ranks: &'a [usize],
    /// The loops whose bodies have turned out to give no value.
    pub stuck: &'a FxHashSet<ExprId>,
    /// Whether the types that the body needs keep changing, as in `function f() => () => f();`.
    /// It then takes them all to be open.
    pub is_restless: bool,
}

/// What one walk finds, beside its notes.
#[derive(Default)]
pub struct Findings {
    /// Each with the type that is at fault.
    pub faults: Vec<(Fault, Type)>,
    pub problems: Vec<Problem>,
    /// The loops whose bodies give no value so far.
    pub stuck: Vec<ExprId>,
    pub(super) exports: Vec<(Export, Type)>,
}

impl Findings {
    /// Whether there is nothing to report or to settle.
    pub fn is_empty(&self) -> bool {
        self.faults.is_empty() && self.problems.is_empty() && self.stuck.is_empty()
    }
}

/// What the place where an expression stands would like of it. It is no requirement.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expected {
    Nothing,
    Type(Type),
    /// Something open stores it, so a vector that it makes is open too.
    Open,
    /// It is an argument for something open, which may turn out to want any type.
    Undecided,
}

/// Reads the types that other bodies find, and remembers which.
struct Reader<'a> {
    exports: &'a Exports,
    is_restless: bool,
    reads: RefCell<Vec<Export>>,
}

impl Reader<'_> {
    fn read(&self, export: Export) -> Type {
        if self.is_restless {
            return Type::OPEN;
        }
        self.reads.borrow_mut().push(export);
        self.exports.get(export)
    }
}

impl Results for Reader<'_> {
    fn of_call(&self, method: MethodId) -> Type {
        self.read(Export::Call(method))
    }
}

struct Walker<'a> {
    model: &'a Model,
    relations: Relations<'a>,
    reader: &'a Reader<'a>,
    situation: Situation<'a>,
    body: BodyId,
    notes: &'a mut Notes,
    findings: Findings,
}

/// Walks `body` with the types that are known now.
pub fn body(model: &Model, typing: &mut Typing, situation: Situation, body: BodyId) -> Findings {
    let Typing { notes, exports } = typing;
    let reader = Reader { exports, is_restless: situation.is_restless, reads: RefCell::default() };
    let relations =
        Relations { declarations: &model.declarations, types: &model.types, results: &reader };
    let findings = Findings::default();
    let mut walker = Walker { model, relations, reader: &reader, situation, body, notes, findings };
    walker.declaration();
    let findings = walker.findings;
    for export in reader.reads.into_inner() {
        let (_, readers) = exports.0.entry(export).or_default();
        if readers.last() != Some(&body) {
            readers.push(body);
        }
    }
    findings
}

impl<'a> Walker<'a> {
    /// Types `expr`, and holds it to `obligation`.
    fn require(&mut self, expr: ExprId, obligation: Obligation) -> Type {
        let found = self.infer(expr, Expected::Type(obligation.wanted));
        self.check(expr, found, obligation)
    }

    /// Holds `expr`, whose type is `found`, to `obligation`.
    fn check(&mut self, expr: ExprId, found: Type, obligation: Obligation) -> Type {
        if found == obligation.wanted && found.is_primitive() {
            return found;
        }
        if !self.relations.allows(found, obligation.wanted) {
            self.notes.exprs[expr].1 = Verdict::Refused;
            self.report_mismatch(expr, obligation);
            return Type::INVALID;
        }
        if obligation.wanted.is_closed() {
            self.notes.exprs[expr].1 = Verdict::Pending;
            self.notes.obligations.insert(expr, obligation);
        }
        found
    }

    /// Reports that `expr` fails `obligation`, at the branch or the item that is at fault.
    fn report_mismatch(&mut self, mut expr: ExprId, obligation: Obligation) {
        let model = self.model;
        let fails = |expr: &ExprId, wanted| !self.relations.allows(self.noted(*expr), wanted);
        while model.code.exprs[expr].mention.is_none()
            && !matches!(obligation.usage, Use::Operand(..))
            && let Some(tail) = model.tails(expr).find(|tail| fails(tail, obligation.wanted))
        {
            expr = tail;
        }
        if let Some(element) = model.types.as_vector(obligation.wanted)
            && let Some(&item) = model.items(expr).iter().find(|item| fails(item, element))
        {
            let vector = match obligation.usage {
                Use::Assignment(target) => Some(target),
                _ => None,
            };
            return self.report_mismatch(item, Obligation::inferred(element, Use::Item(vector)));
        }
        self.refuse(expr, Misuse::Mismatch(obligation));
    }

    /// Reports that `operand` fails its use.
    fn refuse(&mut self, operand: ExprId, misuse: Misuse) -> Type {
        self.refuse_part(operand, self.noted(operand), misuse)
    }

    /// Reports that what `operand` has of the type `found` fails its use.
    fn refuse_part(&mut self, operand: ExprId, found: Type, misuse: Misuse) -> Type {
        self.notes.exprs[operand].1 = Verdict::Refused;
        self.findings.faults.push((Fault { operand, misuse }, found));
        Type::INVALID
    }

    fn report(&mut self, problem: Problem) {
        self.findings.problems.push(problem);
    }

    /// The type of an expression that has been walked.
    fn noted(&self, expr: ExprId) -> Type {
        self.notes.exprs[expr].0
    }

    fn mean(&mut self, expr: ExprId, meaning: Option<Meaning>) {
        match meaning {
            Some(meaning) => self.notes.meanings.insert(expr, meaning),
            None => self.notes.meanings.remove(&expr),
        };
    }

    fn kind(&self, expr: ExprId) -> &'a ExprKind {
        &self.model.code.exprs[expr].kind
    }

    fn span(&self, expr: ExprId) -> Span {
        self.model.code.exprs[expr].span
    }
}
