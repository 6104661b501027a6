//! What a program declares: functions, types and protocols, with their written signatures.
//!
//! A declared `type` is called a class here, to tell it from the other types.

use std::collections::BTreeMap;
use std::iter::successors;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Type;
use crate::id::{Table, define_id};
use crate::ir;
use crate::source::Span;
use crate::syntax::ast::Name;

define_id! {
    /// A global function.
    FunctionId
}
define_id! {
    /// A declared `type`.
    ClassId
}
define_id! {
    /// A method, as one class declares it.
    MethodId
}
define_id! {
    /// An attribute.
    AttributeId
}
define_id! {
    /// A protocol.
    ProtocolId
}
define_id! {
    /// A method, as one protocol asks for it.
    RequirementId
}
define_id! {
    /// A parameter. An override shares its parent's, and so does a type with no list of its own.
    ParameterId
}

define_id! {
    /// The code of something that is declared, of a lambda or of an entry.
    BodyId
}
define_id! {
    /// An expression.
    ExprId
}
define_id! {
    /// A variable, a parameter as its body sees it, or one method's `self`.
    VariableId
}

/// Whether `name` is one of the prelude's, which stand in no file.
pub fn is_predeclared(name: &Name) -> bool {
    name.span == Span::default()
}

/// What a body or a parameter belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// The expressions of a file or of one entry.
    Entry,
    Function(FunctionId),
    Method(MethodId),
    /// A class's parameters and initialisers.
    Class(ClassId),
    Lambda,
    /// The `next` or the `current` that a class gets from its `iter`.
    Cursor(ClassId),
}

/// What is known of a parameter before any call is looked at.
#[derive(Clone, Copy, Debug)]
pub enum Constraint {
    /// Its annotation.
    Written(Type),
    /// The use at this span leaves it only one type.
    Demanded(Type, Span),
    /// It is open, but the use at this span needs it to conform to a type.
    Bounded(Type, Span),
    /// Its arguments decide.
    Open,
}

/// A parameter of a function, method, class or lambda.
#[derive(Clone)]
pub struct Parameter {
    pub name: Name,
    pub constraint: Constraint,
}

impl Parameter {
    /// Its type, unless its arguments decide that.
    pub fn fixed(&self) -> Option<Type> {
        match self.constraint {
            Constraint::Written(ty) | Constraint::Demanded(ty, _) => Some(ty),
            Constraint::Bounded(..) | Constraint::Open => None,
        }
    }

    /// The type that every argument must conform to, if there is one.
    pub fn bound(&self) -> Option<Type> {
        match self.constraint {
            Constraint::Written(ty) | Constraint::Demanded(ty, _) | Constraint::Bounded(ty, _) => {
                Some(ty)
            }
            Constraint::Open => None,
        }
    }
}

/// Parameters, and a result if it is written.
#[derive(Clone, Default)]
pub struct Signature {
    pub parameters: Rc<[ParameterId]>,
    pub result: Option<Type>,
}

/// What runs when something is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Implementation {
    Written(BodyId),
    Builtin(ir::Builtin),
    /// Makes a `Range`.
    Range,
}

impl Implementation {
    /// The code, unless it is predeclared.
    pub fn body(self) -> Option<BodyId> {
        match self {
            Self::Written(body) => Some(body),
            Self::Builtin(_) | Self::Range => None,
        }
    }
}

/// A global function.
#[derive(Clone)]
pub struct Function {
    pub name: Name,
    pub signature: Signature,
    pub implementation: Implementation,
}

/// How `for` walks the values of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    /// With their own `next` and `current`.
    Itself,
    /// With what their `iter` gives.
    Iter,
}

/// A declared `type`.
#[derive(Clone)]
pub struct Class {
    pub name: Name,
    /// `None` for a child of `Object`.
    pub parent: Option<ClassId>,
    /// The classes that inherit from it directly.
    pub children: Vec<ClassId>,
    /// How many ancestors it has below `Object`.
    pub depth: usize,
    /// Whether an ancestor could not be found, so that it may have members that are not known.
    pub is_incomplete: bool,
    /// What `new` takes; `None` if those are the parameters of an ancestor that was not found.
    pub parameters: Option<Rc<[ParameterId]>>,
    pub constructor: Implementation,
    /// Decided by the first ancestor that can be walked, so that a subclass walks as its parent.
    pub walk: Option<Walk>,
    /// If it is the first with `iter`: the `next` and `current` that it has as a `T*` alone.
    pub cursor: Option<[BodyId; 2]>,
    pub members: Rc<Members>,
}

/// What a class declares itself.
#[derive(Default)]
pub struct Members {
    /// In the order in which they are initialised.
    pub fields: Vec<AttributeId>,
    pub attributes: BTreeMap<SmolStr, AttributeId>,
    pub methods: BTreeMap<SmolStr, MethodId>,
}

/// A method, as one class declares it.
#[derive(Clone)]
pub struct Method {
    pub name: Name,
    pub class: ClassId,
    pub signature: Signature,
    pub implementation: Implementation,
    /// The nearest ancestor's version.
    pub overrides: Option<MethodId>,
    /// The versions that override it directly.
    pub overriders: Vec<MethodId>,
    /// The nearest ancestor's version whose result is written.
    pub promised_by: Option<MethodId>,
}

/// An attribute.
#[derive(Clone)]
pub struct Attribute {
    pub name: Name,
    pub class: ClassId,
    /// Its place among its class's own fields.
    pub position: usize,
    pub annotation: Option<Type>,
    /// Its initialiser, once that is resolved.
    pub value: Option<ExprId>,
}

/// A protocol.
#[derive(Clone)]
pub struct Protocol {
    pub name: Name,
    /// The length of its longest chain of `extends`.
    pub depth: usize,
    /// Whether a protocol that it extends could not be found.
    pub is_incomplete: bool,
    /// Every method that it asks for, those that it takes from others included.
    pub methods: Rc<BTreeMap<SmolStr, RequirementId>>,
    /// Each of its methods that stands in for another of the same name, with that other.
    pub refinements: Rc<[(RequirementId, RequirementId)]>,
}

/// A method, as one protocol asks for it.
#[derive(Clone)]
pub struct Requirement {
    pub name: Name,
    pub protocol: ProtocolId,
    pub parameters: Rc<[(Name, Type)]>,
    pub result: Type,
}

/// What a type's name may stand for, beside the four builtin types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeName {
    Class(ClassId),
    Protocol(ProtocolId),
}

/// Everything that is declared. A session clones it to take back an entry that fails.
#[derive(Clone, Default)]
pub struct Declarations {
    pub functions: Table<FunctionId, Function>,
    pub classes: Table<ClassId, Class>,
    pub methods: Table<MethodId, Method>,
    pub attributes: Table<AttributeId, Attribute>,
    pub protocols: Table<ProtocolId, Protocol>,
    pub requirements: Table<RequirementId, Requirement>,
    pub parameters: Table<ParameterId, Parameter>,
    /// The functions of each name, which differ in their number of parameters.
    pub function_names: FxHashMap<SmolStr, Rc<[FunctionId]>>,
    pub type_names: FxHashMap<SmolStr, TypeName>,
    /// The classes that declare a method of each name without overriding one.
    pub method_origins: FxHashMap<SmolStr, Vec<ClassId>>,
    /// A session's variables, oldest first. Of two with one name, the later holds.
    pub globals: Vec<VariableId>,
}

impl Declarations {
    /// The functions called `name`.
    pub fn functions_named(&self, name: &str) -> &[FunctionId] {
        self.function_names.get(name).map_or(&[], |functions| functions)
    }

    /// The function called `name` that has `arity` parameters.
    pub fn function(&self, name: &str, arity: usize) -> Option<FunctionId> {
        let has_arity = |&id: &FunctionId| self.functions[id].signature.parameters.len() == arity;
        self.functions_named(name).iter().copied().find(has_arity)
    }

    /// Whether any of these parameters takes its type from its arguments.
    pub fn any_open(&self, parameters: &[ParameterId]) -> bool {
        parameters.iter().any(|&parameter| self.parameters[parameter].fixed().is_none())
    }

    /// `class`, then its ancestors, nearest first.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        successors(Some(class), |&class| self.classes[class].parent)
    }

    /// Whether `class` is `ancestor` or descends from it.
    pub fn descends(&self, class: ClassId, ancestor: ClassId) -> bool {
        let steps = self.classes[class].depth.checked_sub(self.classes[ancestor].depth);
        steps.and_then(|steps| self.lineage(class).nth(steps)) == Some(ancestor)
    }

    /// The lowest class that both descend from, if there is one below `Object`.
    pub fn common_ancestor(&self, first: ClassId, second: ClassId) -> Option<ClassId> {
        let depth = self.classes[first].depth.min(self.classes[second].depth);
        let from_depth = |class| self.lineage(class).skip(self.classes[class].depth - depth);
        from_depth(first).zip(from_depth(second)).find(|(a, b)| a == b).map(|(class, _)| class)
    }

    /// The method called `name` that `class` declares or inherits.
    pub fn method(&self, class: ClassId, name: &str) -> Option<MethodId> {
        self.lineage(class).find_map(|class| self.classes[class].members.methods.get(name).copied())
    }

    /// Every class that declares or inherits a method called `name`.
    pub fn classes_with(&self, name: &str) -> Vec<ClassId> {
        self.with_descendants(self.method_origins.get(name).cloned().unwrap_or_default())
    }

    /// `classes`, then all that descend from them.
    pub fn with_descendants(&self, mut classes: Vec<ClassId>) -> Vec<ClassId> {
        let mut visited = 0;
        while let Some(&class) = classes.get(visited) {
            classes.extend(&self.classes[class].children);
            visited += 1;
        }
        classes
    }

    /// `method`, then all that override it.
    pub fn family(&self, method: MethodId) -> Vec<MethodId> {
        let (mut family, mut visited) = (vec![method], 0);
        while let Some(&method) = family.get(visited) {
            family.extend(&self.methods[method].overriders);
            visited += 1;
        }
        family
    }

    /// Whether `class` has a method called `name` that takes no arguments.
    pub fn has_nullary(&self, class: ClassId, name: &str) -> bool {
        self.method(class, name).is_some_and(|id| self.methods[id].signature.parameters.is_empty())
    }

    /// The attribute called `name` that `class` or an ancestor declares.
    pub fn attribute(&self, class: ClassId, name: &str) -> Option<AttributeId> {
        self.lineage(class)
            .find_map(|class| self.classes[class].members.attributes.get(name).copied())
    }

    /// The first attribute called `name`, of whichever class.
    pub fn any_attribute(&self, name: &str) -> Option<AttributeId> {
        self.attributes.ids().find(|&id| self.attributes[id].name.text == name)
    }

    /// The name of a class or protocol, where it is declared.
    pub fn name_of(&self, declared: TypeName) -> &Name {
        match declared {
            TypeName::Class(class) => &self.classes[class].name,
            TypeName::Protocol(protocol) => &self.protocols[protocol].name,
        }
    }
}
