//! The one pass over the program, and over each copy of a macro's body: it follows the scopes,
//! puts arguments in place of parameters, and hands calls and `match`es to the other modules.

use std::cell::RefCell;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::copy::duplicate;
use super::pattern::bare;
use super::scope::{Argument, Meaning, Origin, Scope};
use super::table::Macros;
use crate::diagnostic::Problem;
use crate::limits::{MACRO_DEPTH, MACRO_NODES};
use crate::source::{SourceMap, Span};
use crate::syntax::ast::{
    Binding, Expr, ExprKind, Function, Item, Member, Name, Parameter, Program, TypeDeclaration,
    TypeExpr,
};

/// The expansion of one file or entry.
pub struct Walk<'a> {
    pub(super) macros: &'a Macros,
    pub(super) sources: &'a mut SourceMap,
    pub(super) scope: Scope,
    pub(super) problems: Vec<Problem>,
    /// The depth in the tree, with a level for each expansion in progress.
    pub(super) depth: usize,
    /// The greatest `depth` that the result reaches, since it was last reset.
    pub(super) deepest: usize,
    /// How many more nodes may be made. `None` once a limit is passed: nothing expands any more.
    pub(super) nodes_left: Option<usize>,
    /// Whether the result is only matched against, and will not be part of the program.
    pub(super) is_inspecting: bool,
}

impl<'a> Walk<'a> {
    pub fn new(macros: &'a Macros, sources: &'a mut SourceMap) -> Self {
        Self {
            macros,
            sources,
            scope: Scope::default(),
            problems: Vec::new(),
            depth: 0,
            deepest: 0,
            nodes_left: Some(MACRO_NODES),
            is_inspecting: false,
        }
    }

    /// Expands `program`, whose top-level expressions see `variables`.
    pub fn program(
        mut self,
        program: &mut Program,
        variables: &FxHashSet<SmolStr>,
    ) -> Vec<Problem> {
        // Declarations go first because they don't see the top-level variables.
        for item in &mut program.items {
            match item {
                Item::Function(function) => self.function(function),
                Item::Type(declaration) => self.type_declaration(declaration),
                Item::Protocol(_) | Item::Macro(_) | Item::Expr(_) => {}
            }
        }
        for text in variables.iter().cloned() {
            self.scope.bind(&Name { text, span: Span::default() }, Meaning::Variable);
        }
        for item in &mut program.items {
            if let Item::Expr(expr) = item {
                self.expr(expr);
            }
        }
        if self.nodes_left.is_none() {
            // What a runaway left behind is huge, and its errors would be beside the point.
            program.items.clear();
        }
        self.problems
    }

    fn function(&mut self, function: &mut Function) {
        self.with_parameters(&mut function.signature.parameters, |walk| {
            walk.expr(&mut function.body)
        });
    }

    fn type_declaration(&mut self, declaration: &mut TypeDeclaration) {
        let TypeDeclaration { parameters, parent, members, .. } = declaration;
        self.with_parameters(parameters.as_deref_mut().unwrap_or_default(), |walk| {
            let arguments = parent.iter_mut().flat_map(|parent| &mut parent.arguments).flatten();
            arguments.for_each(|argument| walk.expr(argument));
            for member in members.iter_mut() {
                if let Member::Attribute(attribute) = member {
                    walk.expr(&mut attribute.value);
                }
            }
        });
        for member in members {
            if let Member::Method(method) = member {
                self.function(method);
            }
        }
    }

    pub(super) fn expr(&mut self, expr: &mut Expr) {
        let (mark, is_open_let) = (self.scope.mark(), expr.is_open_let());
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        match &mut expr.kind {
            ExprKind::Name(_) => self.name(expr),
            ExprKind::Call { .. } | ExprKind::BlockCall { .. } => self.call(expr),
            ExprKind::Match { .. } => self.choose_case(expr),
            ExprKind::Symbol(_) => self.refuse_symbol(expr),
            ExprKind::Assign { target, .. } => match self.check_assignable(target) {
                Ok(()) => expr.for_each_child_mut(|child| self.expr(child)),
                Err(problem) => self.fail(expr, problem),
            },
            ExprKind::Let { bindings, body } => {
                bindings.iter_mut().for_each(|binding| self.binding(binding));
                body.iter_mut().for_each(|body| self.expr(body));
            }
            ExprKind::For(iteration) | ExprKind::Generator(iteration) => {
                self.expr(&mut iteration.items);
                self.declare(&mut iteration.variable, &mut iteration.annotation);
                self.expr(&mut iteration.body);
            }
            ExprKind::NewVector(vector) => {
                self.expr(&mut vector.size);
                if let Some((index, item)) = &mut vector.initializer {
                    self.declare(index, &mut None);
                    self.expr(item);
                }
            }
            ExprKind::Lambda(lambda) => {
                self.with_parameters(&mut lambda.signature.parameters, |walk| {
                    walk.expr(&mut lambda.body)
                });
            }
            _ => expr.for_each_child_mut(|child| self.expr(child)),
        }
        self.depth -= 1;
        if !is_open_let {
            self.scope.return_to(mark);
        }
    }

    fn binding(&mut self, binding: &mut Binding) {
        self.expr(&mut binding.value);
        if binding.annotation.is_some()
            && let Some(Meaning::Placeholder(_, declared)) = self.scope.get(&binding.name)
        {
            self.promise_argument(&mut binding.value, declared.clone());
        }
        self.declare(&mut binding.name, &mut binding.annotation);
    }

    fn with_parameters(&mut self, parameters: &mut [Parameter], inside: impl FnOnce(&mut Self)) {
        let mark = self.scope.mark();
        for parameter in parameters {
            self.declare(&mut parameter.name, &mut parameter.annotation);
        }
        inside(self);
        self.scope.return_to(mark);
    }

    /// Binds a variable. A placeholder becomes the caller's name, with the macro's type for it.
    fn declare(&mut self, name: &mut Name, annotation: &mut Option<TypeExpr>) {
        if let Some(Meaning::Placeholder(callers, declared)) = self.scope.get(name) {
            *name = callers.clone();
            *annotation = annotation.take().or_else(|| declared.clone());
        }
        self.scope.bind(name, Meaning::Variable);
    }

    fn name(&mut self, expr: &mut Expr) {
        let ExprKind::Name(name) = &mut expr.kind else { return };
        match self.scope.get(name).cloned() {
            Some(Meaning::Variable) => {}
            Some(Meaning::Placeholder(callers, _)) => *name = callers,
            Some(Meaning::Argument(argument)) => self.substitute(expr, &argument),
            None if self.macros.named(&name.text).is_empty() => {}
            None => {
                let message = format!("Macro '{}' cannot be used as a value.", name.text);
                let hint = format!("Call it, or wrap it in a lambda: (x) => {}(x)", name.text);
                let problem = Problem::semantic(name.span, message).with_hint(hint);
                self.fail(expr, problem);
            }
        }
    }

    /// Puts `argument` in place of `mention`.
    fn substitute(&mut self, mention: &mut Expr, argument: &RefCell<Argument>) {
        let argument = &mut *argument.borrow_mut();
        argument.mentions_left = argument.mentions_left.map(|count| count.saturating_sub(1));
        argument.is_checked |= !self.is_inspecting && argument.origin != Origin::Symbol;
        let (value, nodes) = match &argument.value {
            _ if argument.is_checked && argument.mentions_left == Some(0) => {
                (argument.value.take(), 0)
            }
            Some(value) if self.nodes_left.is_some() => {
                // A symbol goes in without its promise, so that it can be assigned.
                let (copy, nodes) =
                    duplicate(if argument.origin == Origin::Symbol { bare(value) } else { value });
                (Some(copy), nodes)
            }
            _ => (None, 0),
        };
        let fits = self.spend(mention.span, nodes, argument.height + 1);
        // The node keeps its span, for errors about what the macro does with the argument.
        mention.kind = match value.filter(|_| fits) {
            Some(value) => ExprKind::Group(Box::new(value)),
            None => ExprKind::Error,
        };
    }

    /// Accounts for a tree of `nodes` and `height` that expansion puts here, at `span`. Says
    /// whether it is within the limits.
    pub(super) fn spend(&mut self, span: Span, nodes: usize, height: usize) -> bool {
        let Some(nodes_left) = self.nodes_left else { return false };
        self.sources.expanded_nodes += nodes;
        self.deepest = self.deepest.max(self.depth + height);
        let is_too_deep = self.depth + height > MACRO_DEPTH;
        self.nodes_left = nodes_left.checked_sub(nodes).filter(|_| !is_too_deep);
        if self.nodes_left.is_none() {
            self.problems.push(self.runaway(span, is_too_deep));
        }
        self.nodes_left.is_some()
    }

    /// The error for an expansion that passed a limit, at the call that started it.
    fn runaway(&self, span: Span, is_too_deep: bool) -> Problem {
        let behind = |span: Span| span.expansion.map(|id| &self.sources.expansions[id]);
        let calls = || std::iter::successors(behind(span), |inner| behind(inner.call));
        let (innermost, outermost) =
            calls().next().zip(calls().last()).expect("only the text of a macro spends the budget");
        let is_recursive = calls().skip(1).any(|outer| outer.name == innermost.name);
        let fault = if is_recursive && is_too_deep { "does not end" } else { "is too large" };
        let message = format!("The expansion of macro '{}' {fault}.", outermost.name);
        let hint = if is_recursive {
            "Both branches of an 'if' are expanded, so only a 'match' can end a macro's \
             recursion. To recurse on values, use a function."
        } else {
            "An argument is copied to each place that names it. To evaluate it once, bind it \
             with 'let', or use a function."
        };
        let problem = Problem::semantic(outermost.call, message).with_hint(hint);
        match innermost.call.expansion {
            Some(_) => problem.with_label(innermost.call, "it was still expanding this call"),
            None => problem,
        }
    }

    /// Refuses a parameter that was not declared with `@`, or a part that a pattern captured.
    pub(super) fn check_assignable(&self, target: &Expr) -> Result<(), Problem> {
        if let ExprKind::Name(name) = &target.kind
            && let Some(Meaning::Argument(argument)) = self.scope.get(name)
            && argument.borrow().origin != Origin::Symbol
        {
            let text = &name.text;
            let message = format!("A macro cannot assign to its argument '{text}'.");
            let hint = format!("Declare the parameter as '@{text}', and pass a variable as '@x'.");
            return Err(Problem::semantic(name.span, message).with_hint(hint));
        }
        Ok(())
    }

    fn refuse_symbol(&mut self, expr: &mut Expr) {
        let problem = Problem::syntax(expr.span, "Only a macro takes an '@' argument.");
        self.fail(expr, problem);
    }

    /// Reports `problem`, which is why `expr` has no expansion.
    pub(super) fn fail(&mut self, expr: &mut Expr, problem: Problem) {
        self.problems.push(problem);
        expr.kind = ExprKind::Error;
    }
}
