//! The walk over an expression; operators, places, conditionals and loops.

use super::Walker;
use crate::check::{Meaning, Misuse, Usage};
use crate::infer::Decision;
use crate::infer::contexts::Context;
use crate::infer::heap::{Allocation, Kind, Place};
use crate::infer::instances::Source;
use crate::infer::sets::{Atom, Set};
use crate::resolve::tree::{Access, BodyId, ExprId, ExprKind, Link};
use crate::syntax::ast::BinaryOperator;
use crate::types::Type;
use crate::types::declarations::AttributeId;

impl Walker<'_, '_> {
    /// The set of `id`, as its use takes it.
    pub(super) fn evaluate(&mut self, id: ExprId) -> Set {
        let (ty, found) = (self.typing.type_of(id), self.compute(id));
        let value = match ty {
            Type::INVALID => Set::UNKNOWN,
            _ => Set::of_primitive(ty).unwrap_or(found),
        };
        self.findings.values[self.model.code.exprs[id].position as usize] = value;
        match self.typing.obligation(id) {
            Some(obligation) => self.convert(id, value, obligation),
            None if self.typing.is_refused(id) => Set::UNKNOWN,
            None => value,
        }
    }

    /// Walks the parts of `id`, and gives its set unless its type is a primitive.
    fn compute(&mut self, id: ExprId) -> Set {
        let model = self.model;
        match &model.code.exprs[id].kind {
            ExprKind::Number(_) | ExprKind::String(_) | ExprKind::Boolean(_) => Set::EMPTY,
            ExprKind::PlainObject => self.make(id, Kind::Plain).1,
            ExprKind::Variable(variable) => self.variable(*variable),
            ExprKind::Unary(_, operand) => self.evaluate(*operand),
            ExprKind::Chain(first, links) => self.chain(*first, links),
            ExprKind::Assign { target, value } => self.assignment(*target, *value),
            ExprKind::Is(value, ty) | ExprKind::As(value, ty) => self.test(id, *value, *ty),
            ExprKind::Call(call) => {
                let arguments = self.arguments(id);
                self.call(id, call.callee, &arguments)
            }
            ExprKind::Invoke { callee, hides, .. } => self.invocation(id, *callee, *hides),
            ExprKind::MethodCall(access, _) => self.method_call(id, access),
            ExprKind::Attribute(access) => {
                let objects = self.objects(id, access, Usage::Read);
                access
                    .attribute
                    .map_or(Set::UNKNOWN, |attribute| self.attribute(objects, attribute))
            }
            ExprKind::Index { vector, index } => self.item(*vector, *index),
            ExprKind::Block(items) if items.is_empty() => {
                self.sets().one(Atom::Written(Type::OBJECT))
            }
            ExprKind::Block(items) | ExprKind::Error(items) => {
                items.iter().fold(Set::EMPTY, |_, &item| self.evaluate(item))
            }
            ExprKind::Define(variable, value) => {
                let held = self.evaluate(*value);
                self.bind(*variable, held);
                self.noted(*value)
            }
            ExprKind::Initialize(attribute, value) => {
                self.store_attribute(self.receivers, *attribute, *value)
            }
            ExprKind::If { arms, otherwise } => self.conditional(arms, *otherwise),
            ExprKind::While { condition, body } => {
                self.evaluate(*condition);
                self.loop_body(id, *body)
            }
            ExprKind::For(iteration) => {
                self.iterate(*iteration);
                self.loop_body(id, iteration.body)
            }
            ExprKind::Generator(iteration) => {
                self.iterate(*iteration);
                self.literal(id)
            }
            ExprKind::Vector(_) => self.literal(id),
            ExprKind::NewVector { element, size, initializer } => {
                self.new_vector(id, *element, *size, *initializer)
            }
            ExprKind::Lambda(body) => self.lambda(id, *body),
            ExprKind::FunctionValue(_) => match self.typing.meaning(id) {
                Some(Meaning::Function(function)) => self.make(id, Kind::Function(function)).1,
                _ => Set::UNKNOWN,
            },
            ExprKind::Promised(promise) => self.evaluate(promise.value),
            ExprKind::CursorNext(_) => self.cursor_next(id),
            ExprKind::CursorCurrent(_) => self.cursor_current(id),
        }
    }

    fn chain(&mut self, first: ExprId, links: &[Link]) -> Set {
        let Some(operator) = links.first().map(|link| link.operator) else {
            return self.evaluate(first);
        };
        for operand in [first].into_iter().chain(links.iter().map(|link| link.operand)) {
            let value = self.evaluate(operand);
            match operator {
                BinaryOperator::Equal | BinaryOperator::NotEqual => {
                    self.shortcut(operand, |_| value == Set::NUMBER);
                }
                BinaryOperator::Concat | BinaryOperator::ConcatWithSpace => {
                    self.shortcut(operand, |walker| {
                        let mut all = walker.sets().allocations(value);
                        !all.any(|id| matches!(walker.kind(id), Kind::Vector(_)))
                    });
                }
                _ => {}
            }
        }
        Set::EMPTY
    }

    /// Tells lowering whether `operand`, if it is open and has a value, is quick to use.
    pub(super) fn shortcut(&mut self, operand: ExprId, is_quick: impl FnOnce(&mut Self) -> bool) {
        if !self.typing.type_of(operand).is_closed() && self.noted(operand) != Set::EMPTY {
            let is_quick = is_quick(self);
            self.decide(operand, Decision::Shortcut(is_quick));
        }
    }

    fn conditional(&mut self, arms: &[(ExprId, ExprId)], otherwise: ExprId) -> Set {
        let mut branches = Vec::with_capacity(arms.len() + 1);
        for &(condition, body) in arms {
            self.evaluate(condition);
            branches.push(self.evaluate(body));
        }
        branches.push(self.evaluate(otherwise));
        self.sets().union_all(branches)
    }

    /// The set of a loop, which after no turn has the default of its type.
    fn loop_body(&mut self, id: ExprId, body: ExprId) -> Set {
        let turn = self.evaluate(body);
        let is_stuck = self.solver.stuck.contains(&(self.id, id));
        match self.typing.type_of(id) {
            ty if ty.is_primitive() => return turn,
            // A set with anything but one primitive in it already stands for null too.
            ty if ty.is_closed()
                && ![Set::EMPTY, Set::NUMBER, Set::BOOLEAN, Set::STRING].contains(&turn) =>
            {
                return turn;
            }
            ty if ty.is_closed() => return self.sets().union(turn, Set::NULL),
            _ => {}
        }
        let value = self.sets().union(turn, if is_stuck { Set::NULL } else { Set::EMPTY });
        let types = self.sets().shown(value).map(|atom| self.solver.flow.type_of(atom));
        let types: Vec<_> = types.collect();
        // With fewer values, it might have one primitive type, or none.
        self.solver.flow.may_differ |= types.iter().any(|ty| ty.is_primitive());
        let default = match types[..] {
            [] => Type::NEVER,
            [only] if only.is_primitive() => only,
            _ => Type::OBJECT,
        };
        self.decide(id, Decision::Default(default));
        value
    }

    fn lambda(&mut self, id: ExprId, body: BodyId) -> Set {
        let captures = &self.model.code.bodies[body].captures;
        if captures.iter().all(|&it| self.typing.variable(it).is_primitive()) {
            let (kind, context) = (Kind::Closure(body, None), Context::root(self.context.realm));
            let closure = self.solver.intern(Allocation { kind, site: Some(id), context });
            self.decide(id, Decision::Makes(closure));
            return self.sets().one(Atom::Visible(closure));
        }
        self.make(id, Kind::Closure(body, self.solver.flow.instances[self.id].receiver)).1
    }

    /// The objects of `object.name`, which is `id`.
    fn objects(&mut self, id: ExprId, access: &Access, usage: Usage) -> Set {
        let objects = self.evaluate(access.object);
        if !self.typing.type_of(access.object).is_closed()
            && let Some(atom) = self.without_attribute(objects, access.attribute)
        {
            self.refuse(access.object, atom, Misuse::NoAttribute(id, usage));
            return Set::UNKNOWN;
        }
        objects
    }

    /// An atom of `objects` on which `attribute` cannot be used.
    pub(super) fn without_attribute(
        &mut self,
        objects: Set,
        attribute: Option<AttributeId>,
    ) -> Option<Atom> {
        let (model, relations) = (self.model, self.solver.relations);
        let owner = attribute.map(|id| model.types.class(model.declarations.attributes[id].class));
        self.sets().shown(objects).find(|&atom| {
            let ty = self.solver.flow.type_of(atom);
            !relations.is_opaque(ty) && !owner.is_some_and(|owner| relations.allows(ty, owner))
        })
    }

    /// The places where `objects` keep `attribute`, unless it is a primitive.
    fn attribute_places(&mut self, objects: Set, attribute: AttributeId) -> Vec<Place> {
        if self.typing.attribute(self.model, attribute).is_primitive() {
            return Vec::new();
        }
        let heap = &self.solver.flow.heap;
        let mut places: Vec<_> =
            heap.sets.allocations(objects).map(|id| heap.attribute(id, attribute)).collect();
        self.solver.steps += places.len();
        places.dedup();
        places
    }

    pub(super) fn attribute(&mut self, objects: Set, attribute: AttributeId) -> Set {
        if let Some(primitive) = Set::of_primitive(self.typing.attribute(self.model, attribute)) {
            return primitive;
        }
        let places = self.attribute_places(objects, attribute).into_iter();
        let mut held: Vec<_> = places.map(|place| self.read(place)).collect();
        held.extend(self.sets().contains(objects, Atom::Unknown).then_some(Set::UNKNOWN));
        self.sets().union_all(held)
    }

    fn store_attribute(&mut self, objects: Set, attribute: AttributeId, value: ExprId) -> Set {
        let held = self.evaluate(value);
        for place in self.attribute_places(objects, attribute) {
            self.write(place, held, Source::Expr(value));
        }
        self.noted(value)
    }

    fn assignment(&mut self, target: ExprId, value: ExprId) -> Set {
        match &self.model.code.exprs[target].kind {
            ExprKind::Variable(id) => {
                let held = self.evaluate(value);
                if !self.typing.variable(*id).is_primitive()
                    && let Some(place) = self.solver.flow.place_of(self.model, self.id, *id)
                {
                    self.write(place, held, Source::Expr(value));
                }
            }
            ExprKind::Attribute(access) => {
                let objects = self.objects(target, access, Usage::Assigned);
                match access.attribute {
                    Some(attribute) => self.store_attribute(objects, attribute, value),
                    None => self.evaluate(value),
                };
            }
            ExprKind::Index { vector, index } => self.store_item(*vector, *index, value),
            _ => _ = [target, value].map(|part| self.evaluate(part)),
        }
        self.keep_kind(target, value);
        self.noted(value)
    }

    /// Only the items of `[]` are open, and only the parameters of a lambda, so what starts as one
    /// stays a vector or a function.
    fn keep_kind(&mut self, target: ExprId, value: ExprId) {
        let (model, assigned) = (self.model, self.noted(value));
        let is_generic = |body: BodyId| {
            model.declarations.any_open(&model.code.bodies[body].signature.parameters)
        };
        let other = match model.initializer_of(target).map(|first| &model.code.exprs[first].kind) {
            Some(ExprKind::Vector(items)) if items.is_empty() => self.other_than_vector(assigned),
            Some(&ExprKind::Lambda(body)) if is_generic(body) => self.lacking(assigned, "invoke"),
            _ => None,
        };
        other.inspect(|&atom| self.refuse(value, atom, Misuse::AnotherKind(target)));
    }
}
