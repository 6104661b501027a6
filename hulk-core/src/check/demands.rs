//! Finds the type that its uses demand of each unannotated parameter.
//!
//! A use demands a type of an expression. The demand passes to whatever gives that expression its
//! value, until it reaches a *place*: a parameter, variable or attribute. From a place it passes
//! on to everything that is stored there. Nothing here reports a mismatch: once a parameter has
//! its type, a use that disagrees is an ordinary type error.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::explain::must_be;
use crate::diagnostic::{Problem, semantic};
use crate::id::Few;
use crate::resolve::{ExprKind, Frontier, Model, NewVector};
use crate::source::Span;
use crate::syntax::ast::PromiseRole;
use crate::types::{
    Constraint, ExprId, RoutineId, Shape, Type, Variable, VariableId, VariableKind,
};

struct Demands<'a> {
    model: &'a Model,
    /// The type of the initialiser of each place, where that is plain.
    evident: FxHashMap<VariableId, Type>,
    /// What is stored in each place whose type is not known, with the use that stores it.
    stores: FxHashMap<VariableId, Few<(ExprId, Span), 1>>,
    /// The type that is demanded of each place, with the use that needs it.
    found: FxHashMap<VariableId, (Type, Span)>,
    /// The places whose demand has yet to pass to what is stored in them.
    pending: VecDeque<VariableId>,
    problems: Vec<Problem>,
}

/// Gives the parameters past `frontier` the types that their uses demand.
pub fn apply(model: &mut Model, frontier: Frontier) -> Vec<Problem> {
    if !model.routines.ids_from(frontier.entry).any(|id| model.is_generic(id)) {
        return Vec::new();
    }
    let (evident, stores, found, pending, problems) = Default::default();
    let mut demands = Demands { model, evident, stores, found, pending, problems };
    model.exprs.ids_from(frontier.expr).for_each(|expr| demands.visit(expr));
    model.routines.ids_from(frontier.entry).for_each(|routine| demands.visit_result(routine));
    demands.propagate();

    let Demands { found, problems, .. } = demands;
    for (place, (ty, span)) in found {
        // An earlier entry's parameter stays as it was checked; its arguments will meet the use.
        if model.variables[place].kind == VariableKind::Parameter && place >= frontier.variable {
            let constraint =
                if is_exact(model, ty) { Constraint::Demanded } else { Constraint::Bounded };
            model.variables[place].constraint = constraint(ty, span);
        }
    }
    problems
}

/// Whether only `ty` conforms to `ty`, so that a parameter loses nothing by taking it.
fn is_exact(model: &Model, ty: Type) -> bool {
    ty.is_primitive() || ty == Type::INVALID || model.types.as_vector(ty).is_some()
}

impl Demands<'_> {
    fn propagate(&mut self) {
        while let Some(place) = self.pending.pop_front() {
            let (ty, reason) = self.found[&place];
            // A store that passes a value on is itself the use to show; an alias is not.
            let is_alias = self.model.variables[place].kind != VariableKind::Parameter;
            for (value, span) in self.stores.get(&place).cloned().unwrap_or_default() {
                self.demand(value, ty, if is_alias { reason } else { span });
            }
        }
    }

    fn visit_result(&mut self, id: RoutineId) {
        let (routine, promised) = (&self.model.routines[id], self.model.promised_result(id));
        if let Some((root, ty)) = routine.root().zip(routine.result.or(promised.map(|it| it.1))) {
            self.demand_here(root, ty);
        }
    }

    fn visit(&mut self, id: ExprId) {
        let (model, span) = (self.model, self.model.span(id));
        match *model.kind(id) {
            ExprKind::Unary(operator, value) => self.demand(value, operator.operand_type(), span),
            ExprKind::Chain(first, ref links) => {
                let mut left = first;
                for &(operator, right) in links {
                    let ty = operator.operand_type().unwrap_or(Type::OBJECT);
                    let span = model.use_span(left).to(model.use_span(right));
                    if left == first {
                        self.demand(first, ty, span);
                    }
                    self.demand(right, ty, span);
                    left = right;
                }
            }
            ExprKind::Assign(target, value) if let Some(place) = model.place(target) => {
                self.store(value, place, span);
            }
            ExprKind::Define(place, value) => match self.evident_type(value) {
                Some(ty) => _ = self.evident.insert(place, ty),
                None => self.store(value, place, model.span(value)),
            },
            ExprKind::Call(callee, ..) => self.pass(id, callee.routine),
            ExprKind::MethodCall(ref access, _) => {
                let shape = self.evident_type(access.object).map(|ty| model.types.shape(ty));
                if let Some(Shape::Class(class) | Shape::Protocol(class)) = shape {
                    model.method(class, &access.name.text).inspect(|&method| self.pass(id, method));
                }
            }
            ExprKind::Attribute(ref access) if let Some(attribute) = access.attribute => {
                self.demand(access.object, model.owner(attribute), span);
            }
            ExprKind::Index(_, index) => self.demand(index, Type::NUMBER, span),
            ExprKind::If(ref arms, _) => {
                arms.iter().for_each(|it| self.demand_here(it.0, Type::BOOLEAN))
            }
            ExprKind::While(condition, _) => self.demand_here(condition, Type::BOOLEAN),
            ExprKind::NewVector(NewVector { element, size, items }) => {
                self.demand_here(size, Type::NUMBER);
                items.inspect(|&(_, item)| self.demand_here(item, element));
            }
            ExprKind::Promised(ref promise) => self.demand_here(promise.value, promise.ty),
            _ => {}
        }
    }

    fn pass(&mut self, call: ExprId, callee: RoutineId) {
        let (model, parameters) = (self.model, &self.model.routines[callee].parameters);
        for (&value, &place) in model.arguments(call).iter().zip(parameters) {
            self.store(value, place, model.span(value));
        }
    }

    fn store(&mut self, value: ExprId, place: VariableId, span: Span) {
        let place = self.model.variables[place].original;
        match (self.evident_type(value), self.known_type(place)) {
            (Some(_), _) => {}
            (None, Some(ty)) => self.demand(value, ty, span),
            (None, None) => self.stores.entry(place).or_default().push((value, span)),
        }
    }

    fn demand_here(&mut self, id: ExprId, ty: Type) {
        self.demand(id, ty, self.model.span(id));
    }

    /// Passes the demand of the use at `span` to the places that give `id` its value.
    fn demand(&mut self, id: ExprId, ty: Type, span: Span) {
        let model = self.model;
        let inner = match *model.kind(id) {
            _ if ty == Type::OBJECT || ty.is_unknown() => return,
            _ if let Some(place) = model.place(id) => return self.settle(place, ty, span),
            ExprKind::Assign(_, value) => value,
            ExprKind::Promised(ref it) if it.role == PromiseRole::Argument => it.value,
            ExprKind::Call(callee, _, ref arguments) if model.is_print(callee) => arguments[0],
            _ => return model.tails(id).for_each(|tail| self.demand(tail, ty, span)),
        };
        self.demand(inner, ty, span);
    }

    /// Records a demand on a place. The first holds, unless a later one is narrower.
    fn settle(&mut self, place: VariableId, ty: Type, span: Span) {
        let (model, place) = (self.model, self.model.variables[place].original);
        let is_narrower = match self.found.get(&place) {
            None => self.known_type(place).is_none(),
            Some(&(earlier, _)) => match [ty, earlier].map(|ty| model.types.as_class(ty)) {
                [Some(new), Some(old)] if model.descends(old, new) => false,
                [Some(new), Some(old)] if model.descends(new, old) => true,
                [Some(_), Some(_)] => return self.report_conflict(place, ty, span),
                _ => is_exact(model, ty) && !is_exact(model, earlier),
            },
        };
        if is_narrower {
            self.found.insert(place, (ty, span));
            self.pending.push_back(place);
        }
    }

    fn report_conflict(&mut self, place: VariableId, later: Type, span: Span) {
        if let Variable { name, kind: VariableKind::Parameter, .. } = &self.model.variables[place] {
            let (earlier, reason) = self.found[&place];
            let [old, new] = [earlier, later].map(|ty| self.model.name(ty));
            let problem = semantic!(span, "Parameter '{name}' cannot be both '{old}' and '{new}'.");
            self.problems.push(problem.with_label(reason, must_be(name, &old)));
            // No call is to blame for what cannot be met.
            self.found.insert(place, (Type::INVALID, reason));
        }
    }

    fn known_type(&self, place: VariableId) -> Option<Type> {
        self.model.fixed(place).or_else(|| self.evident.get(&place).copied())
    }

    /// The type of `id`, where one look at it tells.
    fn evident_type(&self, id: ExprId) -> Option<Type> {
        match self.model.kind(id) {
            ExprKind::Constant(_, ty) | ExprKind::As(_, ty) => Some(*ty),
            ExprKind::Is(..) => Some(Type::BOOLEAN),
            ExprKind::Unary(operator, _) => Some(operator.operand_type()),
            ExprKind::Chain(_, links) => links.last().map(|(operator, _)| operator.result_type()),
            ExprKind::Call(it, ..) if it.receiver.is_none() => self.model.written_result(*it),
            _ => self.known_type(self.model.place(id)?),
        }
    }
}
