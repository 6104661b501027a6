//! Replaces calls of small functions with their bodies.
//!
//! That saves the call, and lets the engine build a getter or a one-line formula into the closure
//! that uses it. Each copied site remembers the call that it replaced, so traces still show it.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::devirtualize::Hierarchy;
use crate::id::Table;
use crate::ir::{Builtin, Expr, Function, FunctionId, LocalId, Program, SelectorId, Site, SiteId};

/// The most nodes in a function that is inlined.
const SMALL: usize = 48;
/// The most nodes that one call in the source may grow to.
const GROWTH_OF_CALL: usize = 160;
/// The most nodes that the program may grow by, inside loops and again outside them. It keeps a
/// huge program quick to start.
const GROWTH_OF_PROGRAM: usize = 50_000;

/// Where a call stands.
#[derive(Clone, Copy)]
enum Position {
    Straight,
    InLoop,
}

/// What is known of the whole program.
pub struct Inliner {
    /// The functions worth inlining, as they were before any inlining, with their sizes.
    small: FxHashMap<FunctionId, (Function, usize)>,
    hierarchy: Hierarchy,
    /// How many more nodes may be added, for each [`Position`].
    allowance: [usize; 2],
}

/// The function that is being inlined into.
struct Host<'a> {
    program: &'a mut Program,
    locals: &'a mut Table<LocalId, SmolStr>,
    /// The receivers of the inlined methods, which have been checked for null.
    receivers: FxHashSet<LocalId>,
    /// The functions whose bodies enclose the current expression.
    enclosing: Vec<FunctionId>,
    /// How many more nodes the outermost of those may grow by.
    allowance: usize,
}

impl Inliner {
    /// Looks over `program`.
    pub fn new(program: &Program) -> Self {
        let hierarchy = Hierarchy::new(program);
        let small = program.functions.iter().filter_map(|(id, function)| {
            let function = function.as_ref()?;
            let (mut size, mut is_recursive) = (0, false);
            function.body.for_each(&mut |expr| {
                size += 1;
                is_recursive |= target(&hierarchy, program, expr) == Some(id);
            });
            (size <= SMALL && !is_recursive).then(|| (id, (function.clone(), size)))
        });
        Self { small: small.collect(), hierarchy, allowance: [GROWTH_OF_PROGRAM; 2] }
    }

    /// Inlines the calls in `function`.
    pub fn inline_into(&mut self, function: &mut Function, program: &mut Program) {
        let Function { locals, body, .. } = function;
        let mut host = Host {
            program,
            locals,
            receivers: FxHashSet::default(),
            enclosing: Vec::new(),
            allowance: 0,
        };
        self.visit(body, Position::Straight, &mut host);
    }

    fn visit(&mut self, expr: &mut Expr, mut position: Position, host: &mut Host) {
        if matches!(expr, Expr::Loop(_) | Expr::Collect { .. } | Expr::NewVector(_)) {
            position = Position::InLoop;
        }
        expr.for_each_child_mut(|child| self.visit(child, position, host));
        if let Some(callee) = target(&self.hierarchy, host.program, expr)
            && self.pay_for(callee, position, host)
        {
            *expr = self.expand(expr.take(), callee, position, host);
        }
    }

    /// Whether `callee` is to be inlined here, in which case its size is charged.
    fn pay_for(&mut self, callee: FunctionId, position: Position, host: &mut Host) -> bool {
        let Some(&(_, size)) = self.small.get(&callee) else { return false };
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
        let (parameters, mut body) = host.copy(callee, &self.small[&callee].0, site);
        let check = method.and_then(|method| {
            host.check_receiver(&arguments[0], parameters[0], &mut body, method, site)
        });
        host.enclosing.push(callee);
        self.visit(&mut body, position, host);
        host.enclosing.pop();

        let bind = |(local, argument)| Expr::Define { local, value: Box::new(argument) };
        Expr::Block(
            parameters.into_iter().zip(arguments).map(bind).chain(check).chain([body]).collect(),
        )
    }
}

/// The function that `expr` calls, if it is a call that can reach only one.
fn target(hierarchy: &Hierarchy, program: &Program, expr: &Expr) -> Option<FunctionId> {
    match expr {
        Expr::Call { function, .. } => Some(*function),
        Expr::CallMethod { selector, class, .. } => hierarchy.target(program, *selector, *class),
        _ => None,
    }
}

impl Host<'_> {
    /// The parameters and body of `function`, with locals and sites of their own.
    fn copy(&mut self, id: FunctionId, function: &Function, call: SiteId) -> (Vec<LocalId>, Expr) {
        let mut renamed = Table::default();
        renamed.catch_up(&function.locals, |name| self.locals.push(name.clone()));
        let mut body = function.body.clone();
        body.rewrite(&mut |expr| {
            if let Some(local) = expr.local_mut() {
                *local = renamed[*local];
            }
            if let Some(site) = expr.site_mut() {
                let copy = Site { inlined: Some((id, call)), ..self.program.sites[*site] };
                *site = self.program.sites.push(copy);
            }
        });
        (function.parameters.iter().map(|parameter| renamed[*parameter]).collect(), body)
    }

    /// Keeps the error that calling `method` on null is. Gives a statement to put before `body`,
    /// unless the receiver is known not to be null or the body starts by checking it anyway.
    fn check_receiver(
        &mut self,
        argument: &Expr,
        receiver: LocalId,
        body: &mut Expr,
        method: SelectorId,
        call: SiteId,
    ) -> Option<Expr> {
        self.receivers.insert(receiver);
        if matches!(argument, Expr::Local(local) if self.receivers.contains(local)) {
            return None;
        }
        let site =
            self.program.sites.push(Site { method: Some(method), ..self.program.sites[call] });
        let arguments = vec![Expr::Local(receiver)];
        (retarget_first_access(body, receiver, site) != Search::Found).then_some(Expr::Builtin {
            builtin: Builtin::Receiver,
            arguments,
            site,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    Found,
    /// Nothing that could be observed has happened yet.
    Clear,
    Blocked,
}

/// If the first thing that `expr` can be seen to do is to use a field of `receiver`, has a null
/// there reported at `call` instead.
fn retarget_first_access(expr: &mut Expr, receiver: LocalId, call: SiteId) -> Search {
    let runs_only_first = expr.may_skip_children();
    let mut search = Search::Clear;
    expr.for_each_child_mut(|child| {
        if search == Search::Clear {
            search = match retarget_first_access(child, receiver, call) {
                Search::Clear if runs_only_first => Search::Blocked,
                other => other,
            };
        }
    });
    let is_receiver = |object: &Expr| matches!(object, Expr::Local(local) if *local == receiver);
    match expr {
        _ if search != Search::Clear => search,
        Expr::Field { object, site, .. } | Expr::SetField { object, site, .. }
            if is_receiver(object) =>
        {
            *site = call;
            Search::Found
        }
        Expr::Constant(_)
        | Expr::Local(_)
        | Expr::Define { .. }
        | Expr::Block(_)
        | Expr::Negate(_)
        | Expr::Not(_)
        | Expr::Arithmetic { .. }
        | Expr::Compare { .. } => Search::Clear,
        _ => Search::Blocked,
    }
}
