//! What declarations and written types need.

use super::{Construct, Reader};
use crate::generate::outline::{Call, Callee, Node, Type, attributes, methods};
use crate::source::Span;
use crate::syntax::ast::{
    ExprKind, Function, Item, Macro, MacroParameterKind, Name, Parameter, Signature,
    TypeDeclaration, TypeExpr, TypeExprKind,
};

impl<'a> Reader<'a> {
    pub(super) fn declarations(&mut self) {
        for item in &self.outline.program.items {
            match item {
                Item::Function(function) => self.global_function(function),
                Item::Type(class) => self.class(class),
                Item::Protocol(protocol) => {
                    self.add(Construct::Protocol);
                    self.add_if(!protocol.parents.is_empty(), Construct::Extends);
                    protocol.methods.iter().for_each(|method| self.signature(&method.signature));
                }
                Item::Macro(declared) => self.macro_declaration(declared),
                Item::Expr(_) => {}
            }
        }
    }

    fn global_function(&mut self, function: &'a Function) {
        self.add(Construct::Function);
        self.add_if(!matches!(function.body.kind, ExprKind::Block(_)), Construct::InlineFunction);
        self.result_and_body(function);
        for parameter in &function.signature.parameters {
            if parameter.annotation.is_none() && self.is_used_as_a_number(&parameter.name, 1) {
                self.add(Construct::NumberParameter);
            } else {
                self.parameter(parameter);
            }
        }
    }

    /// Whether `parameter` is an operand of arithmetic, at once or after `calls` calls at most.
    fn is_used_as_a_number(&self, parameter: &Name, calls: usize) -> bool {
        let outline = self.outline;
        let mut uses = outline.nodes.iter().filter(|node| {
            node.variable.as_ref().is_some_and(|variable| variable.name.span == parameter.span)
        });
        let passes_on = |call: &Call, span: Span| {
            let Callee::Function(function) = call.callee else { return false };
            let mut pairs = call.arguments.iter().zip(&function.signature.parameters);
            pairs.any(|(it, next)| {
                it.span == span && self.is_used_as_a_number(&next.name, calls - 1)
            })
        };
        uses.any(|Node { expr, .. }| {
            outline.demands.iter().any(|it| it.value.span == expr.span && it.wanted == Type::Number)
                || calls > 0 && outline.calls.iter().any(|call| passes_on(call, expr.span))
        })
    }

    fn result_and_body(&mut self, Function { signature, body, .. }: &'a Function) {
        let head = signature.result.as_ref().map_or(signature.parentheses, |result| result.span);
        let is_block = matches!(body.kind, ExprKind::Block(_));
        self.add_if(is_block && self.after(head).starts_with("=>"), Construct::ArrowBlock);
        match &signature.result {
            Some(result) => self.written_type(result),
            None => self.add(Construct::InferredResult),
        }
    }

    /// The signature of a lambda or of a protocol's method.
    pub(super) fn signature(&mut self, signature: &'a Signature) {
        signature.parameters.iter().for_each(|parameter| self.parameter(parameter));
        match &signature.result {
            Some(result) => self.written_type(result),
            None => self.add(Construct::UnannotatedParameter),
        }
    }

    fn parameter(&mut self, Parameter { name, annotation }: &'a Parameter) {
        self.add_if(name.text == "self", Construct::SelfVariable);
        match annotation {
            Some(written) => self.written_type(written),
            None => self.add(Construct::UnannotatedParameter),
        }
    }

    fn class(&mut self, class: &'a TypeDeclaration) {
        self.add(Construct::Type);
        self.head(class);
        for attribute in attributes(class) {
            let is_shared = methods(class).any(|method| method.name.text == attribute.name.text);
            self.add_if(is_shared, Construct::SharedName);
            match &attribute.annotation {
                Some(written) => self.written_type(written),
                None => self.add(Construct::InferredAttribute),
            }
        }
        for method in methods(class) {
            self.add_if(method.name.text == "invoke", Construct::Functor);
            method.signature.parameters.iter().for_each(|parameter| self.parameter(parameter));
            self.result_and_body(method);
        }
    }

    /// The parameters and the parent of `class`.
    fn head(&mut self, class: &'a TypeDeclaration) {
        const LISTS: &str = "the lists of a type with no parameters";
        let outline = self.outline;
        match &class.parameters {
            Some(parameters) => {
                self.rule_if(parameters.is_empty(), LISTS);
                parameters.iter().for_each(|parameter| self.parameter(parameter));
            }
            None if outline.constructor(&class.name.text).is_empty() => {
                self.add(Construct::TypeWithoutParameters);
            }
            None => self.add(Construct::InheritedParameters),
        }
        let Some(parent) = &class.parent else { return };
        self.add(Construct::Inheritance);
        self.add_if(parent.name.text == "Object", Construct::Object);
        if let Some(arguments) = &parent.arguments {
            self.rule_if(arguments.is_empty() || class.parameters.is_none(), LISTS);
        }
        let is_later =
            outline.class(&parent.name.text).is_some_and(|it| it.span.start > class.span.start);
        let is_in_a_cycle = outline.lineage(&parent.name.text).any(|it| it.span == class.span);
        self.rule_if(is_later && !is_in_a_cycle, "a parent may follow its child");
    }

    fn macro_declaration(&mut self, declared: &'a Macro) {
        let is_define = self.from(declared.span).starts_with("define");
        self.add(if is_define { Construct::Define } else { Construct::Def });
        for (kind, parameter) in &declared.parameters {
            // `Object` is how the reference writes a block's type, so that is no need of its own.
            self.add_if(parameter.annotation.is_none(), Construct::UnannotatedParameter);
            match kind {
                MacroParameterKind::Expression => {}
                MacroParameterKind::Block => self.add(Construct::BlockParameter),
                MacroParameterKind::Symbol => self.add(Construct::SymbolParameter),
                MacroParameterKind::Placeholder => self.add(Construct::Placeholder),
            }
        }
        self.add_if(self.could_capture(declared), Construct::Hygiene);
    }

    /// Whether an argument of the macro names a variable that the macro's own could hide.
    fn could_capture(&self, declared: &Macro) -> bool {
        let nodes = || self.outline.nodes.iter();
        let own: Vec<_> = (nodes().filter(|node| declared.span.contains(node.expr.span)))
            .flat_map(|node| match &node.expr.kind {
                ExprKind::Let { bindings, .. } => bindings.iter().map(|it| &it.name.text).collect(),
                ExprKind::For(each) => vec![&each.variable.text],
                _ => Vec::new(),
            })
            .collect();
        let calls = || {
            let calls = self.outline.calls.iter();
            calls.filter(|call| call.name.is_some_and(|name| name.text == declared.name.text))
        };
        nodes().any(|node| {
            node.variable.as_ref().is_some_and(|variable| own.contains(&&variable.name.text))
                && calls().any(|call| call.span.contains(node.expr.span))
        })
    }

    pub(super) fn written_type(&mut self, written: &'a TypeExpr) {
        match &written.kind {
            TypeExprKind::Named(name) => self.type_name(name),
            TypeExprKind::Vector(item) => {
                self.items(&Type::of(item));
                self.written_type(item);
            }
            TypeExprKind::Iterable(item) => {
                self.add(Construct::IterableType);
                self.written_type(item);
            }
            TypeExprKind::Function { parameters, result } => {
                self.add(Construct::FunctionType);
                self.function_type(&Type::of(written));
                parameters.iter().chain([&**result]).for_each(|part| self.written_type(part));
            }
        }
    }

    pub(super) fn type_name(&mut self, name: &Name) {
        match (self.outline.declaration(&name.text), name.text.as_str()) {
            (Some(item), _) => {
                self.add_if(item.span().start > name.span.start, Construct::LaterType)
            }
            (None, "Object") => self.add(Construct::Object),
            (None, "Range") => self.add(Construct::RangeValue),
            (None, "Iterable") => self.add(Construct::IterableProtocol),
            (None, other) => self.rule_if(other == "Enumerable", "'Enumerable' is predeclared"),
        }
    }

    /// A vector of `item`.
    pub(super) fn items(&mut self, item: &Type) {
        match item {
            Type::Number | Type::Unknown => {}
            Type::Vector(_) => self.add(Construct::NestedVector),
            _ => self.add(Construct::OtherItems),
        }
    }

    pub(super) fn function_type(&mut self, ty: &Type) {
        if let Type::Function { parameters, result } = ty {
            let is_usual = **parameters == [Type::Number] && **result == Type::Number;
            self.add_if(!is_usual, Construct::OtherSignature);
        }
    }
}
