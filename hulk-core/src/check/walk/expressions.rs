//! The walk over an expression; operators, blocks, conditionals and loops.

use super::{Expected, Walker};
use crate::check::{Misuse, Obligation, Usage, Use, Verdict};
use crate::diagnostic::Problem;
use crate::id::Few;
use crate::options::Dialect;
use crate::resolve::{ExprKind, Promise, refusal};
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, PromiseRole};
use crate::types::{ExprId, Fit, Type};

impl Walker<'_> {
    pub(super) fn infer(&mut self, id: ExprId, expected: Expected) -> Type {
        let ty = match *self.model.kind(id) {
            ExprKind::Constant(_, ty) => ty,
            ExprKind::PlainObject => Type::OBJECT,
            ExprKind::CursorNext | ExprKind::CursorCurrent => Type::OPEN,
            ExprKind::Variable(variable) => self.variable(variable),
            ExprKind::Unary(operator, operand) => {
                let usage = Use::Unary(operator, self.model.span(id));
                self.require(operand, Obligation::inferred(operator.operand_type(), usage));
                operator.operand_type()
            }
            ExprKind::Chain(first, ref links) => self.chain(first, links),
            ExprKind::Assign(target, value) => self.assignment(target, value),
            ExprKind::Is(value, _) => {
                self.infer(value, Expected::Nothing);
                Type::BOOLEAN
            }
            ExprKind::As(value, ty) => self.cast(id, value, ty),
            ExprKind::Call(callee, ..) => self.call(id, callee, expected),
            ExprKind::Invoke(callee, _, hides) => self.invocation(id, callee, hides, expected),
            ExprKind::MethodCall(ref access, _) => self.method_call(id, access),
            ExprKind::Attribute(ref access) => self.attribute(id, access, Usage::Read),
            ExprKind::Index(vector, index) => self.item(vector, index),
            ExprKind::Block(ref items) => self.block(items, expected),
            ExprKind::Define(variable, value) => self.define(variable, value),
            ExprKind::If(ref arms, _) => self.conditional(id, arms, expected),
            ExprKind::While(condition, body) => {
                self.condition(condition, "while");
                self.turns(id, |this| this.infer(body, expected))
            }
            ExprKind::For(iteration) => {
                self.iterate(iteration);
                self.turns(id, |this| this.infer(iteration.body, expected))
            }
            ExprKind::Generator(iteration) => {
                self.iterate(iteration);
                self.turns(id, |this| this.vector(id, expected))
            }
            ExprKind::Vector(_) => self.vector(id, expected),
            ExprKind::NewVector(vector) => self.new_vector(vector),
            ExprKind::Lambda(routine) => self.lambda(routine, expected),
            ExprKind::FunctionValue(ref choices) => self.function(id, choices, expected),
            ExprKind::Promised(ref promise) => self.promised(id, promise, expected),
            ExprKind::Error(ref parts) => self.unguided(parts, Type::INVALID),
        };
        self.notes.exprs[id] = (ty, Verdict::Serves);
        self.notes.has_open |= ty == Type::OPEN;
        ty
    }

    /// Types the parts of an expression that tells nothing of them, and whose type is `whole`.
    pub(super) fn unguided(&mut self, parts: &[ExprId], whole: Type) -> Type {
        parts.iter().for_each(|&part| _ = self.infer(part, Expected::Undecided));
        whole
    }

    fn chain(&mut self, first: ExprId, links: &[(BinaryOperator, ExprId)]) -> Type {
        let (mut left, mut so_far) = (first, self.infer(first, Expected::Nothing));
        let mut has_failed = false;
        for &(operator, right) in links {
            let sides = [(left, so_far), (right, self.infer(right, Expected::Nothing))];
            let span = self.model.use_span(left).to(self.model.use_span(right));
            has_failed = has_failed || !self.binary(operator, span, sides);
            (left, so_far) = (right, operator.result_type());
        }
        // Whoever wrote `"a" + b` meant another operator, so its result is no guide.
        if has_failed { Type::INVALID } else { so_far }
    }

    /// Checks one use of an operator, and tells whether it is allowed.
    fn binary(&mut self, operator: BinaryOperator, span: Span, sides: [(ExprId, Type); 2]) -> bool {
        let types = sides.map(|(_, ty)| ty);
        let Some(wanted) = operator.operand_type() else {
            if operator.result_type() == Type::BOOLEAN {
                self.equality(operator, span, types);
            }
            return true;
        };
        sides.into_iter().enumerate().all(|(side, (expr, ty))| {
            let mut shown = types.map(|ty| Some(if ty.is_closed() { ty } else { wanted }));
            shown[side] = None;
            let obligation = Obligation::inferred(wanted, Use::Operand(operator, span, shown));
            self.check(expr, ty, obligation) == ty
        })
    }

    fn equality(&mut self, operator: BinaryOperator, span: Span, [left, right]: [Type; 2]) {
        if !self.relations.may_overlap(left, right) {
            let what =
                format!("Comparing '{}' with '{}'", self.model.name(left), self.model.name(right));
            let outcome = operator == BinaryOperator::NotEqual;
            let portable = format!("Write '{outcome}', or compare values of one type.");
            self.report(match self.schedule.dialect {
                Dialect::Strict => refusal(span, &what, &portable),
                _ => Problem::warning(span, format!("{what} always gives {outcome}.")),
            });
        }
    }

    fn cast(&mut self, id: ExprId, value: ExprId, ty: Type) -> Type {
        let found = self.infer(value, Expected::Nothing);
        if !self.relations.may_overlap(found, ty) {
            self.refuse(value, found, Misuse::ImpossibleCast(id, ty));
        }
        ty
    }

    fn block(&mut self, items: &[ExprId], expected: Expected) -> Type {
        let Some((&last, others)) = items.split_last() else { return Type::OBJECT };
        others.iter().for_each(|&item| _ = self.infer(item, Expected::Nothing));
        self.infer(last, expected)
    }

    fn condition(&mut self, condition: ExprId, keyword: &'static str) {
        self.require(condition, Obligation::inferred(Type::BOOLEAN, Use::Condition(keyword)));
    }

    fn conditional(&mut self, id: ExprId, arms: &[(ExprId, ExprId)], expected: Expected) -> Type {
        let mut branches = Few::<_>::new();
        for &(condition, branch) in arms {
            self.condition(condition, if branches.is_empty() { "if" } else { "elif" });
            branches.push(self.infer(branch, expected));
        }
        branches.extend(self.model.tails(id).last().map(|last| self.infer(last, expected)));
        let common = self.common_type(&branches, expected);
        if common == Type::OPEN && !matches!(expected, Expected::Type(_)) {
            self.open_literals(id);
        }
        common
    }

    /// The lowest common ancestor of `types`, or else the expected type if each conforms to that.
    pub(super) fn common_type(&self, types: &[Type], expected: Expected) -> Type {
        let common = self.relations.join(types);
        let Expected::Type(wanted) = expected else { return common };
        let fit = || types.iter().map(|&ty| self.relations.fit(ty, wanted)).min();
        match (!self.relations.allows(common, wanted)).then(fit).flatten() {
            Some(Fit::Yes) => wanted,
            Some(Fit::Maybe) => Type::OPEN,
            _ => common,
        }
    }

    /// The type of a loop, which has a value after no turn even if its `body` never gives one.
    fn turns(&mut self, id: ExprId, body: impl FnOnce(&mut Self) -> Type) -> Type {
        let ty = body(self);
        if self.schedule.stuck.contains(&id) {
            return Type::OPEN;
        }
        self.findings.stuck.extend((ty == Type::NEVER).then_some(id));
        ty
    }

    fn promised(&mut self, id: ExprId, promise: &Promise, expected: Expected) -> Type {
        let &Promise { value, ty, role, .. } = promise;
        if role == PromiseRole::Result {
            self.require(value, Obligation::written(ty, Use::Macro(id)));
            return ty;
        }
        let found =
            self.infer(value, if ty == Type::OBJECT { expected } else { Expected::Type(ty) });
        self.check(value, found, Obligation::inferred(ty, Use::Macro(id)))
    }
}
