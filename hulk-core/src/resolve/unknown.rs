//! Names that stand for nothing: finds what was most likely meant.

use smol_str::SmolStr;

use super::errors::{self, Absence, Binder};
use super::prelude::{BUILTIN_TYPES, CONSTANTS};
use super::tree::{ExprKind, VariableId, VariableKind};
use super::{Context, Resolver};
use crate::diagnostic::Problem;
use crate::limits::ERRORS_SHOWN;
use crate::syntax::Unit;
use crate::syntax::ast::Name;
use crate::types::Subject;
use crate::types::declarations::{FunctionId, is_predeclared};

impl Resolver<'_> {
    /// The error for a name that stands for no value here, unless it follows from another.
    pub(super) fn unknown_variable(&self, name: &Name) -> Option<Problem> {
        let classes = &self.model.declarations.classes;
        Some(match (name.text.as_str(), self.context) {
            ("self", Context::Initializers(_)) => errors::self_in_initializer(name.span),
            ("self", Context::Entry | Context::Function(_)) => errors::outside_method(name),
            ("base", Context::Method(..)) => errors::base_as_value(name.span),
            (_, Context::Initializers(class)) if classes[class].parameters.is_none() => {
                return None;
            }
            _ => {
                let problem = errors::unknown_variable(name, self.absence(name));
                self.suggest(problem, name, self.value_names())
            }
        })
    }

    pub(super) fn unknown_type(&self, name: &Name) -> Problem {
        let declared = self.model.declarations.type_names.keys().map(SmolStr::as_str);
        let candidates = declared.chain(BUILTIN_TYPES.map(|(builtin, ..)| builtin));
        self.suggest(errors::unknown_type(name), name, candidates)
    }

    /// Reports a call, with `given` arguments, that fits no function. In a session's declaration it
    /// may only be early.
    pub(super) fn report_missing_function(&mut self, name: &Name, given: usize) {
        let declarations = &self.model.declarations;
        let named = declarations.functions_named(&name.text);
        if let Some(&first) = named.first() {
            let arity = |&id: &FunctionId| declarations.functions[id].signature.parameters.len();
            let mut arities: Vec<_> = named.iter().map(arity).collect();
            arities.sort_unstable();
            let callee = Subject::Function(&name.text);
            let mut problem = errors::wrong_arity(name.span, callee, &arities, given);
            let mut functions = named.iter().map(|&id| &declarations.functions[id]);
            if let Some(builtin) = functions.find(|function| is_predeclared(&function.name)) {
                let parameters = builtin.signature.parameters.iter();
                let names: Vec<_> =
                    parameters.map(|&id| declarations.parameters[id].name.text.as_str()).collect();
                problem = errors::with_builtin(problem, &name.text, &names, given);
            }
            let declared = &declarations.functions[first].name;
            return self.report(errors::declared_at(problem, Some(declared)));
        }
        match (self.settings.unit, self.declaration, self.absence(name)) {
            (
                Unit::Entry,
                Some(caller),
                Absence::Plain | Absence::OwnValue | Absence::Ended(..),
            ) => {
                self.resolved.missing.push((caller, name.clone()));
            }
            (.., absence) => {
                let problem = errors::unknown_function(name, absence);
                self.report(self.suggest(problem, name, self.value_names()));
            }
        }
    }

    /// Whether the next error will be shown. A search through the program costs too much for the
    /// rest.
    fn is_worth_a_search(&self) -> bool {
        self.resolved.problems.len() + self.resolved.missing.len() < ERRORS_SHOWN
    }

    fn suggest<'c>(
        &self,
        problem: Problem,
        name: &Name,
        candidates: impl Iterator<Item = &'c str>,
    ) -> Problem {
        if self.is_worth_a_search() && problem.hints.is_empty() {
            problem.with_suggestion(&name.text, candidates)
        } else {
            problem
        }
    }

    /// Every name that stands for a value here.
    fn value_names(&self) -> impl Iterator<Item = &str> {
        let Self { model, .. } = self;
        let globals = model.declarations.globals.iter();
        let globals = globals.map(|&global| model.code.variables[global].name.text.as_str());
        let functions = model.declarations.function_names.keys().map(SmolStr::as_str);
        self.scope.names().chain(globals).chain(functions).chain(CONSTANTS.map(|(name, _)| name))
    }

    /// Why a name that stands for nothing here may have seemed to.
    fn absence(&self, name: &Name) -> Absence {
        let is_top_level =
            || self.top_level_names.contains(name.text.as_str()) || self.global(name).is_some();
        if !self.is_worth_a_search() {
            Absence::Plain
        } else if let Some(absence) = self.member_absence(name) {
            absence
        } else if !matches!(self.context, Context::Entry) && is_top_level() {
            Absence::TopLevel
        } else if self.model.declarations.type_names.contains_key(&name.text) {
            Absence::Type
        } else if self.defining.contains(&name.text) {
            Absence::OwnValue
        } else if self.scope.names().any(|visible| name.text == visible) {
            // The text is that of a visible variable, so only hygiene keeps the two apart.
            name.span.expansion.map_or(Absence::InsideMacro, |_| Absence::OutsideMacro)
        } else {
            let ended = self.model.code.variables.iter().rev().find(|(_, it)| {
                it.body == self.body
                    && it.name.text == name.text
                    && it.name.span.expansion == name.span.expansion
            });
            ended.map_or(Absence::Plain, |(id, it)| Absence::Ended(it.name.span, self.binder(id)))
        }
    }

    /// What declared `variable`, whose scope has ended.
    fn binder(&self, variable: VariableId) -> Binder {
        let code = &self.model.code;
        let is_its_loop = |kind: &_| matches!(kind, ExprKind::For(it) if it.variable == variable);
        if code.variables[variable].kind != VariableKind::Turn {
            Binder::Let
        } else if code.exprs.iter().any(|(_, expr)| is_its_loop(&expr.kind)) {
            Binder::Loop
        } else {
            Binder::Vector
        }
    }

    /// What `name` is to the class around it.
    fn member_absence(&self, name: &Name) -> Option<Absence> {
        let (declarations, id) = (&self.model.declarations, self.enclosing_class()?);
        let class = &declarations.classes[id];
        let in_method = matches!(self.context, Context::Method(..));
        let mut parameters = class.parameters.as_deref().unwrap_or_default().iter();
        if class.members.attributes.contains_key(&name.text) {
            Some(if in_method { Absence::Attribute } else { Absence::OtherAttribute })
        } else if in_method && declarations.method(id, &name.text).is_some() {
            Some(Absence::Method)
        } else {
            parameters
                .any(|&id| declarations.parameters[id].name.text == name.text)
                .then_some(Absence::ClassParameter)
        }
    }
}
