//! The objects, vectors and closures of a program, as the places and contexts that make them.
//!
//! This is all that a session keeps from one entry to the next, since only the latest entry runs.

use rustc_hash::FxHashMap;

use super::{Context, InstanceId, Path, Realm, Set, Sets};
use crate::id::{Interner, define_id};
use crate::types::{ClassId, ExprId, RoutineId, Type, VariableId};

define_id! {
    /// The values that one expression makes in one context.
    AllocationId
    /// A way that leads to an instance.
    PathId
}

/// What an allocation makes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Object(ClassId),
    /// `new Object()`
    Plain,
    /// A vector with such items, which are open, or `Never` for `[]`.
    Vector(Type),
    /// What `iter()` gives on this vector.
    Cursor(AllocationId),
    /// A lambda, with the receiver of the instance that makes it.
    Closure(RoutineId, Option<AllocationId>),
    /// A named function as a value.
    Function(RoutineId),
}

/// The values that one expression makes in one context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Allocation {
    pub kind: Kind,
    /// The expression; `None` if this stands for all the values of its kind.
    pub site: Option<ExprId>,
    pub context: Context,
}

impl Allocation {
    /// The one allocation of `realm` for all the values of `kind`.
    pub fn shared(kind: Kind, realm: Realm) -> Self {
        Self { kind, site: None, context: Context::root(realm) }
    }
}

/// Something that holds values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Attribute(AllocationId, VariableId),
    /// An attribute of all the objects that are not told apart.
    SharedAttribute(Realm, VariableId),
    Items(AllocationId),
    /// The written types that the items of an open vector have been held to.
    ItemType(AllocationId),
    /// The iterator behind the `next` and `current` that an object gets from its `iter`.
    Iterator(AllocationId),
    /// A variable that closures share, with the context and the receiver of its instance.
    Captured(VariableId, Context, Option<AllocationId>),
    Global(VariableId),
    /// A variable that is assigned.
    Local(InstanceId, VariableId),
    /// A parameter of an instance that serves all arguments; its receiver if there is no position.
    Argument(InstanceId, Option<usize>),
}

/// All that has been made.
#[derive(Clone, Default)]
pub struct Heap {
    pub(super) sets: Sets,
    pub(super) paths: Interner<PathId, Path>,
    pub(super) allocations: Interner<AllocationId, Allocation>,
    /// What earlier entries have left in each place.
    pub(super) contents: FxHashMap<Place, Set>,
}

impl Heap {
    /// Where `object` keeps `attribute`.
    pub(super) fn attribute(&self, object: AllocationId, attribute: VariableId) -> Place {
        let Allocation { site, context, .. } = self.allocations[object];
        match site {
            Some(_) => Place::Attribute(object, attribute),
            None => Place::SharedAttribute(context.realm, attribute),
        }
    }
}
