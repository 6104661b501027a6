//! Method calls: what each receiver runs. Calls with the same sets share one answer.

use std::iter::empty;

use smol_str::SmolStr;

use super::{
    Allocation, AllocationId, Atom, Caller, Cell, CellId, InstanceId, Kind, Place, Set, Solver,
};
use crate::id::{Few, define_id};
use crate::ir::Builtin;
use crate::resolve::RANGE;
use crate::types::{ClassId, Code, Input, RoutineId, Type, Walk};

define_id! {
    /// A method call, for one set of receivers and one list of argument types.
    DispatchId
}

/// What is asked of a receiver.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Message {
    Method(SmolStr),
    /// See [`Step::Iterate`](super::Step::Iterate).
    Iterate,
    /// See [`Step::Cursor`](super::Step::Cursor).
    Cursor,
}

/// A method call.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Request {
    pub caller: Caller,
    pub message: Message,
    pub receivers: Set,
    pub arguments: Few<Set>,
}

/// What one receiver runs, where `Run` stands for a routine and `Made` for an allocation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target<Run = InstanceId, Made = AllocationId> {
    Method(Run),
    /// A builtin that takes only the receiver.
    BuiltinMethod(Builtin),
    /// A function, which takes only the arguments.
    Function(Run),
    BuiltinFunction(Builtin),
    NewRange(Made),
    NewCursor(Made),
    /// It gives the receiver.
    Itself,
}

impl<Run, Made> Target<Run, Made> {
    /// The same target, with what `owner` has for its routine or its allocation.
    pub fn map<O, R, M>(
        self,
        owner: O,
        run: fn(O, Run) -> R,
        made: fn(O, Made) -> M,
    ) -> Target<R, M> {
        match self {
            Self::Method(id) => Target::Method(run(owner, id)),
            Self::Function(id) => Target::Function(run(owner, id)),
            Self::NewRange(id) => Target::NewRange(made(owner, id)),
            Self::NewCursor(id) => Target::NewCursor(made(owner, id)),
            Self::BuiltinMethod(builtin) => Target::BuiltinMethod(builtin),
            Self::BuiltinFunction(builtin) => Target::BuiltinFunction(builtin),
            Self::Itself => Target::Itself,
        }
    }
}

/// Why a receiver cannot take a call.
#[derive(Clone, Copy)]
pub enum Refusal {
    NoMethod,
    /// Its method takes this many arguments.
    Arity(usize),
}

/// The answer to a [`Request`].
pub struct Dispatch {
    pub targets: Few<(AllocationId, Target), 1>,
    pub result: CellId,
    /// The first receiver that cannot take the call.
    pub refusal: Option<(Atom, Refusal)>,
    /// What the arguments must conform to, each with its position.
    pub inputs: Vec<(usize, Input)>,
    /// The results that the written types among the receivers declare.
    pub written: Few<Type>,
}

/// A dispatch in the making, and the receiver that it has come to.
struct Builder<'s, 'a> {
    solver: &'s mut Solver<'a>,
    request: &'s Request,
    dispatch: Dispatch,
    /// The arguments, as the written types among the receivers pass them on.
    passed: Few<Set>,
    atom: Atom,
}

impl Solver<'_> {
    pub(super) fn dispatch(&mut self, request: Request) -> DispatchId {
        if let Some(&known) = self.memo.requests.get(&request) {
            return known;
        }
        let atoms = self.flow.heap.sets.atoms(request.receivers).clone();
        let result = self.flow.cells.push(Cell::default());
        self.steps += atoms.len() * (request.arguments.len() + 2);
        let (targets, refusal, inputs, written) = Default::default();
        let dispatch = Dispatch { targets, result, refusal, inputs, written };
        let passed = Few::from_elem(Set::EMPTY, request.arguments.len());
        let mut builder =
            Builder { solver: self, request: &request, dispatch, passed, atom: Atom::Unknown };
        for &atom in atoms.iter() {
            builder.atom = atom;
            match atom {
                Atom::Unknown => builder.give(atom),
                Atom::Null => {}
                Atom::Written(ty) => _ = builder.written(ty),
                Atom::Visible(id) | Atom::Hidden(id) => {
                    let target = builder.allocation(id);
                    builder.dispatch.targets.extend(target.map(|target| (id, target)));
                }
            }
        }
        let dispatch = builder.dispatch;
        let id = self.flow.dispatches.push(dispatch);
        self.memo.requests.insert(request, id);
        id
    }
}

impl Builder<'_, '_> {
    fn give(&mut self, atom: Atom) {
        let set = self.solver.flow.heap.sets.one(atom);
        self.solver.grow(self.dispatch.result, set);
    }

    /// Notes that the receiver cannot take the call, unless a written type answers for it.
    fn refuse<T>(&mut self, refusal: Refusal) -> Option<T> {
        if !matches!(self.atom, Atom::Hidden(_)) && !self.solver.is_opaque(self.atom) {
            self.dispatch.refusal.get_or_insert((self.atom, refusal));
        }
        None
    }

    fn lack<T>(&mut self) -> Option<T> {
        self.refuse(Refusal::NoMethod)
    }

    /// Holds the arguments to `inputs`, if there are as many.
    fn take(&mut self, inputs: impl ExactSizeIterator<Item = Input>) -> Option<()> {
        if inputs.len() != self.request.arguments.len() {
            return self.refuse(Refusal::Arity(inputs.len()));
        }
        for (position, input) in inputs.enumerate().filter(|(_, input)| input.bound.is_some()) {
            let known = &mut self.dispatch.inputs;
            if !known.iter().any(|&(at, other)| (at, other.bound) == (position, input.bound)) {
                known.push((position, input));
            }
        }
        Some(())
    }

    fn written(&mut self, ty: Type) -> Option<()> {
        let relations = self.solver.relations;
        let items = |item| Atom::Written(relations.types.iterable(item));
        match &self.request.message {
            Message::Cursor => self.give(relations.types.as_vector(ty).map_or(self.atom, items)),
            Message::Iterate => match relations.element(ty) {
                // A class writes no type for its items; its methods do, or don't.
                Some(_) if relations.types.as_class(ty).is_some() => {}
                Some(item) => self.give(if item.is_closed() { items(item) } else { Atom::Unknown }),
                None => return self.lack(),
            },
            Message::Method(name) => {
                let method = relations.method(ty, name).or_else(|| self.lack())?;
                self.take(method.inputs.iter().copied())?;
                let (sets, given) = (&mut self.solver.flow.heap.sets, &self.request.arguments);
                for (at, input) in method.inputs.into_iter().enumerate() {
                    let fixed = input.bound.filter(|_| input.is_fixed);
                    let seen = fixed.map_or(given[at], |ty| sets.hide(given[at], ty));
                    self.passed[at] = sets.union(self.passed[at], seen);
                }
                let is_written = method.is_written || method.result.is_primitive();
                self.dispatch.written.extend(is_written.then_some(method.result));
            }
        }
        Some(())
    }

    fn allocation(&mut self, id: AllocationId) -> Option<Target> {
        match (&self.request.message, self.solver.flow.kind(id)) {
            (Message::Iterate, Kind::Object(class)) => match self.solver.relations.walk(class) {
                Some(Walk::Iter) => self.method(id, class, "iter"),
                Some(Walk::Itself) => self.itself(),
                None => self.lack(),
            },
            (Message::Cursor, Kind::Vector(_)) => self.cursor(id),
            (Message::Cursor, _) | (Message::Iterate, Kind::Vector(_) | Kind::Cursor(_)) => {
                self.itself()
            }
            (Message::Iterate, _) => self.lack(),
            (Message::Method(name), kind) => match (kind, name.as_str()) {
                (Kind::Object(class), name) => self.method(id, class, name),
                (Kind::Vector(_), "size") => self.builtin(Builtin::Size, Type::NUMBER),
                (Kind::Vector(_), "next") => self.builtin(Builtin::VectorNext, Type::BOOLEAN),
                (Kind::Vector(_), "current") => self.current(Builtin::VectorCurrent, id),
                (Kind::Vector(_), "iter") => self.cursor(id),
                (Kind::Cursor(_), "next") => self.builtin(Builtin::RangeNext, Type::BOOLEAN),
                (Kind::Cursor(vector), "current") => self.current(Builtin::CursorCurrent, vector),
                (Kind::Closure(code, _), "invoke") => self.run(code, Some(id)).map(Target::Method),
                (Kind::Function(function), "invoke") => self.function(function),
                _ => self.lack(),
            },
        }
    }

    fn itself(&mut self) -> Option<Target> {
        self.give(self.atom);
        Some(Target::Itself)
    }

    fn cursor(&mut self, vector: AllocationId) -> Option<Target> {
        self.take(empty())?;
        let allocation = self.solver.flow.heap.allocations[vector];
        let cursor = self.solver.intern(Allocation { kind: Kind::Cursor(vector), ..allocation });
        self.give(self.atom.with(cursor));
        Some(Target::NewCursor(cursor))
    }

    fn builtin(&mut self, builtin: Builtin, result: Type) -> Option<Target> {
        self.take(empty())?;
        self.give(Atom::Written(result));
        Some(Target::BuiltinMethod(builtin))
    }

    fn current(&mut self, builtin: Builtin, vector: AllocationId) -> Option<Target> {
        match self.solver.flow.kind(vector) {
            Kind::Vector(item) if item.is_primitive() => return self.builtin(builtin, item),
            _ => self.take(empty())?,
        }
        let items = self.solver.cell(Place::Items(vector));
        self.solver.include(self.dispatch.result, items);
        Some(Target::BuiltinMethod(builtin))
    }

    fn method(&mut self, id: AllocationId, class: ClassId, name: &str) -> Option<Target> {
        let model = self.solver.model;
        if let Some(step) = ["next", "current"].iter().position(|&step| step == name)
            && let Some(cursor) = model.classes[class].heritage.cursor
            && self.request.arguments.is_empty()
            && !model.has_nullary(class, name)
        {
            // It has these only as a `T*`.
            self.lack::<()>();
            return self.run(cursor[step], Some(id)).map(Target::Method);
        }
        let method = model.method(class, name).or_else(|| self.lack())?;
        match model.routines[method].code {
            Code::Builtin(builtin) => self.builtin(builtin, model.routines[method].result?),
            _ => self.run(method, Some(id)).map(Target::Method),
        }
    }

    fn function(&mut self, id: RoutineId) -> Option<Target> {
        self.take(self.solver.model.inputs(id))?;
        match self.solver.model.routines[id].code {
            Code::Builtin(builtin) => {
                let printed = (builtin == Builtin::Print).then(|| self.arguments()[0]);
                self.solver.grow(self.dispatch.result, printed.unwrap_or(Set::NUMBER));
                Some(Target::BuiltinFunction(builtin))
            }
            Code::Range => {
                let realm = self.request.caller.context.realm;
                let range = self.solver.intern(Allocation::shared(Kind::Object(RANGE), realm));
                self.give(Atom::Visible(range));
                Some(Target::NewRange(range))
            }
            _ => self.run(id, None).map(Target::Function),
        }
    }

    /// The arguments, as the receiver gets them.
    fn arguments(&self) -> Few<Set> {
        let is_hidden = matches!(self.atom, Atom::Hidden(_)) && !self.passed.contains(&Set::EMPTY);
        Few::from_slice(if is_hidden { &self.passed } else { &self.request.arguments })
    }

    fn run(&mut self, routine: RoutineId, receiver: Option<AllocationId>) -> Option<InstanceId> {
        self.take(self.solver.model.inputs(routine))?;
        let (caller, arguments) = (self.request.caller, self.arguments());
        let instance = self.solver.instantiate(caller, routine, receiver, &arguments);
        self.solver.include(self.dispatch.result, self.solver.flow.instances[instance].result);
        Some(instance)
    }
}
