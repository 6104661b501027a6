//! A program's expressions in one list, each with the type that its text makes evident.
//!
//! This is no checker. It takes annotations on trust, infers nothing about a parameter, and accepts
//! any tree. It knows enough to tell `"a" @ 1` from `"a" @ "b"`, or where a number is required.

mod calls;
mod types;
mod walk;

use rustc_hash::FxHashMap;

pub use self::calls::{Call, Callee};
pub use self::types::Type;
use super::twin::Rule;
use crate::source::Span;
use crate::syntax::ast::{Binding, Expr, Function, Item, Member, Name, Program, TypeDeclaration};

/// What the text of a program makes evident.
pub struct Outline<'a> {
    /// The program.
    pub program: &'a Program,
    /// Every expression, each after those inside it. The name in a direct call is none.
    pub nodes: Vec<Node<'a>>,
    /// Every call and `new`, and the arguments that each type gives its parent.
    pub calls: Vec<Call<'a>>,
    /// Every place that requires a type.
    pub demands: Vec<Demand<'a>>,
    /// The type of each expression, by its place.
    types: FxHashMap<Span, Type<'a>>,
    declarations: FxHashMap<&'a str, &'a Item>,
}

/// An expression in its surroundings.
pub struct Node<'a> {
    /// The expression.
    pub expr: &'a Expr,
    /// The one around it.
    pub parent: Option<&'a Expr>,
    /// What becomes of its value.
    pub usage: Usage,
    /// The declaration that it is in.
    pub owner: Owner<'a>,
    /// If it is the name of a variable, that variable.
    pub variable: Option<Variable<'a>>,
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    /// Nothing.
    Dropped,
    /// It is the result of a function, a method or a lambda.
    Returned,
    /// A macro decides.
    Pasted,
    /// It is an operand, an argument, an initialiser or the like.
    Operand,
}

/// The declaration that an expression is in.
#[derive(Clone, Copy, Default)]
pub struct Owner<'a> {
    /// The type, if it is in one.
    pub class: Option<&'a TypeDeclaration>,
    /// The function or method, if it is in one.
    pub function: Option<&'a Function>,
    /// Whether it is in a macro or in the arguments of one, and so may be copied or left out.
    pub is_pasted: bool,
}

/// A variable in scope.
#[derive(Clone)]
pub struct Variable<'a> {
    /// Where it is declared.
    pub name: &'a Name,
    /// Its type.
    pub ty: Type<'a>,
    /// Whether it is a parameter.
    pub is_parameter: bool,
}

/// A place that requires a type.
pub struct Demand<'a> {
    /// What stands there.
    pub value: &'a Expr,
    /// The type that it must conform to.
    pub wanted: Type<'a>,
    /// The rule that says so, unless a macro may leave the place out.
    pub rule: Option<Rule>,
}

impl<'a> Outline<'a> {
    /// The outline of `program`, whose macros are not expanded.
    pub fn of(program: &'a Program) -> Self {
        let named = |item: &'a Item| Some((item.name()?.text.as_str(), item));
        walk::fill(Self {
            program,
            nodes: Vec::new(),
            calls: Vec::new(),
            demands: Vec::new(),
            types: FxHashMap::default(),
            declarations: program.items.iter().filter_map(named).collect(),
        })
    }

    /// The type of `expr`.
    pub fn type_of(&self, expr: &Expr) -> Type<'a> {
        self.type_at(expr.span)
    }

    /// The type of the expression at `span`.
    pub fn type_at(&self, span: Span) -> Type<'a> {
        self.types.get(&span).cloned().unwrap_or(Type::Unknown)
    }

    /// The declaration of `name`.
    pub fn declaration(&self, name: &str) -> Option<&'a Item> {
        self.declarations.get(name).copied()
    }

    /// The declaration of the type `name`.
    pub fn class(&self, name: &str) -> Option<&'a TypeDeclaration> {
        if let Item::Type(class) = self.declaration(name)? { Some(class) } else { None }
    }

    /// The type `name` and then its ancestors. If they form a cycle, the list still ends.
    pub fn lineage(&self, name: &str) -> impl Iterator<Item = &'a TypeDeclaration> {
        let parent = |class: &&TypeDeclaration| self.class(&class.parent.as_ref()?.name.text);
        std::iter::successors(self.class(name), parent).take(self.declarations.len())
    }

    /// The method that `name` means in the ancestors of `class`.
    pub fn inherited(&self, class: &TypeDeclaration, name: &str) -> Option<&'a Function> {
        let ancestors = self.lineage(&class.name.text).skip(1);
        ancestors.flat_map(methods).find(|method| method.name.text == name)
    }

    /// The type of an attribute or a variable.
    pub fn type_of_binding(&self, binding: &'a Binding) -> Type<'a> {
        binding.annotation.as_ref().map_or_else(|| self.type_of(&binding.value), Type::of)
    }
}

/// The types that `program` declares.
pub fn classes(program: &Program) -> impl Iterator<Item = &TypeDeclaration> {
    program.items.iter().filter_map(|item| match item {
        Item::Type(class) => Some(class),
        _ => None,
    })
}

/// The methods that `class` itself declares.
pub fn methods(class: &TypeDeclaration) -> impl Iterator<Item = &Function> {
    class.members.iter().filter_map(|member| match member {
        Member::Method(method) => Some(method),
        Member::Attribute(_) => None,
    })
}

/// The attributes that `class` itself declares.
pub fn attributes(class: &TypeDeclaration) -> impl Iterator<Item = &Binding> {
    class.members.iter().filter_map(|member| match member {
        Member::Attribute(attribute) => Some(attribute),
        Member::Method(_) => None,
    })
}
