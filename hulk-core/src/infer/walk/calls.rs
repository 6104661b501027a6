//! Calls of functions, constructors, methods and values.

use super::Walker;
use crate::check::{Meaning, Misuse, Obligation, Use};
use crate::id::Few;
use crate::infer::{
    Atom, Caller, Context, Contexts, Decision, DispatchId, Instance, Key, Kind, Message, Place,
    Realm, Refusal, Request, Set, Solver, Step,
};
use crate::ir::Builtin;
use crate::resolve::{Access, Callee, RANGE};
use crate::types::{Code, ExprId, Input, Type};

impl Walker<'_, '_> {
    /// The context that calls start from. A probe is apart from the code that makes it.
    pub(super) fn caller_context(&self) -> Context {
        let own = self.key().context;
        if self.probing.probes.is_some() { Context { realm: Realm::Apart, ..own } } else { own }
    }

    fn caller(&self, site: ExprId) -> Caller {
        let context = self.caller_context();
        match self.solver.flow.policy.contexts {
            Contexts::Calls => Caller { context, site: Some(site) },
            Contexts::Arguments => Caller { context: Context::root(context.realm), site: None },
        }
    }

    pub(super) fn arguments(&mut self, call: ExprId) -> Few<Set> {
        self.model.arguments(call).iter().map(|&argument| self.evaluate(argument)).collect()
    }

    pub(super) fn call(&mut self, id: ExprId, callee: Callee, arguments: &[Set]) -> Set {
        let (routine, class) =
            (&self.model.routines[callee.routine], self.model.constructed(callee));
        let objects = match (routine.code, callee.receiver, class) {
            _ if arguments.contains(&Set::EMPTY) => return Set::EMPTY,
            (Code::Builtin(Builtin::Print), ..) => return arguments[0],
            (Code::Range, None, _) => return self.make(id, Kind::Object(RANGE)).1,
            (Code::Written(_), None, None) => None,
            (Code::Written(_), None, Some(class)) => {
                let object = self.solver.allocate(Kind::Object(class), id, self.key().context);
                Some(self.sets().one(Atom::Visible(object)))
            }
            (Code::Written(_), Some(variable), _) => Some(self.variable(variable)),
            _ => return routine.result.and_then(Set::of_primitive).unwrap_or_default(),
        };
        let mut results = Few::from_iter(class.and(objects));
        let receivers = self.allocations(objects.unwrap_or_default()).map(Some);
        for receiver in receivers.chain(objects.is_none().then_some(None)) {
            self.solver.steps += 1 + arguments.len();
            let instance =
                self.solver.instantiate(self.caller(id), callee.routine, receiver, arguments);
            self.decide(id, Decision::Calls(instance));
            let Instance { result, key: Key { receiver: own, .. }, .. } =
                self.solver.flow.instances[instance];
            if class.is_none() && !self.typing.type_of(id).is_primitive() {
                results.push(self.solver.read(result, self.id));
            }
            // An instance that serves all receivers takes them at once.
            if let (Some(objects), None) = (objects, own) {
                let cell = self.solver.cell(Place::Argument(instance, None));
                self.solver.grow(cell, objects);
                break;
            }
        }
        self.sets().union_all(results)
    }

    /// Sends `message` to `receivers`, unless one of the values never comes.
    pub(super) fn send(
        &mut self,
        (site, step): (ExprId, Step),
        message: Message,
        receivers: Set,
        arguments: &[Set],
    ) -> Option<DispatchId> {
        if receivers == Set::EMPTY || arguments.contains(&Set::EMPTY) {
            return None;
        }
        let (caller, arguments) = (self.caller(site), arguments.into());
        let dispatch = self.solver.dispatch(Request { caller, message, receivers, arguments });
        match &mut self.probing.probes {
            Some(probes) => probes.push(dispatch),
            None => self.decide(site, Decision::Sends(step, dispatch)),
        }
        Some(dispatch)
    }

    /// What `dispatch`, which `site` makes, gives.
    pub(super) fn result_of(&mut self, site: ExprId, dispatch: DispatchId) -> Set {
        let result = self.solver.read(self.solver.flow.dispatches[dispatch].result, self.id);
        self.seen_as(site, result, &self.solver.flow.dispatches[dispatch].written.clone())
    }

    /// Makes the call `id` of `receivers`, which have the type `ty` and come from `operand`, or of
    /// their `method`.
    fn apply(
        &mut self,
        id: ExprId,
        operand: ExprId,
        (receivers, ty): (Set, Type),
        method: Option<&str>,
    ) -> Set {
        let arguments = self.arguments(id);
        let message = Message::Method(method.unwrap_or("invoke").into());
        let Some(dispatch) = self.send((id, Step::Call), message, receivers, &arguments) else {
            return Set::EMPTY;
        };
        match self.solver.flow.dispatches[dispatch].refusal.filter(|_| !ty.is_closed()) {
            Some((atom, Refusal::Arity(own))) => self.refuse(operand, atom, Misuse::Arity(id, own)),
            Some((atom, _)) if method.is_some() => self.refuse(operand, atom, Misuse::NoMethod(id)),
            Some((atom, _)) => self.refuse(operand, atom, Misuse::NotCallable(id)),
            None => {}
        }
        for (position, input) in self.solver.flow.dispatches[dispatch].inputs.clone() {
            self.pass(id, position, arguments[position], input);
        }
        let result = self.typing.type_of(id);
        // A protocol's word for a result is checked here, where the arguments are known.
        if self.solver.is_open && result.is_closed() && self.model.types.is_structural(ty) {
            let value = self.result_of(id, dispatch);
            self.findings.values[self.model.exprs[id].position as usize] = value;
            return self.convert(id, value, Obligation::inferred(result, Use::Promise));
        }
        if result.is_primitive() { Set::EMPTY } else { self.result_of(id, dispatch) }
    }

    /// Holds `value`, the argument of `call` at `position`, to what takes it.
    fn pass(&mut self, call: ExprId, position: usize, value: Set, input: Input) -> Set {
        let argument = self.model.arguments(call)[position];
        Obligation::of_argument(call, input).map_or(value, |it| self.convert(argument, value, it))
    }

    /// An atom that uses see in `value`, and that has no method `name`.
    pub(super) fn without_method(&self, value: Set, name: &str) -> Option<Atom> {
        self.lacking(value, |ty| self.solver.relations.method(ty, name).is_none())
    }

    pub(super) fn method_call(&mut self, id: ExprId, access: &Access) -> Set {
        let (objects, ty) = (self.evaluate(access.object), self.typing.type_of(access.object));
        let lacks_method = || self.without_method(objects, &access.name.text).is_some();
        let attribute = access.attribute.filter(|_| match ty.is_closed() {
            true => self.typing.meaning(id) == Some(Meaning::Fallback),
            false => lacks_method() && self.without_attribute(objects, access).is_none(),
        });
        if access.attribute.is_some() && objects != Set::EMPTY {
            self.decide(id, Decision::Fallback(attribute.is_some()));
        }
        let Some(attribute) = attribute else {
            self.shortcut(access.object, |this| this.other_than_vector(objects).is_none());
            return self.apply(id, access.object, (objects, ty), Some(&access.name.text));
        };
        let ty = if ty.is_closed() { self.typing.variable(attribute) } else { Type::OPEN };
        let callees = self.attribute(objects, attribute);
        self.apply(id, access.object, (callees, ty), None)
    }

    pub(super) fn invocation(&mut self, id: ExprId, callee: ExprId, hides: Option<Callee>) -> Set {
        let (value, ty) = (self.evaluate(callee), self.typing.type_of(callee));
        let is_settled = self.typing.meaning(id) == Some(Meaning::Fallback);
        let other = hides.and_then(|_| self.without_method(value, "invoke"));
        let hidden = hides.filter(|_| is_settled || (other.is_some() && !ty.is_closed()));
        if hides.is_some() && (is_settled || value != Set::EMPTY) {
            self.decide(id, Decision::Fallback(hidden.is_some()));
        }
        let Some(hidden) = hidden else { return self.apply(id, callee, (value, ty), None) };

        let (mut arguments, Solver { flow, relations, .. }) = (self.arguments(id), &*self.solver);
        let is_function = |&atom: &Atom| relations.method(flow.type_of(atom), "invoke").is_some();
        if let Some(function) = flow.heap.sets.atoms(value).iter().copied().find(is_function) {
            self.refuse(callee, other.unwrap_or(function), Misuse::AmbiguousCallee);
            return Set::UNKNOWN;
        }
        for (position, input) in self.model.inputs(hidden.routine).enumerate() {
            arguments[position] = self.pass(id, position, arguments[position], input);
        }
        self.call(id, hidden, &arguments)
    }
}
