//! Expressions that are written for their effects.

use super::scope::Scope;
use super::types::{Effects, Type};
use super::{Form, Writer, block};
use crate::generate::code::{Code, Level};
use crate::generate::{Construct, Feature};

type Forms = &'static [(usize, Form<(), String>)];

const SIMPLE: Forms = &[
    (30, Writer::print_statement),
    (35, Writer::assignment_statement),
    (25, Writer::store_statement),
    (15, Writer::call_statement),
    (150, Writer::downcast_statement),
];

const NESTING: Forms = &[
    (35, |writer, (), scope| writer.simple_statement(&scope.with_room(scope.room + 1))),
    (22, Writer::loop_statement),
    (12, Writer::if_statement),
    (10, Writer::let_statement),
    (4, Writer::fill_statement),
    (80, Writer::pairs_statement),
    (10, Writer::macro_statement),
];

impl Writer {
    /// A statement. `scope` must allow effects or have a variable to assign.
    pub(super) fn statement(&mut self, scope: &Scope) -> String {
        let forms = if scope.room == 0 { SIMPLE } else { NESTING };
        self.one_of(forms, &(), &scope.inner())
    }

    /// A statement with no other inside it, if `scope` allows any.
    pub(super) fn simple_statement(&mut self, scope: &Scope) -> Option<String> {
        let possible = scope.effects == Effects::Allowed || scope.assignable().next().is_some();
        possible.then(|| self.one_of(SIMPLE, &(), scope))
    }

    fn print_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let ty = (scope.effects == Effects::Allowed).then(|| self.plain_type())?;
        let value = self.operation(&ty, scope)?;
        Some(self.show(value, &ty, scope))
    }

    fn downcast_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let ty = (scope.effects == Effects::Allowed).then(|| self.plain_type())?;
        let value = self.downcast(&ty, &scope.inner())?;
        Some(self.show(value, &ty, scope))
    }

    fn assignment_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let target = self.random.any(scope.assignable())?;
        Some(self.assign(target, &scope.inner()).text)
    }

    fn store_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let (place, ty) = (scope.effects == Effects::Allowed).then(|| self.any_item(scope))??;
        Some(format!("{place} := {}", self.expression(&ty, scope).value()))
    }

    fn call_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let callables = self.callables(scope);
        let callable =
            self.random.any(callables.iter().filter(|it| it.effects == Effects::Allowed))?;
        Some(self.call(callable, &scope.inner()).text)
    }

    fn loop_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let turns = self.any_loop(scope);
        let mut statements = vec![self.statement(&turns.scope)];
        if scope.effects == Effects::Allowed && self.random.percent(50) {
            statements.push(self.show_variable(&turns.variable, &turns.scope));
        }
        Some(turns.around(statements))
    }

    /// The branches end alike, so that no compiler has to find a common type for them.
    fn if_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let target = self.random.any(scope.assignable().filter(|variable| variable.ty.is_plain()));
        if target.is_none() && scope.effects == Effects::Forbidden {
            return None;
        }
        let ty = self.random.pick(&[Type::Number, Type::String]);
        Some(self.branches(scope, |this| match target {
            Some(target) => block(&[this.assign(target, scope).text]),
            None => {
                let value = this.expression(&ty, scope);
                this.show(value, &ty, scope)
            }
        }))
    }

    fn let_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let ty = (scope.effects == Effects::Allowed).then(|| self.any_type())?;
        let mut scope = scope.clone();
        let binding = self.bind(&ty, &mut scope);
        let statements = [self.statement(&scope), self.show_variable(&binding.variable, &scope)];
        Some(format!("let {} in {}", binding.text, block(&statements)))
    }

    /// Makes a vector with no items yet, and stores each in a loop.
    fn fill_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let possible = self.has(Feature::Arrays)
            && self.allows(Construct::NewVector)
            && scope.effects == Effects::Allowed;
        let ty = possible.then(|| self.vector_type())?;
        let Type::Vector(item) = &ty else { return None };
        let empty = Code::new(Level::Power, format!("new {item}[{}]", self.vector_length()));
        let mut scope = scope.clone();
        let binding = self.bind_to(&ty, empty, &mut scope);
        let vector = &binding.variable.name;
        let turns = self.each_index(vector, &scope.without(vector));
        let value = self.result_from(std::slice::from_ref(&turns.variable), item, &turns.scope);
        let store = format!("{vector}[{}] := {}", turns.variable.name, value.value());
        let statements = [turns.around(vec![store]), self.show_variable(&binding.variable, &scope)];
        Some(format!("let {} in {}", binding.text, block(&statements)))
    }

    /// Two loops over one vector, nested or in turn, which must not share a cursor.
    fn pairs_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let possible = self.allows(Construct::ForVector) && scope.effects == Effects::Allowed;
        let (vector, item) =
            self.random.any(scope.vectors().filter(|(_, item)| possible && item.is_plain()))?;
        if self.random.percent(40) {
            let show = self.show(Code::primary("first"), item, scope);
            return Some(block(&vec![format!("for (first in {}) {show}", vector.name); 2]));
        }
        let pair = self.combine(Code::primary("first"), Code::primary("second"), item);
        let (show, vector) = (self.show(pair, item, scope), &vector.name);
        Some(format!("for (first in {vector}) for (second in {vector}) {show}"))
    }
}
