//! Lowers `while`, `for` and generators, and the `next` and `current` that come from an `iter`.
//!
//! The methods that a loop calls have names that no program can write, so an error can tell them.

use super::{Lowering, default_of};
use crate::infer::{Decision, Step};
use crate::ir::{self, Builtin, ClassId, Comparison, Constant, Expr, Loop, LoopHeader, after};
use crate::resolve::Iteration;
use crate::source::Span;
use crate::types::{ExprId, Role};

impl Lowering<'_> {
    fn default(&self, id: ExprId) -> Constant {
        let of_open = |decision| if let Decision::Default(ty) = decision { Some(ty) } else { None };
        default_of(self.decided(id).find_map(of_open).unwrap_or(self.solution.typing.type_of(id)))
    }

    pub(super) fn while_loop(&mut self, id: ExprId, condition: ExprId, body: ExprId) -> Expr {
        let header = LoopHeader::While(self.expression(condition));
        let (default, site) = (self.default(id), self.site(condition));
        Expr::Loop(Box::new(Loop { header, body: self.expression(body), default, site }))
    }

    /// A `for`, or a generator of a vector of `class`.
    pub(super) fn iteration(&mut self, id: ExprId, it: Iteration, class: Option<ClassId>) -> Expr {
        let (Iteration { variable, items, body }, mut before, mut turn) = (it, vec![], vec![]);
        let (default, site) = (self.default(id), self.program.site(self.model.use_span(items)));
        let header = if let Some((from, below)) = self.model.literal_range(items) {
            let (from, below) = (self.expression(from), self.expression(below));
            LoopHeader::Range { local: self.receive(variable, &mut turn), from, below }
        } else if self.is_vector(items) {
            let vector = self.expression(items);
            LoopHeader::Items { local: self.receive(variable, &mut turn), vector }
        } else {
            let (walked, local) = (self.expression(items), self.temporary("iterator"));
            before.push(Expr::Define { local, value: self.iterator(items, walked, site).into() });
            let current = self.step(items, Step::Current, Expr::Local(local), site);
            turn.push(self.definition(variable, current));
            LoopHeader::While(self.step(items, Step::Next, Expr::Local(local), site))
        };
        let body = after(turn, self.expression(body));
        let turns = Box::new(Loop { header, body, default, site });
        match class {
            Some(class) => after(before, Expr::Collect { class, turns }),
            None => after(before, Expr::Loop(turns)),
        }
    }

    fn step(&mut self, expr: ExprId, step: Step, receiver: Expr, site: ir::SiteId) -> Expr {
        let name = match step {
            Step::Iterate => "$iterate",
            Step::Cursor => "$cursor",
            Step::Next => "$next",
            Step::Call | Step::Current => "$current",
        };
        self.send((expr, step), name, vec![receiver], site)
    }

    /// What has the `next` and `current` that walk `walked`.
    fn iterator(&mut self, expr: ExprId, walked: Expr, site: ir::SiteId) -> Expr {
        let iterator = self.step(expr, Step::Iterate, walked, site);
        self.step(expr, Step::Cursor, iterator, site)
    }

    /// The `self` of a cursor, the field where that keeps its iterator, and a site in no file.
    fn cursor(&mut self, id: ExprId) -> (Box<Expr>, usize, ir::SiteId) {
        let routine = &self.model.routines[self.model.exprs[id].routine];
        let (Role::Cursor(class), Some(receiver)) = (routine.role, routine.receiver) else {
            unreachable!("only the code of a cursor has these steps")
        };
        let size = self.model.classes[class].heritage.size;
        (Box::new(self.variable(receiver)), size - 1, self.program.site(Span::default()))
    }

    pub(super) fn cursor_next(&mut self, id: ExprId) -> Expr {
        let ((object, field, site), null) = (self.cursor(id), Expr::Constant(Constant::Null));
        let kept = Box::new(Expr::Field { object: object.clone(), field, site });
        let keep = |it| Expr::SetField { object: object.clone(), field, value: Box::new(it), site };
        let (left, right) = (kept.clone(), Box::new(null.clone()));
        let is_unset = Expr::Compare { operator: Comparison::Equal, left, right };
        let start = keep(self.iterator(id, (*object).clone(), site));
        let iterator = Expr::If { arms: vec![(is_unset, start)], otherwise: kept };
        // After the last item it starts over, as a vector does.
        let end = Expr::Block(vec![keep(null), Expr::Constant(Constant::Boolean(false))]);
        Expr::Any(vec![self.step(id, Step::Next, iterator, site), end])
    }

    pub(super) fn cursor_current(&mut self, id: ExprId) -> Expr {
        let (object, field, site) = self.cursor(id);
        let (builtin, arguments) = (Builtin::InProgress, vec![Expr::Field { object, field, site }]);
        self.step(id, Step::Current, Expr::Builtin { builtin, arguments, site }, site)
    }
}
