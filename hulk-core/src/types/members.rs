//! The methods of every kind of type, in one form, and what `for` finds in each.
//!
//! Calling a value is calling its `invoke`.

use super::declarations::{ClassId, Declarations, MethodId, ParameterId, RequirementId, Walk};
use super::{Shape, Type, Types};

/// The methods of a vector. An iterable has the first two.
const VECTOR_METHODS: [&str; 4] = ["next", "current", "size", "iter"];

/// Knows the results that methods leave unwritten.
pub trait Results {
    /// What a call of `method` gives, whichever override runs.
    fn of_call(&self, method: MethodId) -> Type;
}

/// Answers the questions about types that depend on their methods.
#[derive(Clone, Copy)]
pub struct Relations<'a> {
    pub declarations: &'a Declarations,
    pub types: &'a Types,
    pub results: &'a dyn Results,
}

/// What takes one argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Input {
    /// What the argument must conform to; `None` if anything will do.
    pub bound: Option<Type>,
    /// Whether the argument comes to have that type, or else keeps its own.
    pub is_fixed: bool,
    pub declared: Option<ParameterId>,
}

/// Something that can be called.
pub struct Callable {
    pub inputs: Vec<Input>,
    pub result: Type,
    /// Whether the result is written, so that it hides what it doesn't declare.
    pub is_written: bool,
}

impl Callable {
    fn written(parameters: impl IntoIterator<Item = Type>, result: Type) -> Self {
        let input = |ty| Input { bound: Some(ty), is_fixed: true, declared: None };
        Self { inputs: parameters.into_iter().map(input).collect(), result, is_written: true }
    }
}

impl Declarations {
    /// What takes the argument for `id`.
    pub fn input(&self, id: ParameterId) -> Input {
        let parameter = &self.parameters[id];
        let is_fixed = parameter.fixed().is_some();
        Input { bound: parameter.bound(), is_fixed, declared: Some(id) }
    }

    /// A method of a protocol, as something to call.
    pub fn required(&self, id: RequirementId) -> Callable {
        let requirement = &self.requirements[id];
        Callable::written(requirement.parameters.iter().map(|&(_, ty)| ty), requirement.result)
    }
}

impl<'a> Relations<'a> {
    /// The method called `name` of `ty`.
    pub fn method(self, ty: Type, name: &str) -> Option<Callable> {
        let declarations = self.declarations;
        let nullary = |result| Some(Callable::written([], result));
        match (self.types.shape(ty), name) {
            (Shape::Class(class), _) => Some(self.declared(declarations.method(class, name)?)),
            (Shape::Protocol(protocol), _) => {
                Some(declarations.required(*declarations.protocols[protocol].methods.get(name)?))
            }
            (Shape::Vector(_) | Shape::Iterable(_), "next") => nullary(Type::BOOLEAN),
            (Shape::Vector(element) | Shape::Iterable(element), "current") => nullary(element),
            (Shape::Vector(_), "size") => nullary(Type::NUMBER),
            (Shape::Vector(element), "iter") => nullary(self.types.iterable(element)),
            (Shape::Function(parameters, result), "invoke") => {
                Some(Callable::written(parameters.iter().copied(), result))
            }
            _ => None,
        }
    }

    /// A method, as a call that may run any override of it sees it.
    pub fn declared(self, id: MethodId) -> Callable {
        let signature = &self.declarations.methods[id].signature;
        Callable {
            inputs: signature.parameters.iter().map(|&id| self.declarations.input(id)).collect(),
            result: signature.result.unwrap_or_else(|| self.results.of_call(id)),
            is_written: signature.result.is_some(),
        }
    }

    /// What the method `name` of `ty` gives, if it has one that takes no arguments.
    pub fn nullary(self, ty: Type, name: &str) -> Option<Type> {
        self.method(ty, name).filter(|method| method.inputs.is_empty()).map(|method| method.result)
    }

    /// The names of the methods of `ty`. One that is overridden is repeated.
    pub fn method_names(self, ty: Type) -> Vec<&'a str> {
        let declarations = self.declarations;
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
            Shape::Function(..) => vec!["invoke"],
            _ => Vec::new(),
        }
    }

    /// Whether an error has already hidden what members `ty` has.
    pub fn is_opaque(self, ty: Type) -> bool {
        match self.types.shape(ty) {
            Shape::Class(class) => self.declarations.classes[class].is_incomplete,
            Shape::Protocol(protocol) => self.declarations.protocols[protocol].is_incomplete,
            _ => ty.is_unknown(),
        }
    }

    /// How `for` walks the objects of `class`. An `iter` that gives no iterator doesn't count.
    pub fn walk(self, class: ClassId) -> Option<Walk> {
        let declarations = self.declarations;
        if declarations.classes[class].walk? == Walk::Itself {
            return Some(Walk::Itself);
        }
        let versions = std::iter::successors(declarations.method(class, "iter"), |&id| {
            declarations.methods[id].overrides
        });
        let iterator = self.declared(versions.last()?).result;
        self.choose_walk(self.types.class(class), Some(iterator))
    }

    fn choose_walk(self, ty: Type, iterator: Option<Type>) -> Option<Walk> {
        let has_steps = |ty| ["next", "current"].iter().all(|it| self.nullary(ty, it).is_some());
        if iterator.is_some_and(|it| !it.is_closed() || self.is_opaque(it) || has_steps(it)) {
            return Some(Walk::Iter);
        }
        has_steps(ty).then_some(Walk::Itself)
    }

    /// The type of the items that `for` finds in `ty`.
    pub fn element(self, ty: Type) -> Option<Type> {
        let walk = match self.types.shape(ty) {
            Shape::Vector(element) | Shape::Iterable(element) => return Some(element),
            _ if !ty.is_closed() => return Some(ty),
            _ if self.is_opaque(ty) => return Some(Type::INVALID),
            Shape::Class(class) => self.walk(class)?,
            _ => self.choose_walk(ty, self.nullary(ty, "iter"))?,
        };
        let iterator = if walk == Walk::Iter { self.nullary(ty, "iter")? } else { ty };
        if !iterator.is_closed() || self.is_opaque(iterator) {
            return self.element(iterator);
        }
        let next = self.nullary(iterator, "next")?;
        self.nullary(iterator, "current").filter(|_| next == Type::BOOLEAN || !next.is_closed())
    }
}
