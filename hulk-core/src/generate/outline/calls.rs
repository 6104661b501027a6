//! What each call in an outline reaches, and what types have to offer.

use super::walk::Walk;
use super::{Outline, Owner, Type, Usage, methods};
use crate::generate::twin::Rule;
use crate::source::Span;
use crate::syntax::ast::{
    Expr, ExprKind, Function, Item, Name, Parameter, Signature, TypeDeclaration,
};

/// A call, a `new`, or the arguments that a type gives its parent.
pub struct Call<'a> {
    /// What it reaches.
    pub callee: Callee<'a>,
    /// The name that it calls, if it calls one.
    pub name: Option<&'a Name>,
    /// Its arguments.
    pub arguments: &'a [Expr],
    /// All its text.
    pub span: Span,
    /// The declaration that it is in.
    pub owner: Owner<'a>,
}

/// What a call reaches.
#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Builtin,
    Function(&'a Function),
    Macro,
    /// A method of `receiver`, with its declaration if that is evident.
    Method {
        receiver: &'a Expr,
        declaration: Option<&'a Function>,
    },
    Base,
    Constructor,
    Parent,
    /// The value of this expression.
    Value(&'a Expr),
}

impl<'a> Walk<'a> {
    pub fn call(&mut self, call: &'a Expr, callee: &'a Expr, arguments: &'a [Expr]) -> Type<'a> {
        let (name, (reached, ty)) = match &callee.kind {
            ExprKind::Name(name) if self.variable(name).is_none() => {
                if let Some(Item::Macro(_)) = self.outline.declaration(&name.text) {
                    return self.paste(call, name, arguments, None);
                }
                (Some(name), self.global(name))
            }
            ExprKind::Member { object: receiver, name } => {
                let ty = self.operand(receiver);
                let declaration = self.outline.method(&ty, &name.text);
                let ty = self.outline.type_of_method(&ty, &name.text);
                (Some(name), (Callee::Method { receiver, declaration }, ty))
            }
            _ => {
                let ty = self.operand(callee);
                (None, (Callee::Value(callee), self.outline.type_of_method(&ty, "invoke")))
            }
        };
        let (parameters, result) = match ty {
            Type::Function { parameters, result } => (parameters, Type::clone(&result)),
            _ => ([].into(), Type::Unknown),
        };
        self.pass(reached, name, call.span, arguments, &parameters);
        result
    }

    /// What a call of `name` reaches where no variable has that name, and its type.
    fn global(&self, name: &Name) -> (Callee<'a>, Type<'a>) {
        let builtin = |count: usize, result: Type<'a>| {
            let parameters = vec![Type::Number; count].into();
            (Callee::Builtin, Type::Function { parameters, result: result.into() })
        };
        match (self.outline.declaration(&name.text), name.text.as_str(), self.owner) {
            (Some(Item::Function(function)), ..) => {
                (Callee::Function(function), self.outline.type_of_function(function))
            }
            (_, "base", Owner { class: Some(class), function: Some(method), .. }) => {
                let inherited = self.outline.inherited(class, &method.name.text);
                (
                    Callee::Base,
                    inherited.map_or(Type::Unknown, |it| self.outline.type_of_function(it)),
                )
            }
            (_, "print", _) => builtin(0, Type::Printed),
            (_, "range", _) => builtin(2, Type::RANGE),
            (_, "sqrt" | "sin" | "cos" | "exp" | "log", _) => builtin(1, Type::Number),
            (_, "rand", _) => builtin(0, Type::Number),
            _ => (Callee::Builtin, Type::Unknown),
        }
    }

    /// Visits a call of a macro.
    pub fn paste(
        &mut self,
        call: &'a Expr,
        name: &'a Name,
        arguments: &'a [Expr],
        block: Option<&'a Expr>,
    ) -> Type<'a> {
        let (owner, span) = (self.owner, call.span);
        self.outline.calls.push(Call {
            callee: Callee::Macro,
            name: Some(name),
            arguments,
            span,
            owner,
        });
        self.owner.is_pasted = true;
        arguments.iter().chain(block).for_each(|argument| _ = self.visit(argument, Usage::Pasted));
        self.owner = owner;
        match self.outline.declaration(&name.text) {
            Some(Item::Macro(declared)) => Type::of_optional(declared.result.as_ref()),
            _ => Type::Unknown,
        }
    }

    pub fn instantiate(&mut self, new: &Expr, name: &'a Name, arguments: &'a [Expr]) -> Type<'a> {
        let parameters = Type::of_each(self.outline.constructor(&name.text));
        self.pass(Callee::Constructor, Some(name), new.span, arguments, &parameters);
        Type::Named(&name.text)
    }

    pub fn parent_arguments(&mut self, class: &'a TypeDeclaration) {
        if let Some(parent) = &class.parent
            && let Some(arguments) = &parent.arguments
        {
            let parameters = Type::of_each(self.outline.constructor(&parent.name.text));
            self.pass(Callee::Parent, Some(&parent.name), parent.name.span, arguments, &parameters);
        }
    }

    fn pass(
        &mut self,
        callee: Callee<'a>,
        name: Option<&'a Name>,
        span: Span,
        arguments: &'a [Expr],
        parameters: &[Type<'a>],
    ) {
        let rule = match callee {
            Callee::Builtin => Rule::BuiltinArgument,
            Callee::Function(_) | Callee::Macro => Rule::FunctionArgument,
            Callee::Method { .. } => Rule::MethodArgument,
            Callee::Base => Rule::BaseArgument,
            Callee::Constructor => Rule::ConstructorArgument,
            Callee::Parent => Rule::ParentArgument,
            Callee::Value(_) => Rule::LambdaArgument,
        };
        for (index, argument) in arguments.iter().enumerate() {
            self.require(argument, parameters.get(index).cloned().unwrap_or(Type::Unknown), rule);
        }
        self.outline.calls.push(Call { callee, name, arguments, span, owner: self.owner });
    }
}

impl<'a> Outline<'a> {
    /// What `new` takes for the type `name`: its own parameters, or else an ancestor's.
    pub fn constructor(&self, name: &str) -> &'a [Parameter] {
        self.lineage(name).find_map(|class| class.parameters.as_deref()).unwrap_or_default()
    }

    /// The type of `function`. A result that is not written is known once its body is visited.
    pub fn type_of_function(&self, function: &'a Function) -> Type<'a> {
        type_of_signature(&function.signature, self.type_of(&function.body))
    }

    fn method(&self, receiver: &Type, name: &str) -> Option<&'a Function> {
        let Type::Named(class) = receiver else { return None };
        self.lineage(class).flat_map(methods).find(|method| method.name.text == name)
    }

    fn type_of_method(&self, receiver: &Type<'a>, name: &str) -> Type<'a> {
        let giving =
            |result: Type<'a>| Type::Function { parameters: [].into(), result: result.into() };
        if let Some(method) = self.method(receiver, name) {
            return self.type_of_function(method);
        }
        match (receiver, name) {
            (Type::Function { .. }, "invoke") => receiver.clone(),
            (Type::Vector(_), "size") | (Type::Named("Range"), "current") => giving(Type::Number),
            (Type::Vector(item) | Type::Iterable(item), "current") => giving(Type::clone(item)),
            (Type::Named("Iterable"), "current") => giving(Type::OBJECT),
            (Type::Named(protocol), _) => self.type_in_protocol(protocol, name),
            _ => Type::Unknown,
        }
    }

    fn type_in_protocol(&self, protocol: &str, name: &str) -> Type<'a> {
        let find = |name: &str| match self.declaration(name)? {
            Item::Protocol(protocol) => Some(protocol),
            _ => None,
        };
        let lineage = std::iter::successors(find(protocol), |it| find(&it.parents.first()?.text));
        let mut all = lineage.take(self.declarations.len()).flat_map(|it| &it.methods);
        let method = all.find(|method| method.name.text == name);
        method.map_or(Type::Unknown, |method| type_of_signature(&method.signature, Type::Unknown))
    }

    /// The type of what a loop over a `collection` meets.
    pub fn item_of(&self, collection: &Type<'a>) -> Type<'a> {
        match self.type_of_method(collection, "current") {
            Type::Function { result, .. } => Type::clone(&result),
            _ => Type::Unknown,
        }
    }

    /// The lowest common ancestor of `types`.
    pub fn common_type(&self, types: Vec<Type<'a>>) -> Type<'a> {
        let common = types.into_iter().reduce(|left, right| match (left, right) {
            (left, right) if left == right => left,
            (Type::Printed, _) | (_, Type::Printed) => Type::Printed,
            (Type::Unknown, _) | (_, Type::Unknown) => Type::Unknown,
            (Type::Named(left), Type::Named(right)) => {
                let mut names = self.lineage(left).map(|class| class.name.text.as_str());
                let shared = names.find(|name| self.lineage(right).any(|it| it.name.text == *name));
                shared.map_or(Type::OBJECT, Type::Named)
            }
            _ => Type::OBJECT,
        });
        common.unwrap_or(Type::Unknown)
    }
}

fn type_of_signature<'a>(signature: &'a Signature, inferred: Type<'a>) -> Type<'a> {
    let result = signature.result.as_ref().map_or(inferred, Type::of);
    Type::Function { parameters: Type::of_each(&signature.parameters), result: result.into() }
}
