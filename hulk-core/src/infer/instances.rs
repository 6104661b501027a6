//! Instances: a body, for one receiver, one list of argument types and one context.

use super::cells::CellId;
use super::contexts::{Caller, Context};
use super::heap::{Allocation, AllocationId, Kind, Place};
use super::sets::{Atom, Set};
use super::{Contexts, DispatchId, Generic, Solver};
use crate::check::Fault;
use crate::id::define_id;
use crate::resolve::tree::{BodyId, ExprId, VariableId};
use crate::types::Type;
use crate::types::declarations::Owner;

define_id! {
    /// A body, for one receiver, one list of argument types and one context.
    InstanceId
}

/// What tells instances apart.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    body: BodyId,
    context: Context,
    receiver: Option<AllocationId>,
    arguments: Box<[Set]>,
}

/// A body, for one receiver, one list of argument types and one context.
pub struct Instance {
    pub body: BodyId,
    pub context: Context,
    /// Its `self`, the object that it initialises, or its closure; `None` if it serves them all.
    pub receiver: Option<AllocationId>,
    /// The set of each parameter. An empty one means that it serves all the arguments that come.
    pub arguments: Box<[Set]>,
    pub result: CellId,
    /// What its last walk found. Once nothing grows, that rests on final sets.
    pub findings: Findings,
    /// How many walks of it have begun.
    pub walks: u32,
    pub is_queued: bool,
}

/// What one walk of an instance finds.
#[derive(Default)]
pub struct Findings {
    /// The set of each expression, by its position.
    pub values: Vec<Set>,
    /// The set of each variable, by its position.
    pub variables: Vec<Set>,
    pub decisions: Vec<(ExprId, Decision)>,
    /// Each fault, with the atom that has it.
    pub faults: Vec<(Fault, Atom)>,
    pub trials: Vec<Trial>,
    /// What it puts in each cell, for errors to trace.
    pub writes: Vec<(CellId, Source)>,
}

/// Something in a body that has a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Source {
    Expr(ExprId),
    /// A variable, as it starts.
    Variable(VariableId),
}

/// What an expression comes to in one instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decision {
    /// It is an open loop, and after no turn has the default of this type; `Never` while its body
    /// gives no value.
    Default(Type),
    /// It is open, and this tells whether it is what its use is quickest on: a number for `==`,
    /// no vector for `@`, and a vector for `for` and for a method of vectors.
    Shortcut(bool),
    /// Whether this call takes its name's second meaning.
    Fallback(bool),
    Makes(AllocationId),
    Calls(InstanceId),
    Sends(Step, DispatchId),
    /// It is used as a protocol, which these methods were tried against.
    Probes(DispatchId),
    /// It is an `is` or an `as` of this type, of a value with this set.
    Tests(Type, Set),
}

/// Which of an expression's method calls is meant. A loop makes those after the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    Call,
    /// Takes what `iter` gives, or else the value itself.
    Iterate,
    /// Takes a new cursor of a vector, or else the value itself.
    Cursor,
    Next,
    Current,
}

/// An `is` or `as` whose answer for an allocation depends on what is open in that.
pub struct Trial {
    pub allocation: AllocationId,
    pub ty: Type,
    /// The methods that were tried, if they all gave what they should.
    pub probes: Option<Vec<DispatchId>>,
}

impl Solver<'_> {
    /// The allocation of what `site` makes in the instance `maker`.
    pub(super) fn allocate(&mut self, kind: Kind, site: ExprId, maker: Context) -> AllocationId {
        let (model, typing) = (self.model, self.typing);
        let is_shared = match kind {
            Kind::Object(class) => {
                let has_state = || super::contexts::has_state(model, typing, class);
                self.flow.policy.generic != Generic::Everything
                    || !*self.stateful.entry(class).or_insert_with(has_state)
            }
            Kind::Vector(item) => item == Type::NEVER || self.is_plain(item),
            Kind::Closure(..) => false,
            Kind::Plain | Kind::Cursor(_) | Kind::Function(_) => true,
        };
        self.intern(match is_shared {
            true => Allocation::shared(kind, maker.realm),
            false => Allocation { kind, site: Some(site), context: maker },
        })
    }

    pub(super) fn intern(&mut self, allocation: Allocation) -> AllocationId {
        let id = self.flow.heap.intern(allocation);
        self.flow.type_allocations(self.model, self.typing);
        id
    }

    /// The instance of `body` that takes these arguments, none of which is empty.
    pub(super) fn instantiate(
        &mut self,
        caller: Caller,
        body: BodyId,
        receiver: Option<AllocationId>,
        arguments: &[Set],
    ) -> InstanceId {
        let (model, policy) = (self.model, self.flow.policy);
        let (owner, parameters) =
            (model.code.bodies[body].owner, &model.code.bodies[body].signature.parameters);
        let is_function = matches!(owner, Owner::Function(_));
        let is_apart = |fixed: Option<Type>| match policy.generic {
            Generic::Everything => true,
            Generic::Functions if is_function && fixed.is_none() => true,
            _ => fixed.is_some_and(Type::is_primitive),
        };
        let mut merged = Vec::new();
        let take = |(position, (&argument, &id)): (usize, (&Set, _))| {
            let fixed = model.declarations.parameters[id].fixed();
            let value = fixed.map_or(argument, |ty| self.flow.heap.sets.hide(argument, ty));
            if is_apart(fixed) {
                return value;
            }
            merged.push((Some(position), value));
            Set::EMPTY
        };
        let arguments = arguments.iter().zip(parameters.iter()).enumerate().map(take).collect();
        let own = receiver.filter(|_| owner == Owner::Lambda || is_apart(None));
        if let (Some(receiver), None) = (receiver, own) {
            merged.push((None, self.flow.heap.sets.one(Atom::Visible(receiver))));
        }
        let has_path = policy.contexts == Contexts::Calls && is_apart(None);
        let path = has_path.then(|| self.path_of_call(caller, body, receiver)).flatten();
        let key =
            Key { body, context: Context { path, ..caller.context }, receiver: own, arguments };
        let id =
            self.keys.get(&key).copied().unwrap_or_else(|| self.add_instance(key, is_apart(None)));
        for (position, value) in merged {
            let cell = self.cell(Place::Argument(id, position));
            self.grow(cell, value);
        }
        id
    }

    fn add_instance(&mut self, key: Key, is_generic: bool) -> InstanceId {
        let Key { body, mut context, receiver, arguments } = key.clone();
        if !is_generic {
            context.path = receiver.and_then(|id| self.flow.heap.allocations[id].context.path);
        } else if self.flow.policy.contexts == Contexts::Arguments {
            let receiver = receiver.map(|id| self.flow.heap.sets.one(Atom::Visible(id)));
            let variables = self.model.code.bodies[body].parameters.iter();
            let typing = self.typing;
            let telling =
                variables.zip(&arguments).filter(|(id, _)| !typing.variable(**id).is_primitive());
            context.path = self.path_of_arguments(telling.map(|(_, &set)| set).chain(receiver));
        }
        let (result, findings) = (self.new_cell(), Findings::default());
        let instance = Instance {
            body,
            context,
            receiver,
            arguments,
            result,
            findings,
            walks: 0,
            is_queued: false,
        };
        let id = self.flow.instances.push(instance);
        self.keys.insert(key, id);
        self.grow(
            result,
            Set::of_primitive(self.typing.result(self.model, body)).unwrap_or_default(),
        );
        self.enqueue(id);
        id
    }
}
