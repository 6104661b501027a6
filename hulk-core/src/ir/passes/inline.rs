//! Replaces calls of small functions with their bodies.
//!
//! That saves the call, and lets the engine build a getter or a one-line formula into the closure
//! that uses it. Each copied site remembers the call that it replaced, so traces still show it.

use std::mem;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::devirtualize::Targets;
use super::uses::{Use, Uses};
use crate::id::Table;
use crate::ir::{
    Builtin, ClassId, Expr, Function, FunctionId, LocalId, Program, SelectorId, Site, SiteId,
    effects,
};

/// The most nodes in a function that is inlined.
const SMALL: usize = 96;
/// The most nodes in one that is inlined wherever it is called, if it calls nothing.
const TINY: usize = 4;
/// The most nodes that one call in the source may grow to.
const GROWTH_OF_CALL: usize = 400;
/// The most nodes that the program may grow by, inside loops and again outside them. It keeps a
/// huge program quick to start.
const GROWTH_OF_PROGRAM: usize = 20_000;

/// Where a call stands.
#[derive(Clone, Copy)]
enum Position {
    Straight,
    InLoop,
}

/// Which calls are looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Calls {
    All,
    /// Those that an earlier round could not resolve: on an object whose `new` is now in sight.
    OnKnownObjects,
}

/// What is known of the whole program.
pub struct Inliner {
    /// The functions worth inlining, as they were before any inlining, with their prices.
    small: FxHashMap<FunctionId, Option<(Box<Function>, usize)>>,
    targets: Targets,
    /// How many more nodes may be added, for each [`Position`].
    allowance: [usize; 2],
}

/// What is known of a value that is not null.
#[derive(Clone, Copy)]
enum Known {
    NonNull,
    Class(ClassId),
}

/// The function that is being inlined into.
struct Host<'a> {
    program: &'a mut Program,
    locals: &'a mut Table<LocalId, SmolStr>,
    /// Only which locals are assigned is kept up to date.
    uses: &'a mut Uses,
    calls: Calls,
    known: FxHashMap<LocalId, Known>,
    /// The functions whose bodies enclose the current expression.
    enclosing: Vec<FunctionId>,
    /// How many more nodes the outermost of those may grow by.
    allowance: usize,
}

impl Inliner {
    /// An inliner for `program`.
    pub fn new(program: &Program) -> Self {
        let (small, targets) = (FxHashMap::default(), Targets::new(program));
        Self { small, targets, allowance: [GROWTH_OF_PROGRAM; 2] }
    }

    /// Keeps a copy of `function` as it is now, if it is worth inlining and can still be paid for.
    /// Call it before the function is changed. It gives the price.
    pub fn consider(&mut self, id: FunctionId, function: Option<&Function>) -> Option<usize> {
        let copy = self.small.entry(id).or_insert_with(|| {
            let (function, mut size, mut is_recursive) = (function?, 0, false);
            function.body.for_each(&mut |expr| {
                size += 1;
                is_recursive |= self.targets.of(expr) == Some(id);
            });
            // A getter is no larger than its call, and must not be crowded out by its caller.
            let price =
                if size <= TINY && !effects::may_allocate([&function.body]) { 0 } else { size };
            let is_affordable = self.allowance.iter().any(|&left| price <= left.min(SMALL));
            (is_affordable && !is_recursive).then(|| (Box::new(function.clone()), price))
        });
        copy.as_ref().map(|&(_, price)| price)
    }

    /// Inlines `calls` in `function`, and makes direct those others that have one target.
    pub fn inline_into(
        &mut self,
        function: &mut Function,
        receiver: Option<LocalId>,
        uses: &mut Uses,
        calls: Calls,
        program: &mut Program,
    ) {
        let Function { locals, body, .. } = function;
        let (known, enclosing) = (FxHashMap::default(), Vec::new());
        let mut host = Host { program, locals, uses, calls, known, enclosing, allowance: 0 };
        receiver.into_iter().for_each(|receiver| host.learn(receiver, Some(Known::NonNull)));
        self.visit(body, Position::Straight, &mut host);
    }

    fn visit(&mut self, expr: &mut Expr, mut position: Position, host: &mut Host) {
        if matches!(expr, Expr::Loop(_) | Expr::Collect { .. } | Expr::NewVector(_)) {
            position = Position::InLoop;
        }
        expr.for_each_child_mut(|child| self.visit(child, position, host));
        let receiver = match expr {
            Expr::Define { local, value } => return host.learn(*local, host.known(value)),
            Expr::CallMethod { arguments, .. } => host.known(&arguments[0]),
            _ => None,
        };
        let exact = match (&*expr, receiver) {
            (Expr::CallMethod { selector, .. }, Some(Known::Class(class))) => {
                self.targets.method(class, *selector)
            }
            _ => None,
        };
        let is_new = host.calls == Calls::All || !host.enclosing.is_empty();
        let callee = exact.or_else(|| self.targets.of(expr).filter(|_| is_new));
        let Some(function) = callee else { return };
        if let (Expr::CallMethod { arguments, site, .. }, Some(_)) = (&mut *expr, receiver) {
            *expr = Expr::Call { function, arguments: mem::take(arguments), site: *site };
        }
        if self.pay_for(function, position, host) {
            *expr = self.expand(expr.take(), function, position, host);
        }
    }

    /// Whether `callee` is to be inlined here, in which case its size is charged.
    fn pay_for(&mut self, callee: FunctionId, position: Position, host: &mut Host) -> bool {
        let function = host.program.functions[callee].as_ref();
        let Some(size) = self.consider(callee, function) else { return false };
        if host.enclosing.is_empty() {
            host.allowance = GROWTH_OF_CALL;
        }
        let overall = &mut self.allowance[position as usize];
        if size > host.allowance.min(*overall) || host.enclosing.contains(&callee) {
            return false;
        }
        host.allowance -= size;
        *overall -= size;
        true
    }

    /// A block that binds the arguments of `call` and then does what `callee` does.
    fn expand(
        &mut self,
        call: Expr,
        callee: FunctionId,
        position: Position,
        host: &mut Host,
    ) -> Expr {
        let (arguments, site, method) = match call {
            Expr::Call { arguments, site, .. } => (arguments, site, None),
            Expr::CallMethod { arguments, site, selector, .. } => (arguments, site, Some(selector)),
            _ => unreachable!("only a call has a target"),
        };
        let (function, _) = self.small[&callee].as_ref().expect("it has been paid for");
        let (parameters, mut body) = host.copy(callee, function, site);
        for (parameter, argument) in parameters.iter().zip(&arguments) {
            host.learn(*parameter, host.known(argument));
        }
        let check =
            method.and_then(|method| host.check_receiver(parameters[0], &mut body, method, site));
        host.enclosing.push(callee);
        self.visit(&mut body, position, host);
        host.enclosing.pop();

        let bind = |(local, argument)| Expr::Define { local, value: Box::new(argument) };
        Expr::Block(
            parameters.into_iter().zip(arguments).map(bind).chain(check).chain([body]).collect(),
        )
    }
}

impl Host<'_> {
    fn known(&self, value: &Expr) -> Option<Known> {
        match value.result() {
            Expr::New { class, .. } => Some(Known::Class(*class)),
            other => self.known.get(&other.as_local()?).copied(),
        }
    }

    fn learn(&mut self, local: LocalId, known: Option<Known>) {
        self.known.extend(known.filter(|_| !self.uses[local].is_assigned).map(|it| (local, it)));
    }

    /// The parameters and body of `function`, with locals and sites of their own.
    fn copy(&mut self, id: FunctionId, function: &Function, call: SiteId) -> (Vec<LocalId>, Expr) {
        let mut renamed = Table::default();
        renamed.catch_up(&function.locals, |name| self.locals.push(name.clone()));
        self.uses.catch_up(self.locals, |_| Use::default());
        let mut body = function.body.clone();
        body.rewrite(&mut |expr| {
            if let Some(local) = expr.local_mut() {
                *local = renamed[*local];
            }
            if let Expr::SetLocal { local, .. } = expr {
                self.uses[*local].is_assigned = true;
            }
            if let Some(site) = expr.site_mut() {
                let copy = Site { inlined: Some((id, call)), ..self.program.sites[*site] };
                *site = self.program.sites.push(copy);
            }
        });
        (function.parameters.iter().map(|parameter| renamed[*parameter]).collect(), body)
    }

    /// Keeps the error that calling `method` on null is. Gives a statement to put before `body`,
    /// unless the first thing that it can be seen to do is to use a field of `receiver`: a null
    /// there is then reported at the call.
    fn check_receiver(
        &mut self,
        receiver: LocalId,
        body: &mut Expr,
        method: SelectorId,
        call: SiteId,
    ) -> Option<Expr> {
        self.learn(receiver, Some(Known::NonNull));
        let check =
            self.program.sites.push(Site { method: Some(method), ..self.program.sites[call] });
        let is_checked = effects::find_first(body, &mut |part| match part {
            Expr::Field { object, site, .. } | Expr::SetField { object, site, .. }
                if object.as_local() == Some(receiver) =>
            {
                *site = check;
                true
            }
            _ => false,
        });
        let arguments = vec![Expr::Local(receiver)];
        (!is_checked).then_some(Expr::Builtin {
            builtin: Builtin::Receiver,
            arguments,
            site: check,
        })
    }
}
