//! The ways to make a correct program break each rule.
//!
//! Each must be forbidden by the words of the language reference, not merely by our checker.

use super::{Breach, Rule};
use crate::generate::edit::with_semicolon;
use crate::generate::outline::{
    Call, Callee, Demand, Node, Outline, Type, attributes, classes, methods,
};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Function, Item, Name, TypeDeclaration};

/// A name that no generated program declares.
const MISSING: &str = "missing";

/// Every change that might break a rule of the program of `outline`, whose text is `text`.
pub fn all(outline: &Outline, text: &str) -> Vec<Breach> {
    let mut list = List { outline, text, breaches: Vec::new() };
    outline.demands.iter().for_each(|demand| list.demand(demand));
    outline.calls.iter().filter(|call| !call.owner.is_pasted).for_each(|call| list.call(call));
    outline.nodes.iter().filter(|node| !node.owner.is_pasted).for_each(|node| list.node(node));
    classes(outline.program).for_each(|class| list.class(class));
    for item in &outline.program.items {
        if let Item::Protocol(protocol) = item {
            let end = Span::new(protocol.span.end - 1, protocol.span.end - 1);
            list.add(Rule::ProtocolMethod, end, format!("{MISSING}(): Number;"));
        }
    }
    list.breaches
}

struct List<'a> {
    outline: &'a Outline<'a>,
    text: &'a str,
    breaches: Vec<Breach>,
}

impl<'a> List<'a> {
    fn add(&mut self, rule: Rule, span: Span, replacement: impl Into<String>) {
        self.breaches.push(Breach { rule, span, replacement: replacement.into() });
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }

    fn demand(&mut self, Demand { value, wanted, rule }: &Demand<'a>) {
        let Some(rule) = *rule else { return };
        if !matches!(wanted, Type::Unknown | Type::Printed | Type::Named("Object")) {
            let literal = if *wanted == Type::Number { "\"a\"" } else { "0" };
            self.add(rule, last_statement(value).span, literal);
        }
        if let Type::Named(wanted) = wanted
            && let Some(parent) = self.outline.lineage(wanted).nth(1)
        {
            let parameters = Type::of_each(self.outline.constructor(&parent.name.text));
            let arguments: Vec<_> = parameters.iter().map(literal).collect();
            let instance = format!("new {}({})", parent.name.text, arguments.join(", "));
            self.add(Rule::AncestorAsDescendant, last_statement(value).span, instance);
        }
    }

    fn call(&mut self, call: &Call<'a>) {
        let (arity, unknown) = match call.callee {
            Callee::Function(_) => (Rule::FunctionArity, Some(Rule::UnknownFunction)),
            Callee::Method { receiver, .. } => {
                self.private_attributes(call, receiver);
                (Rule::MethodArity, Some(Rule::UnknownMethod))
            }
            Callee::Constructor => (Rule::ConstructorArity, None),
            Callee::Parent => {
                // With fewer, a compiler might pass on the subtype's own.
                let end = call.arguments.last().map(|last| Span::new(last.span.end, last.span.end));
                return end.into_iter().for_each(|end| self.add(Rule::ParentArity, end, ", 0"));
            }
            _ => return,
        };
        match call.arguments {
            [] => {}
            [only] => self.add(arity, only.span, ""),
            [.., kept, last] => self.add(arity, Span::new(kept.span.end, last.span.end), ""),
        }
        if let Some((rule, name)) = unknown.zip(call.name) {
            self.add(rule, name.span, MISSING);
        }
    }

    /// Reads an attribute of `receiver` in the place of a call of its method, outside any type.
    fn private_attributes(&mut self, call: &Call<'a>, receiver: &Expr) {
        let outline = self.outline;
        let (Type::Named(class), None) = (outline.type_of(receiver), call.owner.class) else {
            return;
        };
        let span = Span::new(receiver.span.end, call.span.end);
        for attribute in outline.class(class).into_iter().flat_map(attributes) {
            if outline.type_of_binding(attribute) == outline.type_at(call.span) {
                self.add(Rule::PrivateAttribute, span, format!(".{}", attribute.name.text));
            }
        }
    }

    fn node(&mut self, Node { expr, owner, .. }: &Node<'a>) {
        match &expr.kind {
            ExprKind::Block(statements) => {
                // After the last one, a statement would change the block's type.
                for statement in statements.iter().rev().skip(1) {
                    self.leak(statement);
                }
            }
            ExprKind::For(each) => self.add(Rule::NotIterable, each.items.span, "0"),
            ExprKind::Number(_) | ExprKind::String(_) | ExprKind::Member { .. } => {
                self.add(Rule::UnknownVariable, expr.span, MISSING);
                let (outline, ty) = (self.outline, self.outline.type_of(expr));
                let class = owner.class.filter(|_| owner.function.is_some());
                let ancestors =
                    class.into_iter().flat_map(|it| outline.lineage(&it.name.text).skip(1));
                for attribute in ancestors.flat_map(attributes) {
                    if outline.type_of_binding(attribute) == ty {
                        self.add(Rule::ParentAttribute, expr.span, own(&attribute.name));
                    }
                }
            }
            _ => {}
        }
    }

    /// Names the variable of `statement` just after it.
    fn leak(&mut self, statement: &Expr) {
        let (rule, name) = match &statement.kind {
            ExprKind::Let { bindings, .. } => (Rule::LetScope, &bindings[0].name),
            ExprKind::For(each) => (Rule::ForScope, &each.variable),
            _ => return,
        };
        let end = Span::new(statement.span.end, statement.span.end);
        self.add(rule, end, format!("; print({})", name.text));
    }

    fn class(&mut self, class: &'a TypeDeclaration) {
        for (index, attribute) in attributes(class).enumerate() {
            let ty = self.outline.type_of_binding(attribute);
            let mut so_far = attributes(class).take(index + 1);
            let alike = so_far.find(|other| self.outline.type_of_binding(other) == ty);
            let name = &alike.unwrap_or(attribute).name;
            self.add(Rule::SelfInInitialiser, attribute.value.span, own(name));
        }
        if class.parent.is_none()
            && let Some(brace) = self.slice(class.span).find('{')
        {
            let place = class.span.start + brace as u32;
            self.add(Rule::BuiltinParent, Span::new(place, place), "inherits Number ");
        }
        for method in methods(class) {
            if let ExprKind::Block(statements) = &method.body.kind {
                let start = statements[0].span.start;
                self.add(Rule::SelfAssignment, Span::new(start, start), "self := self; ");
            }
            self.signature(class, method);
        }
    }

    /// Gives `method` another signature than its parent's or its protocol's, and a body to suit.
    fn signature(&mut self, class: &TypeDeclaration, method: &'a Function) {
        let Some(written) = &method.signature.result else { return };
        let result = Type::of(written);
        let other = |ty: &Type| if *ty == Type::Number { "String" } else { "Number" };
        let types = Type::of_each(&method.signature.parameters);
        let mut parameters: Vec<_> = (method.signature.parameters.iter())
            .filter_map(|it| Some(format!("{}: {}", it.name.text, it.annotation.as_ref()?)))
            .collect();
        let span = with_semicolon(method.span, self.text);
        let declare = |parameters: &[String], result: &str| {
            let body = match result {
                "Number" => "0",
                "String" => "\"a\"",
                _ => "true",
            };
            format!("{}({}): {result} => {body};", method.name.text, parameters.join(", "))
        };
        let retyped = declare(&parameters, other(&result));
        if self.outline.inherited(class, &method.name.text).is_none() {
            if self.is_only_for_a_protocol(method) {
                self.add(Rule::ProtocolSignature, span, retyped);
            }
            return;
        }
        self.add(Rule::OverrideResult, span, retyped);
        let longer = [&parameters[..], &[format!("{MISSING}: Number")]].concat();
        self.add(Rule::OverrideArity, span, declare(&longer, &written.to_string()));
        if let Some(first) = method.signature.parameters.first() {
            parameters[0] = format!("{}: {}", first.name.text, other(&types[0]));
            self.add(Rule::OverrideParameter, span, declare(&parameters, &written.to_string()));
        }
    }

    /// Whether a protocol asks for `method`, and nothing else depends on its signature.
    fn is_only_for_a_protocol(&self, method: &Function) -> bool {
        let outline = self.outline;
        let is_it = |other: &Function| other.span == method.span;
        let is_asked = outline.program.items.iter().any(|item| {
            matches!(item, Item::Protocol(protocol)
                if protocol.methods.iter().any(|it| it.name.text == method.name.text))
        });
        let is_called = (outline.calls.iter()).any(
            |call| matches!(call.callee, Callee::Method { declaration: Some(it), .. } if is_it(it)),
        );
        let is_inherited = classes(outline.program)
            .any(|class| outline.inherited(class, &method.name.text).is_some_and(is_it));
        is_asked && !is_called && !is_inherited
    }
}

fn own(attribute: &Name) -> String {
    format!("self.{}", attribute.text)
}

fn last_statement(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Block(statements) => statements.last().unwrap_or(expr),
        _ => expr,
    }
}

fn literal(ty: &Type) -> &'static str {
    match ty {
        Type::String => "\"a\"",
        Type::Boolean => "true",
        _ => "0",
    }
}
