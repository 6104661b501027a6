//! Scalar replacement: an object that never leaves its variable is not made, and each of its fields
//! becomes a variable. After inlining, that is true of most points, iterators and lambdas.

use std::mem;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::uses::{Use, Uses, accessed};
use crate::id::Table;
use crate::ir::{Constant, Expr, Function, LocalId};

/// Takes such objects of `function` apart, and tells whether there were any.
pub fn replace(function: &mut Function, uses: &Uses) -> bool {
    let mut replacer =
        Replacer { uses, locals: &mut function.locals, fields: FxHashMap::default() };
    replacer.visit(&mut function.body);
    !replacer.fields.is_empty()
}

struct Replacer<'a> {
    uses: &'a Uses,
    locals: &'a mut Table<LocalId, SmolStr>,
    /// The variables that stand for the fields of each object that was taken apart.
    fields: FxHashMap<LocalId, Vec<LocalId>>,
}

impl Replacer<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Block(items) if items.iter().any(|item| self.stays(item)) => self.block(items),
            _ => expr.for_each_child_mut(|child| self.visit(child)),
        }
        if let Some(fields) = accessed(expr).and_then(|object| self.fields.get(&object)) {
            *expr = match expr.take() {
                Expr::Field { field, .. } => Expr::Local(fields[field]),
                Expr::SetField { field, value, .. } => {
                    Expr::SetLocal { local: fields[field], value }
                }
                _null_check => Expr::Constant(Constant::Null),
            };
        }
    }

    fn block(&mut self, items: &mut Vec<Expr>) {
        let mut rest = mem::replace(items, Vec::with_capacity(items.len())).into_iter();
        while let Some(mut item) = rest.next() {
            let stays = rest.len() > 0 && self.stays(&item);
            self.visit(&mut item);
            match item {
                Expr::Define { local, value } if stays => self.take_apart(local, *value, items),
                _ => items.push(item),
            }
        }
    }

    /// Whether `item` puts a new object in a variable that is used only to reach its fields.
    fn stays(&self, item: &Expr) -> bool {
        let Expr::Define { local, value } = item else { return false };
        let Use { reads, accesses, is_assigned } = self.uses[*local];
        matches!(value.result(), Expr::New { .. }) && reads == accesses && !is_assigned
    }

    /// Adds to `items` what `value` does before it makes its object, and a variable for each field.
    fn take_apart(&mut self, object: LocalId, mut value: Expr, items: &mut Vec<Expr>) {
        while let Expr::Block(statements) = &mut value {
            let mut statements = mem::take(statements);
            value = statements.pop().expect("the block ends in the object");
            items.append(&mut statements);
        }
        let Expr::New { fields, .. } = value else { unreachable!("`stays` saw the object") };
        let define = |(field, value)| {
            let local = self.locals.push(format_smolstr!("{}.{field}", self.locals[object]));
            items.push(Expr::Define { local, value: Box::new(value) });
            local
        };
        let locals = fields.into_iter().enumerate().map(define).collect();
        self.fields.insert(object, locals);
    }
}
