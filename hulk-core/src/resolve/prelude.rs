//! What every program has declared: the builtin functions, `Range`, `Iterable` and `Enumerable`.

use std::f64::consts;

use super::Model;
use crate::id::Id;
use crate::ir::Builtin;
use crate::syntax::ast::Name;
use crate::types::{ClassId, Code, Role, RoutineId, Shape, Type, VariableKind, Walk};

/// The types that have no declaration, each with the other name that it has outside `strict`.
pub const BUILTIN_TYPES: [(&str, Option<&str>, Type); 4] = [
    ("Object", None, Type::OBJECT),
    ("Number", Some("number"), Type::NUMBER),
    ("String", Some("string"), Type::STRING),
    ("Boolean", Some("boolean"), Type::BOOLEAN),
];

/// The names that stand for a number wherever no variable takes them.
pub const CONSTANTS: [(&str, f64); 2] = [("PI", consts::PI), ("E", consts::E)];

/// The predeclared `Range`.
pub const RANGE: ClassId = ClassId::FIRST;

/// The functions, with their parameters. All but `print` take numbers.
const FUNCTIONS: [(&str, Code, &[&str]); 8] = [
    ("sqrt", Code::Builtin(Builtin::Sqrt), &["value"]),
    ("sin", Code::Builtin(Builtin::Sin), &["angle"]),
    ("cos", Code::Builtin(Builtin::Cos), &["angle"]),
    ("exp", Code::Builtin(Builtin::Exp), &["value"]),
    ("log", Code::Builtin(Builtin::Log), &["base", "value"]),
    ("rand", Code::Builtin(Builtin::Rand), &[]),
    ("print", Code::Builtin(Builtin::Print), &["value"]),
    ("range", Code::Range, &["from", "below"]),
];

/// The name and the number of parameters of each function that no program may replace.
pub fn reserved_functions() -> impl Iterator<Item = (&'static str, usize)> {
    let reserved = FUNCTIONS.into_iter().filter(|&(_, code, _)| code != Code::Range);
    reserved.map(|(name, _, parameters)| (name, parameters.len()))
}

impl Model {
    /// A model with only the prelude in it.
    pub fn with_prelude() -> Self {
        let mut model = Self::default();
        let next = ("next", Type::BOOLEAN, Code::Builtin(Builtin::RangeNext));
        let current = ("current", Type::NUMBER, Code::Builtin(Builtin::RangeCurrent));
        let range = model.predeclare_class("Range", Shape::Class, &[next, current]);
        model.implement(model.classes[RANGE].constructor, Code::Range, &["min", "max"]);
        // Its fields are its two bounds and its count of turns.
        let heritage = &mut model.classes[RANGE].heritage;
        (heritage.walk, heritage.size) = (Some(Walk::Itself), 3);

        let none = Code::Nothing;
        let steps = [("next", Type::BOOLEAN, none), ("current", Type::OBJECT, none)];
        let iterable = model.predeclare_class("Iterable", Shape::Protocol, &steps);
        model.predeclare_class("Enumerable", Shape::Protocol, &[("iter", iterable, none)]);

        for (name, code, parameters) in FUNCTIONS {
            let id = model.add_routine(&Name::predeclared(name), Role::Function);
            model.routines[id].result =
                (code == Code::Range).then_some(range).or(operand_type(code));
            model.implement(id, code, parameters);
            model.function_names.insert(name.into(), [id][..].into());
        }
        model
    }

    fn implement(&mut self, id: RoutineId, code: Code, parameters: &[&'static str]) {
        self.routines[id].code = code;
        for name in parameters.iter().copied().map(Name::predeclared) {
            self.add_variable(id, &name, VariableKind::Parameter, operand_type(code));
        }
    }

    fn predeclare_class(
        &mut self,
        name: &'static str,
        shape: fn(ClassId) -> Shape,
        methods: &[(&'static str, Type, Code)],
    ) -> Type {
        let class = self.add_class(&Name::predeclared(name), shape);
        self.class_names.insert(name.into(), class);
        for &(name, result, code) in methods {
            let id = self.add_routine(&Name::predeclared(name), Role::Method(class));
            (self.routines[id].result, self.routines[id].code) = (Some(result), code);
            self.classes[class].methods.insert(name.into(), id);
        }
        self.classes[class].ty
    }
}

/// The type that a builtin works on; `None` if it takes anything.
fn operand_type(code: Code) -> Option<Type> {
    (code != Code::Builtin(Builtin::Print)).then_some(Type::NUMBER)
}
