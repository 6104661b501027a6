//! Calls of functions, constructors, methods and values.

use smol_str::SmolStr;

use super::Walker;
use crate::check::{Meaning, Misuse, Obligation, Use};
use crate::infer::cells::CellId;
use crate::infer::contexts::{Caller, Context, Realm};
use crate::infer::dispatch::{Message, Refusal, Request};
use crate::infer::heap::{AllocationId, Kind};
use crate::infer::sets::{Atom, Set};
use crate::infer::{Contexts, Decision, DispatchId, Step};
use crate::ir::Builtin;
use crate::resolve::tree::{Access, BodyId, Callee, ExprId};
use crate::types::Type;
use crate::types::declarations::{ClassId, Implementation};

/// The method that calls a value.
const INVOKE: SmolStr = SmolStr::new_inline("invoke");

impl Walker<'_, '_> {
    /// The context that calls start from. A probe is apart from the code that makes it.
    pub(super) fn caller_context(&self) -> Context {
        let realm = if self.probes.is_some() { Realm::Apart } else { self.context.realm };
        Context { realm, ..self.context }
    }

    fn caller(&self, site: ExprId) -> Caller {
        let context = self.caller_context();
        match self.solver.flow.policy.contexts {
            Contexts::Calls => Caller { context, site: Some(site) },
            Contexts::Arguments => Caller { context: Context::root(context.realm), site: None },
        }
    }

    pub(super) fn arguments(&mut self, call: ExprId) -> Vec<Set> {
        self.model.arguments(call).iter().map(|&argument| self.evaluate(argument)).collect()
    }

    pub(super) fn call(&mut self, id: ExprId, callee: Callee, arguments: &[Set]) -> Set {
        let (model, ty) = (self.model, self.typing.type_of(id));
        let body = match model.implementation_of(callee) {
            _ if arguments.contains(&Set::EMPTY) => return Set::EMPTY,
            Implementation::Builtin(Builtin::Print) => return arguments[0],
            Implementation::Builtin(Builtin::RangeNext) => return Set::BOOLEAN,
            Implementation::Builtin(_) => return Set::NUMBER,
            Implementation::Range if matches!(callee, Callee::Parent(_)) => return Set::EMPTY,
            Implementation::Range => return self.make(id, Kind::Object(model.range())).1,
            Implementation::Written(body) => body,
        };
        let receivers: Vec<_> = match callee {
            Callee::Function(_) => vec![None],
            Callee::Constructor(class) => {
                let object = self.solver.allocate(Kind::Object(class), id, self.context);
                self.run(id, body, Some(object), arguments);
                return self.sets().one(Atom::Visible(object));
            }
            Callee::Parent(_) => {
                self.solver.flow.heap.sets.allocations(self.receivers).map(Some).collect()
            }
            Callee::Base(_, variable) => {
                let objects = self.variable(variable);
                self.sets().allocations(objects).map(Some).collect()
            }
        };
        let mut results = Vec::new();
        for receiver in receivers {
            let result = self.run(id, body, receiver, arguments);
            if !ty.is_primitive() && !callee.is_new() {
                results.push(self.read_cell(result));
            }
        }
        self.sets().union_all(results)
    }

    /// Calls `body`, and gives the cell of its result.
    fn run(
        &mut self,
        site: ExprId,
        body: BodyId,
        receiver: Option<AllocationId>,
        arguments: &[Set],
    ) -> CellId {
        self.solver.steps += 1 + arguments.len();
        let callee = self.solver.instantiate(self.caller(site), body, receiver, arguments);
        self.decide(site, Decision::Calls(callee));
        self.solver.flow.instances[callee].result
    }

    /// What the code of `class` does beside its expressions, of which `root` is the whole.
    pub(super) fn constructor(&mut self, class: ClassId, body: BodyId, root: ExprId) {
        let model = self.model;
        for object in self.solver.flow.heap.sets.allocations(self.receivers) {
            if self.kind(object) == Kind::Object(class) {
                self.decide(root, Decision::Makes(object));
            }
        }
        let parent = model.declarations.classes[class].parent;
        if let Some(parent) = parent.filter(|_| model.initializers(body).0.is_none()) {
            let parameters = model.code.bodies[body].parameters.iter();
            let arguments: Vec<_> = parameters.map(|&id| self.variable(id)).collect();
            self.call(root, Callee::Parent(parent), &arguments);
        }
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
        match &mut self.probes {
            Some(probes) => probes.push(dispatch),
            None => self.decide(site, Decision::Sends(step, dispatch)),
        }
        Some(dispatch)
    }

    /// What `dispatch`, which `site` makes, gives.
    pub(super) fn result_of(&mut self, site: ExprId, dispatch: DispatchId) -> Set {
        let dispatch = &self.solver.flow.dispatches[dispatch];
        let (cell, written) = (dispatch.result, dispatch.written.clone());
        let result = self.read_cell(cell);
        self.seen_as(site, result, &written)
    }

    /// Makes the call `id` of the method `name` of `receivers`, which have the type `ty` and come
    /// from `operand`.
    fn apply(
        &mut self,
        id: ExprId,
        (receivers, ty): (Set, Type),
        name: SmolStr,
        operand: ExprId,
    ) -> Set {
        let (written, arguments) = (self.model.arguments(id), self.arguments(id));
        let lack = if self.model.is_method_call(id, &name) {
            Misuse::NoMethod
        } else {
            Misuse::NotCallable
        };
        let Some(dispatch) =
            self.send((id, Step::Call), Message::Method(name), receivers, &arguments)
        else {
            return Set::EMPTY;
        };
        match self.solver.flow.dispatches[dispatch].refusal.filter(|_| !ty.is_closed()) {
            Some((atom, Refusal::NoMethod)) => self.refuse(operand, atom, lack(id)),
            Some((atom, Refusal::Arity(arity))) => {
                self.refuse(operand, atom, Misuse::Arity(id, arity))
            }
            None => {}
        }
        for (position, input) in self.solver.flow.dispatches[dispatch].inputs.clone() {
            if let Some(obligation) = Obligation::of_argument(id, input) {
                self.convert(written[position], arguments[position], obligation);
            }
        }
        let result = self.typing.type_of(id);
        // A protocol's word for a result is checked here, where the arguments are known.
        let is_promised =
            self.solver.is_open && result.is_closed() && self.model.types.is_structural(ty);
        if result.is_primitive() && !is_promised {
            return Set::EMPTY;
        }
        let value = self.result_of(id, dispatch);
        if is_promised {
            self.findings.values[self.model.code.exprs[id].position as usize] = value;
            return self.convert(id, value, Obligation::inferred(result, Use::Promise));
        }
        value
    }

    fn has_method(&self, atom: Atom, name: &str) -> bool {
        self.solver.relations.method(self.solver.flow.type_of(atom), name).is_some()
    }

    /// An atom that uses see in `value`, and that has no method `name`.
    pub(super) fn lacking(&mut self, value: Set, name: &str) -> Option<Atom> {
        let is_opaque = |atom| self.solver.relations.is_opaque(self.solver.flow.type_of(atom));
        let mut shown = self.solver.flow.heap.sets.shown(value);
        shown.find(|&atom| !is_opaque(atom) && !self.has_method(atom, name))
    }

    pub(super) fn method_call(&mut self, id: ExprId, access: &Access) -> Set {
        let (objects, name) = (self.evaluate(access.object), &access.name.text);
        let ty = self.typing.type_of(access.object);
        let attribute = access.attribute.filter(|_| match ty.is_closed() {
            true => self.typing.meaning(id) == Some(Meaning::Fallback),
            false => {
                self.lacking(objects, name).is_some()
                    && self.without_attribute(objects, access.attribute).is_none()
            }
        });
        if access.attribute.is_some() && objects != Set::EMPTY {
            self.decide(id, Decision::Fallback(attribute.is_some()));
        }
        let Some(attribute) = attribute else {
            self.shortcut(access.object, |walker| walker.are_vectors(objects));
            return self.apply(id, (objects, ty), name.clone(), access.object);
        };
        let held = self.typing.attribute(self.model, attribute);
        let callees =
            (self.attribute(objects, attribute), if ty.is_closed() { held } else { Type::OPEN });
        self.apply(id, callees, INVOKE, access.object)
    }

    pub(super) fn invocation(&mut self, id: ExprId, callee: ExprId, hides: Option<Callee>) -> Set {
        let (value, ty) = (self.evaluate(callee), self.typing.type_of(callee));
        let is_settled = self.typing.meaning(id) == Some(Meaning::Fallback);
        let other = hides.and_then(|_| self.lacking(value, "invoke"));
        let hidden = hides.filter(|_| is_settled || (other.is_some() && !ty.is_closed()));
        if hides.is_some() && (is_settled || value != Set::EMPTY) {
            self.decide(id, Decision::Fallback(hidden.is_some()));
        }
        let Some(hidden) = hidden else { return self.apply(id, (value, ty), INVOKE, callee) };

        let atoms = self.sets().atoms(value).clone();
        let mut arguments = self.arguments(id);
        if let Some(&function) = atoms.iter().find(|&&atom| self.has_method(atom, "invoke")) {
            self.refuse(callee, other.unwrap_or(function), Misuse::AmbiguousCallee);
            return Set::UNKNOWN;
        }
        let parameters = self.model.parameters_of(hidden).unwrap_or_default();
        for ((argument, &expr), &parameter) in
            arguments.iter_mut().zip(self.model.arguments(id)).zip(parameters)
        {
            if let Some(obligation) =
                Obligation::of_argument(id, self.model.declarations.input(parameter))
            {
                *argument = self.convert(expr, *argument, obligation);
            }
        }
        self.call(id, hidden, &arguments)
    }
}
