//! What a type is: the declarations that name them, which conforms to which, where several meet,
//! and how they are shown. Nothing here knows how types are inferred.

mod conformance;
pub mod declarations;
mod members;
mod names;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use self::conformance::Fit;
use self::declarations::{ClassId, ProtocolId};
pub use self::members::{Callable, Input, Relations, Results};
pub use self::names::{ANY, Clash, Subject};

/// A type. Types are interned, so two of them are equal exactly when their ids are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);

/// The types that have no parts, in the order of their ids.
const SIMPLE: [Shape; 7] = [
    Shape::Never,
    Shape::Invalid,
    Shape::Open,
    Shape::Object,
    Shape::Number,
    Shape::Boolean,
    Shape::String,
];

impl Type {
    pub const NEVER: Self = Self(0);
    pub const INVALID: Self = Self(1);
    pub const OPEN: Self = Self(2);
    pub const OBJECT: Self = Self(3);
    pub const NUMBER: Self = Self(4);
    pub const BOOLEAN: Self = Self(5);
    pub const STRING: Self = Self(6);

    /// Whether there is nothing to know of its values, so that every use of one is allowed.
    pub fn is_unknown(self) -> bool {
        matches!(self, Self::NEVER | Self::INVALID)
    }

    /// Whether it tells what its values are.
    pub fn is_closed(self) -> bool {
        !self.is_unknown() && self != Self::OPEN
    }

    /// Whether it is `Number`, `Boolean` or `String`.
    pub fn is_primitive(self) -> bool {
        matches!(self, Self::NUMBER | Self::BOOLEAN | Self::STRING)
    }
}

/// What a type is made of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// The type with no values, such as that of a call that never returns.
    Never,
    /// The type of something that was reported as wrong. No error follows from it.
    Invalid,
    /// The type of what holds whatever reaches it.
    Open,
    Object,
    Number,
    Boolean,
    String,
    /// A declared `type`.
    Class(ClassId),
    Protocol(ProtocolId),
    /// `T[]`
    Vector(Type),
    /// `T*`
    Iterable(Type),
    /// `(A, B) -> R`
    Function(Rc<[Type]>, Type),
}

struct Interner {
    shapes: Vec<Shape>,
    ids: FxHashMap<Shape, Type>,
}

/// Every type met so far. Naming a type changes nothing that can be seen, so it takes `&self`.
pub struct Types(RefCell<Interner>);

impl Default for Types {
    fn default() -> Self {
        Self(RefCell::new(Interner { shapes: SIMPLE.into(), ids: FxHashMap::default() }))
    }
}

impl Types {
    /// The type of a shape that has parts or a declaration.
    pub fn intern(&self, shape: Shape) -> Type {
        let Interner { shapes, ids } = &mut *self.0.borrow_mut();
        *ids.entry(shape).or_insert_with_key(|shape| {
            shapes.push(shape.clone());
            Type(shapes.len() as u32 - 1)
        })
    }

    /// What `ty` is made of.
    pub fn shape(&self, ty: Type) -> Shape {
        self.0.borrow().shapes[ty.0 as usize].clone()
    }

    /// `element[]`
    pub fn vector(&self, element: Type) -> Type {
        if element == Type::INVALID { element } else { self.intern(Shape::Vector(element)) }
    }

    /// `element*`
    pub fn iterable(&self, element: Type) -> Type {
        if element == Type::INVALID { element } else { self.intern(Shape::Iterable(element)) }
    }

    /// The type of a declared `type`.
    pub fn class(&self, class: ClassId) -> Type {
        self.intern(Shape::Class(class))
    }

    /// The declaration of `ty`, if it is a declared `type`.
    pub fn as_class(&self, ty: Type) -> Option<ClassId> {
        match self.shape(ty) {
            Shape::Class(class) => Some(class),
            _ => None,
        }
    }

    /// The type of the items of `ty`, if it is a vector type.
    pub fn as_vector(&self, ty: Type) -> Option<Type> {
        match self.shape(ty) {
            Shape::Vector(element) => Some(element),
            _ => None,
        }
    }

    /// Whether `ty` is a function type.
    pub fn is_function(&self, ty: Type) -> bool {
        matches!(self.shape(ty), Shape::Function(..))
    }

    /// Whether values belong to `ty` by the methods that they have.
    pub fn is_structural(&self, ty: Type) -> bool {
        matches!(self.shape(ty), Shape::Protocol(_) | Shape::Iterable(_) | Shape::Function(..))
    }

    /// Whether `ty` is a primitive, or a vector of those at some depth, so that it says all that
    /// there is to know of its values.
    pub fn is_plain(&self, ty: Type) -> bool {
        std::iter::successors(Some(ty), |&ty| self.as_vector(ty)).any(Type::is_primitive)
    }
}
