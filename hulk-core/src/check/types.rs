//! Types, interned so that two of them are equal exactly when their ids are.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::declarations::{ClassId, ProtocolId};
use super::flow::UnitId;

/// A type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);

/// The types that have no parts, in the order of their ids.
const SIMPLE: [Shape; 6] =
    [Shape::Never, Shape::Invalid, Shape::Object, Shape::Number, Shape::Boolean, Shape::String];

impl Type {
    pub const NEVER: Self = Self(0);
    pub const INVALID: Self = Self(1);
    pub const OBJECT: Self = Self(2);
    pub const NUMBER: Self = Self(3);
    pub const BOOLEAN: Self = Self(4);
    pub const STRING: Self = Self(5);

    /// Whether nothing is known of its values, so that every use of one is allowed.
    pub fn is_unknown(self) -> bool {
        matches!(self, Self::NEVER | Self::INVALID)
    }

    /// Whether it is `Number`, `Boolean` or `String`.
    pub fn is_primitive(self) -> bool {
        matches!(self, Self::NUMBER | Self::BOOLEAN | Self::STRING)
    }
}

/// What a type is made of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// The type with no values, from which inference starts. It conforms to every type.
    Never,
    /// A written type that was reported as wrong. It conforms both ways, so no error follows.
    Invalid,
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
    /// One lambda that has an open parameter. Its signature is in the cells of its unit.
    Closure {
        unit: UnitId,
        /// How many closures were passed, one into the maker of the next, to make this one.
        generation: u8,
    },
    /// Any of two or more types, in order, none of them a union. Users see their common ancestor.
    Union(Rc<[Type]>),
}

/// What making a type costs, measured in looks at one.
const NEW_TYPE_LOOKUPS: usize = 64;

struct Entry {
    shape: Shape,
    depth: u32,
    generation: u8,
}

#[derive(Default)]
struct Interner {
    entries: Vec<Entry>,
    ids: FxHashMap<Shape, Type>,
    lookups: usize,
}

/// Every type met so far. Naming a type changes nothing that can be seen, so it takes `&self`.
pub struct Types(RefCell<Interner>);

impl Default for Types {
    fn default() -> Self {
        let entries = SIMPLE.map(|shape| Entry { shape, depth: 0, generation: 0 }).into();
        Self(RefCell::new(Interner { entries, ..Interner::default() }))
    }
}

impl Types {
    /// The type of a shape that has parts or a declaration.
    pub fn intern(&self, shape: Shape) -> Type {
        if let Some(&known) = self.0.borrow().ids.get(&shape) {
            return known;
        }
        let (depth, generation) = match &shape {
            Shape::Vector(part) | Shape::Iterable(part) | Shape::Function(_, part) => {
                (self.depth(*part) + 1, self.generation(*part))
            }
            Shape::Closure { generation, .. } => (0, *generation),
            Shape::Union(members) => members.iter().fold((0, 0), |(depth, generation), &member| {
                (self.depth(member).max(depth), self.generation(member).max(generation))
            }),
            _ => (0, 0),
        };
        let interner = &mut *self.0.borrow_mut();
        interner.lookups += NEW_TYPE_LOOKUPS;
        let id = Type(interner.entries.len() as u32);
        interner.entries.push(Entry { shape: shape.clone(), depth, generation });
        interner.ids.insert(shape, id);
        id
    }

    /// What `ty` is made of.
    pub fn shape(&self, ty: Type) -> Shape {
        let mut interner = self.0.borrow_mut();
        interner.lookups += 1;
        interner.entries[ty.0 as usize].shape.clone()
    }

    /// The work done on types so far, in looks at a shape, which no such work goes without.
    pub fn lookups(&self) -> usize {
        self.0.borrow().lookups
    }

    /// How deep the items and results of `ty` nest.
    pub fn depth(&self, ty: Type) -> u32 {
        self.0.borrow().entries[ty.0 as usize].depth
    }

    /// The latest generation of the closures in `ty`; 0 if it has none.
    pub fn generation(&self, ty: Type) -> u8 {
        self.0.borrow().entries[ty.0 as usize].generation
    }

    /// Whether `ty` is a closure, or has one as a member, an item or a result at some depth.
    pub fn has_closure(&self, ty: Type) -> bool {
        self.generation(ty) > 0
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

    /// Whether every value of `ty` is a vector.
    pub fn is_vector(&self, ty: Type) -> bool {
        self.members(ty).all(|member| self.as_vector(member).is_some())
    }

    /// Whether every value of `ty` is a function, rather than an object with `invoke`.
    pub fn is_function(&self, ty: Type) -> bool {
        self.members(ty)
            .all(|member| matches!(self.shape(member), Shape::Function(..) | Shape::Closure { .. }))
    }

    /// Whether values belong to `ty` by the methods that they have.
    pub fn is_structural(&self, ty: Type) -> bool {
        matches!(self.shape(ty), Shape::Protocol(_) | Shape::Iterable(_) | Shape::Function(..))
    }

    /// The members of a union; any other type alone.
    pub fn members(&self, ty: Type) -> impl Iterator<Item = Type> + use<> {
        let union = match self.shape(ty) {
            Shape::Union(members) => Some(members),
            _ => None,
        };
        let count = union.as_ref().map_or(1, |members| members.len());
        (0..count).map(move |index| union.as_ref().map_or(ty, |members| members[index]))
    }
}
