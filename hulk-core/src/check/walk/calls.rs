//! Calls of functions, constructors, methods and values; and the lambdas that make such values.

use super::{Expected, Walker};
use crate::check::{Export, Meaning, Misuse, Obligation, errors};
use crate::resolve::tree::{Access, BodyId, Callee, ExprId, ExprKind};
use crate::types::declarations::FunctionId;
use crate::types::{Callable, Input, Type};

impl Walker<'_> {
    pub(super) fn call(
        &mut self,
        id: ExprId,
        callee: Callee,
        arguments: &[ExprId],
        expected: Expected,
    ) -> Type {
        let model = self.model;
        if model.is_print(callee) {
            return self.infer(arguments[0], expected);
        }
        let parameters = model.parameters_of(callee).unwrap_or_default().iter();
        self.pass(id, arguments, parameters.map(|&id| model.declarations.input(id)));
        self.result_of(callee)
    }

    fn result_of(&self, callee: Callee) -> Type {
        let model = self.model;
        let written = match callee {
            Callee::Constructor(class) | Callee::Parent(class) => Some(model.types.class(class)),
            Callee::Function(id) => model.declarations.functions[id].signature.result,
            Callee::Base(id, _) => model.declarations.methods[id].signature.result,
        };
        let inferred = |body| self.reader.read(Export::Result(body));
        written
            .or_else(|| model.implementation_of(callee).body().map(inferred))
            .unwrap_or(Type::OPEN)
    }

    fn pass(&mut self, call: ExprId, arguments: &[ExprId], inputs: impl Iterator<Item = Input>) {
        for (&argument, input) in arguments.iter().zip(inputs) {
            match Obligation::of_argument(call, input) {
                Some(obligation) => self.require(argument, obligation),
                None => self.infer(argument, Expected::Nothing),
            };
        }
    }

    /// Makes the call `id` of a method that `operand` has.
    fn apply(
        &mut self,
        id: ExprId,
        operand: ExprId,
        method: Callable,
        arguments: &[ExprId],
    ) -> Type {
        if method.inputs.len() != arguments.len() {
            self.refuse(operand, Misuse::Arity(id, method.inputs.len()));
            return self.unguided(arguments, Type::INVALID);
        }
        self.pass(id, arguments, method.inputs.into_iter());
        method.result
    }

    pub(super) fn method_call(
        &mut self,
        id: ExprId,
        access: &Access,
        arguments: &[ExprId],
    ) -> Type {
        let receiver = self.infer(access.object, Expected::Nothing);
        let method = self.relations.method(receiver, &access.name.text);
        let attribute = access.attribute.filter(|&attribute| {
            method.is_none() && receiver.is_closed() && self.has_attribute(receiver, attribute)
        });
        self.mean(id, attribute.map(|_| Meaning::Fallback));
        match (method, attribute) {
            (Some(method), _) => self.apply(id, access.object, method, arguments),
            (_, Some(attribute)) => {
                self.invoke(id, access.object, self.attribute_type(attribute), arguments)
            }
            _ if !receiver.is_closed() => {
                for (position, &argument) in arguments.iter().enumerate() {
                    self.infer(argument, self.expected_by_name(access, position, argument));
                }
                receiver
            }
            _ => {
                if !self.relations.is_opaque(receiver) {
                    self.refuse(access.object, Misuse::NoMethod(id));
                }
                self.unguided(arguments, Type::INVALID)
            }
        }
    }

    /// What is expected of an argument whose receiver is open. Which of several functions with one
    /// name is meant cannot wait until that is known, so the methods of that name decide.
    fn expected_by_name(&self, access: &Access, position: usize, argument: ExprId) -> Expected {
        let declarations = &self.model.declarations;
        if !matches!(self.kind(argument), ExprKind::FunctionValue(all) if all.len() > 1) {
            return Expected::Undecided;
        }
        let named = declarations.methods.iter().filter(|(_, it)| it.name.text == access.name.text);
        let mut parameters = named.filter_map(|(_, it)| it.signature.parameters.get(position));
        let bound = parameters.find_map(|&id| declarations.parameters[id].bound());
        bound.map_or(Expected::Undecided, Expected::Type)
    }

    pub(super) fn invocation(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: &[ExprId],
        hides: Option<Callee>,
        expected: Expected,
    ) -> Type {
        let ty = self.infer(callee, Expected::Nothing);
        let hidden = hides.filter(|_| {
            ty.is_closed()
                && !self.relations.is_opaque(ty)
                && self.relations.method(ty, "invoke").is_none()
        });
        self.mean(id, hidden.map(|_| Meaning::Fallback));
        let Some(hidden) = hidden else { return self.invoke(id, callee, ty, arguments) };
        // Only what reaches the variable tells that it holds no function.
        self.notes.has_open |= !self.model.types.is_plain(ty);
        self.call(id, hidden, arguments, expected)
    }

    /// Makes the call `id` of a value of type `ty`, which is `operand` or an attribute of that.
    fn invoke(&mut self, id: ExprId, operand: ExprId, ty: Type, arguments: &[ExprId]) -> Type {
        if let Some(method) = self.relations.method(ty, "invoke") {
            return self.apply(id, operand, method, arguments);
        }
        if ty.is_closed() && !self.relations.is_opaque(ty) {
            self.refuse_part(operand, ty, Misuse::NotCallable(id));
        }
        self.unguided(arguments, if ty.is_closed() { Type::INVALID } else { ty })
    }

    /// How a value of the expected type is called, if one can be.
    fn expected_call(&self, expected: Expected) -> Option<Callable> {
        match expected {
            Expected::Type(ty) if self.model.types.is_structural(ty) => {
                self.relations.method(ty, "invoke")
            }
            _ => None,
        }
    }

    pub(super) fn lambda(&mut self, body: BodyId, expected: Expected) -> Type {
        let of_result = match self.expected_call(expected) {
            Some(call) => Expected::Type(call.result),
            None if expected == Expected::Undecided => expected,
            None => Expected::Nothing,
        };
        let result = self.result(body, of_result);
        self.model.function_type(&self.model.code.bodies[body].signature.parameters, result)
    }

    pub(super) fn function_value(
        &mut self,
        id: ExprId,
        choices: &[FunctionId],
        expected: Expected,
    ) -> Type {
        let functions = &self.model.declarations.functions;
        let arity = self.expected_call(expected).map(|call| call.inputs.len());
        let fits = |&id: &FunctionId| {
            choices.len() == 1 || Some(functions[id].signature.parameters.len()) == arity
        };
        let chosen = choices.iter().copied().find(fits);
        self.mean(id, chosen.map(Meaning::Function));
        let Some(chosen) = chosen else {
            self.report(errors::ambiguous_function(
                self.span(id),
                &functions[choices[0]].name.text,
            ));
            return Type::INVALID;
        };
        let result = self.result_of(Callee::Function(chosen));
        self.model.function_type(&functions[chosen].signature.parameters, result)
    }
}
