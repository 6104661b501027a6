//! Walks one routine, with its lambdas: finds the type of each expression, and checks it against
//! its use.
//!
//! An expression with an error is `Invalid`, which every use allows, so no error follows from
//! another.

mod calls;
mod declarations;
mod expressions;
mod places;
mod vectors;

use std::cell::RefCell;

use super::schedule::Schedule;
use super::{Export, Exports, Fault, Meaning, Misuse, Notes, Obligation, Typing, Use, Verdict};
use crate::diagnostic::Problem;
use crate::id::Few;
use crate::limits::TYPING_ROUNDS;
use crate::resolve::Model;
use crate::types::{ExprId, Relations, Results, RoutineId, Type};

/// What one walk finds, beside its notes.
#[derive(Default)]
pub struct Findings {
    /// Each with the type that is at fault.
    pub faults: Vec<(Fault, Type)>,
    pub problems: Vec<Problem>,
    /// The loops whose bodies give no value so far.
    pub stuck: Vec<ExprId>,
    pub(super) exports: Few<(Export, Type)>,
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

/// Reads the types that other routines find, and remembers which.
struct Reader<'a> {
    /// `None` if they keep changing, as in `function f() => () => f();`. All are then open.
    exports: Option<&'a Exports>,
    reads: RefCell<Few<Export, 8>>,
}

impl Reader<'_> {
    fn read(&self, export: Export) -> Type {
        let Some(exports) = self.exports else { return Type::OPEN };
        self.reads.borrow_mut().push(export);
        exports.get(export)
    }
}

impl Results for Reader<'_> {
    fn of_call(&self, method: RoutineId) -> Type {
        self.read(Export::Call(method))
    }
}

struct Walker<'a> {
    model: &'a Model,
    relations: Relations<'a>,
    reader: &'a Reader<'a>,
    schedule: &'a Schedule<'a>,
    id: RoutineId,
    notes: &'a mut Notes,
    findings: Findings,
}

/// Walks the routine `id` with the types that are known now.
pub fn routine(schedule: &Schedule, typing: &mut Typing, id: RoutineId) -> Findings {
    let (Typing { notes, exports }, model, findings) =
        (typing, schedule.model, Findings::default());
    let settling = (schedule.walks[id] <= TYPING_ROUNDS).then_some(&*exports);
    let reader = &Reader { exports: settling, reads: RefCell::default() };
    let relations = Relations { declarations: model, types: &model.types, results: reader };
    let mut walker = Walker { model, relations, reader, schedule, id, notes, findings };
    walker.declaration();
    let findings = walker.findings;
    for export in reader.reads.take() {
        let (_, readers) = exports.0.entry(export).or_default();
        readers.extend((readers.last() != Some(&id)).then_some(id));
    }
    findings
}

impl Walker<'_> {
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
            return self.report_mismatch(expr, obligation);
        }
        if obligation.wanted.is_closed() {
            self.notes.exprs[expr].1 = Verdict::Pending(self.notes.obligations.push(obligation));
        }
        found
    }

    /// Reports that `expr` fails `obligation`, at the branch or the item that is at fault.
    fn report_mismatch(&mut self, mut expr: ExprId, obligation: Obligation) -> Type {
        let model = self.model;
        let fails = |expr: &ExprId, wanted| !self.relations.allows(self.noted(*expr), wanted);
        while model.exprs[expr].mention.is_none()
            && !matches!(obligation.usage, Use::Operand(..))
            && let Some(tail) = model.tails(expr).find(|tail| fails(tail, obligation.wanted))
        {
            expr = tail;
        }
        if let Some(element) = model.types.as_vector(obligation.wanted)
            && let Some(&item) = model.items(expr).iter().find(|item| fails(item, element))
        {
            let vector = if let Use::Assignment(it) = obligation.usage { Some(it) } else { None };
            return self.report_mismatch(item, Obligation::inferred(element, Use::Item(vector)));
        }
        self.refuse(expr, self.noted(expr), Misuse::Mismatch(obligation))
    }

    /// Reports that `operand`, or a part of it, fails its use with the type `found`.
    fn refuse(&mut self, operand: ExprId, found: Type, misuse: Misuse) -> Type {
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
}
