//! Names that stand for nothing: finds what was most likely meant.

use smol_str::SmolStr;

use super::scope::{Scope, key};
use super::{BUILTIN_TYPES, CONSTANTS, Resolver, habits, wrong_arity};
use crate::diagnostic::{Hint, Problem, Proposal, closest, semantic};
use crate::id::distinct;
use crate::limits::ERRORS_SHOWN;
use crate::syntax::Unit;
use crate::syntax::ast::Name;
use crate::types::{Role, VariableKind};

const NOT_IN_ITS_OWN_VALUE: &str =
    "A variable is not visible in its own value. To recurse, declare a function.";

pub(super) fn outside_method(name: &Name) -> Problem {
    semantic!(name.span, "'{name}' can only be used inside a method.")
}

impl Resolver<'_> {
    /// The error for a name that stands for no value here, unless it follows from another.
    pub(super) fn unknown_variable(&self, name: &Name) -> Option<Problem> {
        let error = |message| Problem::semantic(name.span, message);
        Some(match (name.text.as_str(), self.role()) {
            ("self", Role::Constructor(_)) => error("'self' cannot be used in an initialiser.")
                .with_hint("The object does not exist yet. Use the type's parameters instead."),
            ("self", _) => outside_method(name),
            ("base", Role::Method(_)) => error("'base' is not a value.")
                .with_hint("Write 'base(…)' to call the parent's version of this method."),
            (_, Role::Constructor(id)) if self.model.classes[id].heritage.has_lost_parameters => {
                return None;
            }
            _ => {
                self.undeclared("Variable", name).or_hint(self.respelling(name, self.value_names()))
            }
        })
    }

    pub(super) fn unknown_type(&self, name: &Name) -> Problem {
        let problem = semantic!(name.span, "Type '{name}' is not declared.");
        let declared = self.model.class_names.keys().map(SmolStr::as_str);
        let candidates = declared.chain(BUILTIN_TYPES.map(|(builtin, ..)| builtin));
        problem.or_hint(habits::of_type(name)).or_hint(self.respelling(name, candidates))
    }

    /// The error for a call, with `given` arguments, that fits no function. In a session's
    /// declaration it may only be early.
    pub(super) fn missing_function(&mut self, name: &Name, given: usize) -> Option<Problem> {
        let model = &*self.model;
        let mut named = model.functions(&name.text).iter().map(|&id| &model.routines[id]);
        let arities = distinct(named.clone().map(|function| function.parameters.len()));
        if let Some(first) = named.next() {
            let names = first.parameters.iter().map(|&id| model.variables[id].name.text.as_str());
            let call = format!("It is called as '{name}({})'.", Vec::from_iter(names).join(", "));
            let advice = format!("{call} {}", habits::of_arity(name, given));
            let problem = wrong_arity(name.span, &format!("Function '{name}'"), &arities, given);
            let problem = problem.or_hint(first.name.is_predeclared().then_some(advice.trim_end()));
            return Some(problem.with_label(first.name.span, "declared here"));
        }
        let may_wait = self.settings.unit == Unit::Entry && self.role() != Role::Entry;
        if may_wait && self.out_of_reach(name).is_none() {
            self.resolved.missing.push((self.routine, name.clone()));
            return None;
        }
        let problem = self.undeclared("Function", name).or_hint(habits::of_function(name));
        Some(problem.or_hint(self.respelling(name, self.value_names())))
    }

    /// Whether the next error will be shown. A search through the program costs too much for the
    /// rest.
    fn is_worth_a_search(&self) -> bool {
        self.resolved.problems.len() + self.resolved.missing.len() < ERRORS_SHOWN
    }

    fn respelling<'c>(&self, name: &Name, all: impl Iterator<Item = &'c str>) -> Option<Proposal> {
        let meant = closest(&name.text, all.take_while(|_| self.is_worth_a_search()))?;
        Some(Proposal::respell(name.span, meant))
    }

    /// Every name that stands for a value here.
    fn value_names(&self) -> impl Iterator<Item = &str> {
        let variables = self.scope.visible.values().chain(&self.model.globals);
        let names = variables.map(|&id| &self.model.variables[id].name.text);
        let names = names.chain(self.model.function_names.keys()).map(SmolStr::as_str);
        names.chain(CONSTANTS.map(|(name, _)| name))
    }

    /// The error for `name`, with why it may have seemed to be declared.
    fn undeclared(&self, what: &str, name: &Name) -> Problem {
        let problem = semantic!(name.span, "{what} '{name}' is not declared.")
            .or_hint(self.out_of_reach(name))
            .or_hint(self.scope.defining.contains(&name.text).then_some(NOT_IN_ITS_OWN_VALUE));
        let is_wanted = problem.hints.is_empty() && self.is_worth_a_search();
        let mut earlier =
            self.model.variables.iter().rev().take_while(|_| is_wanted).map(|it| it.1);
        let ended = earlier.find(|it| it.routine == self.routine && key(&it.name) == key(name));
        let Some(ended) = ended else { return problem.or_hint(habits::of_word(name)) };
        let advice = match ended.kind {
            VariableKind::Item => &format!(
                "That '{name}' exists only while its vector is being made. \
                 To see the items, walk the vector: for ({name} in …) …"
            ),
            VariableKind::Turn => {
                "A loop's variable exists only in its body, \
                 which may be a block: { first; second; }"
            }
            _ => "A variable lasts for one expression. Put several in a block: { first; second; }",
        };
        let label = format!("the scope of this '{name}' has ended");
        problem.with_hint(advice).with_label(ended.name.span, label)
    }

    /// What to do if `name` is declared, but not for this place.
    fn out_of_reach(&self, name: &Name) -> Option<Hint> {
        let (Scope { visible, defining, top_level, .. }, text) = (&self.scope, &name.text);
        let is_top_level = || top_level.contains(text) || self.global(name).is_some();
        // If a visible variable has this text, only hygiene keeps the two apart.
        let is_hidden = || !defining.contains(text) && visible.keys().any(|it| it.0 == *text);
        let advice = match self.role() {
            _ if !self.is_worth_a_search() => return None,
            _ if let Some(hint) = self.out_of_its_class(name) => return Some(hint),
            role if role != Role::Entry && is_top_level() => {
                "Functions and types do not see the variables around them. Pass it as an argument."
            }
            _ if self.model.class_names.contains_key(text) => {
                let advice = format!("'{name}' is a type. Write 'new {name}(…)' to make one.");
                return Some(Proposal::advise(name.span.before(), "new ", advice).into());
            }
            _ if !is_hidden() => return None,
            _ if name.span.expansion.is_some() => {
                "A macro does not see its caller's variables. Pass it as an argument."
            }
            _ => &format!(
                "A macro's variables are hidden from its arguments. \
                 To share one, give the macro a parameter '${name}'."
            ),
        };
        Some(advice.into())
    }

    /// As [`Self::out_of_reach`], for a member or a parameter of the class around `name`.
    fn out_of_its_class(&self, name: &Name) -> Option<Hint> {
        let (model, class, text) = (&self.model, self.role().class()?, &name.text);
        let with_self = |advice| Proposal::advise(name.span.before(), "self.", advice).into();
        Some(match (self.role(), model.classes[class].attributes.contains_key(text)) {
            (Role::Method(_), true) => {
                with_self(format!("Write 'self.{name}' to use the attribute."))
            }
            (_, true) => {
                "An initialiser sees the type's parameters, but not its other attributes.".into()
            }
            (Role::Method(_), _) if model.method(class, text).is_some() => {
                with_self(format!("Write 'self.{name}(…)' to call the method."))
            }
            _ if model.has_parameter(class, text) => Hint::from(format!(
                "Methods do not see the type's parameters. \
                 Keep it in an attribute ('{name} = {name};') and write 'self.{name}'."
            )),
            _ => return None,
        })
    }
}
