//! What each name means at a point of the walk.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::source::ExpansionId;
use crate::syntax::ast::{Expr, Name, TypeExpr};

/// What a name stands for. A name with no meaning here is global: perhaps a macro.
#[derive(Clone)]
pub enum Meaning {
    /// An ordinary variable or parameter, which hides a macro.
    Variable,
    /// A `$i` parameter: the caller's name, and the type that the macro declares for it.
    Placeholder(Name, Option<TypeExpr>),
    /// Any other parameter, or a part of an argument that a pattern captured.
    Argument(Rc<RefCell<Argument>>),
}

/// An expression, already expanded, that takes the place of a name.
pub struct Argument {
    /// `None` once it has moved into its last mention.
    pub value: Option<Expr>,
    pub origin: Origin,
    /// At least the height of `value`.
    pub height: usize,
    /// How many mentions may still come, if that is known.
    pub mentions_left: Option<usize>,
    /// Whether the checker will meet it, or its type, without more being done.
    pub is_checked: bool,
}

/// Where an [`Argument`] comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Expression,
    Symbol,
    Capture,
}

/// A variable's identity: see the parent module.
type Key = (SmolStr, Option<ExpansionId>);

/// Nested scopes, in which look-up takes constant time however many names are bound.
#[derive(Default)]
pub struct Scope {
    meanings: FxHashMap<Key, Meaning>,
    /// Each binding in order, with the meaning that it hides.
    history: Vec<(Key, Option<Meaning>)>,
}

/// A point to which a [`Scope`] can return.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Scope {
    pub fn get(&self, name: &Name) -> Option<&Meaning> {
        self.meanings.get(&(name.text.clone(), name.span.expansion))
    }

    pub fn bind(&mut self, name: &Name, meaning: Meaning) {
        let key = (name.text.clone(), name.span.expansion);
        let hidden = self.meanings.insert(key.clone(), meaning);
        self.history.push((key, hidden));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.history.len())
    }

    /// Forgets what was bound since `mark`.
    pub fn return_to(&mut self, mark: Mark) {
        for (key, hidden) in self.history.drain(mark.0..).rev() {
            match hidden {
                Some(meaning) => self.meanings.insert(key, meaning),
                None => self.meanings.remove(&key),
            };
        }
    }
}
