//! The signature of the call that is being written.
//!
//! Such a call is seldom whole, so it is found among the tokens and not in the tree.

use std::ops::Range;

use super::names::Role;
use super::{Analysis, DefinitionKind as Kind};
use crate::editor::index::Definition;

/// A call with the cursor among its arguments.
#[derive(Clone, Debug)]
pub struct OpenCall {
    /// What it may call: several, for an overloaded function or a method of several types.
    pub signatures: Vec<Signature>,
    /// How many arguments come before the one at the cursor.
    pub argument: usize,
}

/// Something that can be called.
#[derive(Clone, Debug)]
pub struct Signature {
    /// Its declaration, with every type filled in.
    pub text: String,
    /// Where each parameter is in `text`.
    pub parameters: Vec<Range<usize>>,
    /// The comment above its declaration.
    pub comment: Option<String>,
}

/// A bracket that is not closed yet, or a `let` before its `in`. Either has commas of its own.
struct Opening<'a> {
    token: &'a str,
    /// Where the token before it ends.
    previous_end: usize,
    commas: usize,
}

impl Analysis {
    /// The innermost call around `offset`, unless a block stands between them.
    pub fn open_call(&self, offset: usize) -> Option<OpenCall> {
        let openings = self.openings_at(offset);
        let outwards = openings.iter().rev().take_while(|opening| opening.token != "{");
        let (callee, argument) = outwards
            .filter(|it| it.token == "(")
            .find_map(|opening| Some((self.names.at(opening.previous_end)?, opening.commas)))?;
        if callee.role == Role::Declaration {
            return None;
        }
        let mut called: Vec<_> = self.names.meanings(callee).collect();
        // The arguments so far choose one overload, but more may be coming.
        let is_global = |it: &Definition| matches!(it.kind, Kind::Function | Kind::Macro);
        if let Some(first) = called.first().copied().filter(|first| is_global(first)) {
            let definitions = self.names.definitions.iter().map(|(_, definition)| definition);
            called = definitions.filter(|it| is_global(it) && it.name == first.name).collect();
        }
        let signatures: Vec<_> = called.into_iter().filter_map(|it| self.signature(it)).collect();
        (!signatures.is_empty()).then_some(OpenCall { signatures, argument })
    }

    /// What is open at `offset`, the outermost first.
    fn openings_at(&self, offset: usize) -> Vec<Opening<'_>> {
        let (mut openings, mut previous_end) = (Vec::<Opening>::new(), 0);
        for (range, _) in &self.pieces[..self.pieces_before(offset)] {
            let token = &self.text()[range.clone()];
            match (token, openings.last_mut()) {
                ("let", Some(Opening { token: "let", .. })) if self.follows_comma(previous_end) => {
                }
                ("(" | "[" | "{" | "let", _) => {
                    openings.push(Opening { token, previous_end, commas: 0 });
                }
                (",", Some(innermost)) => innermost.commas += 1,
                ("in", Some(Opening { token: "let", .. })) | (")" | "]", _) => _ = openings.pop(),
                // What was left open in one statement is not open in the next.
                (";" | "}", _) => {
                    while openings.pop_if(|opening| opening.token != "{").is_some() {}
                    openings.pop_if(|_| token == "}");
                }
                _ => {}
            }
            previous_end = range.end;
        }
        openings
    }

    fn follows_comma(&self, offset: usize) -> bool {
        self.text()[..offset].ends_with(',')
    }

    fn signature(&self, definition: &Definition) -> Option<Signature> {
        let text = &definition.signature;
        // The list follows the name, or for a variable starts its type.
        let (head, _) = text.split_once('(').unwrap_or((text, ""));
        let has_list = head.len() < text.len()
            && head.strip_suffix(": ").unwrap_or(head).ends_with(definition.name.as_str());
        (has_list || definition.kind == Kind::Type).then(|| Signature {
            text: text.clone(),
            parameters: if has_list { parameters(text, head.len() + 1) } else { Vec::new() },
            comment: self.comment_above(definition),
        })
    }
}

/// The items of the list that starts at `start` in `text`, just after its `(`.
fn parameters(text: &str, mut start: usize) -> Vec<Range<usize>> {
    let (mut items, mut depth) = (Vec::new(), 0);
    for (offset, byte) in text.bytes().enumerate().skip(start) {
        match (byte, depth) {
            (b',', 0) => {
                items.push(start..offset);
                start = offset + ", ".len();
            }
            (b')', 0) => {
                items.extend((start < offset).then_some(start..offset));
                break;
            }
            (b'(', _) => depth += 1,
            (b')', _) => depth -= 1,
            _ => {}
        }
    }
    items
}
