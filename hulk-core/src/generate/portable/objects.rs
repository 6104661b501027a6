//! The calls and objects of a rehearsal.

use super::rehearsal::Rehearsal;
use super::value::{FOREIGN, Key, Object, Scope, Value};
use super::{Verdict, require};
use crate::syntax::ast::{
    Expr, ExprKind, Function, Item, Member, Name, Parameter, TypeDeclaration, TypeExpr,
};

/// Calls nest no deeper than this, which any compiler's stack allows.
const DEEPEST_CALL: usize = 40;

impl<'a> Rehearsal<'a> {
    pub(super) fn call(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [Expr],
        scope: Scope,
    ) -> Verdict<Value<'a>> {
        let mark = self.mark();
        match &callee.kind {
            ExprKind::Member { object, name } => match self.value(object, scope)? {
                Value::Vector(cells) if name.text == "size" => Value::small(cells.len() as f64),
                receiver => {
                    let arguments = self.values(arguments, scope, mark)?;
                    self.send(receiver.object()?, &name.text, arguments)
                }
            },
            ExprKind::Name(name) if self.store.find(name, scope).is_none() => {
                let Some(Item::Function(function)) = self.declarations.get(name.text.as_str())
                else {
                    return self.builtin(&name.text, arguments, scope);
                };
                let arguments = self.values(arguments, scope, mark)?;
                self.enter(
                    &function.signature.parameters,
                    arguments,
                    &function.body,
                    Scope::default(),
                )
            }
            _ => match (self.value(callee, scope)?, self.values(arguments, scope, mark)?) {
                (Value::Closure(lambda, scope), arguments) => {
                    self.enter(&lambda.signature.parameters, arguments, &lambda.body, scope)
                }
                (Value::Base { receiver, owner, method }, arguments) => {
                    let parent = self.parent(owner).ok_or(FOREIGN)?;
                    self.send_from(parent, receiver, &method.name.text, arguments)
                }
                _ => Err(FOREIGN),
            },
        }
    }

    fn enter(
        &mut self,
        parameters: &'a [Parameter],
        arguments: Vec<Value<'a>>,
        body: &'a Expr,
        scope: Scope,
    ) -> Verdict<Value<'a>> {
        let scope = self.pass(parameters, arguments, scope);
        self.deeper(|this| this.value(body, scope))
    }

    fn pass(
        &mut self,
        parameters: &'a [Parameter],
        arguments: Vec<Value<'a>>,
        outer: Scope,
    ) -> Scope {
        let pairs = parameters.iter().zip(arguments);
        pairs
            .fold(outer, |scope, (parameter, value)| self.store.bind(&parameter.name, value, scope))
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Verdict<T>) -> Verdict<T> {
        require(self.calls < DEEPEST_CALL, "its calls nest deeply")?;
        self.calls += 1;
        let result = work(self);
        self.calls -= 1;
        result
    }

    /// Calls the method `name` of `receiver`.
    pub(super) fn send(
        &mut self,
        receiver: Object<'a>,
        name: &str,
        arguments: Vec<Value<'a>>,
    ) -> Verdict<Value<'a>> {
        self.send_from(receiver.class, receiver, name, arguments)
    }

    /// Calls on `receiver` the method `name` of `class` or of its nearest ancestor that has one.
    fn send_from(
        &mut self,
        class: &'a TypeDeclaration,
        receiver: Object<'a>,
        name: &str,
        arguments: Vec<Value<'a>>,
    ) -> Verdict<Value<'a>> {
        let found = self.lineage(class).find_map(|owner| Some((owner, method_of(owner, name)?)));
        let (owner, method) = found.ok_or(FOREIGN)?;
        let scope = self.store.bind(Key("self", None), Value::Object(receiver), Scope::default());
        let scope =
            self.store.bind(Key("base", None), Value::Base { receiver, owner, method }, scope);
        self.enter(&method.signature.parameters, arguments, &method.body, scope)
    }

    pub(super) fn instantiate(
        &mut self,
        name: &Name,
        arguments: &'a [Expr],
        scope: Scope,
    ) -> Verdict<Value<'a>> {
        let class = self.class(&name.text).ok_or(FOREIGN)?;
        let arguments = self.values(arguments, scope, self.mark())?;
        let attributes = self.initialise(class, arguments, self.mark())?;
        Ok(Value::Object(Object { class, attributes }))
    }

    /// The attributes of a new object of `class`, whose making began at `mark`.
    fn initialise(
        &mut self,
        class: &'a TypeDeclaration,
        arguments: Vec<Value<'a>>,
        mark: usize,
    ) -> Verdict<Scope> {
        let parameters = class.parameters.as_deref().unwrap_or_default();
        let scope = self.pass(parameters, arguments.clone(), Scope::default());
        let mut attributes = Scope::default();
        if let Some(parent) = self.parent(class) {
            let written = class.parent.as_ref().and_then(|parent| parent.arguments.as_deref());
            let passed =
                written.map_or(Ok(arguments), |written| self.values(written, scope, mark))?;
            attributes = self.deeper(|this| this.initialise(parent, passed, mark))?;
        }
        for member in &class.members {
            if let Member::Attribute(binding) = member {
                let value = |this: &mut Self| this.value(&binding.value, scope);
                let value = self.beside(mark, |this| this.deeper(value))?;
                attributes = self.store.bind(&binding.name, value, attributes);
            }
        }
        Ok(attributes)
    }

    /// The object that `value` gives, and whether it belongs to the declared type `target`.
    pub(super) fn test(
        &mut self,
        value: &'a Expr,
        target: &TypeExpr,
        scope: Scope,
    ) -> Verdict<(Object<'a>, bool)> {
        let object = self.value(value, scope)?.object()?;
        let target = self.class(&target.to_string()).ok_or(FOREIGN)?;
        let root = |class| self.lineage(class).last().map(std::ptr::from_ref);
        require(root(object.class) == root(target), "it tests for an unrelated type")?;
        Ok((object, self.lineage(object.class).any(|class| std::ptr::eq(class, target))))
    }

    fn class(&self, name: &str) -> Option<&'a TypeDeclaration> {
        if let Item::Type(class) = self.declarations.get(name)? { Some(class) } else { None }
    }

    fn parent(&self, class: &TypeDeclaration) -> Option<&'a TypeDeclaration> {
        self.class(&class.parent.as_ref()?.name.text)
    }

    /// `class` and its ancestors. The program is well typed, so they form no cycle.
    fn lineage(&self, class: &'a TypeDeclaration) -> impl Iterator<Item = &'a TypeDeclaration> {
        std::iter::successors(Some(class), |class| self.parent(class))
    }
}

fn method_of<'a>(class: &'a TypeDeclaration, name: &str) -> Option<&'a Function> {
    class.members.iter().find_map(|member| match member {
        Member::Method(method) if method.name.text == name => Some(method),
        _ => None,
    })
}
