//! Instances: a routine, for one receiver, one list of argument types and one context.

use super::contexts::has_state;
use super::{
    Allocation, AllocationId, Atom, Caller, Cell, CellId, Context, Contexts, DispatchId, Generic,
    Kind, Place, Policy, Set, Solver,
};
use crate::check::Fault;
use crate::id::{Few, define_id};
use crate::types::{ExprId, Role, RoutineId, Type, VariableId};

define_id! {
    /// An [`Instance`].
    InstanceId
}

/// What tells instances apart.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub routine: RoutineId,
    pub context: Context,
    /// Its `self`, the object that it initialises, or its closure; `None` if it serves them all.
    pub receiver: Option<AllocationId>,
    /// The set of each parameter. An empty one means that it serves all the arguments that come.
    pub arguments: Few<Set>,
}

/// A routine, for one receiver, one list of argument types and one context.
pub struct Instance {
    pub key: Key,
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
    pub values: Few<Set>,
    /// The set of each variable, by its position.
    pub variables: Few<Set>,
    pub decisions: Vec<(ExprId, Decision)>,
    /// Each fault, with the atom that has it.
    pub faults: Vec<(Fault, Atom)>,
    pub trials: Vec<Trial>,
    /// What it puts in each cell, for errors to trace.
    pub writes: Few<(CellId, Source), 1>,
}

/// Something in a routine that has a value.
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
    /// The allocation of what `site` makes in the context `maker`.
    pub(super) fn allocate(&mut self, kind: Kind, site: ExprId, maker: Context) -> AllocationId {
        let (model, typing) = (self.model, self.typing);
        let is_shared = match kind {
            Kind::Object(_) if self.flow.policy.generic != Generic::Everything => true,
            Kind::Object(id) => {
                !*self.memo.stateful.entry(id).or_insert_with(|| has_state(model, typing, id))
            }
            Kind::Vector(it) => it == Type::NEVER || !self.is_open || model.types.is_plain(it),
            Kind::Closure(..) => false,
            Kind::Plain | Kind::Cursor(_) | Kind::Function(_) => true,
        };
        let own = Allocation { kind, site: Some(site), context: maker };
        self.intern(if is_shared { Allocation::shared(kind, maker.realm) } else { own })
    }

    pub(super) fn intern(&mut self, allocation: Allocation) -> AllocationId {
        let id = self.flow.heap.allocations.intern(allocation);
        self.flow.type_allocations(self.model, self.typing);
        id
    }

    /// The instance of `routine` that takes these arguments, none of which is empty.
    pub(super) fn instantiate(
        &mut self,
        caller: Caller,
        routine: RoutineId,
        receiver: Option<AllocationId>,
        arguments: &[Set],
    ) -> InstanceId {
        let (model, Policy { generic, contexts }) = (self.model, self.flow.policy);
        let (role, is_exact) = (model.routines[routine].role, generic == Generic::Everything);
        let is_generic = is_exact || (generic == Generic::Functions && role == Role::Function);
        let (mut arguments, mut merged) = (Few::from_slice(arguments), Few::<_>::new());
        for (position, &parameter) in model.routines[routine].parameters.iter().enumerate() {
            let (argument, fixed) = (&mut arguments[position], model.fixed(parameter));
            *argument = fixed.map_or(*argument, |ty| self.flow.heap.sets.hide(*argument, ty));
            if !is_exact && !fixed.map_or(is_generic, Type::is_primitive) {
                merged.push((Some(position), std::mem::take(argument)));
            }
        }
        let own = receiver.filter(|_| is_generic || matches!(role, Role::Lambda(_)));
        if let (Some(receiver), None) = (receiver, own) {
            merged.push((None, self.flow.heap.sets.one(Atom::Visible(receiver))));
        }
        let has_path = contexts == Contexts::Calls && is_generic;
        let path = has_path.then(|| self.path_of_call(caller, routine, receiver)).flatten();
        let context = Context { path, ..caller.context };
        let id = self.instance(Key { routine, context, receiver: own, arguments }, is_generic);
        for (position, value) in merged {
            let cell = self.cell(Place::Argument(id, position));
            self.grow(cell, value);
        }
        id
    }

    fn instance(&mut self, mut key: Key, is_generic: bool) -> InstanceId {
        if let Some(&known) = self.memo.keys.get(&key) {
            return known;
        }
        let (model, typing, id) = (self.model, self.typing, self.flow.instances.next_id());
        self.memo.keys.insert(key.clone(), id);
        if !is_generic {
            let receiver = key.receiver.map(|id| self.flow.heap.allocations[id]);
            key.context.path = receiver.and_then(|receiver| receiver.context.path);
        } else if self.flow.policy.contexts == Contexts::Arguments {
            let receiver = key.receiver.map(|it| self.flow.heap.sets.one(Atom::Visible(it)));
            let passed = model.routines[key.routine].parameters.iter().zip(&key.arguments);
            let telling = passed.filter(|&(&id, _)| !typing.variable(id).is_primitive());
            key.context.path = self.path_of_arguments(telling.map(|(_, &set)| set).chain(receiver));
        }
        let (result, findings) = (self.flow.cells.push(Cell::default()), Findings::default());
        self.grow(result, Set::of_primitive(typing.result(model, key.routine)).unwrap_or_default());
        self.flow.instances.push(Instance { key, result, findings, walks: 0, is_queued: false });
        self.enqueue(id);
        id
    }
}
