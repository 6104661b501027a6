//! The selectors of method calls, and the small methods that no program writes.
//!
//! One name may have many selectors: two calls of `push` on one class may need two versions of it.
//! A call that can run only one function has a selector with only that, so it can be inlined.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Lowering;
use super::calls::{ZERO, new_range};
use super::plan::{GroupId, Method, only};
use crate::id::{Few, Table};
use crate::infer::{DispatchId, Target};
use crate::ir::{self, Builtin, Expr, SelectorId};
use crate::source::Span;

/// The dispatches that one call makes, in all the instances that its function serves.
type Sent = Few<DispatchId>;

/// The selectors of one file or entry.
#[derive(Default)]
pub(super) struct Selectors {
    of_calls: FxHashMap<Sent, Option<SelectorId>>,
    /// The selector that calls try to share, for each name and for each one method of it.
    shared: FxHashMap<(SmolStr, usize, Option<Method>), SelectorId>,
    methods: FxHashMap<(SelectorId, GroupId), Method>,
}

/// A method that no program writes, with its number of arguments.
pub(super) type Support = (Target<ir::FunctionId, ir::ClassId>, usize);

impl Lowering<'_> {
    /// The selector for a call; `None` if it only gives its receiver.
    pub(super) fn selector(&mut self, name: &str, arity: usize, sent: Sent) -> Option<SelectorId> {
        if let Some(&known) = self.work.selectors.of_calls.get(&sent).filter(|_| !sent.is_empty()) {
            return known;
        }
        let methods = self.plan.methods(&sent);
        let is_needed = only(&methods) != Some(Target::Itself);
        let selector = is_needed.then(|| self.implement(name, arity, &methods));
        self.work.selectors.of_calls.insert(sent, selector);
        selector
    }

    fn implement(&mut self, name: &str, arity: usize, methods: &[(GroupId, Method)]) -> SelectorId {
        let Selectors { shared, methods: known, .. } = &mut self.work.selectors;
        let mut new = || self.program.selectors.push(ir::Selector { name: name.into(), arity });
        let shared = *shared.entry((name.into(), arity, only(methods))).or_insert_with(&mut new);
        let differs = |&(group, own): &_| known.get(&(shared, group)).is_some_and(|&it| it != own);
        let selector = if methods.iter().any(differs) { new() } else { shared };
        for &(group, method) in methods {
            if self.work.selectors.methods.insert((selector, group), method).is_none() {
                let (class, function) = (self.class(group), self.method(method, arity));
                self.program.methods.push(ir::Method { class, selector, function });
            }
        }
        selector
    }

    fn method(&mut self, method: Method, arity: usize) -> ir::FunctionId {
        let target = method.map(&mut *self, Self::function, Self::class);
        if let Target::Method(function) = target {
            return function;
        }
        *self.lowered.support.entry((target, arity)).or_insert_with(|| {
            let (id, site) = (self.program.declare(), self.program.site(Span::default()));
            self.program.define(id, support((target, arity), site));
            id
        })
    }
}

fn support((target, arity): Support, site: ir::SiteId) -> ir::Function {
    let mut locals = Table::default();
    let names = ["self"].into_iter().chain(std::iter::repeat_n("argument", arity));
    let parameters: Vec<_> = names.map(|name| locals.push(name.into())).collect();
    let receiver = Expr::Local(parameters[0]);
    let arguments = parameters[1..].iter().map(|&local| Expr::Local(local)).collect();
    let of_receiver = |builtin| Expr::Builtin { builtin, arguments: vec![receiver.clone()], site };
    let body = match target {
        Target::Itself => receiver,
        Target::BuiltinMethod(builtin) => of_receiver(builtin),
        Target::Method(function) | Target::Function(function) => {
            Expr::Call { function, arguments, site }
        }
        Target::BuiltinFunction(builtin) => Expr::Builtin { builtin, arguments, site },
        Target::NewRange(class) => new_range(class, arguments, site),
        // A range over the vector's indices, then the vector.
        Target::NewCursor(class) => {
            let fields = vec![ZERO, of_receiver(Builtin::Size), ZERO, receiver];
            Expr::New { class, fields, site }
        }
    };
    ir::Function { name: None, parameters, locals, body }
}
