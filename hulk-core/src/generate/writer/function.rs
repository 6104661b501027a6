//! Functions, and the bodies that methods and macros share with them.

use super::scene::Subject;
use super::scope::{Access, Scope, Variable};
use super::types::{Callable, Effects, Type, listed};
use super::{Writer, block, expression, names};
use crate::generate::Construct;
use crate::generate::code::{Code, Level};

/// How deep the code of a body nests.
pub const ROOM: usize = 2;

/// The body of a function, method or macro.
pub enum Body {
    /// One expression, after an arrow.
    Inline(Code),
    /// Statements, between braces.
    Block(Vec<String>),
}

impl Body {
    /// `name(parameters): Result` and this body, with `arrow` if it needs one.
    pub fn declare(self, callable: &Callable, parameters: &[Variable], arrow: &str) -> String {
        let head = signature(callable, parameters);
        match self {
            Self::Inline(value) => format!("{head} {arrow} {};", value.value()),
            Self::Block(statements) => format!("{head} {}", block(&statements)),
        }
    }
}

/// `name(parameters): Result`
pub fn signature(callable: &Callable, parameters: &[Variable]) -> String {
    format!("{}({}): {}", callable.name, listed(parameters), callable.result)
}

impl Writer {
    /// Declares the functions that every chapter has: one with a loop, and one or two others.
    pub(super) fn declare_plain_functions(&mut self) -> Vec<Subject> {
        let mut functions = if self.allows(Construct::Recursion) && self.random.percent(50) {
            self.declare_recursion()
        } else {
            let callable = self.plain_callable(names::FUNCTIONS);
            vec![self.declare_function(callable, Self::any_body)]
        };
        let callable = self.plain_callable(names::FUNCTIONS);
        functions.push(self.declare_function(callable, Self::accumulating_body));
        functions.into_iter().map(Subject::Call).collect()
    }

    pub(super) fn declare_vector_function(&mut self) -> Vec<Subject> {
        let ty = self.vector_type();
        vec![self.declare_function_of(&ty), Subject::Value(ty)]
    }

    pub(super) fn declare_higher_order_function(&mut self) -> Vec<Subject> {
        let ty = self.function_type();
        let maker = Callable { result: ty.clone(), ..self.plain_callable(names::FUNCTIONS) };
        let maker = self.declare_function(maker, |this, callable, _, scope| {
            Body::Block(vec![this.create(&callable.result, &scope.inner()).text])
        });
        vec![Subject::Call(maker), self.declare_function_of(&ty)]
    }

    /// Declares a function that makes use of a parameter of type `ty`, which is not a plain one.
    pub(super) fn declare_function_of(&mut self, ty: &Type) -> Subject {
        let mut callable =
            Callable { effects: Effects::Allowed, ..self.plain_callable(names::FUNCTIONS) };
        callable.parameters.truncate(1);
        callable.parameters.insert(0, ty.clone());
        let used = match ty {
            Type::Named(class) => Some(self.class(class).methods[0].clone()),
            _ => expression::as_callable("", ty),
        };
        match (&used, ty) {
            (Some(used), _) => callable.result = used.result.clone(),
            (None, Type::Vector(item)) if item.is_plain() => callable.result = Type::clone(item),
            (None, _) => callable.result = Type::Number,
        }
        Subject::Call(self.declare_function(callable, |this, callable, parameters, scope| {
            let name = &parameters[0].name;
            let used = match used {
                Some(method) if matches!(ty, Type::Named(_)) => method.on(name),
                Some(function) => Callable { name: name.clone(), ..function },
                None => return this.folding_body(&parameters[0], &callable.result, scope),
            };
            let call = this.call(&used, &scope.inner());
            Body::Inline(this.operation_on(call, &callable.result, &scope.inner()))
        }))
    }

    /// A signature of plain types, with a new name from `words`.
    pub(super) fn plain_callable(&mut self, words: names::Words) -> Callable {
        let count = self.random.weighted(&[(2, 0), (6, 1), (4, 2), (1, 3)]);
        Callable {
            name: self.fresh(words),
            parameters: (0..count).map(|_| self.plain_type()).collect(),
            result: self.plain_type(),
            effects: self.random.pick(&[Effects::Allowed, Effects::Forbidden]),
        }
    }

    /// Parameters of these types, no two with one name. There must be three at most.
    pub(super) fn parameters(&mut self, types: &[Type]) -> Vec<Variable> {
        let mut parameters: Vec<Variable> = Vec::new();
        for ty in types {
            let is_free = |name: &&&str| parameters.iter().all(|other| other.name != **name);
            let name = self.random.any(names::for_variables(ty).iter().filter(is_free));
            let name = *name.expect("every type has three names or more");
            let assignable = *ty == Type::Number
                && self.allows(Construct::AssignedParameter)
                && self.random.percent(15);
            let access = if assignable { Access::Assignable } else { Access::Fixed };
            parameters.push(Variable { name: name.into(), ty: ty.clone(), access });
        }
        parameters
    }

    fn declare_function(
        &mut self,
        callable: Callable,
        body: impl FnOnce(&mut Self, &Callable, &[Variable], &Scope) -> Body,
    ) -> Callable {
        let parameters = self.parameters(&callable.parameters);
        let scope = Scope::new(&parameters, callable.effects, ROOM);
        let body = match body(self, &callable, &parameters, &scope) {
            Body::Inline(value) if !self.allows(Construct::InlineFunction) => {
                Body::Block(vec![value.text])
            }
            body => body,
        };
        self.chapter
            .declarations
            .push(format!("function {}", body.declare(&callable, &parameters, "=>")));
        self.chapter.functions.push(callable.clone());
        callable
    }

    /// Declares a function that calls itself, or two that call each other, on a count that falls.
    fn declare_recursion(&mut self) -> Vec<Callable> {
        let mut first = self.plain_callable(names::FUNCTIONS);
        first.parameters = vec![Type::Count, first.result.clone()];
        let mut cycle = vec![first.clone()];
        if self.random.percent(30) {
            cycle.push(Callable { name: self.fresh(names::FUNCTIONS), ..first.clone() });
        }
        let known = self.chapter.functions.len();
        for (callable, next) in cycle.iter().zip(cycle.iter().rev()) {
            self.declare_function(callable.clone(), |this, _, parameters, scope| {
                this.recursive_body(next, parameters, &scope.inner())
            });
            // A call from within the cycle must pass a smaller count, so none is left to chance.
            self.chapter.functions.truncate(known);
        }
        self.chapter.functions.extend(cycle);
        vec![first]
    }

    fn recursive_body(&mut self, next: &Callable, parameters: &[Variable], scope: &Scope) -> Body {
        let (count, carried) = (&parameters[0].name, Code::primary(&parameters[1].name));
        let tests = ["== 0", "< 1", "<= 0"];
        let done = self.random.pick(&tests[..2 + usize::from(self.allows(Construct::OrEqual))]);
        let passed = self.operation_on(carried.clone(), &next.result, &scope.inner());
        let mut step = Code::primary(format!("{}({count} - 1, {})", next.name, passed.value()));
        if self.random.percent(70) {
            step = self.operation_on(step, &next.result, scope);
        }
        let text = format!("if ({count} {done}) {} else {}", carried.text, step.at(Level::Or));
        Body::Inline(Code::open(text))
    }

    /// A value of type `wanted` that depends on one of `inputs`, where one has that type.
    pub(super) fn result_from(
        &mut self,
        inputs: &[Variable],
        wanted: &Type,
        scope: &Scope,
    ) -> Code {
        let fits = |input: &&Variable| input.ty.to_string() == wanted.to_string();
        match self.random.any(inputs.iter().filter(fits)) {
            Some(input) if wanted.is_plain() => {
                self.operation_on(Code::primary(&input.name), wanted, &scope.inner())
            }
            _ => self.expression(wanted, &scope.with_room(scope.room.max(1))),
        }
    }

    /// A body that computes its result from `inputs`, after a statement if it may have effects.
    pub(super) fn any_body(
        &mut self,
        callable: &Callable,
        inputs: &[Variable],
        scope: &Scope,
    ) -> Body {
        let effect = (callable.effects == Effects::Allowed).then(|| self.statement(&scope.inner()));
        let result = self.result_from(inputs, &callable.result, scope);
        match effect {
            Some(effect) => Body::Block(vec![effect, result.text]),
            None if self.random.percent(20) => Body::Block(vec![result.text]),
            None => Body::Inline(result),
        }
    }

    /// A body that builds its result in a loop.
    pub(super) fn accumulating_body(
        &mut self,
        callable: &Callable,
        _: &[Variable],
        scope: &Scope,
    ) -> Body {
        self.accumulate(&callable.result, scope, |this, result, scope| {
            let turns = this.any_loop(scope);
            let mut statements = vec![this.assign(result, &turns.scope.inner()).text];
            if this.random.percent(25) {
                statements.push(this.statement(&turns.scope.inner()));
            }
            turns.around(statements)
        })
    }

    /// A body that combines the items of `source`, a vector or an iterable.
    fn folding_body(&mut self, source: &Variable, ty: &Type, scope: &Scope) -> Body {
        self.accumulate(ty, scope, |this, result, scope| {
            let fold = |this: &mut Self, item: Code| {
                let combined = this.combine(Code::primary(&result.name), item, ty);
                format!("{} := {}", result.name, combined.text)
            };
            let Type::Vector(item) = &source.ty else {
                let turns = this.for_each(&source.name, Type::Number, scope);
                let statement = fold(this, Code::primary(&turns.variable.name));
                return turns.around(vec![statement]);
            };
            this.each_item(&source.name, item, scope, |this, element, scope| {
                vec![if item.is_plain() {
                    fold(this, element)
                } else {
                    this.show(element, item, scope)
                }]
            })
        })
    }

    /// `let result = … in { work; result; }`
    fn accumulate(
        &mut self,
        ty: &Type,
        scope: &Scope,
        work: impl FnOnce(&mut Self, &Variable, &Scope) -> String,
    ) -> Body {
        let start = self.simplest(ty, scope).text;
        let result = Variable { name: "result".into(), ty: ty.clone(), access: Access::Assignable };
        let statements = [work(self, &result, &scope.with(&result)), result.name.to_string()];
        Body::Block(vec![format!("let {} = {start} in {}", result.name, block(&statements))])
    }
}
