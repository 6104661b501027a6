//! Rewrites of the IR. None changes what a program prints or how it fails, not by one bit.

mod bounds;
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

/// Improves what was added to `program` since the engine last ran it.
///
/// It starts from the functions that could be the entry, goes on to those that the results still
/// call, and so on. The others are never compiled.
pub fn optimize(program: &mut Program) {
    program.fresh.sort();
    let methods: FxHashSet<FunctionId> = program.methods.iter().map(|it| it.function).collect();
    // In a session, a later entry could call anything, and override what was inlined.
    let mut inliner = (program.extent == Extent::Whole).then(|| Inliner::new(program));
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
        // It is taken out, so that the passes can add to the rest of the program.
        let mut function = program.functions[id].take().expect("a fresh function is defined");
        improve(id, &mut function, methods.contains(&id), inliner.as_mut(), program);
        function.body.for_each(&mut |expr| match expr {
            Expr::Call { function, .. } => waiting.push(*function),
            Expr::CallMethod { selector, .. } => {
                waiting.extend(uncalled.remove(selector).unwrap_or_default());
            }
            _ => {}
        });
        program.functions[id] = Some(function);
    }
    program.fresh.sort();
}

/// Runs the passes on one function.
fn improve(
    id: FunctionId,
    function: &mut Function,
    is_method: bool,
    mut inliner: Option<&mut Inliner>,
    program: &mut Program,
) {
    let (receiver, width) = (is_method.then(|| function.parameters[0]), program.width);
    if let Some(inliner) = &mut inliner {
        inliner.consider(id, Some(function));
    }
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
