//! Types and protocols.

use smol_str::SmolStr;

use super::function::{Body, ROOM, signature};
use super::scene::Subject;
use super::scope::{Access, Scope, Variable};
use super::types::{Callable, Class, Effects, Type, listed};
use super::{Writer, names};
use crate::generate::Construct;
use crate::generate::code::Code;

/// The part of a type's declaration that comes before its methods.
struct Head {
    /// From the type's name to the opening brace.
    text: String,
    constructor: Vec<Type>,
    /// The parameters, if it declares any of its own.
    parameters: Vec<Variable>,
}

impl Writer {
    /// Declares a type and two descendants, in a line or side by side.
    pub(super) fn declare_hierarchy(&mut self) -> Vec<Subject> {
        let methods = vec![self.method_signature(), self.method_signature()];
        let root = self.declare_class(None, methods);
        let child = self.declare_subclass(&root);
        let parent = if self.random.percent(60) { &child } else { &root };
        let last = self.declare_subclass(parent);
        vec![Subject::Value(Type::Named(root.name)), Subject::Value(Type::Named(last.name))]
    }

    fn declare_subclass(&mut self, parent: &Class) -> Class {
        let added = self.random.percent(30).then(|| self.method_signature());
        self.declare_class(Some(parent), added.into_iter().collect())
    }

    /// Declares a protocol, or one that extends another, and unrelated types that conform.
    pub(super) fn declare_protocols(&mut self) -> Vec<Subject> {
        let mut methods = match self.chapter.classes.first() {
            Some(root) => root.methods.clone(),
            None => {
                let methods =
                    (0..self.random.between(1, 2)).map(|_| self.method_signature()).collect();
                self.declare_class(None, methods).methods
            }
        };
        // In another order, the methods have other places in a compiler's tables.
        self.declare_class(None, methods.iter().rev().cloned().collect());
        let inherited =
            if self.allows(Construct::Extends) { self.random.below(methods.len()) } else { 0 };
        let own = methods.split_off(inherited);
        let parent = (!methods.is_empty()).then(|| self.declare_protocol(None, methods));
        let protocol = self.declare_protocol(parent.as_ref(), own);
        let parameter = Type::Named(parent.map_or(protocol.name.clone(), |parent| parent.name));
        vec![Subject::Value(Type::Named(protocol.name)), self.declare_function_of(&parameter)]
    }

    /// Declares a protocol that every type of the chapter conforms to.
    fn declare_protocol(&mut self, parent: Option<&Class>, own: Vec<Callable>) -> Class {
        let name = self.fresh(names::PROTOCOLS);
        let members: Vec<_> = (own.iter())
            .map(|method| signature(method, &self.parameters(&method.parameters)) + ";")
            .collect();
        let extends = parent.map(|parent| format!(" extends {}", parent.name)).unwrap_or_default();
        self.chapter
            .declarations
            .push(format!("protocol {name}{extends} {{\n{}\n}}", members.join("\n")));
        for class in self.chapter.classes.iter_mut().filter(|class| class.constructor.is_some()) {
            class.conforms_to.push(name.clone());
        }
        self.register(name, None, parent, own)
    }

    /// Declares a type with `next` and `current`, and a function that walks any such thing.
    pub(super) fn declare_iterable(&mut self) -> Vec<Subject> {
        let name = self.fresh(names::ITERABLES);
        let position =
            Variable { name: "self.position".into(), ty: Type::Count, access: Access::Changing };
        let scope = Scope::new(std::slice::from_ref(&position), Effects::Forbidden, 1);
        let current =
            self.operation_on(Code::primary(&position.name), &Type::Number, &scope).value();
        let next = if self.allows(Construct::AssignmentValue) && self.random.percent(50) {
            "=> (self.position := self.position + 1) < self.last;"
        } else {
            "{\nself.position := self.position + 1;\nself.position < self.last;\n}"
        };
        self.chapter.declarations.push(format!(
            "type {name}(n: Number) {{\nposition: Number = 0;\nlast: Number = n + 1;\n\
             next(): Boolean {next}\ncurrent(): Number => {current};\n}}"
        ));
        self.chapter.iterables.push(name);
        match self.may(Construct::IterableType) {
            Some(()) => {
                vec![self.declare_function_of(&Type::Iterable), Subject::Value(Type::Iterable)]
            }
            None => Vec::new(),
        }
    }

    fn method_signature(&mut self) -> Callable {
        let mut method = self.plain_callable(names::METHODS);
        method.parameters.truncate(self.random.between(0, 2));
        method
    }

    /// Declares a type that overrides some of `parent`'s methods, and has `added` besides.
    fn declare_class(&mut self, parent: Option<&Class>, added: Vec<Callable>) -> Class {
        let name = self.fresh(names::CLASSES);
        let head = self.head(&name, parent);
        let (attributes, mut members) = self.attributes(&head.parameters);
        let inherited = parent.map_or(&[][..], |parent| &parent.methods);
        let methods = [inherited, &added].concat();
        let surely_overridden = self.random.below(methods.len());
        for (index, method) in methods.iter().enumerate() {
            let overrides = index < inherited.len();
            if !overrides || index == surely_overridden || self.random.percent(30) {
                let base = overrides.then(|| Callable { name: "base".into(), ..method.clone() });
                members.push(self.method(method, base, &methods[..index], &attributes));
            }
        }
        self.chapter.declarations.push(format!(
            "type {} {{\n{}\n}}",
            head.text,
            members.join("\n")
        ));
        self.register(name, Some(head.constructor), parent, added)
    }

    fn register(
        &mut self,
        name: SmolStr,
        constructor: Option<Vec<Type>>,
        parent: Option<&Class>,
        added: Vec<Callable>,
    ) -> Class {
        let (mut conforms_to, mut methods) = parent
            .map(|parent| (parent.conforms_to.clone(), parent.methods.clone()))
            .unwrap_or_default();
        conforms_to.push(name.clone());
        methods.extend(added);
        let class = Class { name, constructor, conforms_to, methods };
        self.chapter.classes.push(class.clone());
        class
    }

    fn head(&mut self, name: &str, parent: Option<&Class>) -> Head {
        let inherited =
            parent.map(|parent| (&parent.name, parent.constructor.clone().unwrap_or_default()));
        if let Some((parent, constructor)) = inherited.clone()
            && self.allows(Construct::InheritedParameters)
            && self.random.percent(30)
        {
            return Head {
                text: format!("{name} inherits {parent}"),
                constructor,
                parameters: vec![],
            };
        }
        let constructor: Vec<_> =
            (0..self.random.between(1, 2)).map(|_| self.plain_type()).collect();
        let mut parameters = self.parameters(&constructor);
        parameters.iter_mut().for_each(|parameter| parameter.access = Access::Fixed);
        let mut text = format!("{name}({})", listed(&parameters));
        if let Some((parent, wanted)) = inherited {
            let scope = Scope::new(&parameters, Effects::Forbidden, self.random.below(2));
            text += &format!(" inherits {parent}({})", self.arguments(&wanted, &scope));
        }
        Head { text, constructor, parameters }
    }

    /// An attribute for each of `parameters`: how methods name them, and their declarations.
    fn attributes(&mut self, parameters: &[Variable]) -> (Vec<Variable>, Vec<String>) {
        let scope = Scope::new(parameters, Effects::Forbidden, 0);
        let attribute = |Variable { name: parameter, ty, .. }: &Variable| {
            let name = self.fresh(names::ATTRIBUTES);
            let mut value = Code::primary(parameter);
            if self.random.percent(30) {
                value = self.operation_on(value, ty, &scope);
            }
            let place = format!("self.{name}").into();
            let variable = Variable { name: place, ty: ty.clone(), access: Access::Assignable };
            (variable, format!("{name}: {ty} = {};", value.text))
        };
        parameters.iter().map(attribute).unzip()
    }

    /// A method's declaration. It calls only `earlier` methods, so no override can close a cycle.
    fn method(
        &mut self,
        method: &Callable,
        base: Option<Callable>,
        earlier: &[Callable],
        attributes: &[Variable],
    ) -> String {
        let parameters = self.parameters(&method.parameters);
        let mut scope = Scope::new(attributes, Effects::Allowed, ROOM);
        if method.effects == Effects::Forbidden {
            scope = scope.frozen();
        }
        scope.methods = earlier.iter().map(|other| other.on("self")).collect();
        let scope = parameters.iter().fold(scope, |scope, next| scope.with(next));
        let body = match base {
            Some(base) if self.allows(Construct::Base) && self.random.percent(60) => {
                let call = self.call(&base, &scope.inner());
                Body::Inline(self.operation_on(call, &method.result, &scope.inner()))
            }
            _ if self.random.percent(10) => self.accumulating_body(method, &parameters, &scope),
            _ => self.any_body(method, &scope.variables, &scope),
        };
        body.declare(method, &parameters, "=>")
    }
}
