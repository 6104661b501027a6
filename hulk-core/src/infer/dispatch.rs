//! Method calls: what each receiver runs. Calls with the same sets share one answer.

use smol_str::SmolStr;

use super::cells::CellId;
use super::contexts::Caller;
use super::heap::{Allocation, AllocationId, Kind, Place};
use super::sets::{Atom, Set};
use super::{InstanceId, Solver};
use crate::id::define_id;
use crate::ir::Builtin;
use crate::resolve::tree::BodyId;
use crate::types::declarations::{ClassId, FunctionId, Implementation, ParameterId, Walk};
use crate::types::{Input, Shape, Type};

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
    pub arguments: Box<[Set]>,
}

/// What one receiver runs, where `Code` stands for a body and `Made` for an allocation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target<Code = InstanceId, Made = AllocationId> {
    Method(Code),
    /// A builtin that takes only the receiver.
    BuiltinMethod(Builtin),
    /// A function, which takes only the arguments.
    Function(Code),
    BuiltinFunction(Builtin),
    NewRange(Made),
    NewCursor(Made),
    /// It gives the receiver.
    Itself,
}

impl<Code, Made> Target<Code, Made> {
    /// The same target, with what `owner` has for its code or its allocation.
    pub fn map<Owner, NewCode, NewMade>(
        self,
        owner: Owner,
        code: fn(Owner, Code) -> NewCode,
        made: fn(Owner, Made) -> NewMade,
    ) -> Target<NewCode, NewMade> {
        match self {
            Self::Method(id) => Target::Method(code(owner, id)),
            Self::Function(id) => Target::Function(code(owner, id)),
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
    pub targets: Vec<(AllocationId, Target)>,
    pub result: CellId,
    /// The first receiver that cannot take the call.
    pub refusal: Option<(Atom, Refusal)>,
    /// What the arguments must conform to, each with its position.
    pub inputs: Vec<(usize, Input)>,
    /// The results that the written types among the receivers declare.
    pub written: Vec<Type>,
}

/// A dispatch in the making, and the receiver that it has come to.
struct Builder<'s, 'a> {
    solver: &'s mut Solver<'a>,
    request: &'s Request,
    dispatch: Dispatch,
    /// The arguments, as the written types among the receivers pass them on.
    passed: Vec<Set>,
    atom: Atom,
}

impl Solver<'_> {
    pub(super) fn dispatch(&mut self, request: Request) -> DispatchId {
        if let Some(&known) = self.requests.get(&request) {
            return known;
        }
        let (atoms, result) =
            (self.flow.heap.sets.atoms(request.receivers).clone(), self.new_cell());
        self.steps += atoms.len() * (request.arguments.len() + 2);
        let (targets, refusal, inputs, written) = Default::default();
        let dispatch = Dispatch { targets, result, refusal, inputs, written };
        let passed = vec![Set::EMPTY; request.arguments.len()];
        let mut builder =
            Builder { solver: self, request: &request, dispatch, passed, atom: Atom::Unknown };
        for &atom in atoms.iter() {
            builder.atom = atom;
            match atom {
                Atom::Unknown => builder.give(atom),
                Atom::Null => {}
                Atom::Written(ty) => builder.written(ty),
                Atom::Visible(id) | Atom::Hidden(id) => {
                    let target = builder.allocation(id);
                    builder.dispatch.targets.extend(target.map(|target| (id, target)));
                }
            }
        }
        let dispatch = builder.dispatch;
        let id = self.flow.dispatches.push(dispatch);
        self.requests.insert(request, id);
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
        let (solver, atom) = (&self.solver, self.atom);
        if !matches!(atom, Atom::Hidden(_))
            && !solver.relations.is_opaque(solver.flow.type_of(atom))
        {
            self.dispatch.refusal.get_or_insert((atom, refusal));
        }
        None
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

    fn take_parameters(&mut self, parameters: &[ParameterId]) -> Option<()> {
        let declarations = &self.solver.model.declarations;
        self.take(parameters.iter().map(|&id| declarations.input(id)))
    }

    fn written(&mut self, ty: Type) {
        let relations = self.solver.relations;
        let items = |item| Atom::Written(relations.types.iterable(item));
        match &self.request.message {
            Message::Cursor => self.give(relations.types.as_vector(ty).map_or(self.atom, items)),
            Message::Iterate => match relations.element(ty) {
                // A class writes no type for its items; its methods do, or don't.
                Some(_) if relations.types.as_class(ty).is_some() => {}
                Some(item) => self.give(if item.is_closed() { items(item) } else { Atom::Unknown }),
                None => self.refuse(Refusal::NoMethod).unwrap_or(()),
            },
            Message::Method(name) => {
                let Some(method) = relations.method(ty, name) else {
                    return self.refuse(Refusal::NoMethod).unwrap_or(());
                };
                if self.take(method.inputs.iter().copied()).is_none() {
                    return;
                }
                let sets = &mut self.solver.flow.heap.sets;
                let arguments = self.passed.iter_mut().zip(&self.request.arguments);
                for ((passed, &argument), input) in arguments.zip(method.inputs) {
                    let fixed = input.bound.filter(|_| input.is_fixed);
                    let seen = fixed.map_or(argument, |ty| sets.hide(argument, ty));
                    *passed = sets.union(*passed, seen);
                }
                if method.is_written || method.result.is_primitive() {
                    self.dispatch.written.push(method.result);
                }
            }
        }
    }

    fn allocation(&mut self, id: AllocationId) -> Option<Target> {
        let kind = self.solver.flow.heap.allocations[id].kind;
        match (&self.request.message, kind) {
            (Message::Iterate, Kind::Object(class)) => match self.solver.relations.walk(class) {
                Some(Walk::Iter) => self.method(id, class, "iter"),
                Some(Walk::Itself) => self.itself(),
                None => self.refuse(Refusal::NoMethod),
            },
            (Message::Cursor, Kind::Vector(_)) => self.cursor(id),
            (Message::Cursor, _) | (Message::Iterate, Kind::Vector(_) | Kind::Cursor(_)) => {
                self.itself()
            }
            (Message::Iterate, _) => self.refuse(Refusal::NoMethod),
            (Message::Method(name), _) => match (kind, name.as_str()) {
                (Kind::Object(class), name) => self.method(id, class, name),
                (Kind::Vector(_), "size") => self.builtin(Builtin::Size, Type::NUMBER),
                (Kind::Vector(_), "next") => self.builtin(Builtin::VectorNext, Type::BOOLEAN),
                (Kind::Vector(_), "current") => self.current(Builtin::VectorCurrent, id),
                (Kind::Vector(_), "iter") => {
                    self.take_parameters(&[]).and_then(|()| self.cursor(id))
                }
                (Kind::Cursor(_), "next") => self.builtin(Builtin::RangeNext, Type::BOOLEAN),
                (Kind::Cursor(vector), "current") => self.current(Builtin::CursorCurrent, vector),
                (Kind::Closure(body, _), "invoke") => self.run(body, Some(id)).map(Target::Method),
                (Kind::Function(function), "invoke") => self.function(function),
                _ => self.refuse(Refusal::NoMethod),
            },
        }
    }

    fn itself(&mut self) -> Option<Target> {
        self.give(self.atom);
        Some(Target::Itself)
    }

    fn cursor(&mut self, vector: AllocationId) -> Option<Target> {
        let allocation = self.solver.flow.heap.allocations[vector];
        let cursor = self.solver.intern(Allocation { kind: Kind::Cursor(vector), ..allocation });
        self.give(self.atom.with(cursor));
        Some(Target::NewCursor(cursor))
    }

    fn builtin(&mut self, builtin: Builtin, result: Type) -> Option<Target> {
        self.take_parameters(&[])?;
        self.give(Atom::Written(result));
        Some(Target::BuiltinMethod(builtin))
    }

    fn current(&mut self, builtin: Builtin, vector: AllocationId) -> Option<Target> {
        match self.solver.flow.heap.allocations[vector].kind {
            Kind::Vector(item) if item.is_primitive() => return self.builtin(builtin, item),
            _ => self.take_parameters(&[])?,
        }
        let items = self.solver.cell(Place::Items(vector));
        self.solver.include(self.dispatch.result, items);
        Some(Target::BuiltinMethod(builtin))
    }

    fn method(&mut self, id: AllocationId, class: ClassId, name: &str) -> Option<Target> {
        let declarations = &self.solver.model.declarations;
        let step = ["next", "current"].iter().position(|&step| step == name);
        if let Some(step) = step.filter(|_| self.request.arguments.is_empty())
            && !declarations.has_nullary(class, name)
            && let Some(cursor) =
                declarations.lineage(class).find_map(|it| declarations.classes[it].cursor)
        {
            // It has these only as a `T*`.
            self.refuse::<()>(Refusal::NoMethod);
            return self.run(cursor[step], Some(id)).map(Target::Method);
        }
        let Some(method) = declarations.method(class, name) else {
            return self.refuse(Refusal::NoMethod);
        };
        let method = &declarations.methods[method];
        match method.implementation {
            Implementation::Builtin(builtin) => self.builtin(builtin, method.signature.result?),
            written => self.run(written.body()?, Some(id)).map(Target::Method),
        }
    }

    fn function(&mut self, id: FunctionId) -> Option<Target> {
        let function = &self.solver.model.declarations.functions[id];
        if let Implementation::Written(body) = function.implementation {
            return self.run(body, None).map(Target::Function);
        }
        self.take_parameters(&function.signature.parameters)?;
        let result = function.signature.result.map(|ty| self.solver.model.types.shape(ty));
        match (function.implementation, result) {
            (Implementation::Builtin(builtin), _) => {
                let printed = (builtin == Builtin::Print).then(|| self.arguments()[0]);
                self.solver.grow(self.dispatch.result, printed.unwrap_or(Set::NUMBER));
                Some(Target::BuiltinFunction(builtin))
            }
            (_, Some(Shape::Class(class))) => {
                let realm = self.request.caller.context.realm;
                let range = self.solver.intern(Allocation::shared(Kind::Object(class), realm));
                self.give(Atom::Visible(range));
                Some(Target::NewRange(range))
            }
            _ => unreachable!("'range' gives a 'Range'"),
        }
    }

    /// The arguments, as the receiver gets them.
    fn arguments(&self) -> Vec<Set> {
        let is_hidden = matches!(self.atom, Atom::Hidden(_)) && !self.passed.contains(&Set::EMPTY);
        if is_hidden { self.passed.clone() } else { self.request.arguments.to_vec() }
    }

    fn run(&mut self, body: BodyId, receiver: Option<AllocationId>) -> Option<InstanceId> {
        self.take_parameters(&self.solver.model.code.bodies[body].signature.parameters)?;
        let arguments = self.arguments();
        let instance = self.solver.instantiate(self.request.caller, body, receiver, &arguments);
        self.solver.include(self.dispatch.result, self.solver.flow.instances[instance].result);
        Some(instance)
    }
}
