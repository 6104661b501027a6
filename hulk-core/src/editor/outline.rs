//! The declarations of a file, as a tree.

use std::ops::Range;

use super::names::Names;
use super::{Analysis, DefinitionKind, bytes};
use crate::source::Span;
use crate::syntax::ast::{Binding, Expr, ExprKind, Item, Member, Name, Program};

/// A declaration at the top level, or a member of one.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// Its name.
    pub name: String,
    /// What it is.
    pub kind: DefinitionKind,
    /// Its head, with every type filled in.
    pub signature: String,
    /// All its text.
    pub range: Range<usize>,
    /// The text of its name, which lies in `range`.
    pub name_range: Range<usize>,
    /// Its attributes and methods.
    pub members: Vec<Symbol>,
}

impl Analysis {
    /// The declarations, and the variables of each top-level `let`, in order.
    pub fn outline(&self) -> &[Symbol] {
        &self.outline
    }
}

/// The outline of `program`.
pub fn symbols(program: &Program, names: &Names) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for item in &program.items {
        match (item, item.name()) {
            (_, Some(name)) => {
                let symbol = symbol(name, item.span(), names);
                symbols.extend(symbol.map(|it| Symbol { members: members(item, names), ..it }));
            }
            (Item::Expr(Expr { kind: ExprKind::Let { bindings, .. }, .. }), None) => {
                symbols.extend(bindings.iter().filter_map(|it| binding(it, names)));
            }
            _ => {}
        }
    }
    symbols
}

fn members(item: &Item, names: &Names) -> Vec<Symbol> {
    let member = |member: &Member| match member {
        Member::Attribute(attribute) => binding(attribute, names),
        Member::Method(method) => symbol(&method.name, method.span, names),
    };
    match item {
        Item::Type(declaration) => declaration.members.iter().filter_map(member).collect(),
        Item::Protocol(protocol) => {
            protocol.methods.iter().filter_map(|it| symbol(&it.name, it.span, names)).collect()
        }
        _ => Vec::new(),
    }
}

fn binding(binding: &Binding, names: &Names) -> Option<Symbol> {
    symbol(&binding.name, binding.name.span.to(binding.value.span), names)
}

/// The symbol that `name` declares in the text `whole`, unless the name is missing.
fn symbol(name: &Name, whole: Span, names: &Names) -> Option<Symbol> {
    let name_range = bytes(name.span);
    let mention = names.at(name_range.start).filter(|mention| mention.span == name.span)?;
    let definition = names.meanings(mention).next()?;
    Some(Symbol {
        name: name.text.to_string(),
        kind: definition.kind,
        signature: definition.signature.clone(),
        range: bytes(whole),
        name_range,
        members: Vec::new(),
    })
}
