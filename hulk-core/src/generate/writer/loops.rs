//! Loops, all of which end after a few turns.

use super::scope::{Access, Scope, Variable};
use super::types::{Effects, Type};
use super::{Writer, block, names};
use crate::generate::Construct;
use crate::generate::code::Code;

/// A loop that lacks only its statements.
pub struct Loop {
    /// What stands before the body.
    head: String,
    /// The statement that ends the body.
    step: Option<String>,
    /// What changes from turn to turn.
    pub variable: Variable,
    /// The scope of the body.
    pub scope: Scope,
}

impl Loop {
    fn new(head: String, step: Option<String>, variable: Variable, outer: &Scope) -> Self {
        Self { head, step, scope: outer.with(&variable), variable }
    }

    /// The whole loop, with `statements` for a body.
    pub fn around(self, mut statements: Vec<String>) -> String {
        statements.extend(self.step);
        format!("{} {}", self.head, block(&statements))
    }
}

impl Writer {
    /// A loop of any kind. It prefers to walk what `scope` offers.
    pub(super) fn any_loop(&mut self, scope: &Scope) -> Loop {
        let over_items = if self.random.percent(70) { self.loop_over_items(scope) } else { None };
        over_items.unwrap_or_else(|| self.counting_loop(scope))
    }

    fn loop_over_items(&mut self, scope: &Scope) -> Option<Loop> {
        let mut sources = Vec::new();
        if self.allows(Construct::ForVector) {
            sources.extend(
                scope.vectors().map(|(vector, item)| (vector.name.to_string(), item.clone())),
            );
        }
        if scope.effects == Effects::Allowed {
            let iterables = scope.variables.iter().filter(|variable| variable.ty == Type::Iterable);
            sources.extend(iterables.map(|variable| (variable.name.to_string(), Type::Number)));
        }
        if sources.is_empty()
            && self.allows(Construct::ForObject)
            && !self.chapter.iterables.is_empty()
        {
            sources.push((self.create(&Type::Iterable, scope).text, Type::Number));
        }
        let (source, item) = self.random.any(sources)?;
        Some(self.for_each(&source, item, scope))
    }

    /// `for (item in source)`
    pub(super) fn for_each(&mut self, source: &str, ty: Type, scope: &Scope) -> Loop {
        let variable =
            Variable { name: self.random.pick(names::ITEMS).into(), ty, access: Access::Fixed };
        Loop::new(format!("for ({} in {source})", variable.name), None, variable, scope)
    }

    fn counting_loop(&mut self, scope: &Scope) -> Loop {
        let name = self.random.pick(names::COUNTERS);
        let bound = self.simplest(&Type::Count, &scope.without(name)).text;
        let (start, condition, step) = match self.random.below(6) {
            _ if !self.allows(Construct::While) => return self.count_below(name, &bound, scope),
            0 if self.allows(Construct::OrEqual) => ("1", format!("{name} <= {bound}"), Some('+')),
            1 => (bound.as_str(), format!("{name} > 0"), Some('-')),
            2 if self.allows(Construct::AssignmentValue) => {
                ("-1", format!("({name} := {name} + 1) < {bound}"), None)
            }
            _ => return self.count_below(name, &bound, scope),
        };
        while_loop(name, start, &condition, step, scope)
    }

    /// A loop in which `name` goes from 0 to just under `bound`.
    fn count_below(&mut self, name: &str, bound: &str, scope: &Scope) -> Loop {
        if !self.allows(Construct::ForRange)
            || self.allows(Construct::While) && self.random.percent(35)
        {
            return while_loop(name, "0", &format!("{name} < {bound}"), Some('+'), scope);
        }
        let counter = Variable { name: name.into(), ty: Type::Count, access: Access::Fixed };
        Loop::new(format!("for ({name} in range(0, {bound}))"), None, counter, scope)
    }

    /// A loop over the indices of `vector`, which may itself be an item, such as `v[i]`.
    pub(super) fn each_index(&mut self, vector: &str, scope: &Scope) -> Loop {
        let unused = |name: &&&str| !vector.contains(&format!("[{name}]"));
        let name = names::COUNTERS.iter().find(unused).expect("vectors nest less than counters do");
        self.count_below(name, &format!("{vector}.size()"), scope)
    }

    /// A loop that runs `body` on each item of `vector`.
    pub(super) fn each_item(
        &mut self,
        vector: &str,
        item: &Type,
        scope: &Scope,
        body: impl FnOnce(&mut Self, Code, &Scope) -> Vec<String>,
    ) -> String {
        let (turns, element) = if self.allows(Construct::ForVector) && self.random.percent(60) {
            let turns = self.for_each(vector, item.clone(), scope);
            let element = Code::primary(&turns.variable.name);
            (turns, element)
        } else {
            let turns = self.each_index(vector, scope);
            let element = Code::primary(format!("{vector}[{}]", turns.variable.name));
            (turns, element)
        };
        let statements = body(self, element, &turns.scope);
        turns.around(statements)
    }

    /// A loop that is sure to run, used for its value.
    pub(super) fn loop_expression(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        [Construct::LoopValue, Construct::BlockValue]
            .into_iter()
            .try_for_each(|it| self.may(it))?;
        let (name, bound) = (self.random.pick(names::COUNTERS), self.random.between(1, 3));
        let turns = match self.count_below(name, &bound.to_string(), scope) {
            turns @ Loop { step: None, .. } => turns,
            _ => while_loop(name, "0", &format!("({name} := {name} + 1) <= {bound}"), None, scope),
        };
        let value = self.result_from(std::slice::from_ref(&turns.variable), wanted, &turns.scope);
        Some(Code::open(turns.around(vec![value.text])))
    }
}

/// A `while` whose body ends by adding 1 to the counter or taking 1 from it, as `step` says.
fn while_loop(name: &str, start: &str, condition: &str, step: Option<char>, scope: &Scope) -> Loop {
    let counter = Variable { name: name.into(), ty: Type::Count, access: Access::Changing };
    let step = step.map(|sign| format!("{name} := {name} {sign} 1"));
    Loop::new(format!("let {name} = {start} in while ({condition})"), step, counter, scope)
}
