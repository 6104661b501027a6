//! Lowers `while`, `for` and generators.

use super::support::{CURSOR, ITERATE};
use super::{Writer, default_of, define};
use crate::check::declarations::{Implementation, Walk};
use crate::check::tree::{ExprId, ExprKind, Iteration};
use crate::check::types::Type;
use crate::ir::{self, Expr, Loop, LoopHeader};

impl Writer<'_, '_> {
    pub(super) fn while_loop(&mut self, id: ExprId, condition: ExprId, body: ExprId) -> Expr {
        let header = LoopHeader::While(self.expression(condition));
        let (default, site) = (default_of(self.note(id).ty), self.site_of(condition));
        Expr::Loop(Box::new(Loop { header, body: self.expression(body), default, site }))
    }

    /// A `for` or a generator, which `finish` makes out of the loop.
    pub(super) fn iteration(
        &mut self,
        id: ExprId,
        Iteration { variable, items, body }: Iteration,
        finish: impl FnOnce(Box<Loop>) -> Expr,
    ) -> Expr {
        let (default, site) = (default_of(self.note(id).ty), self.site_of_use(items));
        let finish = |header, body| finish(Box::new(Loop { header, body, default, site }));
        let (local, ty) = (self.local(variable), self.note(items).ty);
        if let Some((from, below)) = self.literal_range(items) {
            let header = LoopHeader::Range {
                local,
                from: self.expression(from),
                below: self.expression(below),
            };
            return finish(header, self.expression(body));
        }
        let items = self.expression(items);
        if self.model.types.is_vector(ty) {
            return finish(LoopHeader::Items { local, vector: items }, self.expression(body));
        }

        let (iterator, ty) = self.iterator(items, ty, site);
        let cursor = self.temporary("iterator");
        let next = self.send(Expr::Local(cursor), ty, "next", Vec::new(), site);
        let current = self.send(Expr::Local(cursor), ty, "current", Vec::new(), site);
        let turn = Expr::Block(vec![define(local, current), self.expression(body)]);
        Expr::Block(vec![define(cursor, iterator), finish(LoopHeader::While(next), turn)])
    }

    /// The bounds of `items`, if it makes a `Range` on the spot.
    fn literal_range(&self, items: ExprId) -> Option<(ExprId, ExprId)> {
        let ExprKind::Call(call) = &self.model.code.exprs[items].kind else { return None };
        (self.model.implementation_of(call.callee) == Implementation::Range)
            .then(|| (call.arguments[0], call.arguments[1]))
    }

    /// What has the `next` and `current` that walk `items`, and its type as far as that is nominal.
    fn iterator(&mut self, items: Expr, ty: Type, site: ir::SiteId) -> (Expr, Type) {
        let (model, flow) = (self.model, self.lowering.flow);
        let is_nominal = |ty| model.types.members(ty).all(|ty| model.types.as_class(ty).is_some());
        let ancestor = model.ancestor(ty);
        match model
            .types
            .as_class(ancestor)
            .and_then(|class| model.declarations.classes[class].walk)
        {
            Some(Walk::Itself) => (items, ty),
            Some(Walk::Iter) if ancestor == ty => {
                let iterator = self.send(items, ty, "iter", Vec::new(), site);
                match flow.method(model, ty, "iter").map(|iter| flow.type_in(iter.output)) {
                    Some(ty) if is_nominal(ty) => (iterator, ty),
                    _ => {
                        (self.send(iterator, Type::OBJECT, CURSOR, Vec::new(), site), Type::OBJECT)
                    }
                }
            }
            _ => (self.send(items, Type::OBJECT, ITERATE, Vec::new(), site), Type::OBJECT),
        }
    }
}
