//! Macros. Their variables have the same few names as their callers', which puts hygiene to the
//! test, and their arguments have effects, which shows how often each is evaluated.

use smol_str::SmolStr;

use super::function::{Body, ROOM};
use super::scene::Subject;
use super::scope::{Access, Scope};
use super::types::{Callable, Effects, Type};
use super::{Writer, block, names};
use crate::generate::Construct;

/// A macro that is used for its effects.
#[derive(Clone)]
pub enum StatementMacro {
    /// `name(times, step)` evaluates the number `step` that many times.
    Repeat(SmolStr),
    /// `name(times) { … }` runs the block that many times.
    RepeatBlock(SmolStr),
    /// `name(@a, @b)` exchanges two numbers.
    Swap(SmolStr),
}

impl Writer {
    pub(super) fn declare_macros(&mut self) -> Vec<Subject> {
        let callable = self.declare_expression_macro();
        self.declare_statement_macro();
        vec![Subject::Call(callable), Subject::Macro]
    }

    fn declare_expression_macro(&mut self) -> Callable {
        let mut callable =
            Callable { effects: Effects::Forbidden, ..self.plain_callable(names::MACROS) };
        // An argument may have effects, so none is a boolean, which could land to the right of `&`.
        callable.parameters = vec![Type::Number; self.random.between(1, 2)];
        callable.result = Type::Number;
        let mut parameters = self.parameters(&callable.parameters);
        parameters.iter_mut().for_each(|parameter| parameter.access = Access::Changing);
        let scope = Scope::new(&parameters, Effects::Forbidden, ROOM);
        let body = if self.random.percent(50) {
            let mut scope = scope;
            let own = self.bind(&Type::Number, &mut scope);
            let result = self.result_from(&parameters, &Type::Number, &scope).value();
            Body::Block(vec![format!("let {} in {result}", own.text)])
        } else {
            self.any_body(&callable, &parameters, &scope)
        };
        let (keyword, arrow) = if self.prefers(Construct::Def, Construct::Define) {
            ("def", "=>")
        } else {
            ("define", "->")
        };
        self.chapter
            .declarations
            .push(format!("{keyword} {}", body.declare(&callable, &parameters, arrow)));
        self.chapter.functions.push(callable.clone());
        callable
    }

    fn declare_statement_macro(&mut self) {
        let name = self.fresh(names::MACROS);
        let is_hygienic = self.allows(Construct::Hygiene);
        let own =
            if is_hygienic { self.random.pick(names::for_variables(&Type::Number)) } else { "own" };
        let turn = block(&[format!("{own} := {own} - 1"), "body".into()]);
        let repeat = block(&[format!("let {own} = times in while ({own} > 0) {turn}")]);
        let (text, declared) = if !self.prefers(Construct::Def, Construct::Define) {
            let text = format!("define {name}(times: Number, body: Number): Number {repeat}");
            (text, StatementMacro::Repeat(name))
        } else if self.random.percent(50) {
            let text = format!("def {name}(times: Number, *body: Object): Object {repeat}");
            (text, StatementMacro::RepeatBlock(name))
        } else {
            let exchange = block(&["left := right".into(), format!("right := {own}")]);
            let body = block(&[format!("let {own} = left in {exchange}")]);
            let text = format!("def {name}(@left: Number, @right: Number): Number {body}");
            (text, StatementMacro::Swap(name))
        };
        self.chapter.declarations.push(text);
        self.chapter.macros.push(declared);
    }

    pub(super) fn macro_statement(&mut self, (): &(), scope: &Scope) -> Option<String> {
        let mut numbers = scope.assignable().filter(|variable| variable.ty == Type::Number);
        let times = self.random.between(1, 3);
        Some(match self.random.any(&self.chapter.macros)?.clone() {
            StatementMacro::Repeat(name) => {
                format!("{name}({times}, {})", self.assign(numbers.next()?, scope).text)
            }
            StatementMacro::RepeatBlock(name) => {
                format!("{name}({times}) {}", block(&[self.simple_statement(scope)?]))
            }
            StatementMacro::Swap(name) => {
                format!("{name}(@{}, @{})", numbers.next()?.name, numbers.next()?.name)
            }
        })
    }
}
