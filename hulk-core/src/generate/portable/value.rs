//! The values of a rehearsal, and the store that holds its variables, attributes and items.

use std::ops::Range;

use smol_str::SmolStr;

use super::{Unportable, Verdict, require};
use crate::generate::code::{Code, Level};
use crate::source::ExpansionId;
use crate::syntax::ast::{Function, Lambda, Name, TypeDeclaration};

/// Numbers stay under this, where every width is exact and even C's `%g` prints all the digits.
const NUMBER_BOUND: f64 = 100_000.0;

/// A value.
#[derive(Clone)]
pub enum Value<'a> {
    Number(f64),
    Boolean(bool),
    String(SmolStr),
    Object(Object<'a>),
    /// The cells of its items.
    Vector(Range<usize>),
    /// What `range` gives.
    Counter(Range<i32>),
    Closure(&'a Lambda, Scope),
    /// What `base` names inside `method`, which `owner` declares.
    Base {
        receiver: Object<'a>,
        owner: &'a TypeDeclaration,
        method: &'a Function,
    },
    /// What compilers differ on: the value of `print`, of a loop that made no turn, or of an item
    /// that was never stored.
    Unspecified,
}

/// An instance of a declared type.
#[derive(Clone, Copy)]
pub struct Object<'a> {
    /// Its type.
    pub class: &'a TypeDeclaration,
    /// Its attributes, the inherited ones included.
    pub attributes: Scope,
}

/// The reason for anything that the writer never does, or that the checker refuses.
pub const FOREIGN: Unportable = Unportable("it does what no generated program does");

impl<'a> Value<'a> {
    /// `number`, if it is small and whole.
    pub fn small(number: f64) -> Verdict<Self> {
        require(
            number.abs() < NUMBER_BOUND && number.fract() == 0.0,
            "a number is not small and whole",
        )?;
        Ok(Self::Number(number))
    }

    /// The number that this is.
    pub fn number(&self) -> Verdict<f64> {
        if let Self::Number(number) = self { Ok(*number) } else { Err(FOREIGN) }
    }

    /// The boolean that this is.
    pub fn boolean(&self) -> Verdict<bool> {
        if let Self::Boolean(boolean) = self { Ok(*boolean) } else { Err(FOREIGN) }
    }

    /// The object that this is.
    pub fn object(&self) -> Verdict<Object<'a>> {
        if let Self::Object(object) = self { Ok(*object) } else { Err(FOREIGN) }
    }

    /// This value, for some use.
    pub fn specified(self) -> Verdict<Self> {
        require(!matches!(self, Self::Unspecified), "it uses an unspecified value").map(|()| self)
    }

    /// The literal for this value, if it has one.
    pub fn literal(&self) -> Option<Code> {
        match self {
            Self::Number(number) if *number < 0.0 => Some(Code::new(Level::Negation, number)),
            Self::Number(number) => Some(Code::primary(number.abs())),
            Self::Boolean(boolean) => Some(Code::primary(boolean)),
            Self::String(text) => Some(Code::primary(format!("\"{text}\""))),
            _ => None,
        }
    }
}

/// What tells variables apart: a macro's are not its caller's.
#[derive(Clone, Copy, PartialEq)]
pub struct Key<'a>(pub &'a str, pub Option<ExpansionId>);

impl<'a> From<&'a Name> for Key<'a> {
    fn from(name: &'a Name) -> Self {
        Self(&name.text, name.span.expansion)
    }
}

/// A chain of named cells, given by the innermost.
#[derive(Clone, Copy, Default)]
pub struct Scope(Option<usize>);

struct Cell<'a> {
    value: Value<'a>,
    /// Its name, and the rest of its scope. An item has neither.
    link: Option<(Key<'a>, Scope)>,
}

/// Every cell that a rehearsal has made, oldest first. None is ever freed.
#[derive(Default)]
pub struct Store<'a> {
    cells: Vec<Cell<'a>>,
}

impl<'a> Store<'a> {
    /// How many cells there are. Those made later have this index or a higher one.
    pub fn age(&self) -> usize {
        self.cells.len()
    }

    /// `outer` with one more variable.
    pub fn bind(&mut self, key: impl Into<Key<'a>>, value: Value<'a>, outer: Scope) -> Scope {
        self.cells.push(Cell { value, link: Some((key.into(), outer)) });
        Scope(Some(self.cells.len() - 1))
    }

    /// A vector of `items`.
    pub fn vector(&mut self, items: Vec<Value<'a>>) -> Value<'a> {
        let start = self.age();
        self.cells.extend(items.into_iter().map(|value| Cell { value, link: None }));
        Value::Vector(start..self.age())
    }

    /// The cell that `name` means in `scope`.
    pub fn find(&self, name: &Name, mut scope: Scope) -> Option<usize> {
        loop {
            let (key, outer) = self.cells[scope.0?].link?;
            if key == Key::from(name) {
                return scope.0;
            }
            scope = outer;
        }
    }

    /// What `cell` holds.
    pub fn read(&self, cell: usize) -> Verdict<Value<'a>> {
        self.cells[cell].value.clone().specified()
    }

    /// Changes what `cell` holds.
    pub fn write(&mut self, cell: usize, value: Value<'a>) {
        self.cells[cell].value = value;
    }
}
