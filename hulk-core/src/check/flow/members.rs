//! The methods of every kind of type, in one form. Calling a value is calling its `invoke`.

use super::{CellId, Flow, UnitId};
use crate::check::Model;
use crate::check::declarations::{MethodId, ParameterId, RequirementId};
use crate::check::types::{Shape, Type};

/// The methods of a vector. An iterable has the first two.
const VECTOR_METHODS: [&str; 4] = ["next", "current", "size", "iter"];

/// Where a type is to be found.
#[derive(Clone, Copy)]
pub enum Slot {
    Fixed(Type),
    Cell(CellId),
}

/// What takes one argument.
#[derive(Clone, Copy)]
pub enum Input {
    /// A parameter with this type, and its declaration if it has one.
    Fixed(Type, Option<ParameterId>),
    /// An open parameter.
    Open(CellId, ParameterId),
}

/// Something that can be called.
pub struct Callable {
    pub inputs: Vec<Input>,
    pub output: Slot,
}

impl Callable {
    fn written(parameters: impl IntoIterator<Item = Type>, result: Type) -> Self {
        let inputs = parameters.into_iter().map(|ty| Input::Fixed(ty, None)).collect();
        Self { inputs, output: Slot::Fixed(result) }
    }
}

impl Flow {
    /// The method called `name` of `ty`, which is no union.
    pub fn method(&self, model: &Model, ty: Type, name: &str) -> Option<Callable> {
        let nullary = |result| Some(Callable::written([], result));
        match (model.types.shape(ty), name) {
            (Shape::Class(class), _) => {
                Some(self.declared_method(model, model.declarations.method(class, name)?))
            }
            (Shape::Protocol(protocol), _) => {
                Some(model.required(*model.declarations.protocols[protocol].methods.get(name)?))
            }
            (Shape::Vector(_) | Shape::Iterable(_), "next") => nullary(Type::BOOLEAN),
            (Shape::Vector(element) | Shape::Iterable(element), "current") => nullary(element),
            (Shape::Vector(_), "size") => nullary(Type::NUMBER),
            (Shape::Vector(element), "iter") => nullary(model.types.iterable(element)),
            (Shape::Function(parameters, result), "invoke") => {
                Some(Callable::written(parameters.iter().copied(), result))
            }
            (Shape::Closure { unit, .. }, "invoke") => Some(self.callable(model, unit)),
            _ => None,
        }
    }

    /// A method, as a call that may run any override of it sees it.
    pub fn declared_method(&self, model: &Model, id: MethodId) -> Callable {
        let signature = &model.declarations.methods[id].signature;
        let output = signature.result.map_or(Slot::Cell(self.dispatch_cell(id)), Slot::Fixed);
        Callable { inputs: self.shared_inputs(model, &signature.parameters), output }
    }

    /// The inputs of a method or class, or of a function with no open parameter.
    pub fn shared_inputs(&self, model: &Model, parameters: &[ParameterId]) -> Vec<Input> {
        parameters.iter().map(|&id| self.input(model, id, self.parameter_cells[id])).collect()
    }

    /// Exactly the code of `unit`, as something to call.
    pub fn callable(&self, model: &Model, unit: UnitId) -> Callable {
        let signature = &model.code.bodies[self.units[unit].body].signature;
        let input =
            |(position, &id)| self.input(model, id, self.parameter_cell(model, unit, position));
        let inputs = signature.parameters.iter().enumerate().map(input).collect();
        Callable { inputs, output: self.output(model, unit) }
    }

    /// What `unit` gives.
    pub fn output(&self, model: &Model, unit: UnitId) -> Slot {
        let unit = &self.units[unit];
        model.code.bodies[unit.body].signature.result.map_or(Slot::Cell(unit.result), Slot::Fixed)
    }

    fn input(&self, model: &Model, id: ParameterId, cell: CellId) -> Input {
        match model.declarations.parameters[id].fixed().or(self.settled_primitive(cell)) {
            Some(ty) => Input::Fixed(ty, Some(id)),
            None => Input::Open(cell, id),
        }
    }

    /// The type that `slot` has now.
    pub fn type_in(&self, slot: Slot) -> Type {
        match slot {
            Slot::Fixed(ty) => ty,
            Slot::Cell(cell) => self.peek(cell).ty,
        }
    }
}

impl Model {
    /// A method of a protocol, as something to call.
    pub fn required(&self, id: RequirementId) -> Callable {
        let requirement = &self.declarations.requirements[id];
        Callable::written(requirement.parameters.iter().map(|&(_, ty)| ty), requirement.result)
    }

    /// The names of the methods of `ty`, which is no union. One that is overridden is repeated.
    pub fn method_names(&self, ty: Type) -> Vec<&str> {
        let declarations = &self.declarations;
        match self.types.shape(ty) {
            Shape::Class(class) => declarations
                .lineage(class)
                .flat_map(|class| declarations.classes[class].members.methods.keys())
                .map(|name| name.as_str())
                .collect(),
            Shape::Protocol(id) => {
                declarations.protocols[id].methods.keys().map(|name| name.as_str()).collect()
            }
            Shape::Vector(_) => VECTOR_METHODS.to_vec(),
            Shape::Iterable(_) => VECTOR_METHODS[..2].to_vec(),
            Shape::Function(..) | Shape::Closure { .. } => vec!["invoke"],
            _ => Vec::new(),
        }
    }

    /// Whether an error has already hidden what members `ty` has.
    pub fn is_opaque(&self, ty: Type) -> bool {
        match self.types.shape(ty) {
            Shape::Class(class) => self.declarations.classes[class].is_incomplete,
            Shape::Protocol(protocol) => self.declarations.protocols[protocol].is_incomplete,
            _ => ty.is_unknown(),
        }
    }
}
