//! The walk that fills an outline.

use super::{Demand, Node, Outline, Owner, Type, Usage, Variable, attributes, classes, methods};
use crate::generate::twin::Rule;
use crate::syntax::ast::{
    Arm, BinaryOperator, Binding, Expr, ExprKind, Function, Item, Iteration, Link, Name, NewVector,
    Parameter, Signature, TypeDeclaration, UnaryOperator,
};

/// A walk in progress.
pub struct Walk<'a> {
    pub outline: Outline<'a>,
    pub owner: Owner<'a>,
    /// The variables in scope, innermost last.
    scope: Vec<Variable<'a>>,
    /// The expression whose parts are being visited.
    parent: Option<&'a Expr>,
}

/// Visits all of the program of `outline`.
pub fn fill(outline: Outline<'_>) -> Outline<'_> {
    let program = outline.program;
    let mut walk = Walk { outline, owner: Owner::default(), scope: Vec::new(), parent: None };
    // Attributes come first, since any method may need their types.
    classes(program).for_each(|class| walk.initialisers(class));
    for item in &program.items {
        walk.enter(Owner::default(), []);
        match item {
            Item::Function(function) => walk.function(None, function),
            Item::Type(class) => methods(class).for_each(|it| walk.function(Some(class), it)),
            Item::Macro(declared) => {
                let parameters = declared.parameters.iter().map(|(_, parameter)| parameter);
                walk.enter(Owner { is_pasted: true, ..Owner::default() }, parameters);
                walk.visit(&declared.body, Usage::Pasted);
            }
            Item::Expr(main) => _ = walk.visit(main, Usage::Dropped),
            Item::Protocol(_) => {}
        }
    }
    walk.outline
}

impl<'a> Walk<'a> {
    fn enter(&mut self, owner: Owner<'a>, parameters: impl IntoIterator<Item = &'a Parameter>) {
        (self.owner, self.scope) = (owner, parameters.into_iter().map(parameter).collect());
    }

    fn initialisers(&mut self, class: &'a TypeDeclaration) {
        let owner = Owner { class: Some(class), ..Owner::default() };
        self.enter(owner, self.outline.constructor(&class.name.text));
        self.parent_arguments(class);
        for Binding { annotation, value, .. } in attributes(class) {
            self.require(value, Type::of_optional(annotation.as_ref()), Rule::AttributeType);
        }
    }

    fn function(&mut self, class: Option<&'a TypeDeclaration>, function: &'a Function) {
        self.enter(Owner { class, function: Some(function), is_pasted: false }, []);
        let rule = if class.is_some() { Rule::MethodResult } else { Rule::FunctionResult };
        self.body(&function.signature, &function.body, rule);
    }

    /// Visits a body, and gives the type of its result.
    fn body(&mut self, signature: &'a Signature, body: &'a Expr, rule: Rule) -> Type<'a> {
        self.scope.extend(signature.parameters.iter().map(parameter));
        let found = self.visit(body, Usage::Returned);
        let Some(written) = &signature.result else { return found };
        self.demand(body, Type::of(written), rule);
        Type::of(written)
    }

    /// The variable that `name` means here.
    pub fn variable(&self, name: &Name) -> Option<&Variable<'a>> {
        self.scope.iter().rfind(|variable| variable.name.text == name.text)
    }

    fn declare(&mut self, name: &'a Name, ty: Type<'a>) {
        self.scope.push(Variable { name, ty, is_parameter: false });
    }

    /// Visits `value`, which `rule` requires to conform to `wanted`.
    pub fn require(&mut self, value: &'a Expr, wanted: Type<'a>, rule: Rule) -> Type<'a> {
        self.demand(value, wanted, rule);
        self.operand(value)
    }

    fn demand(&mut self, value: &'a Expr, wanted: Type<'a>, rule: Rule) {
        let rule = (!self.owner.is_pasted).then_some(rule);
        self.outline.demands.push(Demand { value, wanted, rule });
    }

    pub fn operand(&mut self, expr: &'a Expr) -> Type<'a> {
        self.visit(expr, Usage::Operand)
    }

    pub fn visit(&mut self, expr: &'a Expr, usage: Usage) -> Type<'a> {
        let (parent, known) = (self.parent.replace(expr), self.scope.len());
        let ty = self.parts(expr, usage);
        self.parent = parent;
        if !expr.is_open_let() {
            self.scope.truncate(known);
        }
        let variable = match &expr.kind {
            ExprKind::Name(name) => self.variable(name).cloned(),
            _ => None,
        };
        self.outline.nodes.push(Node { expr, parent, usage, owner: self.owner, variable });
        self.outline.types.insert(expr.span, ty.clone());
        ty
    }

    /// Visits the parts of `expr`, and gives its type.
    fn parts(&mut self, expr: &'a Expr, usage: Usage) -> Type<'a> {
        match &expr.kind {
            ExprKind::Number(_) => Type::Number,
            ExprKind::String(_) => Type::String,
            ExprKind::Boolean(_) => Type::Boolean,
            ExprKind::Name(name) => self.name(name),
            ExprKind::Group(inner) => self.visit(inner, usage),
            ExprKind::Unary { operator, operand } => {
                let (ty, rule) = match operator {
                    UnaryOperator::Negate => (Type::Number, Rule::ArithmeticOperand),
                    UnaryOperator::Not => (Type::Boolean, Rule::LogicalOperand),
                };
                self.require(operand, ty.clone(), rule);
                ty
            }
            ExprKind::Chain { first, links } => self.chain(first, links),
            ExprKind::Assign { target, value } => {
                let rule = match target.kind {
                    ExprKind::Member { .. } => Rule::AttributeAssignment,
                    ExprKind::Index { .. } => Rule::ItemAssignment,
                    _ => Rule::Assignment,
                };
                let wanted = self.operand(target);
                self.require(value, wanted, rule)
            }
            ExprKind::Is { value, .. } => (self.operand(value), Type::Boolean).1,
            ExprKind::As { value, target } => (self.operand(value), Type::of(target)).1,
            ExprKind::Call { callee, arguments } => self.call(expr, callee, arguments),
            ExprKind::BlockCall { name, arguments, block } => {
                self.paste(expr, name, arguments, Some(block))
            }
            ExprKind::New { name, arguments } => self.instantiate(expr, name, arguments),
            ExprKind::Member { object, name } => {
                let Type::Named(class) = self.operand(object) else { return Type::Unknown };
                let mut all = self.outline.lineage(class).flat_map(attributes);
                let attribute = all.find(|attribute| attribute.name.text == name.text);
                attribute.map_or(Type::Unknown, |it| self.outline.type_of_binding(it))
            }
            ExprKind::Index { vector, index } => {
                let vector = self.operand(vector);
                self.require(index, Type::Number, Rule::Index);
                self.outline.item_of(&vector)
            }
            ExprKind::Lambda(lambda) => Type::Function {
                parameters: Type::of_each(&lambda.signature.parameters),
                result: self.body(&lambda.signature, &lambda.body, Rule::LambdaResult).into(),
            },
            ExprKind::Vector(items) => {
                let items: Vec<_> = items.iter().map(|item| self.operand(item)).collect();
                Type::Vector(self.outline.common_type(items).into())
            }
            ExprKind::Generator(each) => Type::Vector(self.iteration(each, Usage::Operand).into()),
            ExprKind::NewVector(vector) => self.new_vector(vector),
            _ => self.control(expr, usage),
        }
    }

    fn control(&mut self, expr: &'a Expr, usage: Usage) -> Type<'a> {
        match &expr.kind {
            ExprKind::Block(statements) => {
                let Some((last, others)) = statements.split_last() else { return Type::Unknown };
                others.iter().for_each(|statement| _ = self.visit(statement, Usage::Dropped));
                self.visit(last, usage)
            }
            ExprKind::Let { bindings, body } => {
                for binding in bindings {
                    let wanted = Type::of_optional(binding.annotation.as_ref());
                    self.require(&binding.value, wanted, Rule::VariableType);
                    self.declare(&binding.name, self.outline.type_of_binding(binding));
                }
                body.as_ref().map_or(Type::Unknown, |body| self.visit(body, usage))
            }
            ExprKind::If { arms, otherwise } => {
                let mut branches = Vec::new();
                for (index, Arm { condition, body }) in arms.iter().enumerate() {
                    let rule = if index == 0 { Rule::IfCondition } else { Rule::ElifCondition };
                    self.require(condition, Type::Boolean, rule);
                    branches.push(self.visit(body, usage));
                }
                branches.push(self.visit(otherwise, usage));
                self.outline.common_type(branches)
            }
            ExprKind::While { condition, body } => {
                self.require(condition, Type::Boolean, Rule::WhileCondition);
                self.visit(body, usage)
            }
            ExprKind::For(each) => self.iteration(each, usage),
            _ => {
                expr.for_each_child(|child| _ = self.visit(child, Usage::Pasted));
                Type::Unknown
            }
        }
    }

    fn name(&self, name: &Name) -> Type<'a> {
        match (self.variable(name), name.text.as_str(), self.owner.class) {
            (Some(variable), ..) => variable.ty.clone(),
            (None, "self", Some(class)) => Type::Named(&class.name.text),
            (None, "PI" | "E", _) => Type::Number,
            (None, name, _) => match self.outline.declaration(name) {
                Some(Item::Function(function)) => self.outline.type_of_function(function),
                _ => Type::Unknown,
            },
        }
    }

    fn chain(&mut self, first: &'a Expr, links: &'a [Link]) -> Type<'a> {
        use BinaryOperator::*;
        let (wanted, rule, result) = match links[0].operator {
            And | Or => (Type::Boolean, Rule::LogicalOperand, Type::Boolean),
            Equal | NotEqual => (Type::Unknown, Rule::ComparedOperand, Type::Boolean),
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                (Type::Number, Rule::ComparedOperand, Type::Boolean)
            }
            Concat | ConcatWithSpace => (Type::Unknown, Rule::ArithmeticOperand, Type::String),
            _ => (Type::Number, Rule::ArithmeticOperand, Type::Number),
        };
        for operand in [first].into_iter().chain(links.iter().map(|link| &link.operand)) {
            self.require(operand, wanted.clone(), rule);
        }
        result
    }

    fn iteration(&mut self, each: &'a Iteration, usage: Usage) -> Type<'a> {
        let items = self.operand(&each.items);
        let item = each.annotation.as_ref().map_or_else(|| self.outline.item_of(&items), Type::of);
        self.declare(&each.variable, item);
        self.visit(&each.body, usage)
    }

    fn new_vector(&mut self, vector: &'a NewVector) -> Type<'a> {
        self.require(&vector.size, Type::Number, Rule::Index);
        if let Some((index, item)) = &vector.initializer {
            self.declare(index, Type::Number);
            self.require(item, Type::of(&vector.element), Rule::ItemAssignment);
        }
        Type::Vector(Type::of(&vector.element).into())
    }
}

fn parameter(Parameter { name, annotation }: &Parameter) -> Variable<'_> {
    Variable { name, ty: Type::of_optional(annotation.as_ref()), is_parameter: true }
}
