//! Changes names, wherever they stand.

use rustc_hash::FxHashMap;

use super::specimen::Specimen;
use crate::generate::edit::Edit;
use crate::generate::parts::Part;
use crate::source::Span;
use crate::syntax::ast::{Item, Member, Name};
use crate::syntax::{self, TokenClass};

/// Replaces each name for which `new_name` gives another. It is asked in the order of the text.
pub fn rename(program: &Specimen, mut new_name: impl FnMut(&str) -> Option<String>) -> Edit {
    let tokens = syntax::highlight(program.text()).into_iter();
    let words = tokens.filter(|(_, class)| *class == TokenClass::Name);
    let spans = words.map(|(range, _)| Span::new(range.start as u32, range.end as u32));
    spans.filter_map(|span| Some(Edit::replace(span, new_name(program.slice(span))?))).collect()
}

/// What a name names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Type,
    Function,
    Variable,
}

impl Kind {
    /// The name of the one that appears at `index`: a letter, numbered once they run out.
    fn standard_name(self, index: usize) -> String {
        let letters = match self {
            Self::Type => "ABCD",
            Self::Function => "fghm",
            Self::Variable => "abcde",
        };
        let (round, letter) = (index / letters.len(), &letters[index % letters.len()..][..1]);
        if round == 0 { letter.into() } else { format!("{letter}{}", round + 1) }
    }
}

/// Names all that the program declares with letters, in order of appearance.
pub fn standard_names(program: &Specimen) -> Edit {
    let kinds = declared_names(program);
    let (mut counts, mut given) = (FxHashMap::<Kind, usize>::default(), FxHashMap::default());
    rename(program, |word| {
        // `for` calls these two by name.
        let (word, kind) =
            kinds.get_key_value(word).filter(|_| !matches!(word, "next" | "current"))?;
        let name = given.entry(*word).or_insert_with(|| {
            let count = counts.entry(*kind).or_default();
            *count += 1;
            kind.standard_name(*count - 1)
        });
        Some(name.clone())
    })
}

fn declared_names(program: &Specimen) -> FxHashMap<&str, Kind> {
    let mut names: Vec<(&Name, Kind)> = Vec::new();
    let mut variables: Vec<&Name> =
        Part::all(program.tree()).into_iter().flat_map(|part| part.declared).collect();
    for item in &program.tree().items {
        let is_type = matches!(item, Item::Type(_) | Item::Protocol(_));
        names.extend(
            item.name().map(|name| (name, if is_type { Kind::Type } else { Kind::Function })),
        );
        match item {
            Item::Macro(declared) => {
                variables.extend(declared.parameters.iter().map(|(_, it)| &it.name))
            }
            Item::Protocol(protocol) => {
                for method in &protocol.methods {
                    names.push((&method.name, Kind::Function));
                    variables.extend(method.signature.parameters.iter().map(|it| &it.name));
                }
            }
            Item::Type(class) => {
                variables.extend(class.parameters.iter().flatten().map(|it| &it.name));
                names.extend(class.members.iter().map(|member| match member {
                    Member::Attribute(attribute) => (&attribute.name, Kind::Variable),
                    Member::Method(method) => (&method.name, Kind::Function),
                }));
            }
            Item::Function(_) | Item::Expr(_) => {}
        }
    }
    names.extend(variables.into_iter().map(|name| (name, Kind::Variable)));
    names.into_iter().map(|(name, kind)| (name.text.as_str(), kind)).collect()
}
