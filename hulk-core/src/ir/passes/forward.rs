//! Moves a small expression to the one place that reads its variable, where the engine can build it
//! into its user: `let row = self.rows in row[i]` becomes `self.rows[i]`.

use super::fold::fold;
use super::uses::Uses;
use crate::ir::{Expr, Function, effects};
use crate::options::FloatWidth;

/// Forwards each such variable of `function`.
pub fn forward(function: &mut Function, uses: &Uses, width: FloatWidth) {
    function.body.rewrite(&mut |expr| {
        let Expr::Block(items) = expr else { return };
        // From the last item back, so that one item can take in several variables before it.
        let Some(mut user) = items.len().checked_sub(1) else { return };
        for position in (0..user).rev() {
            let (before, after) = items.split_at_mut(user);
            if !moves_into(&mut before[position], &mut after[0], uses) {
                user -= 1;
                items.swap(position, user);
            }
        }
        items.drain(..user);
        fold(expr, width);
    });
}

/// If `item` makes a variable that only `next` reads, moves its value there, and tells so.
fn moves_into(item: &mut Expr, next: &mut Expr, uses: &Uses) -> bool {
    let Expr::Define { local, value } = item else { return false };
    let usage = uses[*local];
    if usage.reads != 1 || usage.is_assigned || !effects::is_formula(value) {
        return false;
    }
    effects::find_first(next, &mut |part| {
        let is_the_read = part.as_local() == Some(*local);
        if is_the_read {
            *part = value.take();
        }
        is_the_read
    })
}
