//! What every program has declared: the builtin functions, `Range`, `Iterable` and `Enumerable`.

use std::collections::BTreeMap;
use std::f64::consts;
use std::rc::Rc;

use smol_str::SmolStr;

use super::Model;
use crate::ir::Builtin;
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::types::declarations::{
    Class, ClassId, Constraint, Function, Implementation, Members, Method, Parameter, ParameterId,
    Protocol, Requirement, Signature, TypeName, Walk,
};
use crate::types::{Shape, Type};

/// The types that have no declaration, each with the other name that it has outside `strict`.
pub const BUILTIN_TYPES: [(&str, Option<&str>, Type); 4] = [
    ("Object", None, Type::OBJECT),
    ("Number", Some("number"), Type::NUMBER),
    ("String", Some("string"), Type::STRING),
    ("Boolean", Some("boolean"), Type::BOOLEAN),
];

/// The names that stand for a number wherever no variable takes them.
pub const CONSTANTS: [(&str, f64); 2] = [("PI", consts::PI), ("E", consts::E)];

/// The functions that no program may replace, with their parameters. All but `print` go from
/// numbers to a number.
const FUNCTIONS: [(&str, Builtin, &[&str]); 7] = [
    ("sqrt", Builtin::Sqrt, &["value"]),
    ("sin", Builtin::Sin, &["angle"]),
    ("cos", Builtin::Cos, &["angle"]),
    ("exp", Builtin::Exp, &["value"]),
    ("log", Builtin::Log, &["base", "value"]),
    ("rand", Builtin::Rand, &[]),
    ("print", Builtin::Print, &["value"]),
];

/// The name and the number of parameters of each function that no program may replace.
pub fn reserved_functions() -> impl Iterator<Item = (&'static str, usize)> {
    FUNCTIONS.into_iter().map(|(name, _, parameters)| (name, parameters.len()))
}

/// A name that stands in no file.
pub fn predeclared(text: &'static str) -> Name {
    Name { text: SmolStr::new_static(text), span: Span::default() }
}

impl Model {
    /// A model with only the prelude in it.
    pub fn with_prelude() -> Self {
        let mut model = Self::default();
        let number = Constraint::Written(Type::NUMBER);
        for (name, builtin, parameters) in FUNCTIONS {
            let (constraint, result) = match builtin {
                Builtin::Print => (Constraint::Open, None),
                _ => (number, Some(Type::NUMBER)),
            };
            let builtin = Implementation::Builtin(builtin);
            model.predeclare_function(name, parameters, constraint, result, builtin);
        }

        let range = model.predeclare_range();
        let range = Some(model.types.class(range));
        model.predeclare_function(
            "range",
            &["from", "below"],
            number,
            range,
            Implementation::Range,
        );

        let iterable = [("next", Type::BOOLEAN), ("current", Type::OBJECT)];
        let iterable = model.predeclare_protocol("Iterable", &iterable);
        model.predeclare_protocol("Enumerable", &[("iter", iterable)]);
        model
    }

    fn predeclare_parameters(
        &mut self,
        names: &[&'static str],
        constraint: Constraint,
    ) -> Rc<[ParameterId]> {
        let parameter = |&name| Parameter { name: predeclared(name), constraint };
        names.iter().map(|name| self.declarations.parameters.push(parameter(name))).collect()
    }

    fn predeclare_function(
        &mut self,
        name: &'static str,
        parameters: &[&'static str],
        constraint: Constraint,
        result: Option<Type>,
        implementation: Implementation,
    ) {
        let parameters = self.predeclare_parameters(parameters, constraint);
        let signature = Signature { parameters, result };
        let function = Function { name: predeclared(name), signature, implementation };
        let id = self.declarations.functions.push(function);
        self.declarations.function_names.insert(name.into(), Rc::new([id]));
    }

    fn predeclare_range(&mut self) -> ClassId {
        let class = self.declarations.classes.next_id();
        let number = Constraint::Written(Type::NUMBER);
        let parameters = self.predeclare_parameters(&["min", "max"], number);
        let mut members = Members::default();
        for (name, result, builtin) in [
            ("next", Type::BOOLEAN, Builtin::RangeNext),
            ("current", Type::NUMBER, Builtin::RangeCurrent),
        ] {
            let method = self.declarations.methods.push(Method {
                name: predeclared(name),
                class,
                signature: Signature { result: Some(result), ..Signature::default() },
                implementation: Implementation::Builtin(builtin),
                overrides: None,
                overriders: Vec::new(),
                promised_by: None,
            });
            members.methods.insert(name.into(), method);
            self.declarations.method_origins.insert(name.into(), vec![class]);
        }
        self.declarations.type_names.insert("Range".into(), TypeName::Class(class));
        self.declarations.classes.push(Class {
            name: predeclared("Range"),
            parent: None,
            children: Vec::new(),
            depth: 0,
            is_incomplete: false,
            parameters: Some(parameters),
            constructor: Implementation::Range,
            walk: Some(Walk::Itself),
            cursor: None,
            members: Rc::new(members),
        })
    }

    fn predeclare_protocol(&mut self, name: &'static str, asks: &[(&'static str, Type)]) -> Type {
        let protocol = self.declarations.protocols.next_id();
        let mut methods = BTreeMap::new();
        for &(name, result) in asks {
            let requirement = Requirement {
                name: predeclared(name),
                protocol,
                parameters: Rc::default(),
                result,
            };
            methods.insert(name.into(), self.declarations.requirements.push(requirement));
        }
        self.declarations.protocols.push(Protocol {
            name: predeclared(name),
            depth: 0,
            is_incomplete: false,
            methods: Rc::new(methods),
            refinements: Rc::default(),
        });
        self.declarations.type_names.insert(name.into(), TypeName::Protocol(protocol));
        self.types.intern(Shape::Protocol(protocol))
    }
}
