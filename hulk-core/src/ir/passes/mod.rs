//! Rewrites of the IR. None changes what a program prints or how it fails, not by one bit.

mod closures;
mod devirtualize;
mod fold;
mod inline;
mod peel;
mod propagate;

use super::{Extent, Function, FunctionId, Program};

/// Makes what was added to `program` since the engine last ran it ready for the engine.
pub fn prepare(program: &mut Program, optimize: bool) {
    program.fresh.sort();
    program.fresh.dedup();
    rewrite_fresh(program, |_, function, program| closures::convert(function, program));
    if !optimize {
        return;
    }
    // In a session, a later entry could override or replace what was inlined.
    if program.extent == Extent::Whole {
        let mut inliner = inline::Inliner::new(program);
        rewrite_fresh(program, |_, function, program| inliner.inline_into(function, program));
    }
    rewrite_fresh(program, |id, function, program| {
        propagate::propagate(function);
        fold::fold(function, program.width);
        if peel::peel(id, function) {
            fold::fold(function, program.width);
        }
    });
}

/// Lets `pass` change each fresh function while it adds to the rest of the program.
fn rewrite_fresh(
    program: &mut Program,
    mut pass: impl FnMut(FunctionId, &mut Function, &mut Program),
) {
    for id in program.fresh.clone() {
        let mut function = program.functions[id].take().expect("a fresh function is defined");
        pass(id, &mut function, program);
        program.functions[id] = Some(function);
    }
}
