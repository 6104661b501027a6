//! The statements of the main block, and how they show what they compute.

use super::expression::as_callable;
use super::scope::{Scope, Variable};
use super::types::{Callable, Effects, Type};
use super::{Writer, block};
use crate::generate::code::{Code, Level};
use crate::generate::{Construct, portable};
use crate::syntax::ast::BinaryOperator;

/// How often a subject is tried. A function that overflows on any argument never gets a scene.
const ATTEMPTS: usize = 8;

/// How deep the code of a scene nests.
const ROOM: usize = 2;

/// What a scene is about.
#[derive(Clone)]
pub enum Subject {
    /// A value of this type.
    Value(Type),
    /// A call of this.
    Call(Callable),
    /// A use of a macro that stands as a statement.
    Macro,
}

impl Writer {
    /// Writes a scene for each of `subjects`, then more until the chapter has `lines` lines.
    pub(super) fn stage(&mut self, subjects: &[Subject], lines: usize) {
        for subject in subjects {
            self.try_scene(subject);
        }
        if self.random.percent(40) {
            let scene = self.keepsake_scene();
            self.chapter.scenes.extend(scene);
        }
        // Each scene takes several lines, so only a chapter with much barred runs out of turns.
        for _ in 0..lines.max(ATTEMPTS) {
            if !self.chapter.scenes.is_empty() && self.chapter.lines() >= lines {
                break;
            }
            let subject = Subject::Value(self.any_type());
            self.try_scene(&subject);
        }
    }

    fn try_scene(&mut self, subject: &Subject) {
        let scene = (0..ATTEMPTS).find_map(|_| self.scene(subject).filter(|it| self.is_fit(it)));
        self.chapter.scenes.extend(scene);
    }

    /// Whether `scene` does little, is portable, and uses nothing that is barred.
    pub(super) fn is_fit(&self, scene: &str) -> bool {
        let mut script = self.script(scene);
        self.keeps_clear(&script) && portable::rehearses_briefly(&mut script, self.order)
    }

    /// A `let` that works on its variables and then shows them.
    fn scene(&mut self, subject: &Subject) -> Option<String> {
        let mut scope = Scope::new(&[], Effects::Allowed, ROOM);
        let ty = if let Subject::Macro = subject { Type::Number } else { self.plain_type() };
        let first = self.bind(&ty, &mut scope);
        let second = match subject {
            Subject::Value(ty) => self.bind(ty, &mut scope),
            Subject::Macro => self.bind(&ty, &mut scope),
            Subject::Call(callable) => {
                let value = self.call_amid_operands(callable, &scope.inner());
                self.bind_to(&callable.result, value, &mut scope)
            }
        };
        let mut statements = Vec::new();
        if let Subject::Macro = subject {
            statements.push(self.macro_statement(&(), &scope.inner())?);
        }
        statements.push(self.statement(&scope));
        if first.variable.name != second.variable.name && self.random.percent(50) {
            statements.push(self.show_variable(&first.variable, &scope));
        }
        statements.extend(self.show_in_full(&second.variable, &scope));
        Some(format!("let {}, {} in {}", first.text, second.text, block(&statements)))
    }

    /// A call, with a number waiting on its left if it gives one: careless code for the callee
    /// overwrites the place where that number waits.
    fn call_amid_operands(&mut self, callable: &Callable, scope: &Scope) -> Code {
        let call = self.call(callable, scope);
        if callable.result != Type::Number {
            return call;
        }
        let waiting = self.expression(&Type::Number, scope);
        Code::infix(
            waiting,
            self.random.pick(&[BinaryOperator::Add, BinaryOperator::Subtract]),
            call,
        )
    }

    /// Statements that print what `variable` holds: for an object, the result of every method.
    fn show_in_full(&mut self, variable: &Variable, scope: &Scope) -> Vec<String> {
        let Type::Named(class) = &variable.ty else {
            return vec![self.show_variable(variable, scope)];
        };
        let methods = self.class(class).methods.clone();
        methods.iter().map(|method| self.show_call(&method.on(&variable.name), scope)).collect()
    }

    /// A statement that prints what `variable` holds.
    pub(super) fn show_variable(&mut self, variable: &Variable, scope: &Scope) -> String {
        let value = Code::primary(&variable.name);
        match variable.ty {
            Type::Number | Type::Count if self.allows(Construct::JoinedNumber) => {
                let label = Code::primary(format!("\"{} =\"", variable.name));
                print(Code::infix(label, BinaryOperator::ConcatWithSpace, value))
            }
            _ => self.show(value, &variable.ty, scope),
        }
    }

    /// A statement that prints `value`, or what can be seen of it through its methods or items.
    /// A vector or a function must be one that can be named again and again.
    pub(super) fn show(&mut self, value: Code, ty: &Type, scope: &Scope) -> String {
        let callable = match ty {
            Type::Number | Type::Count | Type::String => return print(value),
            // Compilers differ on how a boolean prints.
            Type::Boolean => return format!("print(if ({}) \"yes\" else \"no\")", value.value()),
            Type::Vector(item) => {
                return self.each_item(&value.text, item, scope, |this, element, scope| {
                    vec![this.show(element, item, scope)]
                });
            }
            Type::Iterable => return format!("for (item in {}) print(item)", value.value()),
            Type::Named(name) => {
                let methods = self.class(name).methods.clone();
                self.random.pick(&methods).on(&value.at(Level::Primary))
            }
            Type::Function { .. } => as_callable(&value.text, ty).expect("it is a function"),
        };
        self.show_call(&callable, scope)
    }

    fn show_call(&mut self, callable: &Callable, scope: &Scope) -> String {
        let result = self.call(callable, &scope.with_room(0));
        self.show(result, &callable.result, scope)
    }
}

fn print(value: Code) -> String {
    format!("print({})", value.value())
}
