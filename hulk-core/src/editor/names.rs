//! Every name that is written in a file, and what it stands for.

use std::iter;

use super::bytes;
use crate::editor::index::{Definition, DefinitionId, Members};
use crate::id::{Table, define_id};
use crate::source::Span;

define_id! {
    /// One variable's coming into scope.
    BindingId
}

/// The variables that are visible at a point: the innermost, which leads to the others.
pub type Scope = Option<BindingId>;

/// A variable or parameter, and the scope that it was added to.
pub struct Binding {
    pub definition: DefinitionId,
    pub outer: Scope,
}

/// What the syntax around a name makes of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It declares something.
    Declaration,
    /// It stands as an expression, or is called.
    Value,
    /// It stands where a type must.
    Type,
    /// It follows a `.`.
    Member,
}

/// A name where it is written.
pub struct Mention {
    pub span: Span,
    pub role: Role,
    /// What it stands for: nothing if it is unknown, and several things if it is a call that may
    /// reach several methods, or the bare name of an overloaded function.
    pub meanings: Vec<DefinitionId>,
    pub scope: Scope,
}

/// The names of a file.
#[derive(Default)]
pub struct Names {
    /// The checker's definitions, and after them those that it never meets.
    pub definitions: Table<DefinitionId, Definition>,
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    pub bindings: Table<BindingId, Binding>,
    /// What may follow each `.`.
    pub members: Vec<Members>,
    /// Each offset at which a type could be written and is not, with what it would be the type of.
    pub unannotated: Vec<(usize, DefinitionId)>,
}

impl Names {
    /// The name that `offset` is in, or at either end of.
    pub fn at(&self, offset: usize) -> Option<&Mention> {
        let index = self.mentions.partition_point(|mention| bytes(mention.span).end < offset);
        self.mentions.get(index).filter(|mention| bytes(mention.span).start <= offset)
    }

    /// The definitions that `mention` stands for.
    pub fn meanings(&self, mention: &Mention) -> impl Iterator<Item = &Definition> {
        mention.meanings.iter().map(|&id| &self.definitions[id])
    }

    /// The variables of `scope`, from the innermost outward, the hidden ones included.
    pub fn variables(&self, scope: Scope) -> impl Iterator<Item = DefinitionId> {
        let bindings = iter::successors(scope, |&id| self.bindings[id].outer);
        bindings.map(|id| self.bindings[id].definition)
    }

    /// The names that must be spelt as `mention` is, itself included, in the order of the text.
    pub fn namesakes(&self, mention: &Mention) -> impl Iterator<Item = &Mention> {
        let families: Vec<_> = self.meanings(mention).map(|it| it.family).collect();
        let is_related =
            move |other: &&Mention| self.meanings(other).any(|it| families.contains(&it.family));
        self.mentions.iter().filter(is_related)
    }
}
