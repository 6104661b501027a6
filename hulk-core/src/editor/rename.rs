//! Renames something, unless that would change what the program means.
//!
//! No list of rules would cover every way in which a name can capture, hide, override or conform.
//! So the edit is made on a copy, which is analysed and must mean the same. Renaming moves offsets
//! but no tokens, so the two versions are compared by the numbers of their tokens.

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::names::{Mention, Role};
use super::words::highlight;
use super::{Analysis, DefinitionKind, bytes};
use crate::diagnostic::abbreviate;
use crate::editor::index::Definition;
use crate::source::Span;
use crate::syntax::{TokenClass, name_of};

/// Why something cannot be renamed. It displays as a sentence or two. Lines count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// No name with a known meaning is at the cursor.
    NoName,
    /// The thing with this name is the language's own.
    Builtin(String),
    /// The language calls the method with this name, or has one that it stands in for.
    SpecialMethod(String),
    /// The new name is this keyword.
    Keyword(String),
    /// The new name, this text, is no identifier.
    NoIdentifier(String),
    /// The old name stands on this line with a meaning that is not known.
    Unclear(String, usize),
    /// This error would appear on this line.
    NewError(String, usize),
    /// This name, on this line, would stand for something else.
    Captured(String, usize),
    /// The method with this name, on this line, would override or conform as it does not now.
    Related(String, usize),
    /// The file would be parsed in another way, or be too large to parse.
    Misread,
    /// A macro would choose another case.
    Expansion,
}

/// A definition, in terms that a renaming leaves as they are.
#[derive(PartialEq, Eq)]
enum Identity<'a> {
    /// By the number of the token that declares it.
    Declared(usize),
    /// By its name.
    Builtin(&'a str),
}

impl Analysis {
    /// The name at `offset`, if what it stands for may be given another.
    pub fn renameable(&self, offset: usize) -> Result<Range<usize>, Refusal> {
        self.rename_target(offset).map(|mention| bytes(mention.span))
    }

    /// The places in which to write `new_name`, to rename what the name at `offset` stands for.
    pub fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<Range<usize>>, Refusal> {
        let target = self.rename_target(offset)?;
        let quoted = || abbreviate(new_name).into_owned();
        match &highlight(new_name, self.dialect)[..] {
            [(range, TokenClass::Name)] if range.len() == new_name.len() => {}
            [(_, TokenClass::Keyword)] => return Err(Refusal::Keyword(quoted())),
            _ => return Err(Refusal::NoIdentifier(quoted())),
        }
        let places: Vec<_> = self.names.namesakes(target).map(|it| bytes(it.span)).collect();
        self.require_same_meaning(&self.edited(&places, new_name))?;
        Ok(places)
    }

    fn rename_target(&self, offset: usize) -> Result<&Mention, Refusal> {
        let mention = self.names.at(offset).ok_or(Refusal::NoName)?;
        let definition = self.names.meanings(mention).next().ok_or(Refusal::NoName)?;
        let name = || self.quote(mention.span);
        if self.names.meanings(mention).any(|it| it.span.is_none()) {
            return Err(Refusal::Builtin(name()));
        }
        if self.names.definitions[definition.family].span.is_none() {
            return Err(Refusal::SpecialMethod(name()));
        }
        match self.unclear_namesake(definition) {
            Some(offset) => Err(Refusal::Unclear(name(), self.line_of(offset))),
            None => Ok(mention),
        }
    }

    /// The offset of a name that may stand for `definition`, and is not known to: one that the
    /// parser skipped, or a member of something whose type is not known.
    fn unclear_namesake(&self, definition: &Definition) -> Option<usize> {
        let is_member =
            matches!(definition.kind, DefinitionKind::Method | DefinitionKind::Attribute);
        let namesakes = self.pieces.iter().filter(|(range, class)| {
            *class == TokenClass::Name && name_of(&self.text()[range.clone()]) == definition.name
        });
        namesakes.map(|(range, _)| range.start).find(|&offset| match self.names.at(offset) {
            Some(it) => is_member && it.role == Role::Member && it.meanings.is_empty(),
            // With no errors it is a word of the syntax, such as `case`.
            None => !self.errors.is_empty(),
        })
    }

    fn require_same_meaning(&self, after: &Self) -> Result<(), Refusal> {
        let known: FxHashSet<_> = self.errors.iter().map(|it| self.token_at(it.span)).collect();
        if let Some(new) = after.errors.iter().find(|it| !known.contains(&after.token_at(it.span)))
        {
            let line = after.line_of(bytes(new.span).start);
            return Err(Refusal::NewError(new.message.clone(), line));
        }
        if self.names.mentions.len() != after.names.mentions.len() {
            return Err(Refusal::Misread);
        }
        for (old, new) in self.names.mentions.iter().zip(&after.names.mentions) {
            let refusal = if !self.identities(old).eq(after.identities(new)) {
                Refusal::Captured
            } else if !self.families(old).eq(after.families(new)) {
                Refusal::Related
            } else {
                continue;
            };
            return Err(refusal(after.quote(new.span), after.line_of(bytes(new.span).start)));
        }
        // A pattern may ask for a name by its spelling.
        if self.expanded_tokens().eq(after.expanded_tokens()) {
            Ok(())
        } else {
            Err(Refusal::Expansion)
        }
    }

    fn identities(&self, mention: &Mention) -> impl Iterator<Item = Identity<'_>> {
        self.names.meanings(mention).map(|definition| self.identity(definition))
    }

    fn families(&self, mention: &Mention) -> impl Iterator<Item = Identity<'_>> {
        self.names.meanings(mention).map(|it| self.identity(&self.names.definitions[it.family]))
    }

    fn identity<'a>(&self, definition: &'a Definition) -> Identity<'a> {
        match definition.span {
            Some(span) => Identity::Declared(self.token_at(span)),
            None => Identity::Builtin(&definition.name),
        }
    }

    fn expanded_tokens(&self) -> impl Iterator<Item = usize> {
        self.expansion.iter().map(|&span| self.token_at(span))
    }

    /// The number of the token that `span` starts with.
    fn token_at(&self, span: Span) -> usize {
        self.pieces_before(bytes(span).start)
    }

    fn line_of(&self, offset: usize) -> usize {
        self.text().bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
    }

    fn quote(&self, span: Span) -> String {
        abbreviate(&self.text()[bytes(span)]).into_owned()
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&match self {
            Self::NoName => "There is no declared name here.".to_owned(),
            Self::Builtin(name) => format!("'{name}' is built in."),
            Self::SpecialMethod(name) => {
                format!("Loops, calls or vectors know the method '{name}' by that name.")
            }
            Self::Keyword(name) => format!("'{name}' is a keyword."),
            Self::NoIdentifier(name) => {
                format!("'{name}' is not a name. Write a letter, then letters, digits and '_'.")
            }
            Self::Unclear(name, line) => format!(
                "It is not known what '{name}' on line {line} stands for. Mend the error there, \
                 or write the type of its object."
            ),
            Self::NewError(message, line) => format!("Line {line} would have an error: {message}"),
            Self::Captured(name, line) => {
                format!("'{name}' on line {line} would stand for something else.")
            }
            Self::Related(name, line) => format!(
                "'{name}' on line {line} would override a method, or make a type conform to \
                 another."
            ),
            Self::Misread => "The file would not be read as it is now.".to_owned(),
            Self::Expansion => "A macro's 'match' would choose another case.".to_owned(),
        })
    }
}
