//! What the code being written may name and do.

use std::fmt::{self, Display};
use std::rc::Rc;

use smol_str::SmolStr;

use super::types::{Callable, Effects, Type};

/// A variable, a parameter, or an attribute such as `self.size`.
#[derive(Clone, Debug)]
pub struct Variable {
    /// How code names it.
    pub name: SmolStr,
    /// Its declared type.
    pub ty: Type,
    /// What code may do with it.
    pub access: Access,
}

/// Shows it as a parameter: `name: Type`.
impl Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.ty)
    }
}

/// What code may do with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Read it or capture it: nothing ever assigns it.
    Fixed,
    /// Only read it: other code assigns it.
    Changing,
    /// Read it or assign it.
    Assignable,
}

/// The surroundings of one place in a program.
#[derive(Clone, Debug)]
pub struct Scope {
    /// The variables that are visible and fit to use.
    pub variables: Rc<[Variable]>,
    /// Inside a method: `base`, and the methods of `self` that it may call.
    pub methods: Rc<[Callable]>,
    /// Whether code here may have effects beyond the variables that it can assign.
    pub effects: Effects,
    /// How many more levels code may nest.
    pub room: usize,
}

impl Scope {
    /// The scope of a body with these parameters.
    pub fn new(variables: &[Variable], effects: Effects, room: usize) -> Self {
        Self { variables: variables.into(), methods: Rc::new([]), effects, room }
    }

    /// The scope one level further in.
    pub fn inner(&self) -> Self {
        self.with_room(self.room.saturating_sub(1))
    }

    /// This scope, for code that nests `room` levels.
    pub fn with_room(&self, room: usize) -> Self {
        Self { room, ..self.clone() }
    }

    /// This scope once `variable` is declared, which may shadow another.
    pub fn with(&self, variable: &Variable) -> Self {
        let others = self.variables.iter().filter(|other| other.name != variable.name);
        Self { variables: others.chain([variable]).cloned().collect(), ..self.clone() }
    }

    /// This scope, without the use of the variable called `name`.
    pub fn without(&self, name: &str) -> Self {
        let others = self.variables.iter().filter(|other| other.name != name);
        Self { variables: others.cloned().collect(), ..self.clone() }
    }

    /// The scope to the right of `&` or `|`, where nothing may change.
    pub fn frozen(&self) -> Self {
        let freeze = |variable: &Variable| match variable.access {
            Access::Assignable => Variable { access: Access::Changing, ..variable.clone() },
            _ => variable.clone(),
        };
        let variables = self.variables.iter().map(freeze).collect();
        Self { variables, effects: Effects::Forbidden, ..self.clone() }
    }

    /// The scope inside a lambda, or anything that a compiler might turn into one.
    pub fn captured(&self) -> Self {
        let fixed = self.variables.iter().filter(|variable| variable.access == Access::Fixed);
        Self::new(&fixed.cloned().collect::<Vec<_>>(), Effects::Forbidden, self.room)
    }

    /// The variables that code here may assign.
    pub fn assignable(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| variable.access == Access::Assignable)
    }

    /// The variables that hold vectors, each with the type of its items.
    pub fn vectors(&self) -> impl Iterator<Item = (&Variable, &Type)> {
        self.variables.iter().filter_map(|variable| match &variable.ty {
            Type::Vector(item) => Some((variable, &**item)),
            _ => None,
        })
    }

    /// Whether code here may call `callable`.
    pub fn may_call(&self, callable: &Callable) -> bool {
        self.effects == Effects::Allowed || callable.effects == Effects::Forbidden
    }
}
