//! Lowers expressions; calls, variables and loops aside.

use super::{Lowering, default_of};
use crate::ir::{self, Arithmetic, Comparison, Constant, Expr, LONGEST_CHAIN, after};
use crate::options::Dialect;
use crate::resolve::{Access, ExprKind, Exprs, NewVector};
use crate::syntax::ast::{BinaryOperator, UnaryOperator};
use crate::types::{ExprId, Type};

/// The operators of a chain, each with the operand to its right.
type Links = [(BinaryOperator, ExprId)];

impl Lowering<'_> {
    pub(super) fn expression(&mut self, id: ExprId) -> Expr {
        match *self.model.kind(id) {
            ExprKind::Constant(ref constant, _) => Expr::Constant(constant.clone()),
            ExprKind::Variable(variable) => self.variable(variable),
            ExprKind::Unary(UnaryOperator::Negate, operand) => Expr::Negate(self.boxed(operand)),
            ExprKind::Unary(UnaryOperator::Not, operand) => Expr::Not(self.boxed(operand)),
            ExprKind::Chain(first, ref links) => match links.first().map(|link| link.0) {
                Some(BinaryOperator::And) => self.logic(first, links, Expr::All),
                Some(BinaryOperator::Or) => self.logic(first, links, Expr::Any),
                Some(it) if it.result_type() == Type::STRING => self.joined(id, first, links),
                _ => self.operations(first, links),
            },
            ExprKind::Assign(target, value) => self.assignment(target, value),
            ExprKind::Is(value, ty) => Expr::Is { value: self.boxed(value), test: self.test(ty) },
            ExprKind::As(value, Type::OBJECT) => self.expression(value),
            ExprKind::As(value, ty) => {
                Expr::Cast { value: self.boxed(value), test: self.test(ty), site: self.site(id) }
            }
            ExprKind::Call(callee, ..) => self.call(id, callee),
            ExprKind::Invoke(callee, _, hides) => self.invocation(id, callee, hides),
            ExprKind::MethodCall(ref access, _) => self.method_call(id, access),
            ExprKind::Attribute(ref access) => self.attribute(access, None),
            ExprKind::Index(vector, index) => self.item(id, [vector, index], None),
            ExprKind::Block(ref items) => self.block(items),
            ExprKind::Define(variable, value) => {
                let value = self.expression(value);
                self.definition(variable, value)
            }
            ExprKind::If(ref arms, otherwise) => {
                let arm = |&(test, body): &_| (self.expression(test), self.expression(body));
                Expr::If { arms: arms.iter().map(arm).collect(), otherwise: self.boxed(otherwise) }
            }
            ExprKind::While(condition, body) => self.while_loop(id, condition, body),
            ExprKind::For(iteration) => self.iteration(id, iteration, None),
            ExprKind::Generator(iteration) => {
                let class = self.made_by(id);
                self.iteration(id, iteration, Some(class))
            }
            ExprKind::Vector(ref items) => {
                let (class, items) = (self.made_by(id), self.expressions(items));
                Expr::Vector { class, items, site: self.site(id) }
            }
            ExprKind::NewVector(vector) => self.new_vector(id, vector),
            ExprKind::PlainObject => self.object(id, Vec::new()),
            ExprKind::Lambda(routine) => self.lambda(id, routine),
            ExprKind::FunctionValue(_) => self.function_value(id),
            ExprKind::CursorNext => self.cursor_next(id),
            ExprKind::CursorCurrent => self.cursor_current(id),
            ExprKind::Promised(ref promise) => self.expression(promise.value),
            ExprKind::Error(_) => unreachable!("a program with an error is not lowered"),
        }
    }

    pub(super) fn expressions(&mut self, ids: &[ExprId]) -> Vec<Expr> {
        ids.iter().map(|&id| self.expression(id)).collect()
    }

    fn boxed(&mut self, id: ExprId) -> Box<Expr> {
        Box::new(self.expression(id))
    }

    fn block(&mut self, items: &[ExprId]) -> Expr {
        let mut items = Exprs::from_slice(items);
        // Nothing sees a variable that is made last, and the block's value must not become a cell.
        if let Some(last) = items.last_mut()
            && let ExprKind::Define(variable, value) = *self.model.kind(*last)
            && self.global(variable).is_none()
        {
            *last = value;
        }
        Expr::Block(self.expressions(&items))
    }

    fn assignment(&mut self, target: ExprId, value: ExprId) -> Expr {
        match *self.model.kind(target) {
            ExprKind::Variable(variable) => self.assign_variable(variable, value),
            ExprKind::Attribute(ref access) => self.attribute(access, Some(value)),
            ExprKind::Index(vector, index) => self.item(target, [vector, index], Some(value)),
            _ => unreachable!("the parser lets nothing else be assigned"),
        }
    }

    /// Reads an attribute, or assigns `value` to it.
    pub(super) fn attribute(&mut self, access: &Access, value: Option<ExprId>) -> Expr {
        let (object, value) = (self.boxed(access.object), value.map(|value| self.boxed(value)));
        let attribute = access.attribute.expect("no other class's attribute is visible");
        let field = self.model.variables[attribute].position;
        let site = self.program.site(access.name.span);
        match value {
            Some(value) => Expr::SetField { object, field, value, site },
            None => Expr::Field { object, field, site },
        }
    }

    /// Reads the item `id`, or assigns `value` to it.
    fn item(&mut self, id: ExprId, parts: [ExprId; 2], value: Option<ExprId>) -> Expr {
        let [vector, index] = parts.map(|part| self.boxed(part));
        match (value.map(|value| self.boxed(value)), self.site(id)) {
            (Some(value), site) => Expr::SetIndex { vector, index, value, site },
            (None, site) => Expr::Index { vector, index, site },
        }
    }

    fn new_vector(&mut self, id: ExprId, NewVector { element, size, items }: NewVector) -> Expr {
        let (class, site) = (self.made_by(id), self.program.site(self.model.use_span(size)));
        let (size, mut statements) = (self.expression(size), Vec::new());
        let items = items.map_or(ir::Items::Filled(default_of(element)), |(index, item)| {
            let index = self.receive(index, &mut statements);
            ir::Items::Computed { index, item: after(statements, self.expression(item)) }
        });
        Expr::NewVector(Box::new(ir::NewVector { class, size, items, site }))
    }

    fn logic(&mut self, first: ExprId, links: &Links, combine: fn(Vec<Expr>) -> Expr) -> Expr {
        let mut operands = vec![self.expression(first)];
        operands.extend(links.iter().map(|&(_, operand)| self.expression(operand)));
        if self.dialect != Dialect::Hulki {
            return combine(operands);
        }
        // Each operand comes before the outcome so far, so none is skipped.
        let local = self.temporary("outcome");
        let step = |(position, operand)| match position {
            0 => Expr::Define { local, value: Box::new(operand) },
            _ => Expr::SetLocal { local, value: combine(vec![operand, Expr::Local(local)]).into() },
        };
        Expr::Block(operands.into_iter().enumerate().map(step).collect())
    }

    fn joined(&mut self, id: ExprId, mut left: ExprId, links: &Links) -> Expr {
        let (site, types, mut parts) = (self.site(id), &self.model.types, Vec::new());
        let is_whole =
            |ty: Type| ty.is_primitive() || types.as_class(ty).is_some() || types.is_function(ty);
        for &(operator, right) in links {
            // A later part could change a vector's items, so its text is taken at once.
            parts.push(match (self.expression(left), self.is_quick(left, is_whole)) {
                (part, true) => part,
                (part, false) => Expr::Concat { parts: vec![part], site },
            });
            if operator == BinaryOperator::ConcatWithSpace {
                parts.push(Expr::Constant(Constant::String(" ".into())));
            }
            left = right;
        }
        parts.push(self.expression(left));
        Expr::Concat { parts, site }
    }

    /// Arithmetic or a comparison. A long chain is cut into statements.
    fn operations(&mut self, first: ExprId, links: &Links) -> Expr {
        let (mut left, mut statements, mut so_far) = (self.expression(first), Vec::new(), None);
        for (position, &(operator, right)) in links.iter().enumerate() {
            if position > 0 && position % LONGEST_CHAIN == 0 {
                let local = *so_far.get_or_insert_with(|| self.temporary("so_far"));
                let value = Box::new(left);
                statements.push(match position {
                    LONGEST_CHAIN => Expr::Define { local, value },
                    _ => Expr::SetLocal { local, value },
                });
                left = Expr::Local(local);
            }
            let is_number = |operand| self.is_quick(operand, |ty| ty == Type::NUMBER);
            let on_numbers = is_number(first) && is_number(right);
            let equal = if on_numbers { Comparison::EqualNumbers } else { Comparison::Equal };
            left = operation(operator, equal, [Box::new(left), self.boxed(right)]);
        }
        after(statements, left)
    }
}

fn operation(operator: BinaryOperator, equal: Comparison, operands: [Box<Expr>; 2]) -> Expr {
    let arithmetic = |operator, [left, right]: [_; 2]| Expr::Arithmetic { operator, left, right };
    let compare = |operator, [left, right]: [_; 2]| Expr::Compare { operator, left, right };
    match operator {
        BinaryOperator::Add => arithmetic(Arithmetic::Add, operands),
        BinaryOperator::Subtract => arithmetic(Arithmetic::Subtract, operands),
        BinaryOperator::Multiply => arithmetic(Arithmetic::Multiply, operands),
        BinaryOperator::Divide => arithmetic(Arithmetic::Divide, operands),
        BinaryOperator::Remainder => arithmetic(Arithmetic::Remainder, operands),
        BinaryOperator::Power => arithmetic(Arithmetic::Power, operands),
        BinaryOperator::Less => compare(Comparison::Less, operands),
        BinaryOperator::LessOrEqual => compare(Comparison::LessOrEqual, operands),
        BinaryOperator::Greater => compare(Comparison::Greater, operands),
        BinaryOperator::GreaterOrEqual => compare(Comparison::GreaterOrEqual, operands),
        BinaryOperator::Equal => compare(equal, operands),
        BinaryOperator::NotEqual => Expr::Not(Box::new(compare(equal, operands))),
        _ => unreachable!("the operators of a chain have one precedence"),
    }
}
