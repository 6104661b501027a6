//! The objects, vectors and closures of a program, as the places and contexts that make them.
//!
//! This is all that a session keeps from one entry to the next, since only the latest entry runs.

use rustc_hash::FxHashMap;

use super::InstanceId;
use super::contexts::{Context, Paths, Realm};
use super::sets::{Set, Sets};
use crate::id::{Table, define_id};
use crate::resolve::tree::{BodyId, ExprId, VariableId};
use crate::types::Type;
use crate::types::declarations::{AttributeId, ClassId, FunctionId};

define_id! {
    /// The values that one expression makes in one context.
    AllocationId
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
    Closure(BodyId, Option<AllocationId>),
    /// A named function as a value.
    Function(FunctionId),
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
    Attribute(AllocationId, AttributeId),
    /// An attribute of all the objects that are not told apart.
    SharedAttribute(Realm, AttributeId),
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
    pub(super) paths: Paths,
    pub(super) allocations: Table<AllocationId, Allocation>,
    ids: FxHashMap<Allocation, AllocationId>,
    /// What earlier entries have left in each place.
    pub(super) contents: FxHashMap<Place, Set>,
}

impl Heap {
    pub(super) fn intern(&mut self, allocation: Allocation) -> AllocationId {
        *self.ids.entry(allocation).or_insert_with(|| self.allocations.push(allocation))
    }

    pub(super) fn find(&self, allocation: Allocation) -> Option<AllocationId> {
        self.ids.get(&allocation).copied()
    }

    /// Where `object` keeps `attribute`.
    pub(super) fn attribute(&self, object: AllocationId, attribute: AttributeId) -> Place {
        let Allocation { site, context, .. } = self.allocations[object];
        match site {
            Some(_) => Place::Attribute(object, attribute),
            None => Place::SharedAttribute(context.realm, attribute),
        }
    }
}
