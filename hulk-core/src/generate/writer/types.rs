//! The types and signatures that the writer keeps track of.

use std::fmt::{self, Display};
use std::rc::Rc;

use smol_str::SmolStr;

/// The type of a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Number,
    /// A `Number` that is small and not negative: fit to count turns or calls.
    Count,
    Boolean,
    String,
    /// A declared type or protocol.
    Named(SmolStr),
    /// A vector of at least [`SHORTEST_VECTOR`] items.
    Vector(Rc<Type>),
    /// A function that has no effects.
    Function {
        parameters: Rc<[Type]>,
        result: Rc<Type>,
    },
    /// `Number*`
    Iterable,
}

/// Every vector has this many items or more, so the indices below it are always good.
pub const SHORTEST_VECTOR: usize = 2;

impl Type {
    /// Whether it is a number, a boolean or a string.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Number | Self::Count | Self::Boolean | Self::String)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number | Self::Count => f.write_str("Number"),
            Self::Boolean => f.write_str("Boolean"),
            Self::String => f.write_str("String"),
            Self::Named(name) => f.write_str(name),
            Self::Vector(item) => write!(f, "{item}[]"),
            Self::Function { parameters, result } => {
                write!(f, "({}) -> {result}", listed(parameters.iter()))
            }
            Self::Iterable => f.write_str("Number*"),
        }
    }
}

/// Whether code may print, or change what was there before it ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effects {
    Allowed,
    Forbidden,
}

/// A function, method or macro.
#[derive(Clone, Debug)]
pub struct Callable {
    /// What stands before the arguments of a call.
    pub name: SmolStr,
    /// The types of its parameters.
    pub parameters: Vec<Type>,
    /// The type of its result.
    pub result: Type,
    /// What its body, and that of every override, may do.
    pub effects: Effects,
}

impl Callable {
    /// This method, called on `receiver`.
    pub fn on(&self, receiver: &str) -> Self {
        Self { name: format!("{receiver}.{}", self.name).into(), ..self.clone() }
    }
}

/// A declared type or protocol.
#[derive(Clone, Debug)]
pub struct Class {
    /// Its name.
    pub name: SmolStr,
    /// What `new` takes; `None` for a protocol.
    pub constructor: Option<Vec<Type>>,
    /// The types and protocols that it conforms to, itself included.
    pub conforms_to: Vec<SmolStr>,
    /// Its methods, the inherited ones first. Each may call those before it.
    pub methods: Vec<Callable>,
}

/// `items` with commas between them.
pub fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
