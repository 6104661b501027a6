//! Rewrites of the IR. None changes what a program prints or how it fails, not by one bit.

mod bounds;
mod closures;
mod devirtualize;
mod fold;
mod forward;
mod inline;
mod peel;
mod propagate;
mod scalars;
mod uses;

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use self::inline::{Calls, Inliner};
use self::uses::Uses;
use super::{Expr, Extent, Function, FunctionId, Program, SelectorId};

/// How many times the objects that a function keeps to itself are taken apart. Each time shows
/// the objects that their fields held.
const ROUNDS: usize = 4;

/// Makes what was added to `program` since the engine last ran it ready for the engine.
pub fn prepare(program: &mut Program, optimize: bool) {
    program.fresh.sort();
    program.fresh.dedup();
    for id in program.fresh.clone() {
        rewrite(program, id, closures::convert);
    }
    if !optimize {
        return;
    }
    let methods: FxHashSet<FunctionId> = program.methods.iter().map(|it| it.function).collect();
    // In a session, a later entry could call anything, and override or replace what was inlined.
    let mut inliner = (program.extent == Extent::Whole).then(|| Inliner::new(program));
    keep_reachable(program, |id, function, program| {
        improve(id, function, methods.contains(&id), inliner.as_mut(), program);
    });
}

/// Runs the optional passes on one function.
fn improve(
    id: FunctionId,
    function: &mut Function,
    is_method: bool,
    mut inliner: Option<&mut Inliner>,
    program: &mut Program,
) {
    let (receiver, width) = (is_method.then(|| function.parameters[0]), program.width);
    let mut simplify = |function: &mut Function, calls: Calls| {
        let mut uses = Uses::of(function);
        if let Some(inliner) = &mut inliner {
            inliner.inline_into(function, receiver, &mut uses, calls, program);
        }
        propagate::propagate(function, &uses, width);
        Uses::of(function)
    };
    let mut uses = simplify(function, Calls::All);
    for _ in 0..ROUNDS {
        if !scalars::replace(function, &uses) {
            break;
        }
        uses = simplify(function, Calls::OnKnownObjects);
    }
    forward::forward(function, &uses, width);
    bounds::hoist(function);
    if peel::peel(id, function) {
        function.body.rewrite(&mut |expr| fold::fold(expr, width));
    }
}

/// Runs `pass` on the functions that could be the entry, then on those that the results still
/// call, and so on. The others are never compiled.
fn keep_reachable(
    program: &mut Program,
    mut pass: impl FnMut(FunctionId, &mut Function, &mut Program),
) {
    let mut uncalled = FxHashMap::<SelectorId, Vec<FunctionId>>::default();
    for method in &program.methods {
        uncalled.entry(method.selector).or_default().push(method.function);
    }
    let mut waiting = mem::take(&mut program.fresh);
    let mut unreached: FxHashSet<FunctionId> = waiting.iter().copied().collect();
    if program.extent == Extent::Whole {
        waiting.retain(|id| program.functions[*id].iter().all(|it| it.parameters.is_empty()));
    }
    waiting.reverse();
    while let Some(id) = waiting.pop() {
        if !unreached.remove(&id) {
            continue;
        }
        program.fresh.push(id);
        rewrite(program, id, |function, program| {
            pass(id, function, program);
            function.body.for_each(&mut |expr| match expr {
                Expr::Call { function, .. } => waiting.push(*function),
                Expr::CallMethod { selector, .. } => {
                    waiting.extend(uncalled.remove(selector).unwrap_or_default());
                }
                _ => {}
            });
        });
    }
    program.fresh.sort();
}

/// Lets `pass` change one function while it adds to the rest of the program.
fn rewrite(program: &mut Program, id: FunctionId, pass: impl FnOnce(&mut Function, &mut Program)) {
    let mut function = program.functions[id].take().expect("a fresh function is defined");
    pass(&mut function, program);
    program.functions[id] = Some(function);
}
