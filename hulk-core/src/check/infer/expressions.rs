//! The walk over an expression, and the forms that steer it: blocks, conditionals and loops.

use super::{Expected, Walker};
use crate::check::conformance::{Cells, Intent};
use crate::check::errors;
use crate::check::flow::{Doubt, Inferred};
use crate::check::tree::{ExprId, ExprKind, Promise};
use crate::check::types::Type;
use crate::syntax::ast::PromiseRole;

impl Walker<'_> {
    pub(super) fn infer(&mut self, id: ExprId, expected: Expected) -> Inferred {
        let model = self.model;
        if self.flow.is_exhausted(model) {
            return Inferred::default();
        }
        let inferred = match &model.code.exprs[id].kind {
            ExprKind::Number(_) => Type::NUMBER.into(),
            ExprKind::String(_) => Type::STRING.into(),
            ExprKind::Boolean(_) => Type::BOOLEAN.into(),
            ExprKind::PlainObject => Type::OBJECT.into(),
            ExprKind::Variable(variable) => self.fetch(self.variable_slot(*variable)),
            ExprKind::Unary(operator, operand) => self.unary(id, *operator, *operand),
            ExprKind::Chain(first, links) => self.chain(*first, links),
            ExprKind::Assign { target, value } => self.assignment(*target, *value),
            ExprKind::Is(value, ty) => {
                self.tested(*value, *ty);
                Type::BOOLEAN.into()
            }
            ExprKind::As(value, ty) => self.cast(id, *value, *ty),
            ExprKind::Call(call) => self.call(id, call.callee, &call.arguments, expected),
            ExprKind::Invoke { callee, arguments, hides } => {
                self.invocation(id, *callee, arguments, *hides, expected)
            }
            ExprKind::MethodCall(access, arguments) => self.method_call(id, access, arguments),
            ExprKind::Attribute(access) => self
                .attribute(access, errors::Usage::Read)
                .map(|slot| self.fetch(slot))
                .unwrap_or_default(),
            ExprKind::Index { vector, index } => self.item(*vector, *index),
            ExprKind::Block(items) => self.block(items, expected),
            ExprKind::Define(variable, value) => self.define(*variable, *value),
            ExprKind::Initialize(attribute, value) => self.initialize(*attribute, *value),
            ExprKind::If { arms, .. } => self.conditional(id, arms, expected),
            ExprKind::While { condition, body } => {
                self.condition(*condition, "while");
                self.loop_body(id, *body, expected)
            }
            ExprKind::For(iteration) => {
                self.iterate(*iteration);
                self.loop_body(id, iteration.body, expected)
            }
            ExprKind::Generator(iteration) => self.generator(*iteration, expected),
            ExprKind::Vector(items) => self.vector(items, expected),
            ExprKind::NewVector { element, size, initializer } => {
                self.new_vector(*element, *size, initializer.map(|(_, item)| item))
            }
            ExprKind::Lambda(body) => self.lambda(id, *body, expected),
            ExprKind::FunctionValue(choices) => self.function_value(id, choices, expected),
            ExprKind::Promised(promise) => self.promised(promise, expected),
            ExprKind::Error(parts) => self.abandon(parts),
        };
        self.note(id).ty = inferred.ty;
        inferred
    }

    /// Checks the parts of an expression that has no type itself.
    pub(super) fn abandon(&mut self, parts: &[ExprId]) -> Inferred {
        for &part in parts {
            self.infer(part, Expected::Open);
        }
        Inferred::default()
    }

    fn block(&mut self, items: &[ExprId], expected: Expected) -> Inferred {
        let Some((&last, others)) = items.split_last() else { return Type::OBJECT.into() };
        for &item in others {
            self.infer(item, Expected::Nothing);
        }
        self.infer(last, expected)
    }

    fn condition(&mut self, condition: ExprId, keyword: &str) {
        self.require(condition, Type::BOOLEAN, |span, clash| {
            errors::condition(span, keyword, clash)
        });
    }

    fn conditional(
        &mut self,
        id: ExprId,
        arms: &[(ExprId, ExprId)],
        expected: Expected,
    ) -> Inferred {
        let mut conditions = arms.iter().enumerate();
        let mut branches = Vec::with_capacity(arms.len() + 1);
        for branch in self.model.tails(id) {
            if let Some((position, &(condition, _))) = conditions.next() {
                self.condition(condition, if position == 0 { "if" } else { "elif" });
            }
            branches.push(self.infer(branch, expected));
        }
        self.conformance_site = self.span(id);
        let mut common = self.common_type(&branches, expected);
        // A branch with no type yet is a recursive call. The others then give only the least type
        // that could serve, which is no firmer than an argument's.
        if !common.ty.is_primitive() && branches.iter().any(|branch| branch.ty == Type::NEVER) {
            common.source.get_or_insert(self.flow.units[self.unit].result);
        }
        common
    }

    /// The lowest common ancestor of `types`, or else the expected type if each conforms to that.
    /// A structural type among them counts as an ancestor of those that conform to it.
    ///
    /// Types that open parameters give or take stay a union: their ancestor is whatever has the
    /// methods that are used.
    pub(super) fn common_type(&mut self, types: &[Inferred], expected: Expected) -> Inferred {
        let source = types.iter().find_map(|each| each.source);
        let mut common = Inferred { ty: Type::NEVER, source };
        for next in types {
            common.ty = match (expected, source) {
                (Expected::Open, _) | (_, Some(_)) => self.model.join(common.ty, next.ty),
                _ => self.above_both(common.ty, next.ty),
            };
        }
        if common.ty == Type::OBJECT {
            common.ty = self.structure_of_all(types).unwrap_or(Type::OBJECT);
        }
        if let Expected::Type(wanted) = expected
            && !self.conforms(common.ty, wanted, Intent::Use)
            && types.iter().all(|each| self.conforms(each.ty, wanted, Intent::Use))
        {
            common.ty = wanted;
        }
        common
    }

    fn above_both(&self, first: Type, second: Type) -> Type {
        let joined = self.model.join(first, second);
        if joined == first || joined == second { joined } else { self.model.ancestor(joined) }
    }

    /// The structural type among `types` that they all conform to, if there is one.
    fn structure_of_all(&mut self, types: &[Inferred]) -> Option<Type> {
        let (model, mut types) = (self.model, types.iter().map(|each| each.ty));
        let structural = types.clone().filter(|&ty| model.types.is_structural(ty));
        let widest = structural.reduce(|widest, next| {
            if self.conforms(next, widest, Intent::Ask) { widest } else { next }
        })?;
        types.all(|ty| self.conforms(ty, widest, Intent::Ask)).then_some(widest)
    }

    /// The type of a loop. After no turn it has a value even if its body never gives one.
    fn loop_body(&mut self, id: ExprId, body: ExprId, expected: Expected) -> Inferred {
        let turn = self.infer(body, expected);
        if self.flow.is_stuck(self.unit, id) {
            return Type::OBJECT.into();
        }
        if turn.ty == Type::NEVER {
            self.findings.doubts.push(Doubt::StuckLoop(id));
        }
        turn
    }

    fn promised(&mut self, promise: &Promise, expected: Expected) -> Inferred {
        let Promise { value, ty, macro_name, role } = promise;
        let callee = errors::Callee::Macro(macro_name);
        if *role == PromiseRole::Result {
            self.require(*value, *ty, |span, clash| errors::result(span, callee, clash));
            return (*ty).into();
        }
        let hint = if *ty == Type::OBJECT { expected } else { Expected::Type(*ty) };
        let found = self.infer(*value, hint);
        self.check(*value, found, *ty, |span, clash| errors::argument(span, callee, clash))
    }
}
