//! The forms of expression that can have any type.

use super::scope::{Access, Scope, Variable};
use super::types::{Callable, Effects, Type, listed};
use super::{Form, Writer, block, names};
use crate::generate::Construct;
use crate::generate::code::{Code, Level};

/// Ways to write an expression of a given type, with their weights.
type Forms = &'static [(usize, Form<Type, Code>)];

const PLAIN: Forms = &[
    (14, Writer::leaf),
    (36, Writer::operation),
    (26, Writer::any_call),
    (8, Writer::item),
    (7, Writer::conditional),
    (3, Writer::let_expression),
    (6, Writer::assignment_expression),
    (1, Writer::block_expression),
    (1, Writer::loop_expression),
    (5, Writer::downcast),
];

const COMPOUND: Forms = &[(5, Writer::leaf), (2, Writer::any_call), (1, Writer::choice_of_objects)];

/// A variable, and the text that declares it in a `let`.
pub struct Binding {
    /// What it declares.
    pub variable: Variable,
    /// `name: Type = value`
    pub text: String,
}

impl Writer {
    /// An expression whose type conforms to `wanted`.
    pub(super) fn expression(&mut self, wanted: &Type, scope: &Scope) -> Code {
        let forms = match wanted {
            _ if scope.room == 0 => return self.simplest(wanted, scope),
            Type::Count => return self.simplest(wanted, scope),
            Type::Number | Type::Boolean | Type::String => PLAIN,
            _ => COMPOUND,
        };
        self.one_of(forms, wanted, &scope.inner())
    }

    /// A variable, a literal or a new value.
    pub(super) fn simplest(&mut self, wanted: &Type, scope: &Scope) -> Code {
        let fitting = scope.variables.iter().filter(|variable| self.conforms(&variable.ty, wanted));
        let fitting: Vec<_> = fitting.collect();
        match self.random.any(fitting) {
            Some(variable) if self.random.percent(80) => Code::primary(&variable.name),
            _ => self.create(wanted, scope),
        }
    }

    fn leaf(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        Some(self.simplest(wanted, scope))
    }

    fn conforms(&self, ty: &Type, wanted: &Type) -> bool {
        match (ty, wanted) {
            (Type::Count, Type::Number) => true,
            (Type::Named(name), Type::Named(wanted)) => {
                self.class(name).conforms_to.contains(wanted)
            }
            _ => ty == wanted,
        }
    }

    /// A call of `callable`.
    pub(super) fn call(&mut self, callable: &Callable, scope: &Scope) -> Code {
        Code::primary(format!("{}({})", callable.name, self.arguments(&callable.parameters, scope)))
    }

    /// A value for each of `parameters`, with commas between them.
    pub(super) fn arguments(&mut self, parameters: &[Type], scope: &Scope) -> String {
        listed(parameters.iter().map(|ty| self.expression(ty, scope).value()))
    }

    /// Everything that code in `scope` may call. What is near at hand is listed twice.
    pub(super) fn callables(&self, scope: &Scope) -> Vec<Callable> {
        let mut near = scope.methods.to_vec();
        for Variable { name, ty, .. } in scope.variables.iter() {
            near.extend(as_callable(name, ty));
            if let Type::Named(class) = ty {
                near.extend(self.class(class).methods.iter().map(|method| method.on(name)));
            }
        }
        let all = near.iter().chain(&near).chain(&self.chapter.functions);
        all.filter(|callable| scope.may_call(callable)).cloned().collect()
    }

    fn any_call(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        let mut callables = self.callables(scope);
        callables.retain(|callable| self.conforms(&callable.result, wanted));
        let callable = self.random.any(callables)?;
        Some(self.call(&callable, scope))
    }

    /// `if … elif … else …`, with branches from `branch`.
    pub(super) fn branches(
        &mut self,
        scope: &Scope,
        mut branch: impl FnMut(&mut Self) -> String,
    ) -> String {
        let mut text = String::new();
        let arms = self.random.weighted(&[(14, 1), (5, 2), (1, 3)]);
        let arms = if self.allows(Construct::Elif) { arms } else { 1 };
        for keyword in ["if", "elif", "elif"].into_iter().take(arms) {
            let condition = self.condition(scope).value();
            text += &format!("{keyword} ({condition}) {} ", branch(self));
        }
        format!("{text}else {}", branch(self))
    }

    fn conditional(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        Some(Code::open(self.branches(scope, |this| this.expression(wanted, scope).at(Level::Or))))
    }

    /// Branches have their common ancestor for a type, so they cannot stand for a protocol.
    fn choice_of_objects(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        let Type::Named(name) = wanted else { return None };
        self.class(name).constructor.as_ref().and(self.may(Construct::ObjectBranches))?;
        self.conditional(wanted, scope)
    }

    /// Declares in `scope` a variable of type `ty`.
    pub(super) fn bind(&mut self, ty: &Type, scope: &mut Scope) -> Binding {
        let value = self.expression(ty, &scope.inner());
        self.bind_to(ty, value, scope)
    }

    /// Declares in `scope` a variable of type `ty` that starts as `value`.
    pub(super) fn bind_to(&mut self, ty: &Type, value: Code, scope: &mut Scope) -> Binding {
        let name = self.random.pick(names::for_variables(ty)).into();
        let may_change = !matches!(ty, Type::Function { .. }) || self.may_assign_lambdas();
        let access =
            if may_change && self.random.percent(65) { Access::Assignable } else { Access::Fixed };
        let variable = Variable { name, ty: ty.clone(), access };
        *scope = scope.with(&variable);
        // Without an annotation, an object's variable would take a narrower type than `ty`.
        let is_annotated = self.allows(Construct::AnnotatedVariable) && self.random.percent(25);
        let text = if !ty.is_plain() || is_annotated {
            format!("{variable} = {}", value.value())
        } else {
            format!("{} = {}", variable.name, value.value())
        };
        Binding { variable, text }
    }

    fn let_expression(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::LetValue)?;
        let mut scope = scope.clone();
        let binding = self.bind(wanted, &mut scope);
        let body = self.operation_on(Code::primary(&binding.variable.name), wanted, &scope);
        Some(Code::open(format!("let {} in {}", binding.text, body.value())))
    }

    fn assignment_expression(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::AssignmentValue)?;
        let target =
            self.random.any(scope.assignable().filter(|variable| variable.ty == *wanted))?;
        Some(self.assign(target, scope))
    }

    /// `target := …`, where the new value often depends on the old.
    pub(super) fn assign(&mut self, target: &Variable, scope: &Scope) -> Code {
        let value = if target.ty.is_plain() && self.random.percent(75) {
            self.operation_on(Code::primary(&target.name), &target.ty, scope)
        } else {
            self.expression(&target.ty, &scope.without(&target.name))
        };
        Code::new(Level::Assignment, format!("{} := {}", target.name, value.value()))
    }

    fn block_expression(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::BlockValue)?;
        let effect = self.simple_statement(scope)?;
        Some(Code::open(block(&[effect, self.expression(wanted, scope).text])))
    }
}

/// The variable `name` as something to call, if `ty` is a function's.
pub fn as_callable(name: &str, ty: &Type) -> Option<Callable> {
    let Type::Function { parameters, result } = ty else { return None };
    Some(Callable {
        name: name.into(),
        parameters: parameters.to_vec(),
        result: Type::clone(result),
        effects: Effects::Forbidden,
    })
}
