//! The declared macros, and the rules that a declaration must obey.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::choice::check_patterns;
use crate::diagnostic::Problem;
use crate::options::Dialect;
use crate::syntax::ast::{Expr, ExprKind, Item, Macro, MacroParameterKind, Name, Program};

/// A macro, ready to be expanded.
#[derive(Debug)]
pub struct Definition {
    pub declaration: Macro,
    /// How often each name is written in the body. An argument moves into its last mention
    /// instead of being copied, so that nested calls take linear time.
    pub mentions: FxHashMap<SmolStr, usize>,
}

/// The macros and the functions, which share one name space.
#[derive(Clone, Debug)]
pub struct Macros {
    dialect: Dialect,
    macros: FxHashMap<SmolStr, Vec<Arc<Definition>>>,
    /// Each function's name and number of parameters.
    functions: FxHashSet<(SmolStr, usize)>,
}

impl Macros {
    pub fn new(dialect: Dialect, reserved: impl Iterator<Item = (&'static str, usize)>) -> Self {
        let functions = reserved.map(|(name, count)| (name.into(), count)).collect();
        Self { dialect, macros: FxHashMap::default(), functions }
    }

    pub fn is_empty(&self) -> bool {
        self.macros.is_empty()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.macros.keys().map(SmolStr::as_str)
    }

    /// The macros called `name`, which differ in their numbers of parameters.
    pub fn named(&self, name: &str) -> &[Arc<Definition>] {
        self.macros.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether a function has this name and number of parameters.
    pub fn has_function(&self, name: &SmolStr, count: usize) -> bool {
        self.functions.contains(&(name.clone(), count))
    }

    /// Moves the macros of `program` here, and notes its functions.
    pub fn take_declarations(&mut self, program: &mut Program) -> Vec<Problem> {
        let mut problems = Vec::new();
        for item in program.items.extract_if(.., |item| matches!(item, Item::Macro(_))) {
            if let Item::Macro(declaration) = item {
                problems.extend(check_parameters(&declaration));
                check_patterns(&declaration.body, &mut problems);
                problems.extend(self.declare_macro(declaration).err());
            }
        }
        for item in &program.items {
            if let Item::Function(function) = item {
                let count = function.signature.parameters.len();
                problems.extend(self.check_name(&function.name, count).err());
                self.functions.insert((function.name.text.clone(), count));
            }
        }
        problems
    }

    fn declare_macro(&mut self, declaration: Macro) -> Result<(), Problem> {
        let (name, count) = (&declaration.name, declaration.parameters.len());
        if self.has_function(&name.text, count) {
            let message = format!("'{}' is already declared as a function.", name.text);
            return Err(Problem::semantic(name.span, message));
        }
        let verdict = self.check_name(name, count);
        if self.named(&name.text).iter().all(|other| other.declaration.parameters.len() != count) {
            let mut mentions = FxHashMap::default();
            count_mentions(&declaration.body, &mut mentions);
            let overloads = self.macros.entry(name.text.clone()).or_default();
            overloads.push(Arc::new(Definition { declaration, mentions }));
        }
        verdict
    }

    /// Whether the macros so far leave room for something called `name`, with `count` parameters.
    fn check_name(&self, name: &Name, count: usize) -> Result<(), Problem> {
        let mut others = self.named(&name.text).iter().map(|other| &other.declaration);
        let (other, problem) = match others.clone().find(|other| other.parameters.len() == count) {
            Some(other) => {
                let message = format!("'{}' is already declared as a macro.", name.text);
                (other, Problem::semantic(name.span, message))
            }
            None => {
                let Some(other) = others.next().filter(|_| self.dialect == Dialect::Strict) else {
                    return Ok(());
                };
                let message = "Overloading a macro is an extension, which 'strict' refuses.";
                (other, Problem::semantic(name.span, message).with_hint("Give each its own name."))
            }
        };
        Err(problem.with_label(other.name.span, "the macro is declared here"))
    }
}

fn check_parameters(declaration: &Macro) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut seen = FxHashSet::default();
    for (index, (kind, parameter)) in declaration.parameters.iter().enumerate() {
        let Name { text, span } = &parameter.name;
        if !seen.insert(text) {
            let name = &declaration.name.text;
            let message = format!("Macro '{name}' has two parameters named '{text}'.");
            problems.push(Problem::semantic(*span, message));
        }
        if *kind == MacroParameterKind::Block && index + 1 < declaration.parameters.len() {
            let problem =
                Problem::semantic(*span, format!("Parameter '*{text}' must be the last."));
            problems.push(problem.with_hint("It takes the one block that follows the call."));
        }
    }
    problems
}

fn count_mentions(expr: &Expr, mentions: &mut FxHashMap<SmolStr, usize>) {
    if let ExprKind::Name(name) = &expr.kind {
        *mentions.entry(name.text.clone()).or_default() += 1;
    }
    expr.for_each_child(|child| count_mentions(child, mentions));
}
