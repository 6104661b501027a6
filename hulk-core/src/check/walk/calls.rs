//! Calls of functions, constructors, methods and values; and the lambdas that make such values.

use super::{Expected, Walker};
use crate::check::{Export, Meaning, Misuse, Obligation};
use crate::diagnostic::semantic;
use crate::resolve::{Access, Callee, ExprKind};
use crate::types::{Callable, ExprId, Input, RoutineId, Shape, Type};

impl Walker<'_> {
    pub(super) fn call(&mut self, id: ExprId, callee: Callee, expected: Expected) -> Type {
        if self.model.is_print(callee) {
            return self.infer(self.model.arguments(id)[0], expected);
        }
        self.pass(id, self.model.inputs(callee.routine));
        self.result_of(callee)
    }

    pub(super) fn result_of(&self, callee: Callee) -> Type {
        match self.model.written_result(callee) {
            None if self.model.is_print(callee) => Type::OPEN,
            written => written.unwrap_or_else(|| self.reader.read(Export::Result(callee.routine))),
        }
    }

    fn pass(&mut self, call: ExprId, inputs: impl Iterator<Item = Input>) {
        for (&argument, input) in self.model.arguments(call).iter().zip(inputs) {
            match Obligation::of_argument(call, input) {
                Some(obligation) => self.require(argument, obligation),
                None => self.infer(argument, Expected::Nothing),
            };
        }
    }

    /// Makes the call `id` of a `ty`, or of its `method`. That is `operand`, or an attribute of it.
    fn apply(&mut self, id: ExprId, operand: ExprId, ty: Type, method: Option<&str>) -> Type {
        let arguments = self.model.arguments(id);
        let lack = if method.is_some() { Misuse::NoMethod(id) } else { Misuse::NotCallable(id) };
        let result = match self.relations.method(ty, method.unwrap_or("invoke")) {
            Some(Callable { inputs, result, .. }) if inputs.len() == arguments.len() => {
                self.pass(id, inputs.into_iter());
                return result;
            }
            Some(it) => self.refuse(operand, ty, Misuse::Arity(id, it.inputs.len())),
            None if self.relations.is_known(ty) => self.refuse(operand, ty, lack),
            None if ty.is_closed() => Type::INVALID,
            None => ty,
        };
        self.unguided(arguments, result)
    }

    pub(super) fn method_call(&mut self, id: ExprId, access: &Access) -> Type {
        let (ty, name) = (self.infer(access.object, Expected::Nothing), access.name.text.as_str());
        let has = |&attribute: &_| {
            ty.is_closed() && self.relations.allows(ty, self.model.owner(attribute))
        };
        let attribute =
            access.attribute.filter(|_| self.relations.method(ty, name).is_none()).filter(has);
        self.mean(id, attribute.map(|_| Meaning::Fallback));
        if let Some(attribute) = attribute {
            return self.apply(id, access.object, self.variable(attribute), None);
        }
        if ty.is_closed() {
            return self.apply(id, access.object, ty, Some(name));
        }
        for (position, &argument) in self.model.arguments(id).iter().enumerate() {
            self.infer(argument, self.expected_by_name(name, position, argument));
        }
        ty
    }

    /// What is expected of an argument whose receiver is open. Which of several functions with one
    /// name is meant cannot wait until that is known, so the methods called `name` decide.
    fn expected_by_name(&self, name: &str, position: usize, argument: ExprId) -> Expected {
        if !matches!(self.model.kind(argument), ExprKind::FunctionValue(all) if all.len() > 1) {
            return Expected::Undecided;
        }
        let bound = |(method, _)| self.model.inputs(method).nth(position)?.bound;
        self.model.methods_named(name).find_map(bound).map_or(Expected::Undecided, Expected::Type)
    }

    pub(super) fn invocation(
        &mut self,
        id: ExprId,
        callee: ExprId,
        hides: Option<Callee>,
        expected: Expected,
    ) -> Type {
        let (ty, relations) = (self.infer(callee, Expected::Nothing), self.relations);
        let is_not_callable = || relations.is_known(ty) && relations.method(ty, "invoke").is_none();
        let hidden = hides.filter(|_| is_not_callable());
        self.mean(id, hidden.map(|_| Meaning::Fallback));
        let Some(hidden) = hidden else { return self.apply(id, callee, ty, None) };
        // Only what reaches the variable tells that it holds no function.
        self.notes.has_open |= !self.model.types.is_plain(ty);
        self.call(id, hidden, expected)
    }

    /// How a value of the expected type is called, if one can be.
    fn expected_call(&self, expected: Expected) -> Option<Callable> {
        let Expected::Type(ty) = expected else { return None };
        self.model.types.is_structural(ty).then(|| self.relations.method(ty, "invoke"))?
    }

    pub(super) fn lambda(&mut self, id: RoutineId, expected: Expected) -> Type {
        let of_result = match self.expected_call(expected) {
            Some(call) => Expected::Type(call.result),
            None if expected == Expected::Undecided => expected,
            None => Expected::Nothing,
        };
        let result = self.result(id, of_result);
        self.function_type(id, result)
    }

    pub(super) fn function(&mut self, id: ExprId, all: &[RoutineId], expected: Expected) -> Type {
        let chosen = match *all {
            [only] => Some(only),
            _ => self
                .expected_call(expected)
                .and_then(|it| self.model.with_arity(all, it.inputs.len())),
        };
        self.mean(id, chosen.map(Meaning::Function));
        let Some(routine) = chosen else {
            let (span, name) = (self.model.span(id), &self.model.routines[all[0]].name);
            self.report(
                semantic!(span, "Several functions are called '{name}', and any could be meant.")
                    .with_hint(format!("Choose one with a lambda, such as '(x) => {name}(x)'.")),
            );
            return Type::INVALID;
        };
        self.function_type(routine, self.result_of(Callee { routine, receiver: None }))
    }

    /// The type of the routine `id` as a value. It is open if `result` or a parameter is.
    fn function_type(&self, id: RoutineId, result: Type) -> Type {
        let parameters = self.model.routines[id].parameters.iter().map(|&it| self.model.fixed(it));
        let parameters = parameters.collect::<Option<_>>().filter(|_| result != Type::OPEN);
        parameters.map_or(Type::OPEN, |it| self.model.types.intern(Shape::Function(it, result)))
    }
}
