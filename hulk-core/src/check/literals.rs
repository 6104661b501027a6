//! Widens the vector literals that are passed to one open parameter of a type or a method.
//!
//! After `new Row([new Pawn()])` and `new Row([new Pawn(), new King()])`, both rows may be given
//! any piece. Nothing else names such a literal, so no use relies on its narrower type. This only
//! ever lets more be stored, and programs rely on it, though the laws would have each on its own.

use rustc_hash::FxHashMap;

use super::{Meaning, Typing};
use crate::resolve::{ExprKind, Model};
use crate::types::{ExprId, Type, VariableId};

/// What takes an argument, as far as the text tells.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Taker<'a> {
    Class(VariableId),
    Method(&'a str, usize),
}

/// Widens the literals from `first` on.
pub fn widen(model: &Model, typing: &mut Typing, first: ExprId) {
    let mut passed: FxHashMap<_, (Vec<ExprId>, Vec<Type>)> = FxHashMap::default();
    for call in model.exprs.ids_from(first) {
        for (position, &argument) in model.arguments(call).iter().enumerate() {
            let taker = match model.kind(call) {
                ExprKind::Call(callee, ..) if model.constructed(*callee).is_some() => {
                    let parameter = model.routines[callee.routine].parameters[position];
                    Taker::Class(model.variables[parameter].original)
                }
                ExprKind::MethodCall(access, _) => Taker::Method(&access.name.text, position),
                _ => break,
            };
            let item = match typing.meaning(argument) {
                Some(Meaning::Items(item)) => Some(item),
                _ => model.types.as_vector(typing.type_of(argument)),
            };
            if let (Some(item), None) = (item, typing.obligation(argument)) {
                let (literals, items) = passed.entry(taker).or_default();
                literals.extend((!model.items(argument).is_empty()).then_some(argument));
                items.push(item);
            }
        }
    }
    passed.retain(|_, (_, items)| items.iter().any(|&ty| ty != items[0]));
    for (literals, items) in passed.into_values() {
        let item = typing.relations(model).join(&items);
        for literal in literals {
            typing.notes.exprs[literal].0 = Type::OPEN;
            typing.notes.meanings.insert(literal, Meaning::Items(item));
        }
    }
}
