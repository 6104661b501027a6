//! Lowers expressions; calls, variables and loops aside.

use super::{Writer, after, default_of, define};
use crate::ir::{self, Arithmetic, Comparison, Constant, Expr, LONGEST_CHAIN};
use crate::options::Dialect;
use crate::resolve::tree::{Access, ExprId, ExprKind, Link, VariableId};
use crate::syntax::ast::{BinaryOperator, UnaryOperator};
use crate::types::Type;

impl Writer<'_, '_> {
    pub(super) fn expression(&mut self, id: ExprId) -> Expr {
        let model = self.model;
        match &model.code.exprs[id].kind {
            ExprKind::Number(value) => Expr::Constant(Constant::Number(*value)),
            ExprKind::String(text) => Expr::Constant(Constant::String(text.clone())),
            ExprKind::Boolean(value) => Expr::Constant(Constant::Boolean(*value)),
            ExprKind::Variable(variable) => self.variable(*variable),
            ExprKind::Unary(UnaryOperator::Negate, operand) => Expr::Negate(self.boxed(*operand)),
            ExprKind::Unary(UnaryOperator::Not, operand) => Expr::Not(self.boxed(*operand)),
            ExprKind::Chain(first, links) => self.chain(id, *first, links),
            ExprKind::Assign { target, value } => self.assignment(*target, *value),
            ExprKind::Is(value, ty) => {
                Expr::Is { value: self.boxed(*value), test: self.lowering.test(*ty) }
            }
            ExprKind::As(value, ty) => self.cast(id, *value, *ty),
            ExprKind::Call(call) => self.call(id, call.callee, &call.arguments),
            ExprKind::Invoke { callee, arguments, hides } => {
                self.invocation(id, *callee, arguments, *hides)
            }
            ExprKind::MethodCall(access, arguments) => self.method_call(id, access, arguments),
            ExprKind::Attribute(access) => self.attribute(access, None),
            ExprKind::Index { vector, index } => Expr::Index {
                vector: self.boxed(*vector),
                index: self.boxed(*index),
                site: self.site_of(id),
            },
            ExprKind::Block(items) => self.block(items),
            ExprKind::Define(variable, value) => {
                let value = self.expression(*value);
                self.definition(*variable, value)
            }
            ExprKind::If { arms, otherwise } => self.conditional(arms, *otherwise),
            ExprKind::While { condition, body } => self.while_loop(id, *condition, *body),
            ExprKind::For(iteration) => self.iteration(id, *iteration, Expr::Loop),
            ExprKind::Generator(iteration) => {
                let class = self.made_by(id);
                self.iteration(id, *iteration, |turns| Expr::Collect { class, turns })
            }
            ExprKind::Vector(items) => Expr::Vector {
                class: self.made_by(id),
                items: self.expressions(items),
                site: self.site_of(id),
            },
            ExprKind::NewVector { element, size, initializer } => {
                self.new_vector(id, *element, *size, *initializer)
            }
            ExprKind::PlainObject => {
                let class = self.made_by(id);
                Expr::New { class, fields: Vec::new(), site: self.site_of(id) }
            }
            ExprKind::Lambda(body) => self.lambda(id, *body),
            ExprKind::FunctionValue(_) => self.function_value(id),
            ExprKind::CursorNext(receiver) => self.cursor_next(id, *receiver),
            ExprKind::CursorCurrent(receiver) => self.cursor_current(id, *receiver),
            ExprKind::Promised(promise) => self.expression(promise.value),
            ExprKind::Initialize(_, value) => self.expression(*value),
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
        let mut items = items.to_vec();
        // Nothing sees a variable that is made last, and the block's value must not become a cell.
        if let Some(last) = items.last_mut()
            && let ExprKind::Define(variable, value) = self.model.code.exprs[*last].kind
            && self.global(variable).is_none()
        {
            *last = value;
        }
        Expr::Block(self.expressions(&items))
    }

    fn assignment(&mut self, target: ExprId, value: ExprId) -> Expr {
        let model = self.model;
        match &model.code.exprs[target].kind {
            ExprKind::Variable(variable) => {
                let value = self.boxed(value);
                self.assign_variable(*variable, value)
            }
            ExprKind::Attribute(access) => self.attribute(access, Some(value)),
            ExprKind::Index { vector, index } => Expr::SetIndex {
                vector: self.boxed(*vector),
                index: self.boxed(*index),
                value: self.boxed(value),
                site: self.site_of(target),
            },
            _ => {
                unreachable!("the parser lets only a variable, an attribute or an item be assigned")
            }
        }
    }

    /// Reads an attribute, or assigns `value` to it.
    pub(super) fn attribute(&mut self, access: &Access, value: Option<ExprId>) -> Expr {
        let object = self.boxed(access.object);
        let value = value.map(|value| self.boxed(value));
        let attribute = access.attribute.expect("no other class's attribute is visible");
        let (field, site) = (self.lowering.field(attribute), self.site(access.name.span));
        match value {
            Some(value) => Expr::SetField { object, field, value, site },
            None => Expr::Field { object, field, site },
        }
    }

    fn cast(&mut self, id: ExprId, value: ExprId, ty: Type) -> Expr {
        if ty == Type::OBJECT {
            return self.expression(value);
        }
        Expr::Cast {
            value: self.boxed(value),
            test: self.lowering.test(ty),
            site: self.site_of(id),
        }
    }

    fn conditional(&mut self, arms: &[(ExprId, ExprId)], otherwise: ExprId) -> Expr {
        let lower = |&(condition, body): &_| (self.expression(condition), self.expression(body));
        Expr::If { arms: arms.iter().map(lower).collect(), otherwise: self.boxed(otherwise) }
    }

    fn new_vector(
        &mut self,
        id: ExprId,
        element: Type,
        size: ExprId,
        initializer: Option<(VariableId, ExprId)>,
    ) -> Expr {
        let (class, site, size) = (self.made_by(id), self.site_of_use(size), self.expression(size));
        let items = match initializer {
            Some((index, item)) => {
                let mut statements = Vec::new();
                let index = self.receive(index, &mut statements);
                ir::Items::Computed { index, item: after(statements, self.expression(item)) }
            }
            None => ir::Items::Filled(default_of(element)),
        };
        Expr::NewVector(Box::new(ir::NewVector { class, size, items, site }))
    }

    fn chain(&mut self, id: ExprId, first: ExprId, links: &[Link]) -> Expr {
        let Some(link) = links.first() else { return self.expression(first) };
        match link.operator {
            BinaryOperator::And => self.logic(first, links, Expr::All),
            BinaryOperator::Or => self.logic(first, links, Expr::Any),
            BinaryOperator::Concat | BinaryOperator::ConcatWithSpace => {
                self.concatenation(id, first, links)
            }
            _ => self.operations(first, links),
        }
    }

    fn logic(&mut self, first: ExprId, links: &[Link], combine: fn(Vec<Expr>) -> Expr) -> Expr {
        let first = self.expression(first);
        let others: Vec<_> = links.iter().map(|link| self.expression(link.operand)).collect();
        if self.lowering.dialect != Dialect::Hulki {
            return combine([first].into_iter().chain(others).collect());
        }
        // Each operand comes before the outcome so far, so none is skipped.
        let local = self.temporary("outcome");
        let step = |operand| Expr::SetLocal {
            local,
            value: Box::new(combine(vec![operand, Expr::Local(local)])),
        };
        Expr::Block(
            [define(local, first)].into_iter().chain(others.into_iter().map(step)).collect(),
        )
    }

    fn concatenation(&mut self, id: ExprId, first: ExprId, links: &[Link]) -> Expr {
        let site = self.site_of(id);
        let mut parts = Vec::with_capacity(links.len() + 1);
        let mut left = first;
        for link in links {
            let part = self.expression(left);
            // A later part could change a vector's items, so its text is taken at once.
            parts.push(if self.may_be_vector(left) {
                Expr::Concat { parts: vec![part], site }
            } else {
                part
            });
            if link.operator == BinaryOperator::ConcatWithSpace {
                parts.push(Expr::Constant(Constant::String(" ".into())));
            }
            left = link.operand;
        }
        parts.push(self.expression(left));
        Expr::Concat { parts, site }
    }

    fn may_be_vector(&self, expr: ExprId) -> bool {
        let types = &self.model.types;
        !self.is_quick(expr, |ty| {
            ty.is_primitive() || types.as_class(ty).is_some() || types.is_function(ty)
        })
    }

    /// Arithmetic or a comparison. A long chain is cut into statements.
    fn operations(&mut self, first: ExprId, links: &[Link]) -> Expr {
        let mut statements = Vec::new();
        let mut so_far = None;
        let mut left = self.expression(first);
        let is_number = self.is_quick(first, |ty| ty == Type::NUMBER);
        for (position, link) in links.iter().enumerate() {
            if position > 0 && position % LONGEST_CHAIN == 0 {
                let value = Box::new(left);
                let local = *so_far.get_or_insert_with(|| self.temporary("so_far"));
                statements.push(match position {
                    LONGEST_CHAIN => Expr::Define { local, value },
                    _ => Expr::SetLocal { local, value },
                });
                left = Expr::Local(local);
            }
            let on_numbers = is_number && self.is_quick(link.operand, |ty| ty == Type::NUMBER);
            left = operation(link.operator, on_numbers, Box::new(left), self.boxed(link.operand));
        }
        after(statements, left)
    }
}

fn operation(
    operator: BinaryOperator,
    on_numbers: bool,
    left: Box<Expr>,
    right: Box<Expr>,
) -> Expr {
    use BinaryOperator as Binary;
    let equal = if on_numbers { Comparison::EqualNumbers } else { Comparison::Equal };
    let arithmetic = |operator, left, right| Expr::Arithmetic { operator, left, right };
    let compare = |operator, left, right| Expr::Compare { operator, left, right };
    match operator {
        Binary::Add => arithmetic(Arithmetic::Add, left, right),
        Binary::Subtract => arithmetic(Arithmetic::Subtract, left, right),
        Binary::Multiply => arithmetic(Arithmetic::Multiply, left, right),
        Binary::Divide => arithmetic(Arithmetic::Divide, left, right),
        Binary::Remainder => arithmetic(Arithmetic::Remainder, left, right),
        Binary::Power => arithmetic(Arithmetic::Power, left, right),
        Binary::Less => compare(Comparison::Less, left, right),
        Binary::LessOrEqual => compare(Comparison::LessOrEqual, left, right),
        Binary::Greater => compare(Comparison::Greater, left, right),
        Binary::GreaterOrEqual => compare(Comparison::GreaterOrEqual, left, right),
        Binary::Equal => compare(equal, left, right),
        Binary::NotEqual => Expr::Not(Box::new(compare(equal, left, right))),
        Binary::And | Binary::Or | Binary::Concat | Binary::ConcatWithSpace => {
            unreachable!("the operators of a chain have one precedence")
        }
    }
}
