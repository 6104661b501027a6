//! What a program declares: routines, classes and variables, with the types that it writes.

use std::collections::BTreeMap;
use std::iter::successors;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Type, Types};
use crate::id::{Few, Table, define_id};
use crate::ir::Builtin;
use crate::source::Span;
use crate::syntax::ast::Name;

define_id! {
    /// A [`Routine`].
    RoutineId
    /// A [`Class`].
    ClassId
    /// A [`Variable`].
    VariableId
    /// An expression.
    ExprId
}

/// Something that runs: a function, a method, a constructor, a lambda or an entry.
#[derive(Clone, Default)]
pub struct Routine {
    pub name: Name,
    pub role: Role,
    pub parameters: Few<VariableId>,
    /// Its `self`. A constructor has one that no name reaches.
    pub receiver: Option<VariableId>,
    /// Its result, if that is written.
    pub result: Option<Type>,
    pub code: Code,
    /// For a method, the nearest ancestor's version.
    pub overrides: Option<RoutineId>,
    /// For a method, the versions that override it directly.
    pub overriders: Vec<RoutineId>,
    /// For a lambda, the variables around it that it uses, or that a lambda inside it does.
    pub captures: Vec<VariableId>,
    /// How many expressions it has, those inside its lambdas aside.
    pub size: usize,
    /// How many variables it has, those inside its lambdas aside.
    pub variable_count: usize,
}

impl Routine {
    /// The expression that it computes, if that is written.
    pub fn root(&self) -> Option<ExprId> {
        if let Code::Written(root) = self.code { Some(root) } else { None }
    }

    /// Whether it has code that the program writes at its top level or in a type.
    pub fn is_declaration(&self) -> bool {
        self.root().is_some() && !matches!(self.role, Role::Lambda(_) | Role::Cursor(_))
    }
}

/// What a routine is to the program.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    /// The expressions of a file, or of one entry of a session.
    #[default]
    Entry,
    Function,
    Method(ClassId),
    /// A class's parameters, its call of its parent's constructor, and its initialisers.
    Constructor(ClassId),
    /// A lambda, which stands in this routine.
    Lambda(RoutineId),
    /// The `next` or the `current` that a class gets from its `iter`.
    Cursor(ClassId),
}

impl Role {
    /// The class that the routine is part of.
    pub fn class(self) -> Option<ClassId> {
        match self {
            Self::Method(class) | Self::Constructor(class) | Self::Cursor(class) => Some(class),
            Self::Entry | Self::Function | Self::Lambda(_) => None,
        }
    }
}

/// What a routine does.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Code {
    /// It is a protocol's, or an entry with no expression.
    #[default]
    Nothing,
    Written(ExprId),
    Builtin(Builtin),
    /// It makes a `Range`.
    Range,
}

/// A declared `type` or protocol. It is called a class here, to tell it from the other types.
#[derive(Clone)]
pub struct Class {
    pub ty: Type,
    /// It has the class's name. A protocol's is never called.
    pub constructor: RoutineId,
    pub heritage: Heritage,
    /// Its own attributes, in the order in which they are initialised.
    pub fields: Few<VariableId>,
    pub attributes: BTreeMap<SmolStr, VariableId>,
    /// Its own methods. A protocol has those of the protocols that it extends too.
    pub methods: BTreeMap<SmolStr, RoutineId>,
    /// Each method of a protocol that stands in for another of the same name, with that other.
    pub refinements: Vec<[RoutineId; 2]>,
}

/// What a class takes from its parent, and adds to.
#[derive(Clone, Copy, Default)]
pub struct Heritage {
    /// `None` for a child of `Object`, and for a protocol.
    pub parent: Option<ClassId>,
    /// The length of its longest chain of `inherits` or `extends`.
    pub depth: usize,
    /// Whether an ancestor could not be found, so that it may have members that are not known.
    pub is_incomplete: bool,
    /// Whether its parameters are those of an ancestor that could not be found.
    pub has_lost_parameters: bool,
    /// Decided by the first ancestor that can be walked, so that a subclass walks as its parent.
    pub walk: Option<Walk>,
    /// If it has only `iter`: the `next` and `current` that it has as a `T*` alone.
    pub cursor: Option<[RoutineId; 2]>,
    /// How many fields its objects have. The first class with a cursor adds one for the iterator.
    pub size: usize,
}

/// How `for` walks the values of a class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Walk {
    /// With their own `next` and `current`.
    Itself,
    /// With what their `iter` gives.
    Iter,
}

/// Something with a name that holds a value: a variable, a parameter, an attribute or a `self`.
#[derive(Clone)]
pub struct Variable {
    pub name: Name,
    pub kind: VariableKind,
    /// The variable whose constraint holds for it. That is itself, but an override shares its
    /// original's parameters, and a class with no list of its own shares its parent's.
    pub original: VariableId,
    pub constraint: Constraint,
    /// Its initialiser, or what its loop walks.
    pub source: Option<ExprId>,
    /// The routine that makes it.
    pub routine: RoutineId,
    /// Its place among that routine's variables, of which the parameters come first. For an
    /// attribute, its place among an object's fields.
    pub position: usize,
    /// Whether a `:=` has its name alone on the left.
    pub is_assigned: bool,
    /// Whether a lambda uses it from outside its own routine.
    pub is_captured: bool,
}

/// What makes a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum VariableKind {
    /// A `let`.
    Local,
    /// A `let` that lasts for the rest of a session.
    Global,
    Attribute(ClassId),
    Parameter,
    Receiver,
    /// A `for`.
    Turn,
    /// A generator, or the initialiser of a new vector.
    Item,
}

/// What is known of a variable's type before any value that it gets is looked at.
#[derive(Clone, Copy)]
pub enum Constraint {
    /// Its annotation.
    Written(Type),
    /// It is a parameter, and the use at this span leaves it only one type.
    Demanded(Type, Span),
    /// It is an open parameter, but the use at this span needs it to conform to a type.
    Bounded(Type, Span),
    /// Its values decide.
    Free,
}

/// Everything that is declared. A session clones it to take back an entry that fails.
#[derive(Clone, Default)]
pub struct Declarations {
    pub types: Types,
    pub routines: Table<RoutineId, Routine>,
    pub classes: Table<ClassId, Class>,
    pub variables: Table<VariableId, Variable>,
    /// The functions of each name, which differ in their number of parameters.
    pub function_names: FxHashMap<SmolStr, Few<RoutineId>>,
    pub class_names: FxHashMap<SmolStr, ClassId>,
    /// A session's variables, oldest first. Of two with one name, the later holds.
    pub globals: Vec<VariableId>,
}

impl Declarations {
    /// The functions called `name`.
    pub fn functions(&self, name: &str) -> &[RoutineId] {
        self.function_names.get(name).map_or(&[], Few::as_slice)
    }

    /// The one of `routines` that has `arity` parameters.
    pub fn with_arity(&self, routines: &[RoutineId], arity: usize) -> Option<RoutineId> {
        routines.iter().copied().find(|&id| self.routines[id].parameters.len() == arity)
    }

    /// The type of `variable`, unless its values decide that.
    pub fn fixed(&self, variable: VariableId) -> Option<Type> {
        match self.variables[self.variables[variable].original].constraint {
            Constraint::Written(ty) | Constraint::Demanded(ty, _) => Some(ty),
            Constraint::Bounded(..) | Constraint::Free => None,
        }
    }

    /// Whether any parameter of `routine` takes its type from its arguments.
    pub fn is_generic(&self, routine: RoutineId) -> bool {
        self.routines[routine].parameters.iter().any(|&id| self.fixed(id).is_none())
    }

    /// The declaration or entry that `routine` stands in, however many lambdas lie between.
    pub fn outermost(&self, mut routine: RoutineId) -> &Routine {
        while let Role::Lambda(outer) = self.routines[routine].role {
            routine = outer;
        }
        &self.routines[routine]
    }

    /// The name of `class`, where it is declared.
    pub fn class_name(&self, class: ClassId) -> &Name {
        &self.routines[self.classes[class].constructor].name
    }

    /// `class`, then its ancestors, nearest first.
    pub fn lineage(&self, class: ClassId) -> impl Iterator<Item = &Class> {
        successors(Some(&self.classes[class]), |class| Some(&self.classes[class.heritage.parent?]))
    }

    /// The lowest class that both descend from, if there is one below `Object`.
    pub fn common_ancestor(&self, first: ClassId, second: ClassId) -> Option<ClassId> {
        let depth = |class| self.classes[class].heritage.depth;
        let from = |class| self.lineage(class).skip(depth(class) - depth(first).min(depth(second)));
        self.types.as_class(from(first).zip(from(second)).find(|(a, b)| a.ty == b.ty)?.0.ty)
    }

    /// Whether `class` is `ancestor` or descends from it.
    pub fn descends(&self, class: ClassId, ancestor: ClassId) -> bool {
        let [own, theirs] = [class, ancestor].map(|id| &self.classes[id]);
        let steps = own.heritage.depth.checked_sub(theirs.heritage.depth);
        steps.and_then(|steps| self.lineage(class).nth(steps)).is_some_and(|it| it.ty == theirs.ty)
    }

    /// The method called `name` that `class` declares or inherits.
    pub fn method(&self, class: ClassId, name: &str) -> Option<RoutineId> {
        self.lineage(class).find_map(|class| class.methods.get(name).copied())
    }

    /// The methods called `name` of all types, without those that protocols ask for.
    pub fn methods_named(&self, name: &str) -> impl Iterator<Item = (RoutineId, &Routine)> {
        let methods = self.routines.iter().filter(|(_, it)| matches!(it.role, Role::Method(_)));
        methods.filter(move |(_, it)| it.name.text == name && it.code != Code::Nothing)
    }

    /// Whether `class` has a parameter called `name`.
    pub fn has_parameter(&self, class: ClassId, name: &str) -> bool {
        let parameters = &self.routines[self.classes[class].constructor].parameters;
        parameters.iter().any(|&id| self.variables[id].name.text == name)
    }

    /// Whether `class` has a method called `name` that takes no arguments.
    pub fn has_nullary(&self, class: ClassId, name: &str) -> bool {
        self.method(class, name).is_some_and(|id| self.routines[id].parameters.is_empty())
    }

    /// The attribute called `name` that `class` or an ancestor declares.
    pub fn attribute(&self, class: ClassId, name: &str) -> Option<VariableId> {
        self.lineage(class).find_map(|class| class.attributes.get(name).copied())
    }

    /// The type of the class that declares `attribute`.
    pub fn owner(&self, attribute: VariableId) -> Type {
        match self.variables[attribute].kind {
            VariableKind::Attribute(class) => self.classes[class].ty,
            _ => unreachable!("only an attribute belongs to a class"),
        }
    }

    /// The versions that `method` overrides, nearest first.
    pub fn overridden(&self, method: RoutineId) -> impl Iterator<Item = RoutineId> {
        successors(self.routines[method].overrides, |&id| self.routines[id].overrides)
    }

    /// The nearest version that `method` overrides and that writes a result, with that result.
    pub fn promised_result(&self, method: RoutineId) -> Option<(RoutineId, Type)> {
        self.overridden(method).find_map(|id| Some((id, self.routines[id].result?)))
    }
}
