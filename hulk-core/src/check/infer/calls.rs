//! Calls of functions, constructors, methods and values; and the lambdas that make such values.

use std::rc::Rc;

use super::{Expected, Walker};
use crate::check::conformance::{Cells, Intent};
use crate::check::declarations::{FunctionId, Implementation, Typing};
use crate::check::errors;
use crate::check::flow::{Callable, Inferred, Input, Pass, Slot, UnitId};
use crate::check::tree::{Access, BodyId, Callee, ExprId, ExprKind};
use crate::check::types::{Shape, Type};
use crate::source::Span;

/// A call's arguments, and how errors speak of it.
#[derive(Clone, Copy)]
struct Site<'a> {
    callee: errors::Callee<'a>,
    name: Span,
    arguments: &'a [ExprId],
}

impl<'a> Walker<'a> {
    pub(super) fn call(
        &mut self,
        id: ExprId,
        callee: Callee,
        arguments: &'a [ExprId],
        expected: Expected,
    ) -> Inferred {
        let model = self.model;
        if model.is_print(callee) {
            return self.infer(arguments[0], expected);
        }
        let site = Site { callee: model.describe_callee(callee).0, name: self.span(id), arguments };
        let parameters = model.parameters_of(callee).unwrap_or_default();
        let implementation = model.implementation_of(callee);
        let home = implementation.body().map(|body| self.flow.home(body));
        let output = match (callee, implementation) {
            (Callee::Function(_), Implementation::Written(body))
                if model.declarations.any_open(parameters) =>
            {
                return self.generic_call(id, body, site);
            }
            (Callee::Constructor(class) | Callee::Parent(class), _) => {
                Some(Slot::Fixed(model.types.class(class)))
            }
            (_, Implementation::Written(_)) => home.map(|unit| self.flow.output(model, unit)),
            (Callee::Function(id), _) => {
                model.declarations.functions[id].signature.result.map(Slot::Fixed)
            }
            (Callee::Base(id, _), _) => {
                model.declarations.methods[id].signature.result.map(Slot::Fixed)
            }
        };
        self.note(id).unit = home;
        let output = output.expect("every builtin but `print` has a written result");
        self.apply(&[Callable { inputs: self.flow.shared_inputs(model, parameters), output }], site)
    }

    /// Calls the instance of a generic function that fits the arguments.
    fn generic_call(&mut self, id: ExprId, body: BodyId, site: Site<'a>) -> Inferred {
        let model = self.model;
        let parameters = &model.code.bodies[body].signature.parameters;
        let mut open = Vec::new();
        for (position, (&argument, &parameter)) in
            site.arguments.iter().zip(parameters.iter()).enumerate()
        {
            let declared = &model.declarations.parameters[parameter];
            let mut found =
                self.infer(argument, declared.bound().map_or(Expected::Open, Expected::Type));
            if let Some(bound) = declared.bound() {
                found = self.check_argument(
                    site,
                    argument,
                    found,
                    Input::Fixed(bound, Some(parameter)),
                );
            }
            if declared.fixed().is_none() {
                open.push((position, found));
            }
        }
        let types: Rc<[Type]> =
            open.iter().map(|(_, found)| model.join(found.ty, Type::NEVER)).collect();
        let unit = self.flow.instance(model, body, id, types);
        self.use_unit(id, unit);
        for &(position, value) in &open {
            let cell = self.flow.parameter_cell(model, unit, position);
            let span = self.use_span(site.arguments[position]);
            self.pass(Pass { parameter: parameters[position], cell, value, span });
        }

        // What the instance owes to a parameter, this call owes to its own argument.
        let result = self.fetch(self.flow.output(model, unit));
        let owed = open.iter().find(|&&(position, _)| {
            matches!(model.declarations.parameters[parameters[position]].typing, Typing::Open)
                && result.source == Some(self.flow.parameter_cell(model, unit, position))
        });
        owed.map_or(result, |(_, argument)| Inferred { source: argument.source, ..result })
    }

    fn use_unit(&mut self, id: ExprId, unit: UnitId) {
        self.note(id).unit = Some(unit);
        self.findings.uses.push(unit);
    }

    /// Gives the arguments to each of the things that a call may reach, and joins their results.
    fn apply(&mut self, targets: &[Callable], site: Site<'a>) -> Inferred {
        let given = site.arguments.len();
        if let Some(target) = targets.iter().find(|target| target.inputs.len() != given) {
            self.report(errors::wrong_arity(site.name, site.callee, &[target.inputs.len()], given));
            return self.abandon(site.arguments);
        }
        let Some(first) = targets.first() else { return self.abandon(site.arguments) };
        self.flow.spend((targets.len() - 1) * (given + 1));
        for (position, &argument) in site.arguments.iter().enumerate() {
            let mut found = self.infer(argument, self.expected_by(first.inputs[position]));
            for target in targets {
                found = self.check_argument(site, argument, found, target.inputs[position]);
            }
        }
        targets.iter().fold(Inferred::default(), |joined, target| {
            let result = self.fetch(target.output);
            self.join(joined, result)
        })
    }

    fn expected_by(&self, input: Input) -> Expected {
        match input {
            Input::Fixed(ty, _) => Expected::Type(ty),
            Input::Open(cell, parameter) => {
                let bound = self.model.declarations.parameters[parameter].bound();
                bound.map(Expected::Type).or(self.hoped_for(cell)).unwrap_or(Expected::Open)
            }
        }
    }

    fn check_argument(
        &mut self,
        site: Site,
        argument: ExprId,
        found: Inferred,
        input: Input,
    ) -> Inferred {
        let parameters = &self.model.declarations.parameters;
        match input {
            Input::Fixed(ty, parameter) => self.check(argument, found, ty, |span, clash| {
                let problem = errors::argument(span, site.callee, clash);
                errors::with_parameter(problem, parameter.map(|id| &parameters[id]), clash)
            }),
            Input::Open(cell, parameter) => {
                let bound = parameters[parameter].bound().unwrap_or(Type::OBJECT);
                let value = self.check_argument(
                    site,
                    argument,
                    found,
                    Input::Fixed(bound, Some(parameter)),
                );
                self.pass(Pass { parameter, cell, value, span: self.use_span(argument) });
                value
            }
        }
    }

    /// The method `name` of each member of `ty`, or else a member that lacks it.
    fn targets(&self, ty: Type, name: &str) -> Result<Vec<Callable>, Type> {
        let mut targets = Vec::new();
        for member in self.model.types.members(ty) {
            match self.flow.method(self.model, member, name) {
                Some(method) => targets.push(method),
                None if self.model.is_opaque(member) => {}
                None => return Err(member),
            }
        }
        Ok(targets)
    }

    /// Whether the call `id` takes its second meaning, for want of a method `name` in `ty`.
    ///
    /// In a session it doesn't if it has run with the first on values that `ty` includes. Their
    /// closures, and the checks of what they were given, depend on that meaning.
    fn takes_fallback(&mut self, id: ExprId, ty: Type, name: &str) -> bool {
        let has_method = self.targets(ty, name).is_ok();
        if has_method && !ty.is_unknown() {
            self.findings.direct_calls.push((id, ty));
        }
        let mut earlier = self.flow.called_directly_on(id).into_iter();
        let takes_it = !has_method && !earlier.any(|narrow| self.conforms(narrow, ty, Intent::Ask));
        self.note(id).took_fallback = takes_it;
        takes_it
    }

    pub(super) fn method_call(
        &mut self,
        id: ExprId,
        access: &'a Access,
        arguments: &'a [ExprId],
    ) -> Inferred {
        let Access { object, name, attribute } = access;
        let receiver = self.infer(*object, Expected::Nothing);
        let site = Site { callee: errors::Callee::Method(&name.text), name: name.span, arguments };
        if let Some(attribute) = *attribute
            && self.takes_fallback(id, receiver.ty, &name.text)
            && self.without_attribute(access, receiver.ty).is_none()
        {
            let value = self.fetch(self.flow.attribute_slot(self.model, attribute));
            let site = Site { callee: errors::Callee::Function(&name.text), ..site };
            return self.invoke(id, value, site);
        }
        match self.targets(receiver.ty, &name.text) {
            Ok(targets) => self.apply(&targets, site).within(receiver),
            Err(offender) => {
                self.report_no_method(access, receiver, offender);
                self.abandon(arguments)
            }
        }
    }

    pub(super) fn invocation(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: &'a [ExprId],
        hides: Option<Callee>,
        expected: Expected,
    ) -> Inferred {
        let value = self.infer(callee, Expected::Nothing);
        if let Some(hidden) = hides
            && self.takes_fallback(id, value.ty, "invoke")
        {
            return self.call(id, hidden, arguments, expected);
        }
        let code = &self.model.code;
        let described = match code.exprs[callee].kind {
            ExprKind::Variable(variable) => {
                errors::Callee::Function(&code.variables[variable].name.text)
            }
            _ => errors::Callee::Unnamed,
        };
        self.invoke(
            callee,
            value,
            Site { callee: described, name: self.use_span(callee), arguments },
        )
    }

    /// Calls `value`, the value of `callee`.
    fn invoke(&mut self, callee: ExprId, value: Inferred, site: Site<'a>) -> Inferred {
        match self.targets(value.ty, "invoke") {
            Ok(targets) => {
                match targets.iter().find(|target| target.inputs.len() != site.arguments.len()) {
                    None => self.apply(&targets, site).within(value),
                    Some(target) => {
                        let (arity, given) = (target.inputs.len(), site.arguments.len());
                        let problem = errors::wrong_arity(site.name, site.callee, &[arity], given);
                        self.blame(problem, callee, value, value.ty);
                        self.abandon(site.arguments)
                    }
                }
            }
            Err(offender) => {
                let problem = errors::not_callable(site.name, site.callee, &self.name(value.ty));
                self.blame(problem, callee, value, offender);
                self.abandon(site.arguments)
            }
        }
    }

    /// How a value of the expected type is called, if one can be.
    fn expected_call(&self, expected: Expected) -> Option<Callable> {
        match expected {
            Expected::Type(ty) if self.model.types.is_structural(ty) => {
                self.flow.method(self.model, ty, "invoke")
            }
            _ => None,
        }
    }

    pub(super) fn lambda(&mut self, id: ExprId, body: BodyId, expected: Expected) -> Inferred {
        let model = self.model;
        let result = self.expected_call(expected).map(|call| self.flow.type_in(call.output));
        let unit = self.flow.lambda(model, body, self.unit, result);
        self.use_unit(id, unit);
        let Some(parameters) = model.fixed_parameters(body) else {
            let generation = self.flow.units[unit].generation;
            return model.types.intern(Shape::Closure { unit, generation }).into();
        };
        let result = self.fetch(self.flow.output(model, unit));
        Inferred { ty: model.types.intern(Shape::Function(parameters, result.ty)), ..result }
    }

    pub(super) fn function_value(
        &mut self,
        id: ExprId,
        choices: &[(FunctionId, BodyId)],
        expected: Expected,
    ) -> Inferred {
        let model = self.model;
        let arity = self.expected_call(expected).map(|call| call.inputs.len());
        let fits = |&&(_, body): &&(_, BodyId)| {
            choices.len() == 1 || Some(model.code.bodies[body].parameters.len()) == arity
        };
        if let Some(&(_, body)) = choices.iter().find(fits) {
            return self.lambda(id, body, expected);
        }
        let name = &model.declarations.functions[choices[0].0].name.text;
        self.report(errors::ambiguous_function(self.span(id), name));
        Inferred::default()
    }
}
