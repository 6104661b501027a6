//! Lowers `while`, `for` and generators, and the `next` and `current` that come from an `iter`.
//!
//! The methods that a loop calls have names that no program can write, so an error can tell them.

use super::{Writer, after, default_of, define};
use crate::infer::{Decision, Step};
use crate::ir::{self, Builtin, Comparison, Constant, Expr, Loop, LoopHeader};
use crate::resolve::tree::{ExprId, Iteration, VariableId};
use crate::source::Span;
use crate::types::declarations::Owner;

impl Writer<'_, '_> {
    fn default(&self, id: ExprId) -> Constant {
        let decided = self.decided(id).find_map(|decision| match decision {
            Decision::Default(ty) => Some(ty),
            _ => None,
        });
        default_of(decided.unwrap_or(self.type_of(id)))
    }

    pub(super) fn while_loop(&mut self, id: ExprId, condition: ExprId, body: ExprId) -> Expr {
        let header = LoopHeader::While(self.expression(condition));
        let (default, site) = (self.default(id), self.site_of(condition));
        Expr::Loop(Box::new(Loop { header, body: self.expression(body), default, site }))
    }

    /// A `for` or a generator, which `finish` makes out of the loop.
    pub(super) fn iteration(
        &mut self,
        id: ExprId,
        Iteration { variable, items, body }: Iteration,
        finish: impl FnOnce(Box<Loop>) -> Expr,
    ) -> Expr {
        let (model, default, site) = (self.model, self.default(id), self.site_of_use(items));
        let (mut before, mut turn) = (Vec::new(), Vec::new());
        let header = if let Some((from, below)) = model.literal_range(items) {
            let (from, below) = (self.expression(from), self.expression(below));
            LoopHeader::Range { local: self.receive(variable, &mut turn), from, below }
        } else if self.is_quick(items, |ty| model.types.as_vector(ty).is_some()) {
            let vector = self.expression(items);
            LoopHeader::Items { local: self.receive(variable, &mut turn), vector }
        } else {
            let (walked, cursor) = (self.expression(items), self.temporary("iterator"));
            before.push(define(cursor, self.iterator(items, walked, site)));
            let current = self.step(items, Step::Current, Expr::Local(cursor), site);
            turn.push(self.definition(variable, current));
            LoopHeader::While(self.step(items, Step::Next, Expr::Local(cursor), site))
        };
        let body = after(turn, self.expression(body));
        after(before, finish(Box::new(Loop { header, body, default, site })))
    }

    fn step(&mut self, expr: ExprId, step: Step, receiver: Expr, site: ir::SiteId) -> Expr {
        let name = match step {
            Step::Iterate => "$iterate",
            Step::Cursor => "$cursor",
            Step::Next => "$next",
            Step::Call | Step::Current => "$current",
        };
        self.send((expr, step), name, receiver, Vec::new(), site)
    }

    /// What has the `next` and `current` that walk `walked`.
    fn iterator(&mut self, expr: ExprId, walked: Expr, site: ir::SiteId) -> Expr {
        let iterator = self.step(expr, Step::Iterate, walked, site);
        self.step(expr, Step::Cursor, iterator, site)
    }

    /// The field where the receiver keeps its iterator.
    fn iterator_field(&mut self, receiver: VariableId) -> usize {
        let code = &self.model.code;
        let Owner::Cursor(class) = code.bodies[code.variables[receiver].body].owner else {
            unreachable!("only the code of a cursor has these steps")
        };
        self.lowering.layout(class).size - 1
    }

    pub(super) fn cursor_next(&mut self, id: ExprId, receiver: VariableId) -> Expr {
        let (field, site) = (self.iterator_field(receiver), self.site(Span::default()));
        let (object, null) = (Box::new(self.variable(receiver)), Expr::Constant(Constant::Null));
        let kept = Box::new(Expr::Field { object: object.clone(), field, site });
        let keep =
            |value| Expr::SetField { object: object.clone(), field, value: Box::new(value), site };
        let (left, right) = (kept.clone(), Box::new(null.clone()));
        let is_unset = Expr::Compare { operator: Comparison::Equal, left, right };
        let start = keep(self.iterator(id, (*object).clone(), site));
        let iterator = Expr::If { arms: vec![(is_unset, start)], otherwise: kept };
        // After the last item it starts over, as a vector does.
        let end = Expr::Block(vec![keep(null), Expr::Constant(Constant::Boolean(false))]);
        Expr::Any(vec![self.step(id, Step::Next, iterator, site), end])
    }

    pub(super) fn cursor_current(&mut self, id: ExprId, receiver: VariableId) -> Expr {
        let (field, site) = (self.iterator_field(receiver), self.site(Span::default()));
        let arguments =
            vec![Expr::Field { object: Box::new(self.variable(receiver)), field, site }];
        let iterator = Expr::Builtin { builtin: Builtin::InProgress, arguments, site };
        self.step(id, Step::Current, iterator, site)
    }
}
