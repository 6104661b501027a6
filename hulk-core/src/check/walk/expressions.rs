//! The walk over an expression; operators, blocks, conditionals and loops.

use super::{Expected, Walker};
use crate::check::{Misuse, Obligation, Usage, Use, Verdict, errors};
use crate::options::Dialect;
use crate::resolve::tree::{ExprId, ExprKind, Link, Promise};
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, PromiseRole};
use crate::types::{Fit, Type};

impl Walker<'_> {
    pub(super) fn infer(&mut self, id: ExprId, expected: Expected) -> Type {
        let model = self.model;
        let ty = match &model.code.exprs[id].kind {
            ExprKind::Number(_) => Type::NUMBER,
            ExprKind::String(_) => Type::STRING,
            ExprKind::Boolean(_) | ExprKind::CursorNext(_) => Type::BOOLEAN,
            ExprKind::PlainObject => Type::OBJECT,
            ExprKind::CursorCurrent(_) => Type::OPEN,
            ExprKind::Variable(variable) => self.variable(*variable),
            ExprKind::Unary(operator, operand) => {
                let (ty, usage) = (operator.operand_type(), Use::Unary(*operator, self.span(id)));
                self.require(*operand, Obligation::inferred(ty, usage));
                ty
            }
            ExprKind::Chain(first, links) => self.chain(*first, links),
            ExprKind::Assign { target, value } => self.assignment(*target, *value),
            ExprKind::Is(value, _) => {
                self.infer(*value, Expected::Nothing);
                Type::BOOLEAN
            }
            ExprKind::As(value, ty) => self.cast(id, *value, *ty),
            ExprKind::Call(call) => self.call(id, call.callee, &call.arguments, expected),
            ExprKind::Invoke { callee, arguments, hides } => {
                self.invocation(id, *callee, arguments, *hides, expected)
            }
            ExprKind::MethodCall(access, arguments) => self.method_call(id, access, arguments),
            ExprKind::Attribute(access) => self.attribute(id, access, Usage::Read),
            ExprKind::Index { vector, index } => self.item(*vector, *index),
            ExprKind::Block(items) => self.block(items, expected),
            ExprKind::Define(variable, value) => self.define(*variable, *value),
            ExprKind::Initialize(attribute, value) => self.initialize(*attribute, *value),
            ExprKind::If { arms, .. } => self.conditional(id, arms, expected),
            ExprKind::While { condition, body } => {
                self.condition(*condition, "while");
                let turn = self.infer(*body, expected);
                self.after_turns(id, turn)
            }
            ExprKind::For(iteration) => {
                self.iterate(*iteration);
                let turn = self.infer(iteration.body, expected);
                self.after_turns(id, turn)
            }
            ExprKind::Generator(iteration) => {
                self.iterate(*iteration);
                let vector = self.vector(id, expected);
                self.after_turns(id, vector)
            }
            ExprKind::Vector(_) => self.vector(id, expected),
            ExprKind::NewVector { element, size, initializer } => {
                self.new_vector(*element, *size, initializer.map(|(_, item)| item))
            }
            ExprKind::Lambda(body) => self.lambda(*body, expected),
            ExprKind::FunctionValue(choices) => self.function_value(id, choices, expected),
            ExprKind::Promised(promise) => self.promised(id, promise, expected),
            ExprKind::Error(parts) => self.unguided(parts, Type::INVALID),
        };
        self.notes.exprs[id] = (ty, Verdict::Serves);
        self.notes.has_open |= ty == Type::OPEN;
        ty
    }

    /// Types the parts of an expression that tells nothing of them, and whose type is `whole`.
    pub(super) fn unguided(&mut self, parts: &[ExprId], whole: Type) -> Type {
        for &part in parts {
            self.infer(part, Expected::Undecided);
        }
        whole
    }

    fn chain(&mut self, first: ExprId, links: &[Link]) -> Type {
        let exprs = &self.model.code.exprs;
        let (mut left, mut so_far) = (first, self.infer(first, Expected::Nothing));
        let mut has_failed = false;
        for &Link { operator, operand } in links {
            let sides = [(left, so_far), (operand, self.infer(operand, Expected::Nothing))];
            let span = exprs[left].use_span().to(exprs[operand].use_span());
            has_failed = has_failed || !self.binary(operator, span, sides);
            (left, so_far) = (operand, operator.result_type());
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
            let names = [left, right].map(|ty| self.model.name(ty));
            self.report(match self.situation.dialect {
                Dialect::Strict => errors::strict_unrelated_comparison(span, operator, &names),
                _ => errors::unrelated_comparison(span, operator, &names),
            });
        }
    }

    fn cast(&mut self, id: ExprId, value: ExprId, ty: Type) -> Type {
        let found = self.infer(value, Expected::Nothing);
        if !self.relations.may_overlap(found, ty) {
            self.refuse(value, Misuse::ImpossibleCast(id, ty));
        }
        ty
    }

    fn block(&mut self, items: &[ExprId], expected: Expected) -> Type {
        let Some((&last, others)) = items.split_last() else { return Type::OBJECT };
        for &item in others {
            self.infer(item, Expected::Nothing);
        }
        self.infer(last, expected)
    }

    fn condition(&mut self, condition: ExprId, keyword: &'static str) {
        self.require(condition, Obligation::inferred(Type::BOOLEAN, Use::Condition(keyword)));
    }

    fn conditional(&mut self, id: ExprId, arms: &[(ExprId, ExprId)], expected: Expected) -> Type {
        let mut conditions = arms.iter().enumerate();
        let mut branches = Vec::with_capacity(arms.len() + 1);
        for branch in self.model.tails(id) {
            if let Some((position, &(condition, _))) = conditions.next() {
                self.condition(condition, if position == 0 { "if" } else { "elif" });
            }
            branches.push(self.infer(branch, expected));
        }
        let common = self.common_type(&branches, expected);
        if common == Type::OPEN && !matches!(expected, Expected::Type(_)) {
            self.open_literals(id);
        }
        common
    }

    /// The lowest common ancestor of `types`, or else the expected type if each conforms to that.
    pub(super) fn common_type(&self, types: &[Type], expected: Expected) -> Type {
        let common = self.relations.join(types);
        match expected {
            Expected::Type(wanted) if !self.relations.allows(common, wanted) => {
                match types.iter().map(|&ty| self.relations.fit(ty, wanted)).min() {
                    Some(Fit::Yes) => wanted,
                    Some(Fit::Maybe) => Type::OPEN,
                    _ => common,
                }
            }
            _ => common,
        }
    }

    /// The type of a loop, which has a value after no turn even if its body never gives one.
    fn after_turns(&mut self, id: ExprId, ty: Type) -> Type {
        if self.situation.stuck.contains(&id) {
            return Type::OPEN;
        }
        if ty == Type::NEVER {
            self.findings.stuck.push(id);
        }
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
