//! What may be written at the cursor.
//!
//! The text there is seldom a program: `point.` lacks its name, and the `in` that will become
//! `index` is still a keyword. So a letter is put at the cursor and the file is analysed again.
//! Then a name stands there, and the parser and the checker say what kind of name it must be.

use rustc_hash::FxHashSet;

use super::names::{Mention, Role, Scope};
use super::words::keywords;
use super::{Analysis, DefinitionKind as Kind};
use crate::editor::index::DefinitionId;
use crate::syntax::TokenClass;

/// No keyword has this letter, so none is made by adding it.
const STAND_IN: &str = "q";

/// A word that may be written.
#[derive(Clone, Debug)]
pub struct Suggestion {
    /// The word.
    pub word: String,
    /// What it would be.
    pub meaning: Suggested,
}

/// What a suggested word would be.
#[derive(Clone, Debug)]
pub enum Suggested {
    /// A reserved word.
    Keyword,
    /// A name.
    Name {
        /// What it stands for.
        kind: Kind,
        /// Its declaration, with every type filled in.
        signature: String,
        /// The comment above its declaration.
        comment: Option<String>,
    },
}

impl Analysis {
    /// The words that may stand at `offset`, the nearest first. Those that don't fit what is
    /// already typed are left for the editor to filter.
    pub fn complete(&self, offset: usize) -> Vec<Suggestion> {
        let cursor = offset..offset;
        self.edited(&[cursor], STAND_IN).alternatives(offset)
    }

    /// What could take the place of the name that `offset` is in.
    fn alternatives(&self, offset: usize) -> Vec<Suggestion> {
        let [.., (_, TokenClass::Name)] = self.pieces[..self.pieces_before(offset + 1)] else {
            return Vec::new();
        };
        match self.names.at(offset) {
            Some(Mention { role: Role::Declaration, .. }) => Vec::new(),
            Some(Mention { role: Role::Value, scope, .. }) => self.values(*scope),
            Some(Mention { role: Role::Type, .. }) => {
                self.suggest(self.globals(&[Kind::Type, Kind::Protocol]))
            }
            Some(Mention { role: Role::Member, span, .. }) => {
                let list = self.names.members.iter().find(|list| list.span.end == span.end);
                self.suggest(list.iter().flat_map(|list| list.members.iter().copied()))
            }
            None => self.in_skipped_text(offset),
        }
    }

    /// Where the parser has lost its way, the likeliest scope is that of the last name it read.
    fn in_skipped_text(&self, offset: usize) -> Vec<Suggestion> {
        if let [.., (previous, _), _] = &self.pieces[..self.pieces_before(offset + 1)]
            && &self.text()[previous.clone()] == "."
        {
            return Vec::new();
        }
        let last = self.names.mentions.iter().rfind(|it| (it.span.start as usize) < offset);
        self.values(last.and_then(|mention| mention.scope))
    }

    /// What an expression in `scope` may start or go on with.
    fn values(&self, scope: Scope) -> Vec<Suggestion> {
        let globals = self.globals(&[Kind::Function, Kind::Macro, Kind::Constant]);
        let mut suggestions = self.suggest(self.names.variables(scope).chain(globals));
        let keyword = |word: &str| Suggestion { word: word.into(), meaning: Suggested::Keyword };
        suggestions.extend(keywords(self.dialect).into_iter().map(keyword));
        suggestions
    }

    /// The definitions of these kinds: the file's own in order, and then the builtins.
    fn globals(&self, kinds: &[Kind]) -> impl Iterator<Item = DefinitionId> {
        let definitions = &self.names.definitions;
        let mut ids: Vec<_> =
            definitions.ids().filter(|&id| kinds.contains(&definitions[id].kind)).collect();
        ids.sort_by_key(|&id| definitions[id].span.map_or(u32::MAX, |span| span.start));
        ids.into_iter()
    }

    /// Suggests each of `ids` that no earlier one hides.
    fn suggest(&self, ids: impl Iterator<Item = DefinitionId>) -> Vec<Suggestion> {
        let mut hidden = FxHashSet::default();
        let definitions = ids.map(|id| &self.names.definitions[id]);
        let visible = definitions.filter(|it| match it.kind {
            _ if it.name.is_empty() => false,
            // Overloads share a name, and so may an attribute and a method.
            Kind::Function | Kind::Macro | Kind::Attribute => !hidden.contains(&it.name),
            _ => hidden.insert(&it.name),
        });
        let suggestions = visible.map(|definition| Suggestion {
            word: definition.name.to_string(),
            meaning: Suggested::Name {
                kind: definition.kind,
                signature: definition.signature.clone(),
                comment: self.comment_above(definition),
            },
        });
        suggestions.collect()
    }
}
