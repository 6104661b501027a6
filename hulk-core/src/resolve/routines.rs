//! Declares functions and methods, and resolves whatever has parameters and code.

use std::mem;

use rustc_hash::FxHashMap;

use super::scope::key;
use super::{Resolver, refusal};
use crate::diagnostic::{Problem, semantic};
use crate::id::Few;
use crate::source::Span;
use crate::syntax::Unit;
use crate::syntax::ast::{self, Name};
use crate::types::{
    ClassId, Code, Constraint, ExprId, Role, RoutineId, Type, Variable, VariableId, VariableKind,
};

/// The error for a second declaration of `name`. `within` names the class of a member.
pub(super) fn redeclared(what: &str, name: &Name, within: Option<&Name>, first: Span) -> Problem {
    let within = within.map(|class| format!(" in '{class}'")).unwrap_or_default();
    let builtin = first.is_in_no_file().then_some("It is a builtin. Give yours another name.");
    let problem = semantic!(name.span, "{what} '{name}' is already declared{within}.");
    problem.with_label(first, "first declared here").or_hint(builtin)
}

impl Resolver<'_> {
    /// Declares a routine, whose code is filled in once everything is declared.
    pub(super) fn declare(&mut self, name: &Name, role: Role, head: &ast::Signature) -> RoutineId {
        let id = self.model.add_routine(name, role);
        let outer = mem::replace(&mut self.routine, id);
        self.declare_parameters(&head.parameters);
        self.model.routines[id].result = self.annotation(&head.result);
        self.routine = outer;
        id
    }

    pub(super) fn declare_parameters(&mut self, written: &[ast::Parameter]) {
        let mut seen = FxHashMap::default();
        for ast::Parameter { name, annotation } in written {
            if let Some(first) = seen.insert(key(name), name.span) {
                self.report(redeclared("Parameter", name, None, first));
            }
            let annotation = self.annotation(annotation);
            self.model.add_variable(self.routine, name, VariableKind::Parameter, annotation);
        }
    }

    pub(super) fn declare_function(&mut self, written: &ast::Function) -> RoutineId {
        let (name, arity) = (&written.name, written.signature.parameters.len());
        let id = self.declare(name, Role::Function, &written.signature);
        let mut named = Few::from_slice(self.model.functions(&name.text));
        let same = self.model.with_arity(&named, arity);
        // A program may declare its own `range`, so that one is never in the way.
        let rival = |id: RoutineId| {
            let function = &self.model.routines[id];
            (function.code != Code::Range).then_some(function.name.span)
        };
        if let Some(first) = same.and_then(rival) {
            let advice = "A session keeps what it has declared. \
                Choose another name, or start again with ':reset'.";
            let advice = (self.settings.unit == Unit::Entry).then_some(advice);
            self.report(redeclared("Function", name, None, first).or_hint(advice));
            return id;
        }
        if let Some(first) = named.iter().copied().find_map(rival) {
            let extension = format!("A second function called '{name}'");
            let problem = refusal(name.span, &extension, "Give each function a name of its own.");
            self.report_if_strict(problem.with_label(first, "the first"));
        }
        named.retain(|function| Some(*function) != same);
        named.push(id);
        self.model.function_names.insert(name.text.clone(), named);
        id
    }

    pub(super) fn declare_method(&mut self, class: ClassId, written: &ast::Function) -> RoutineId {
        let id = self.declare(&written.name, Role::Method(class), &written.signature);
        let parent = self.model.classes[class].heritage.parent;
        let overrides = parent.and_then(|parent| self.model.method(parent, &written.name.text));
        self.model.routines[id].overrides = overrides;
        if let Some(original) = overrides.filter(|&it| self.share(id, &written.signature, it)) {
            self.model.routines[original].overriders.push(id);
        }
        id
    }

    /// Makes the override `id` share the parameters of `original`, and tells whether they agree.
    fn share(&mut self, id: RoutineId, head: &ast::Signature, original: RoutineId) -> bool {
        let [own, theirs] = [id, original].map(|id| &self.model.routines[id]);
        let (name, wanted, found) = (&own.name, theirs.parameters.len(), own.parameters.len());
        if let Some(class) = theirs.role.class().filter(|_| wanted != found) {
            let rule = format!("{wanted} parameter(s), as in '{}'", self.model.class_name(class));
            let problem = semantic!(name.span, "Method '{name}' must have {rule}, not {found}.");
            self.report(problem.with_label(theirs.name.span, "the method that it overrides"));
            return false;
        }
        let firsts = theirs.parameters.iter().map(|&it| self.model.variables[it].original);
        let mut pairs = Vec::from_iter(own.parameters.iter().copied().zip(firsts));
        let mut agree = true;
        for (pair, parameter) in pairs.iter_mut().zip(&head.parameters) {
            agree &= parameter.annotation.as_ref().is_none_or(|it| self.agrees(pair, it.span));
        }
        for (own, first) in pairs.into_iter().filter(|_| agree) {
            self.model.variables[own].original = first;
        }
        agree
    }

    /// Whether an override's `own` parameter, whose type is written at `span`, agrees with `first`.
    /// A type that only the override writes holds for both, unless the original has already run.
    fn agrees(&mut self, (own, first): &mut (VariableId, VariableId), span: Span) -> bool {
        let ty = self.model.fixed(*own).unwrap_or_default();
        match self.model.fixed(*first) {
            None if *first < self.resolved.frontier.variable => *first = *own,
            None => self.model.variables[*first].constraint = Constraint::Demanded(ty, span),
            Some(wanted) if wanted == ty || [wanted, ty].contains(&Type::INVALID) => {}
            Some(wanted) => {
                let Variable { name, routine, .. } = &self.model.variables[*first];
                let (method, wanted) = (self.model.subject(*routine), self.model.name(wanted));
                let rule = format!("receive '{wanted}', like the one it overrides");
                let problem =
                    semantic!(span, "{method} must {rule}, not '{}'.", self.model.name(ty));
                self.report(problem.with_label(name.span, format!("this parameter is '{wanted}'")));
                return false;
            }
        }
        true
    }

    /// Resolves the code of the routine `id`, which `root` makes.
    pub(super) fn fill(&mut self, id: RoutineId, root: impl FnOnce(&mut Self) -> ExprId) {
        let (outer, role) = (mem::replace(&mut self.routine, id), self.model.routines[id].role);
        let receiver = role.class().map(|class| {
            let (name, ty) = (Name::predeclared("self"), self.model.classes[class].ty);
            self.model.add_variable(id, &name, VariableKind::Receiver, Some(ty))
        });
        self.model.routines[id].receiver = receiver;
        let named = receiver.filter(|_| matches!(role, Role::Method(_))).into_iter();
        let root = self.scoped(|this| {
            named.chain(this.model.routines[id].parameters.clone()).for_each(|it| this.bind(it));
            root(this)
        });
        self.model.routines[id].code = Code::Written(root);
        self.routine = outer;
    }
}
