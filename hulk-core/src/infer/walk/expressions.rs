//! The walk over an expression; operators, places, conditionals and loops.

use super::Walker;
use crate::check::{Meaning, Misuse, Usage};
use crate::id::Few;
use crate::infer::{Atom, Decision, Key, Kind, Place, Set, Source};
use crate::resolve::{Access, ExprKind};
use crate::syntax::ast::BinaryOperator;
use crate::types::{ExprId, RoutineId, Type, VariableId, VariableKind};

impl Walker<'_, '_> {
    /// The set of `id`, as its use takes it.
    pub(super) fn evaluate(&mut self, id: ExprId) -> Set {
        let (ty, found) = (self.typing.type_of(id), self.compute(id));
        let value = match ty {
            Type::INVALID => Set::UNKNOWN,
            _ => Set::of_primitive(ty).unwrap_or(found),
        };
        self.findings.values[self.model.exprs[id].position as usize] = value;
        match self.typing.obligation(id) {
            Some(obligation) => self.convert(id, value, obligation),
            None if self.typing.is_refused(id) => Set::UNKNOWN,
            None => value,
        }
    }

    /// Walks the parts of `id`, and gives its set unless its type is a primitive.
    fn compute(&mut self, id: ExprId) -> Set {
        match *self.model.kind(id) {
            ExprKind::Constant(..) => Set::EMPTY,
            ExprKind::PlainObject => self.make(id, Kind::Plain).1,
            ExprKind::Variable(variable) => self.variable(variable),
            ExprKind::Unary(_, operand) => self.evaluate(operand),
            ExprKind::Chain(first, ref links) => self.chain(first, links),
            ExprKind::Assign(target, value) => self.assignment(target, value),
            ExprKind::Is(value, ty) | ExprKind::As(value, ty) => self.test(id, value, ty),
            ExprKind::Call(callee, ..) => {
                let arguments = self.arguments(id);
                self.call(id, callee, &arguments)
            }
            ExprKind::Invoke(callee, _, hides) => self.invocation(id, callee, hides),
            ExprKind::MethodCall(ref access, _) => self.method_call(id, access),
            ExprKind::Attribute(ref access) => {
                let objects = self.objects(id, access, Usage::Read);
                access.attribute.map_or(Set::UNKNOWN, |it| self.attribute(objects, it))
            }
            ExprKind::Index(vector, index) => self.item(vector, index),
            ExprKind::Block(ref items) | ExprKind::Error(ref items) => {
                let last = items.iter().fold(None, |_, &item| Some(self.evaluate(item)));
                last.unwrap_or_else(|| self.sets().one(Atom::Written(Type::OBJECT)))
            }
            ExprKind::Define(variable, value) => self.define(variable, value),
            ExprKind::If(ref arms, otherwise) => self.conditional(arms, otherwise),
            ExprKind::While(condition, body) => {
                self.evaluate(condition);
                self.loop_body(id, body)
            }
            ExprKind::For(iteration) => {
                self.iterate(iteration);
                self.loop_body(id, iteration.body)
            }
            ExprKind::Generator(iteration) => {
                self.iterate(iteration);
                self.literal(id)
            }
            ExprKind::Vector(_) => self.literal(id),
            ExprKind::NewVector(vector) => self.new_vector(id, vector),
            ExprKind::Lambda(routine) => self.lambda(id, routine),
            ExprKind::FunctionValue(_) => match self.typing.meaning(id) {
                Some(Meaning::Function(function)) => self.make(id, Kind::Function(function)).1,
                _ => Set::UNKNOWN,
            },
            ExprKind::Promised(ref promise) => self.evaluate(promise.value),
            ExprKind::CursorNext => self.cursor_next(id),
            ExprKind::CursorCurrent => self.cursor_current(id),
        }
    }

    fn chain(&mut self, first: ExprId, links: &[(BinaryOperator, ExprId)]) -> Set {
        use BinaryOperator::{Concat, ConcatWithSpace, Equal, NotEqual};
        for operand in [first].into_iter().chain(links.iter().map(|&(_, operand)| operand)) {
            let value = self.evaluate(operand);
            match links {
                [(Equal | NotEqual, _), ..] => self.shortcut(operand, |_| value == Set::NUMBER),
                [(Concat | ConcatWithSpace, _), ..] => self.shortcut(operand, |this| {
                    let mut kinds = this.allocations(value).map(|id| this.solver.flow.kind(id));
                    !kinds.any(|kind| matches!(kind, Kind::Vector(_)))
                }),
                _ => {}
            }
        }
        Set::EMPTY
    }

    /// Tells lowering whether `operand`, if it is open and has a value, is quick to use.
    pub(super) fn shortcut(&mut self, operand: ExprId, is_quick: impl FnOnce(&Self) -> bool) {
        if !self.typing.type_of(operand).is_closed() && self.noted(operand) != Set::EMPTY {
            self.decide(operand, Decision::Shortcut(is_quick(self)));
        }
    }

    fn conditional(&mut self, arms: &[(ExprId, ExprId)], otherwise: ExprId) -> Set {
        let mut branches = Few::new();
        for &(condition, body) in arms {
            self.evaluate(condition);
            branches.push(self.evaluate(body));
        }
        branches.push(self.evaluate(otherwise));
        self.sets().union_all(branches)
    }

    /// The set of a loop, which after no turn has the default of its type.
    fn loop_body(&mut self, id: ExprId, body: ExprId) -> Set {
        let (turn, ty) = (self.evaluate(body), self.typing.type_of(id));
        // A set with anything but one primitive in it already stands for null too.
        let is_bare = [Set::EMPTY, Set::NUMBER, Set::BOOLEAN, Set::STRING].contains(&turn);
        let is_stuck = self.solver.memo.stuck.contains(&(self.id, id));
        let is_null = if ty.is_closed() { is_bare && !ty.is_primitive() } else { is_stuck };
        let value = self.sets().union(turn, if is_null { Set::NULL } else { Set::EMPTY });
        if !ty.is_closed() {
            let types: Few<_> = self.solver.flow.types_in(value).collect();
            // With fewer values, it might have one primitive type, or none.
            self.solver.flow.may_differ |= types.iter().any(|ty| ty.is_primitive());
            let default = match types[..] {
                [] => Type::NEVER,
                [only] if only.is_primitive() => only,
                _ => Type::OBJECT,
            };
            self.decide(id, Decision::Default(default));
        }
        value
    }

    fn lambda(&mut self, id: ExprId, routine: RoutineId) -> Set {
        let &Key { context: mut maker, mut receiver, .. } = self.key();
        // One that captures only primitives is the same whoever makes it.
        if self.model.routines[routine]
            .captures
            .iter()
            .all(|&it| self.typing.variable(it).is_primitive())
        {
            (maker.path, receiver) = (None, None);
        }
        self.make_in(maker, id, Kind::Closure(routine, receiver)).1
    }

    /// The objects of `object.name`, which is `id`.
    fn objects(&mut self, id: ExprId, access: &Access, usage: Usage) -> Set {
        let objects = self.evaluate(access.object);
        if !self.typing.type_of(access.object).is_closed()
            && let Some(atom) = self.without_attribute(objects, access)
        {
            self.refuse(access.object, atom, Misuse::NoAttribute(id, usage));
            return Set::UNKNOWN;
        }
        objects
    }

    /// An atom of `objects` on which the attribute of `access` cannot be used.
    pub(super) fn without_attribute(&self, objects: Set, access: &Access) -> Option<Atom> {
        let owner = access.attribute.map(|attribute| self.model.owner(attribute));
        self.lacking(objects, |ty| owner.is_none_or(|it| !self.solver.relations.allows(ty, it)))
    }

    /// The places where `objects` keep `attribute`, unless it is a primitive.
    fn attribute_places(&mut self, objects: Set, attribute: VariableId) -> Few<Place> {
        let is_needed = !self.typing.variable(attribute).is_primitive();
        let objects = self.allocations(objects).take_while(|_| is_needed);
        let mut places =
            Few::from_iter(objects.map(|it| self.solver.flow.heap.attribute(it, attribute)));
        self.solver.steps += places.len();
        places.dedup();
        places
    }

    pub(super) fn attribute(&mut self, objects: Set, attribute: VariableId) -> Set {
        Set::of_primitive(self.typing.variable(attribute)).unwrap_or_else(|| {
            let places = self.attribute_places(objects, attribute).into_iter();
            let mut held: Few<_> = places.map(|place| self.read(place)).collect();
            held.extend(self.sets().contains(objects, Atom::Unknown).then_some(Set::UNKNOWN));
            self.sets().union_all(held)
        })
    }

    fn store_attribute(&mut self, objects: Set, attribute: Option<VariableId>, value: ExprId) {
        let held = self.evaluate(value);
        for place in attribute.map(|it| self.attribute_places(objects, it)).unwrap_or_default() {
            self.write(place, held, Source::Expr(value));
        }
    }

    fn define(&mut self, variable: VariableId, value: ExprId) -> Set {
        if let VariableKind::Attribute(_) = self.model.variables[variable].kind {
            self.store_attribute(self.receivers, Some(variable), value);
        } else {
            let held = self.evaluate(value);
            self.bind(variable, held);
        }
        self.noted(value)
    }

    fn assignment(&mut self, target: ExprId, value: ExprId) -> Set {
        match *self.model.kind(target) {
            ExprKind::Variable(id) => {
                let held = self.evaluate(value);
                let place = self.solver.flow.place(self.model, self.id, id);
                if let Some(place) = place.filter(|_| !self.typing.variable(id).is_primitive()) {
                    self.write(place, held, Source::Expr(value));
                }
            }
            ExprKind::Attribute(ref access) => {
                let objects = self.objects(target, access, Usage::Assigned);
                self.store_attribute(objects, access.attribute, value);
            }
            ExprKind::Index(vector, index) => self.store_item(vector, index, value),
            _ => _ = [target, value].map(|part| self.evaluate(part)),
        }
        // Only the items of `[]` are open, and only the parameters of a lambda, so what starts as
        // one stays a vector or a function.
        let (model, assigned) = (self.model, self.noted(value));
        let other = match model.initializer_of(target).map(|first| model.kind(first)) {
            Some(ExprKind::Vector(items)) if items.is_empty() => self.other_than_vector(assigned),
            Some(&ExprKind::Lambda(it)) if model.is_generic(it) => {
                self.without_method(assigned, "invoke")
            }
            _ => None,
        };
        other.inspect(|&atom| self.refuse(value, atom, Misuse::AnotherKind(target)));
        assigned
    }
}
