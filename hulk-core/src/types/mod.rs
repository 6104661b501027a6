//! What a type is: the declarations that name them, which conforms to which, where several meet,
//! and how they are shown. Nothing here knows how types are inferred.

mod conformance;
mod declarations;
mod members;
mod names;

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub use self::conformance::Fit;
pub use self::declarations::*;
pub use self::members::{Callable, Input, Relations, Results};

/// A type. Types are interned, so two of them are equal exactly when their ids are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);

impl Type {
    /// The type with no values, such as that of a call that never returns.
    pub const NEVER: Self = Self(0);
    /// The type of something that was reported as wrong. No error follows from it.
    pub const INVALID: Self = Self(1);
    /// The type of what holds whatever reaches it.
    pub const OPEN: Self = Self(2);
    pub const OBJECT: Self = Self(3);
    pub const NUMBER: Self = Self(4);
    pub const BOOLEAN: Self = Self(5);
    pub const STRING: Self = Self(6);
    /// What a signature shows where each call decides. No expression has this type.
    pub const ANY: Self = Self(7);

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
    /// One of the constants of [`Type`].
    Simple(Type),
    /// A declared `type`.
    Class(ClassId),
    Protocol(ClassId),
    /// `T[]`
    Vector(Type),
    /// `T*`
    Iterable(Type),
    /// `(A, B) -> R`
    Function(Rc<[Type]>, Type),
    /// `A | B`, which is how an open value is shown. No expression has this type.
    Union(Rc<[Type]>),
}

/// Every type met so far. Naming a type changes nothing that can be seen, so it takes `&self`, and
/// clones share one list.
#[derive(Clone)]
pub struct Types(Rc<RefCell<IndexSet<Shape, FxBuildHasher>>>);

impl Default for Types {
    fn default() -> Self {
        Self(Rc::new(RefCell::new((0..=Type::ANY.0).map(|id| Shape::Simple(Type(id))).collect())))
    }
}

impl Types {
    /// The type that has `shape`.
    pub fn intern(&self, shape: Shape) -> Type {
        Type(self.0.borrow_mut().insert_full(shape).0 as u32)
    }

    /// What `ty` is made of.
    pub fn shape(&self, ty: Type) -> Shape {
        self.0.borrow()[ty.0 as usize].clone()
    }

    /// `element[]`
    pub fn vector(&self, element: Type) -> Type {
        if element == Type::INVALID { element } else { self.intern(Shape::Vector(element)) }
    }

    /// `element*`
    pub fn iterable(&self, element: Type) -> Type {
        if element == Type::INVALID { element } else { self.intern(Shape::Iterable(element)) }
    }

    /// The declaration of `ty`, if it is a declared `type`.
    pub fn as_class(&self, ty: Type) -> Option<ClassId> {
        if let Shape::Class(class) = self.shape(ty) { Some(class) } else { None }
    }

    /// The type of the items of `ty`, if it is a vector type.
    pub fn as_vector(&self, ty: Type) -> Option<Type> {
        if let Shape::Vector(element) = self.shape(ty) { Some(element) } else { None }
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
