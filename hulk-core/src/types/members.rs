//! The methods of every kind of type, in one form, and what `for` finds in each.
//!
//! Calling a value is calling its `invoke`.

use super::{ClassId, Constraint, Declarations, RoutineId, Shape, Type, Types, VariableId, Walk};
use crate::id::Few;

/// The methods of a vector. An iterable has the first two.
const VECTOR_METHODS: [&str; 4] = ["next", "current", "size", "iter"];

/// Knows the results that methods leave unwritten.
pub trait Results {
    /// What a call of `method` gives, whichever override runs.
    fn of_call(&self, method: RoutineId) -> Type;
}

/// Answers the questions about types that depend on their methods.
#[derive(Clone, Copy)]
pub struct Relations<'a> {
    pub declarations: &'a Declarations,
    pub types: &'a Types,
    pub results: &'a dyn Results,
}

/// What takes one argument.
#[derive(Clone, Copy)]
pub struct Input {
    /// What the argument must conform to; `None` if anything will do.
    pub bound: Option<Type>,
    /// Whether the argument comes to have that type, or else keeps its own.
    pub is_fixed: bool,
    pub declared: Option<VariableId>,
}

/// Something that can be called.
pub struct Callable {
    pub inputs: Few<Input, 2>,
    pub result: Type,
    /// Whether the result is written, so that it hides what it doesn't declare.
    pub is_written: bool,
}

impl Declarations {
    /// What takes the argument for `parameter`.
    pub fn input(&self, parameter: VariableId) -> Input {
        let (original, fixed) = (self.variables[parameter].original, self.fixed(parameter));
        let bound = match self.variables[original].constraint {
            Constraint::Bounded(ty, _) => Some(ty),
            _ => fixed,
        };
        Input { bound, is_fixed: fixed.is_some(), declared: Some(original) }
    }

    /// What takes each argument of `routine`.
    pub fn inputs(&self, routine: RoutineId) -> impl ExactSizeIterator<Item = Input> {
        self.routines[routine].parameters.iter().map(|&id| self.input(id))
    }
}

impl<'a> Relations<'a> {
    /// The method called `name` of `ty`.
    pub fn method(self, ty: Type, name: &str) -> Option<Callable> {
        let input = |&ty| Input { bound: Some(ty), is_fixed: true, declared: None };
        let (inputs, result) = match (self.types.shape(ty), name) {
            (Shape::Class(class) | Shape::Protocol(class), _) => {
                return Some(self.declared(self.declarations.method(class, name)?));
            }
            (Shape::Vector(_) | Shape::Iterable(_), "next") => (Few::new(), Type::BOOLEAN),
            (Shape::Vector(element) | Shape::Iterable(element), "current") => (Few::new(), element),
            (Shape::Vector(_), "size") => (Few::new(), Type::NUMBER),
            (Shape::Vector(element), "iter") => (Few::new(), self.types.iterable(element)),
            (Shape::Function(from, to), "invoke") => (from.iter().map(input).collect(), to),
            _ => return None,
        };
        Some(Callable { inputs, result, is_written: true })
    }

    /// A method, as a call that may run any override of it sees it.
    pub fn declared(self, id: RoutineId) -> Callable {
        let written = self.declarations.routines[id].result;
        let result = written.unwrap_or_else(|| self.results.of_call(id));
        let inputs = self.declarations.inputs(id).collect();
        Callable { inputs, result, is_written: written.is_some() }
    }

    /// What the method `name` of `ty` gives, if it has one that takes no arguments.
    pub fn nullary(self, ty: Type, name: &str) -> Option<Type> {
        self.method(ty, name).filter(|method| method.inputs.is_empty()).map(|method| method.result)
    }

    /// The names of the methods of `ty`. One that is overridden is repeated.
    pub fn method_names(self, ty: Type) -> Vec<&'a str> {
        match self.types.shape(ty) {
            Shape::Class(class) | Shape::Protocol(class) => {
                let names = self.declarations.lineage(class).flat_map(|it| it.methods.keys());
                names.map(|name| name.as_str()).collect()
            }
            Shape::Vector(_) => VECTOR_METHODS.to_vec(),
            Shape::Iterable(_) => VECTOR_METHODS[..2].to_vec(),
            Shape::Function(..) => vec!["invoke"],
            _ => Vec::new(),
        }
    }

    /// Whether an error has already hidden what members `ty` has.
    pub fn is_opaque(self, ty: Type) -> bool {
        let (Shape::Class(class) | Shape::Protocol(class)) = self.types.shape(ty) else {
            return ty.is_unknown();
        };
        self.declarations.classes[class].heritage.is_incomplete
    }

    /// Whether all the members of `ty` are known.
    pub fn is_known(self, ty: Type) -> bool {
        ty.is_closed() && !self.is_opaque(ty)
    }

    /// How `for` walks the objects of `class`. An `iter` that gives no iterator doesn't count.
    pub fn walk(self, class: ClassId) -> Option<Walk> {
        let declarations = self.declarations;
        if declarations.classes[class].heritage.walk? == Walk::Itself {
            return Some(Walk::Itself);
        }
        let iter = declarations.method(class, "iter")?;
        let iterator = self.declared(declarations.overridden(iter).last().unwrap_or(iter)).result;
        self.choose_walk(declarations.classes[class].ty, Some(iterator))
    }

    fn choose_walk(self, ty: Type, iterator: Option<Type>) -> Option<Walk> {
        let has_steps = |ty| ["next", "current"].iter().all(|it| self.nullary(ty, it).is_some());
        if iterator.is_some_and(|it| !self.is_known(it) || has_steps(it)) {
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
        if !self.is_known(iterator) {
            return self.element(iterator);
        }
        let next = self.nullary(iterator, "next")?;
        self.nullary(iterator, "current").filter(|_| next == Type::BOOLEAN || !next.is_closed())
    }
}
