//! Sorts the tokens of a file by what they mean, for an editor to colour.

use std::ops::Range;

use super::names::Role;
use super::{Analysis, DefinitionKind};
use crate::options::Dialect;
use crate::syntax::TokenClass;

/// Words that are part of the syntax wherever nothing is declared with their names.
const SOFT_KEYWORDS: [&str; 4] = ["base", "case", "default", "match"];

/// A token or a comment.
#[derive(Clone, Debug)]
pub struct Colored {
    /// Its text. Only a comment's may hold a line end.
    pub range: Range<usize>,
    /// What it is.
    pub coloring: Coloring,
}

/// What a piece of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coloring {
    /// A name that declares something.
    Declaration(DefinitionKind),
    /// A name of something that the file declares.
    Use(DefinitionKind),
    /// A name of something that every program has.
    Builtin(DefinitionKind),
    /// Anything else, an unknown name included.
    Token(TokenClass),
}

impl Analysis {
    /// Every token and comment, in order.
    pub fn colors(&self) -> impl Iterator<Item = Colored> {
        self.pieces.iter().cloned().map(|(range, class)| {
            let name = (class == TokenClass::Name).then(|| self.name_coloring(range.start));
            let is_soft_keyword = SOFT_KEYWORDS.contains(&&self.text()[range.clone()]);
            let class = if is_soft_keyword && self.dialect != Dialect::Loose {
                TokenClass::Keyword
            } else {
                class
            };
            Colored { range, coloring: name.flatten().unwrap_or(Coloring::Token(class)) }
        })
    }

    fn name_coloring(&self, offset: usize) -> Option<Coloring> {
        let mention = self.names.at(offset)?;
        let definition = self.names.meanings(mention).next()?;
        Some(match (mention.role, definition.span) {
            (Role::Declaration, _) => Coloring::Declaration(definition.kind),
            (_, Some(_)) => Coloring::Use(definition.kind),
            (_, None) => Coloring::Builtin(definition.kind),
        })
    }
}
