//! The selectors of method calls, and the small methods that no program writes.
//!
//! One name may have many selectors: two calls of `push` on one class may need two versions of it.
//! A call that can run only one function has a selector with only that, so it can be inlined.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Lowering;
use super::calls::new_range;
use super::plan::{GroupId, Method, only};
use crate::id::Table;
use crate::infer::{DispatchId, Target};
use crate::ir::{self, Builtin, Constant, Expr};
use crate::source::Span;

/// The selectors of one file or entry.
#[derive(Default)]
pub(super) struct Selectors {
    of_dispatches: FxHashMap<Vec<DispatchId>, Option<ir::SelectorId>>,
    /// The selector that calls try to share, for each name and for each one method of it.
    shared: FxHashMap<(SmolStr, usize, Option<Method>), ir::SelectorId>,
    methods: FxHashMap<(ir::SelectorId, GroupId), Method>,
}

/// A method that no program writes, with its number of arguments.
pub(super) type Support = (Target<ir::FunctionId, ir::ClassId>, usize);

impl Lowering<'_> {
    /// The selector for a call that makes `dispatches`; `None` if it only gives its receiver.
    pub(super) fn selector(
        &mut self,
        name: &str,
        arity: usize,
        dispatches: Vec<DispatchId>,
    ) -> Option<ir::SelectorId> {
        if let Some(&known) =
            self.selectors.of_dispatches.get(&dispatches).filter(|_| !dispatches.is_empty())
        {
            return known;
        }
        let methods = self.plan.methods(&dispatches);
        let selector =
            (only(&methods) != Some(Target::Itself)).then(|| self.implement(name, arity, methods));
        self.selectors.of_dispatches.insert(dispatches, selector);
        selector
    }

    fn implement(
        &mut self,
        name: &str,
        arity: usize,
        methods: Vec<(GroupId, Method)>,
    ) -> ir::SelectorId {
        let mut new = || self.program.selectors.push(ir::Selector { name: name.into(), arity });
        let shared = self.selectors.shared.entry((name.into(), arity, only(&methods)));
        let mut selector = *shared.or_insert_with(&mut new);
        let differs = |(group, own): &_| {
            self.selectors.methods.get(&(selector, *group)).is_some_and(|it| it != own)
        };
        if methods.iter().any(differs) {
            selector = new();
        }
        for (group, method) in methods {
            if self.selectors.methods.insert((selector, group), method).is_none() {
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
    let (receiver, zero) = (Expr::Local(parameters[0]), Expr::Constant(Constant::Number(0.0)));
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
            let fields = vec![zero.clone(), of_receiver(Builtin::Size), zero, receiver];
            Expr::New { class, fields, site }
        }
    };
    ir::Function { name: None, parameters, locals, body }
}
