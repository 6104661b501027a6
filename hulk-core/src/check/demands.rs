//! Finds the type that its uses demand of each unannotated parameter.
//!
//! A use demands a type of an expression. The demand passes to whatever gives that expression its
//! value, until it reaches a *place*: a parameter, variable or attribute. From a place it passes
//! on to everything that is stored there. Nothing here reports a mismatch: once a parameter has
//! its type, a use that disagrees is an ordinary type error.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::errors;
use crate::diagnostic::Problem;
use crate::resolve::tree::{Access, Callee, ExprId, ExprKind, Link, VariableId, VariableKind};
use crate::resolve::{Frontier, Model};
use crate::source::Span;
use crate::syntax::ast::PromiseRole;
use crate::types::declarations::{AttributeId, ClassId, Constraint, ParameterId};
use crate::types::{Shape, Type};

/// Something that holds a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Parameter(ParameterId),
    Variable(VariableId),
    Attribute(AttributeId),
}

/// A type, and the use that needs it.
#[derive(Clone, Copy)]
struct Demand {
    ty: Type,
    span: Span,
}

struct Demands<'a> {
    model: &'a Model,
    /// The type of each place that has none written, where its initialiser makes that plain.
    evident: FxHashMap<Place, Type>,
    /// What is stored in each place whose type is not known, with the use that stores it.
    stores: FxHashMap<Place, Vec<(ExprId, Span)>>,
    found: FxHashMap<Place, Demand>,
    /// The places whose demand has yet to pass to what is stored in them.
    pending: VecDeque<Place>,
    problems: Vec<Problem>,
}

/// Gives the parameters past `frontier` the types that their uses demand.
pub fn apply(model: &mut Model, frontier: Frontier) -> Vec<Problem> {
    let parameters = &model.declarations.parameters;
    if parameters.ids_from(frontier.parameter).all(|id| parameters[id].fixed().is_some()) {
        return Vec::new();
    }
    let mut demands = Demands {
        model,
        evident: FxHashMap::default(),
        stores: FxHashMap::default(),
        found: FxHashMap::default(),
        pending: VecDeque::new(),
        problems: Vec::new(),
    };
    demands.gather(frontier);
    demands.propagate();

    let Demands { found, problems, .. } = demands;
    for (place, Demand { ty, span }) in found {
        // An earlier entry's parameter stays as it was checked; its arguments will meet the use.
        if let Place::Parameter(id) = place
            && id >= frontier.parameter
        {
            let constraint =
                if is_exact(model, ty) { Constraint::Demanded } else { Constraint::Bounded };
            model.declarations.parameters[id].constraint = constraint(ty, span);
        }
    }
    problems
}

/// Whether only `ty` conforms to `ty`, so that a parameter loses nothing by taking it.
fn is_exact(model: &Model, ty: Type) -> bool {
    ty.is_primitive() || ty == Type::INVALID || model.types.as_vector(ty).is_some()
}

impl Demands<'_> {
    fn gather(&mut self, frontier: Frontier) {
        let code = &self.model.code;
        for expr in code.exprs.ids_from(frontier.expr) {
            self.visit(expr);
        }
        for body in code.bodies.ids_from(frontier.body).map(|body| &code.bodies[body]) {
            let promised = self.model.promised_result(body.owner).map(|(_, result)| result);
            if let (Some(root), Some(result)) = (body.root, body.signature.result.or(promised)) {
                self.demand_here(root, result);
            }
        }
    }

    fn propagate(&mut self) {
        while let Some(place) = self.pending.pop_front() {
            let Demand { ty, span: reason } = self.found[&place];
            // A store that passes a value on is itself the use to show; an alias is not.
            let is_alias = !matches!(place, Place::Parameter(_));
            for (value, span) in self.stores.get(&place).cloned().unwrap_or_default() {
                self.demand(value, Demand { ty, span: if is_alias { reason } else { span } });
            }
        }
    }

    fn visit(&mut self, id: ExprId) {
        let model = self.model;
        let span = model.code.exprs[id].span;
        match &model.code.exprs[id].kind {
            ExprKind::Unary(operator, operand) => {
                self.demand(*operand, Demand { ty: operator.operand_type(), span });
            }
            ExprKind::Chain(first, links) => self.visit_chain(*first, links),
            ExprKind::Assign { target, value } => {
                if let Some(place) = self.place(*target) {
                    self.store(*value, place, span);
                }
            }
            ExprKind::Define(variable, value) => {
                self.initialize(Place::Variable(*variable), *value)
            }
            ExprKind::Initialize(id, value) => self.initialize(Place::Attribute(*id), *value),
            ExprKind::Call(call) => {
                let parameters = model.parameters_of(call.callee).unwrap_or_default();
                self.pass(&call.arguments, parameters);
            }
            ExprKind::MethodCall(access, arguments) => self.visit_method_call(access, arguments),
            ExprKind::Attribute(access) => {
                if let Some(attribute) = access.attribute {
                    let ty = model.types.class(model.declarations.attributes[attribute].class);
                    self.demand(access.object, Demand { ty, span });
                }
            }
            ExprKind::Index { index, .. } => self.demand(*index, Demand { ty: Type::NUMBER, span }),
            ExprKind::If { arms, .. } => {
                arms.iter().for_each(|&(condition, _)| self.demand_here(condition, Type::BOOLEAN));
            }
            ExprKind::While { condition, .. } => self.demand_here(*condition, Type::BOOLEAN),
            ExprKind::NewVector { element, size, initializer } => {
                self.demand_here(*size, Type::NUMBER);
                initializer.iter().for_each(|&(_, item)| self.demand_here(item, *element));
            }
            ExprKind::Promised(promise) => self.demand_here(promise.value, promise.ty),
            _ => {}
        }
    }

    fn visit_chain(&mut self, first: ExprId, links: &[Link]) {
        let exprs = &self.model.code.exprs;
        let mut left = first;
        for &Link { operator, operand } in links {
            if let Some(ty) = operator.operand_type() {
                let demand =
                    Demand { ty, span: exprs[left].use_span().to(exprs[operand].use_span()) };
                if left == first {
                    self.demand(first, demand);
                }
                self.demand(operand, demand);
            }
            left = operand;
        }
    }

    fn visit_method_call(&mut self, access: &Access, arguments: &[ExprId]) {
        let Model { declarations, types, .. } = self.model;
        match self.evident_type(access.object).map(|ty| types.shape(ty)) {
            Some(Shape::Class(class)) => {
                let Some(method) = declarations.method(class, &access.name.text) else { return };
                self.pass(arguments, &declarations.methods[method].signature.parameters);
            }
            Some(Shape::Protocol(protocol)) => {
                let methods = &declarations.protocols[protocol].methods;
                let Some(&method) = methods.get(&access.name.text) else { return };
                let parameters = declarations.requirements[method].parameters.iter();
                for (&argument, &(_, ty)) in arguments.iter().zip(parameters) {
                    self.demand_here(argument, ty);
                }
            }
            _ => {}
        }
    }

    fn pass(&mut self, arguments: &[ExprId], parameters: &[ParameterId]) {
        for (&argument, &parameter) in arguments.iter().zip(parameters) {
            self.store(argument, Place::Parameter(parameter), self.model.code.exprs[argument].span);
        }
    }

    fn initialize(&mut self, place: Place, value: ExprId) {
        match (self.written_type(place), self.evident_type(value)) {
            (None, Some(ty)) => drop(self.evident.insert(place, ty)),
            _ => self.store(value, place, self.model.code.exprs[value].span),
        }
    }

    fn store(&mut self, value: ExprId, place: Place, span: Span) {
        if self.evident_type(value).is_some() {
            return;
        }
        match self.known_type(place) {
            Some(ty) => self.demand(value, Demand { ty, span }),
            None => self.stores.entry(place).or_default().push((value, span)),
        }
    }

    fn demand_here(&mut self, id: ExprId, ty: Type) {
        self.demand(id, Demand { ty, span: self.model.code.exprs[id].span });
    }

    /// Passes a demand to the places that give `id` its value.
    fn demand(&mut self, id: ExprId, demand: Demand) {
        let model = self.model;
        if demand.ty == Type::OBJECT || demand.ty.is_unknown() {
            return;
        }
        match &model.code.exprs[id].kind {
            ExprKind::Assign { value, .. } => self.demand(*value, demand),
            ExprKind::Promised(promise) if promise.role == PromiseRole::Argument => {
                self.demand(promise.value, demand);
            }
            ExprKind::Call(call) if model.is_print(call.callee) => {
                self.demand(call.arguments[0], demand);
            }
            _ => match self.place(id) {
                Some(place) => self.settle(place, demand),
                None => model.tails(id).for_each(|tail| self.demand(tail, demand)),
            },
        }
    }

    /// Records a demand on a place. The first holds, unless a later one is narrower.
    fn settle(&mut self, place: Place, demand: Demand) {
        if self.known_type(place).is_some() {
            return;
        }
        if let Some(&earlier) = self.found.get(&place) {
            let Model { declarations, types, .. } = self.model;
            let descends = |class: ClassId, ancestor| declarations.descends(class, ancestor);
            let is_narrower = match (types.as_class(demand.ty), types.as_class(earlier.ty)) {
                (Some(new), Some(old)) if descends(old, new) => false,
                (Some(new), Some(old)) if descends(new, old) => true,
                (Some(_), Some(_)) => return self.report_conflict(place, earlier, demand),
                _ => is_exact(self.model, demand.ty) && !is_exact(self.model, earlier.ty),
            };
            if !is_narrower {
                return;
            }
        }
        self.found.insert(place, demand);
        self.pending.push_back(place);
    }

    fn report_conflict(&mut self, place: Place, earlier: Demand, later: Demand) {
        if let Place::Parameter(id) = place {
            let name = &self.model.declarations.parameters[id].name.text;
            let clash = self.model.clash(earlier.ty, later.ty);
            self.problems.push(errors::conflicting_demands(later.span, name, &clash, earlier.span));
            // No call is to blame for what cannot be met.
            self.found.insert(place, Demand { ty: Type::INVALID, ..earlier });
        }
    }

    /// The place that `id` names.
    fn place(&self, id: ExprId) -> Option<Place> {
        match &self.model.code.exprs[id].kind {
            ExprKind::Variable(variable) => Some(match self.model.code.variables[*variable].kind {
                VariableKind::Parameter(parameter) => Place::Parameter(parameter),
                _ => Place::Variable(*variable),
            }),
            ExprKind::Attribute(access) => access.attribute.map(Place::Attribute),
            _ => None,
        }
    }

    fn written_type(&self, place: Place) -> Option<Type> {
        match place {
            Place::Parameter(id) => self.model.declarations.parameters[id].fixed(),
            Place::Variable(id) => self.model.code.variables[id].annotation,
            Place::Attribute(id) => self.model.declarations.attributes[id].annotation,
        }
    }

    fn known_type(&self, place: Place) -> Option<Type> {
        self.written_type(place).or_else(|| self.evident.get(&place).copied())
    }

    /// The type of `id`, where one look at it tells.
    fn evident_type(&self, id: ExprId) -> Option<Type> {
        let Model { code, declarations, types } = self.model;
        match &code.exprs[id].kind {
            ExprKind::Number(_) => Some(Type::NUMBER),
            ExprKind::String(_) => Some(Type::STRING),
            ExprKind::Boolean(_) | ExprKind::Is(..) => Some(Type::BOOLEAN),
            ExprKind::Unary(operator, _) => Some(operator.operand_type()),
            ExprKind::Chain(_, links) => links.last().map(|link| link.operator.result_type()),
            ExprKind::As(_, ty) => Some(*ty),
            ExprKind::Call(call) => match call.callee {
                Callee::Function(function) => declarations.functions[function].signature.result,
                Callee::Constructor(class) => Some(types.class(class)),
                Callee::Base(..) | Callee::Parent(_) => None,
            },
            _ => self.known_type(self.place(id)?),
        }
    }
}
