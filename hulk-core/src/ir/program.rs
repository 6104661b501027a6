//! The tables of a program: functions, classes, selectors, type tests and sites.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Expr;
use crate::id::{Table, define_id};
use crate::options::FloatWidth;
use crate::source::Span;

define_id! {
    /// A function, method or constructor.
    FunctionId
    /// A kind of object or vector.
    ClassId
    /// A method's name and number of arguments.
    SelectorId
    /// A type that `is` or `as` asks about.
    TestId
    /// A place where the program can fail or call.
    SiteId
    /// A variable of one function.
    LocalId
    /// A variable that outlives one entry of a session.
    GlobalId
}

/// Whether more code may come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// A file: the passes may rely on having seen every function and class.
    Whole,
    /// A session: a later entry may add classes and methods.
    Growing,
}

/// The code of a file, or of one entry of a session.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// A function with no parameters.
    pub function: FunctionId,
    /// Whether it ends in an expression, whose value a session shows.
    pub has_value: bool,
}

/// A function's code.
#[derive(Clone, Debug)]
pub struct Function {
    /// What a trace calls it: `fib`, `Point.norm`, `new Point`. Traces leave out one with no name,
    /// and an error inside it is reported at its call: that is for code that no user wrote.
    pub name: Option<SmolStr>,
    /// The parameters. A method's first is its receiver, which is never null.
    pub parameters: Vec<LocalId>,
    /// The names of the parameters and variables.
    pub locals: Table<LocalId, SmolStr>,
    /// What it computes.
    pub body: Expr,
}

/// A kind of object or vector.
#[derive(Clone, Debug)]
pub struct Class {
    /// What errors call its values: `Point`, `Number[]`, `(Number) -> Number`.
    /// An object prints as this name between `<` and `>`.
    pub name: SmolStr,
    /// How its values print.
    pub kind: ClassKind,
}

/// What the values of a class are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    /// Made by `New`.
    Object,
    /// Made by `New`, for a lambda or for a named function used as a value.
    Function,
    /// Made by `Vector`, `NewVector` or `Collect`.
    Vector,
}

/// A method's name and how many arguments it takes beside its receiver.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Selector {
    /// The name.
    pub name: SmolStr,
    /// The number of arguments.
    pub arity: usize,
}

/// The function that runs when a selector is called on a class.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    /// The receiver's class.
    pub class: ClassId,
    /// What is called.
    pub selector: SelectorId,
    /// What runs.
    pub function: FunctionId,
}

/// The values that belong to a type. Null belongs to none.
#[derive(Clone, Debug, Default)]
pub struct TypeTest {
    /// The type, as users write it.
    pub name: SmolStr,
    /// Whether numbers do.
    pub numbers: bool,
    /// Whether booleans do.
    pub booleans: bool,
    /// Whether strings do.
    pub strings: bool,
    /// Every class whose values do, subclasses spelled out. A later entry may add to it.
    pub classes: Vec<ClassId>,
}

/// A place where the program can fail or call.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The text to point at.
    pub span: Span,
    /// For a copy made by inlining: the function that it was copied from, and the call it replaced.
    pub inlined: Option<(FunctionId, SiteId)>,
    /// For an inlined method call: the method, which a null receiver is reported to lack.
    pub method: Option<SelectorId>,
}

/// All the code of a file or a session. Front ends only add to it.
#[derive(Debug)]
pub struct Program {
    /// The width that its number constants are rounded to.
    pub width: FloatWidth,
    /// Whether more code may come.
    pub extent: Extent,
    /// The functions. One that is declared and not yet defined is `None`, and must not be called.
    pub functions: Table<FunctionId, Option<Function>>,
    /// The functions that were defined since the engine last ran, less those that the passes have
    /// found no call of.
    pub fresh: Vec<FunctionId>,
    /// The classes.
    pub classes: Table<ClassId, Class>,
    /// Every method of every class, the inherited ones included. Of two for one pair, the later
    /// holds.
    pub methods: Vec<Method>,
    /// The selectors.
    pub selectors: Table<SelectorId, Selector>,
    /// The types that `is` and `as` ask about.
    pub tests: Table<TestId, TypeTest>,
    /// The names of a session's variables.
    pub globals: Table<GlobalId, SmolStr>,
    /// The sites.
    pub sites: Table<SiteId, Site>,
    selector_ids: FxHashMap<Selector, SelectorId>,
    cell: Option<ClassId>,
}

impl Program {
    /// A program with nothing in it.
    pub fn new(width: FloatWidth, extent: Extent) -> Self {
        Self {
            width,
            extent,
            functions: Table::default(),
            fresh: Vec::new(),
            classes: Table::default(),
            methods: Vec::new(),
            selectors: Table::default(),
            tests: Table::default(),
            globals: Table::default(),
            sites: Table::default(),
            selector_ids: FxHashMap::default(),
            cell: None,
        }
    }

    /// Makes an id for a function, so that calls can name it before it is defined.
    pub fn declare(&mut self) -> FunctionId {
        self.functions.push(None)
    }

    /// Gives `id` its code.
    pub fn define(&mut self, id: FunctionId, function: Function) {
        self.functions[id] = Some(function);
        self.fresh.push(id);
    }

    /// The selector with this name and number of arguments.
    pub fn selector(&mut self, name: &str, arity: usize) -> SelectorId {
        let selector = Selector { name: name.into(), arity };
        *self.selector_ids.entry(selector.clone()).or_insert_with(|| self.selectors.push(selector))
    }

    /// A new *cell*: an object whose one field is a variable that lambdas share and assign.
    pub fn cell(&mut self, value: Expr, site: SiteId) -> Expr {
        let cell = || self.classes.push(Class { name: "Cell".into(), kind: ClassKind::Object });
        Expr::New { class: *self.cell.get_or_insert_with(cell), fields: vec![value], site }
    }

    /// A new site at `span`.
    pub fn site(&mut self, span: Span) -> SiteId {
        self.sites.push(Site { span, inlined: None, method: None })
    }
}
