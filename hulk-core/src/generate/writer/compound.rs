//! Making values, and using vectors, objects and lambdas.

use std::rc::Rc;

use smol_str::SmolStr;

use super::scope::{Access, Scope, Variable};
use super::types::{Class, Effects, SHORTEST_VECTOR, Type, listed};
use super::{Writer, names};
use crate::generate::code::{Code, Level};
use crate::generate::{Construct, Feature};

impl Writer {
    /// A type of which the chapter can make values.
    pub(super) fn any_type(&mut self) -> Type {
        let ty = match self.random.below(8) {
            0 | 1 => self.object_type(),
            2 if self.has(Feature::Arrays) => Some(self.vector_type()),
            3 if self.has(Feature::Lambdas) => Some(self.function_type()),
            _ => None,
        };
        ty.unwrap_or_else(|| self.plain_type())
    }

    pub(super) fn object_type(&mut self) -> Option<Type> {
        self.random.any(&self.chapter.classes).map(|class| Type::Named(class.name.clone()))
    }

    pub(super) fn vector_type(&mut self) -> Type {
        let item = match self.random.below(8) {
            0 if self.allows(Construct::NestedVector) => Type::Vector(Rc::new(Type::Number)),
            _ if !self.allows(Construct::OtherItems) => Type::Number,
            1 => self.object_type().unwrap_or(Type::Number),
            _ => self.plain_type(),
        };
        Type::Vector(Rc::new(item))
    }

    pub(super) fn function_type(&mut self) -> Type {
        if !self.allows(Construct::OtherSignature) {
            return Type::Function {
                parameters: [Type::Number].into(),
                result: Type::Number.into(),
            };
        }
        let count = self.random.weighted(&[(3, 1), (1, 2)]);
        let parameters = (0..count).map(|_| self.plain_type()).collect();
        Type::Function { parameters, result: Rc::new(self.plain_type()) }
    }

    pub(super) fn class(&self, name: &str) -> &Class {
        let class = self.chapter.classes.iter().find(|class| class.name == name);
        class.expect("a chapter names only the types that it has declared")
    }

    /// The types that `new` can make and that conform to `name`.
    fn subclasses(&self, name: &SmolStr) -> Vec<Class> {
        let fits = |class: &&Class| class.constructor.is_some() && class.conforms_to.contains(name);
        self.chapter.classes.iter().filter(fits).cloned().collect()
    }

    /// A literal, or a new value.
    pub(super) fn create(&mut self, wanted: &Type, scope: &Scope) -> Code {
        match wanted {
            Type::Number if self.random.percent(10) => Code::primary(self.random.between(10, 100)),
            Type::Number => Code::primary(self.random.below(10)),
            Type::Count => {
                Code::primary(self.random.weighted(&[(1, 0), (2, 1), (5, 2), (5, 3), (2, 4)]))
            }
            Type::Boolean if self.random.percent(35) => Code::primary(self.random.percent(50)),
            Type::Boolean => self.compare(&scope.with_room(0)),
            Type::String => Code::primary(format!("\"{}\"", self.random.pick(names::TEXTS))),
            Type::Named(name) => {
                let class = self.random.pick(&self.subclasses(name));
                self.instance(&class.name, &class.constructor.unwrap_or_default(), scope)
            }
            Type::Iterable => {
                let name = self.random.pick(&self.chapter.iterables);
                self.instance(&name, &[Type::Count], scope)
            }
            Type::Vector(item) => self.vector(item, scope),
            Type::Function { parameters, result } => self.lambda(parameters, result, scope),
        }
    }

    fn instance(&mut self, class: &str, parameters: &[Type], scope: &Scope) -> Code {
        Code::new(Level::Power, format!("new {class}({})", self.arguments(parameters, scope)))
    }

    pub(super) fn vector_length(&mut self) -> usize {
        self.random.between(SHORTEST_VECTOR, SHORTEST_VECTOR + 2)
    }

    fn vector(&mut self, item: &Type, scope: &Scope) -> Code {
        let length = self.vector_length();
        let has_brackets = self.prefers(Construct::BracketLiteral, Construct::BraceLiteral);
        let has_literals = has_brackets || self.allows(Construct::BraceLiteral);
        // Only our own rule gives a literal of objects the element type that is expected of it.
        if item.is_plain() && has_literals && self.random.percent(50) {
            let items = listed((0..length).map(|_| self.expression(item, scope).at(Level::Or)));
            return Code::primary(if has_brackets {
                format!("[{items}]")
            } else {
                format!("{{{items}}}")
            });
        }
        let name = self.random.pick(names::COUNTERS);
        let index = Variable { name: name.into(), ty: Type::Count, access: Access::Fixed };
        let scope = scope.captured().with(&index);
        let value = match item {
            Type::Number => self.operation_on(Code::primary(name), item, &scope),
            _ => self.expression(item, &scope),
        };
        if item.is_plain() && self.prefers(Construct::Generator, Construct::VectorInitialiser) {
            Code::primary(format!("[{} | {name} in range(0, {length})]", value.at(Level::Concat)))
        } else {
            Code::new(
                Level::Power,
                format!("new {item}[{length}]{{ {name} -> {} }}", value.value()),
            )
        }
    }

    fn lambda(&mut self, parameters: &[Type], result: &Type, scope: &Scope) -> Code {
        let parameters = self.parameters(parameters);
        let outer = if self.allows(Construct::Capture) {
            scope.captured()
        } else {
            Scope::new(&[], Effects::Forbidden, scope.room)
        };
        let scope = parameters.iter().fold(outer, |scope, next| scope.with(next));
        let body = self.result_from(&parameters, result, &scope).value();
        Code::open(if self.prefers(Construct::ArrowLambda, Construct::Lambda) {
            format!("({}): {result} => {body}", listed(&parameters))
        } else {
            format!("function ({}): {result} -> {body}", listed(&parameters))
        })
    }

    pub(super) fn may_assign_lambdas(&self) -> bool {
        self.allows(Construct::AssignedLambda) && self.allows(Construct::AssignedArrowLambda)
    }

    /// An item of `vector`.
    pub(super) fn index(&mut self, vector: &str, scope: &Scope) -> String {
        let counter =
            self.random.any(scope.variables.iter().filter(|other| other.ty == Type::Count));
        match counter {
            Some(counter) if self.allows(Construct::Remainder) => {
                format!("{vector}[{} % {vector}.size()]", counter.name)
            }
            _ if self.random.percent(25) => format!("{vector}[{vector}.size() - 1]"),
            _ => format!("{vector}[{}]", self.random.below(SHORTEST_VECTOR)),
        }
    }

    /// An item of one of the vectors in `scope`, or of one of their rows, with its type.
    pub(super) fn any_item(&mut self, scope: &Scope) -> Option<(String, Type)> {
        let (vector, item) = self.random.any(scope.vectors())?;
        let place = self.index(&vector.name, scope);
        Some(match item {
            Type::Vector(cell) => {
                (format!("{place}[{}]", self.random.below(SHORTEST_VECTOR)), Type::clone(cell))
            }
            _ => (place, item.clone()),
        })
    }

    pub(super) fn item(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        self.any_item(scope).filter(|(_, ty)| ty == wanted).map(|(place, _)| Code::primary(place))
    }

    pub(super) fn vector_size(&mut self, _: &Type, scope: &Scope) -> Option<Code> {
        let (vector, _) = self.random.any(scope.vectors())?;
        Some(Code::primary(format!("{}.size()", vector.name)))
    }

    /// A variable whose type has descendants, and one of those.
    fn variable_and_descendant(&mut self, scope: &Scope) -> Option<(SmolStr, Class)> {
        self.may(Construct::Is)?;
        let mut pairs = Vec::new();
        for variable in scope.variables.iter() {
            if let Type::Named(name) = &variable.ty
                && self.class(name).constructor.is_some()
            {
                let descendants =
                    self.subclasses(name).into_iter().filter(|class| class.name != *name);
                pairs.extend(descendants.map(|class| (variable.name.clone(), class)));
            }
        }
        self.random.any(pairs)
    }

    pub(super) fn type_test(&mut self, _: &Type, scope: &Scope) -> Option<Code> {
        let (variable, class) = self.variable_and_descendant(scope)?;
        Some(Code::open(format!("{variable} is {}", class.name)))
    }

    /// `if (x is T) (x as T).method() else …`
    pub(super) fn downcast(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::As)?;
        let (variable, Class { name, methods, .. }) = self.variable_and_descendant(scope)?;
        let fitting =
            methods.iter().filter(|method| method.result == *wanted && scope.may_call(method));
        let method = self.random.any(fitting)?.on(&format!("({variable} as {name})"));
        let call = self.call(&method, scope).text;
        let otherwise = self.expression(wanted, scope).at(Level::Or);
        Some(Code::open(format!("if ({variable} is {name}) {call} else {otherwise}")))
    }
}
