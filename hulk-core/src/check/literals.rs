//! Widens the vector literals that are passed to one open parameter of a type or a method.
//!
//! After `new Row([new Pawn()])` and `new Row([new Pawn(), new King()])`, both rows may be given
//! any piece. Nothing else names such a literal, so no use relies on its narrower type. This only
//! ever lets more be stored, and programs rely on it, though the laws would have each on its own.

use rustc_hash::FxHashMap;

use super::{Meaning, Typing};
use crate::resolve::Model;
use crate::resolve::tree::{ExprId, ExprKind};
use crate::types::Type;
use crate::types::declarations::ParameterId;

/// What takes an argument, as far as the text tells.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Taker<'a> {
    Class(ParameterId),
    Method(&'a str, usize),
}

/// Widens the literals from `first` on.
pub fn widen(model: &Model, typing: &mut Typing, first: ExprId) {
    let mut passed: FxHashMap<_, (Vec<ExprId>, Vec<Type>)> = FxHashMap::default();
    for call in model.code.exprs.ids_from(first) {
        for (position, &argument) in model.arguments(call).iter().enumerate() {
            let taker = match &model.code.exprs[call].kind {
                ExprKind::Call(call) if call.callee.is_new() => {
                    model.parameters_of(call.callee).map(|all| Taker::Class(all[position]))
                }
                ExprKind::MethodCall(access, _) => Some(Taker::Method(&access.name.text, position)),
                _ => None,
            };
            let item = match typing.meaning(argument) {
                Some(Meaning::Items(item)) => Some(item),
                _ => model.types.as_vector(typing.type_of(argument)),
            };
            if let (Some(taker), Some(item), None) = (taker, item, typing.obligation(argument)) {
                let (literals, items) = passed.entry(taker).or_default();
                literals.extend((!model.items(argument).is_empty()).then_some(argument));
                items.push(item);
            }
        }
    }
    for (literals, items) in passed.into_values().filter(|(_, it)| it.iter().any(|&ty| ty != it[0]))
    {
        let item = typing.relations(model).join(&items);
        for literal in literals {
            typing.notes.exprs[literal].0 = Type::OPEN;
            typing.notes.meanings.insert(literal, Meaning::Items(item));
        }
    }
}
