//! From a name to its declaration, and to its other uses.

use std::ops::Range;

use super::names::Role;
use super::{Analysis, bytes};

impl Analysis {
    /// The names that declare what the name at `offset` stands for.
    pub fn declarations(&self, offset: usize) -> Vec<Range<usize>> {
        let meanings = self.names.at(offset).into_iter().flat_map(|it| self.names.meanings(it));
        meanings.filter_map(|definition| definition.span).map(bytes).collect()
    }

    /// The names that stand for the same as the one at `offset`, in order, declarations included.
    /// A method counts as the same as its overrides, and as what it gives a protocol.
    pub fn references(&self, offset: usize) -> Vec<Range<usize>> {
        let namesakes = self.names.at(offset).into_iter().flat_map(|it| self.names.namesakes(it));
        namesakes.map(|mention| bytes(mention.span)).collect()
    }

    /// Whether the name at `offset` declares something.
    pub fn is_declaration(&self, offset: usize) -> bool {
        self.names.at(offset).is_some_and(|mention| mention.role == Role::Declaration)
    }
}
