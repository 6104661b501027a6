//! What expressions need.

use super::{Construct, Reader};
use crate::generate::outline::{Call, Callee, Demand, Node, Type, Usage, methods};
use crate::syntax::ast::{
    BinaryOperator, Binding, Expr, ExprKind, Item, Iteration, Link, Name, UnaryOperator,
};

const BUILTINS: [&str; 9] = ["print", "sqrt", "sin", "cos", "exp", "log", "rand", "range", "base"];

const VALUE_OF_PRINT: &str = "the value of print";

impl<'a> Reader<'a> {
    pub(super) fn expressions(&mut self) {
        let outline = self.outline;
        for node in &outline.nodes {
            self.usage(node);
            self.form(node);
        }
        outline.calls.iter().for_each(|call| self.call(call));
        outline.demands.iter().for_each(|demand| self.conversion(demand));
    }

    /// What it takes to use the value of `node`.
    fn usage(&mut self, Node { expr, usage, .. }: &Node) {
        let construct = match (&expr.kind, usage) {
            (ExprKind::While { .. } | ExprKind::For(_), Usage::Operand | Usage::Returned) => {
                Some(Construct::LoopValue)
            }
            (ExprKind::If { .. }, Usage::Operand) => Some(Construct::IfValue),
            (ExprKind::Let { .. }, Usage::Operand) => Some(Construct::LetValue),
            (ExprKind::Block(_), Usage::Operand) => Some(Construct::BlockValue),
            (ExprKind::Assign { .. }, Usage::Operand) => Some(Construct::AssignmentValue),
            _ => None,
        };
        construct.into_iter().for_each(|construct| self.add(construct));
        let is_printed = self.outline.type_of(expr) == Type::Printed;
        self.rule_if(is_printed && *usage == Usage::Operand, VALUE_OF_PRINT);
    }

    fn form(&mut self, node: &Node<'a>) {
        let expr = node.expr;
        match &expr.kind {
            ExprKind::Number(digits) => self.add_if(digits.contains('.'), Construct::Fraction),
            ExprKind::String(text) => {
                self.add(Construct::String);
                self.add_if(text.contains(['"', '\n', '\t']), Construct::Escape);
                self.rule_if(text.contains(['\\', '\r']), "which escapes there are");
                self.rule_if(!text.is_ascii(), "text beyond ASCII");
            }
            ExprKind::Name(name) => self.name(name, node),
            ExprKind::Unary { operator: UnaryOperator::Not, .. } => self.add(Construct::Not),
            ExprKind::Unary { .. } => self.add(Construct::Negation),
            ExprKind::Chain { first, links } => self.chain(first, links),
            ExprKind::Assign { target, value } => self.assignment(target, value),
            ExprKind::Is { target, .. } | ExprKind::As { target, .. } => {
                let is_test = matches!(expr.kind, ExprKind::Is { .. });
                self.add(if is_test { Construct::Is } else { Construct::As });
                self.add_if(Type::of(target).is_plain(), Construct::PlainCast);
                self.written_type(target);
            }
            ExprKind::Member { object, .. } => {
                let is_own = matches!(&object.kind, ExprKind::Name(name) if name.text == "self");
                self.add_if(!is_own, Construct::OtherAttribute);
            }
            ExprKind::New { name, .. } => self.type_name(name),
            ExprKind::Lambda(lambda) => {
                self.add(if self.is_arrow(expr) {
                    Construct::ArrowLambda
                } else {
                    Construct::Lambda
                });
                self.signature(&lambda.signature);
                self.function_type(&self.outline.type_of(expr));
                self.add_if(self.captures(expr), Construct::Capture);
            }
            ExprKind::Match { .. } => self.add(Construct::Match),
            ExprKind::Vector(_) | ExprKind::Generator(_) | ExprKind::NewVector(_) => {
                self.vector(node)
            }
            _ => self.control(expr),
        }
    }

    fn control(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Block(statements) => {
                self.add(Construct::Block);
                let lacks = statements.iter().any(|it| !self.after(it.span).starts_with(';'));
                self.add_if(lacks, Construct::OptionalSemicolon);
            }
            ExprKind::Let { bindings, .. } => self.bindings(bindings),
            ExprKind::If { arms, otherwise } => {
                self.add(Construct::If);
                self.add_if(arms.len() > 1, Construct::Elif);
                let last = self.outline.type_of(otherwise);
                for arm in arms {
                    match (self.outline.type_of(&arm.body), &last) {
                        (Type::Unknown, _) | (_, Type::Unknown) => {}
                        (ty, _) if ty == last => {}
                        (Type::Named(_), Type::Named(_)) => self.add(Construct::ObjectBranches),
                        _ => self.add(Construct::MixedBranches),
                    }
                }
            }
            ExprKind::While { .. } => self.add(Construct::While),
            ExprKind::For(each) => {
                self.add_if(self.outline.type_of(&each.items) == Type::RANGE, Construct::ForRange);
                self.iteration(each);
            }
            _ => {}
        }
    }

    fn name(&mut self, name: &Name, node: &Node) {
        if node.variable.is_none() {
            let is_function =
                matches!(self.outline.declaration(&name.text), Some(Item::Function(_)));
            self.add_if(is_function, Construct::FunctionValue);
            self.add_if(matches!(name.text.as_str(), "PI" | "E"), Construct::Constant);
            self.rule_if(BUILTINS.contains(&name.text.as_str()), "functions as values");
        }
    }

    fn bindings(&mut self, bindings: &'a [Binding]) {
        self.add(Construct::Let);
        for (index, Binding { name, annotation, .. }) in bindings.iter().enumerate() {
            let repeats = bindings[..index].iter().any(|earlier| earlier.name.text == name.text);
            self.add_if(repeats, Construct::RepeatedName);
            self.add_if(name.text == "self", Construct::SelfVariable);
            if let Some(written) = annotation {
                self.add_if(Type::of(written).is_plain(), Construct::AnnotatedVariable);
                self.written_type(written);
            }
        }
    }

    fn chain(&mut self, first: &'a Expr, links: &'a [Link]) {
        use BinaryOperator::*;
        let operands = [first].into_iter().chain(links.iter().map(|link| &link.operand));
        let is_join = matches!(links[0].operator, Concat | ConcatWithSpace);
        for operand in operands.clone() {
            self.add_if(matches!(operand.kind, ExprKind::If { .. }), Construct::IfOperand);
            let is_unranked = match operand.kind {
                ExprKind::Chain { .. } => is_join,
                ExprKind::Is { .. } | ExprKind::As { .. } | ExprKind::Let { .. } => true,
                ExprKind::While { .. } | ExprKind::For(_) | ExprKind::Block(_) => true,
                _ => false,
            };
            self.rule_if(is_unranked, "precedence");
        }
        let types: Vec<_> = operands.map(|operand| self.outline.type_of(operand)).collect();
        for Link { operator, span, .. } in links {
            self.add_if(self.from(*span).starts_with("**"), Construct::DoubleStar);
            match operator {
                Add | Subtract | Multiply => self.add(Construct::Arithmetic),
                Divide => self.add(Construct::Division),
                Remainder => self.add(Construct::Remainder),
                Power => self.add(Construct::Power),
                And | Or => self.add(Construct::Logic),
                Less | Greater => self.add(Construct::Comparison),
                LessOrEqual | GreaterOrEqual => self.add(Construct::OrEqual),
                Equal | NotEqual => self.equality(&types),
                Concat | ConcatWithSpace => self.join(&types),
            }
        }
    }

    fn equality(&mut self, operands: &[Type]) {
        let all = |ty: Type| operands.iter().all(|it| *it == ty || *it == Type::Unknown);
        let (numbers, strings) = (all(Type::Number), all(Type::String));
        self.add(if numbers { Construct::Comparison } else { Construct::StringEquality });
        self.rule_if(!numbers && !strings, "equality");
    }

    fn join(&mut self, operands: &[Type]) {
        self.add(Construct::Join);
        self.add_if(operands.contains(&Type::Number), Construct::JoinedNumber);
        self.add_if(operands[0] == Type::Number, Construct::LeadingNumber);
        let is_text = |ty: &Type| matches!(ty, Type::Number | Type::String | Type::Unknown);
        let lacks_a_string = operands[..2] == [Type::Number, Type::Number];
        self.rule_if(lacks_a_string || !operands.iter().all(is_text), "string operations");
    }

    fn assignment(&mut self, target: &Expr, value: &Expr) {
        self.add(Construct::Assignment);
        self.add_if(matches!(target.kind, ExprKind::Member { .. }), Construct::AttributeAssignment);
        let node = self.outline.nodes.iter().find(|node| node.expr.span == target.span);
        let variable = node.filter(|it| !it.owner.is_pasted).and_then(|it| it.variable.as_ref());
        self.add_if(variable.is_some_and(|it| it.is_parameter), Construct::AssignedParameter);
        if let ExprKind::Lambda(_) = value.kind {
            self.add(Construct::AssignedLambda);
            self.add_if(self.is_arrow(value), Construct::AssignedArrowLambda);
        }
    }

    fn is_arrow(&self, lambda: &Expr) -> bool {
        self.from(lambda.span).starts_with('(')
    }

    fn captures(&self, lambda: &Expr) -> bool {
        let inside = self.outline.nodes.iter().filter(|node| lambda.span.contains(node.expr.span));
        inside
            .filter_map(|node| node.variable.as_ref())
            .any(|it| !lambda.span.contains(it.name.span))
    }

    fn vector(&mut self, &Node { expr, parent, .. }: &Node<'a>) {
        if let Type::Vector(item) = self.outline.type_of(expr) {
            self.items(&item);
        }
        match &expr.kind {
            ExprKind::Vector(items) => {
                let has_brackets = self.from(expr.span).starts_with('[');
                self.add(if has_brackets {
                    Construct::BracketLiteral
                } else {
                    Construct::BraceLiteral
                });
                // Anywhere else, a parser may fairly take the brace for a block's.
                let is_given = match parent.map(|parent| &parent.kind) {
                    Some(ExprKind::Let { bindings, .. }) => {
                        bindings.iter().any(|it| it.value.span == expr.span)
                    }
                    Some(
                        ExprKind::Call { .. } | ExprKind::New { .. } | ExprKind::Assign { .. },
                    ) => true,
                    _ => false,
                };
                self.rule_if(!has_brackets && !is_given, "where braces make a vector");
                let mut types: Vec<_> = items.iter().map(|it| self.outline.type_of(it)).collect();
                types.retain(|ty| *ty != Type::Unknown);
                types.dedup();
                self.rule_if(items.is_empty(), "the type of an empty vector");
                self.rule_if(types.len() > 1, "the type of a vector of unlike items");
            }
            ExprKind::Generator(each) => {
                self.add(Construct::Generator);
                self.iteration(each);
            }
            ExprKind::NewVector(vector) => {
                self.add(Construct::NewVector);
                self.add_if(vector.initializer.is_some(), Construct::VectorInitialiser);
                self.written_type(&vector.element);
            }
            _ => {}
        }
    }

    fn iteration(&mut self, each: &Iteration) {
        self.rule_if(each.annotation.is_some(), "a loop's variable may be annotated");
        match self.outline.type_of(&each.items) {
            Type::Vector(_) => self.add(Construct::ForVector),
            Type::Named("Range") => {}
            Type::Named(name) => {
                let mut all = self.outline.lineage(name).flat_map(methods);
                self.add_if(all.any(|method| method.name.text == "iter"), Construct::Enumerable);
                self.add(Construct::ForObject);
            }
            _ => {}
        }
    }

    fn call(&mut self, call: &Call<'a>) {
        let name = call.name.map_or("", |name| &name.text);
        let declaration = match call.callee {
            Callee::Builtin => return self.builtin(name, call),
            Callee::Base => return self.add(Construct::Base),
            Callee::Macro | Callee::Constructor | Callee::Parent => return,
            Callee::Value(callee) => {
                let is_object = matches!(self.outline.type_of(callee), Type::Named(_));
                self.add_if(is_object, Construct::Functor);
                return self
                    .rule_if(!matches!(callee.kind, ExprKind::Name(_)), "what can be called");
            }
            Callee::Function(function) => function,
            Callee::Method { receiver, declaration } => {
                let is_vector = matches!(self.outline.type_of(receiver), Type::Vector(_));
                let moves = matches!(name, "next" | "current" | "iter");
                self.add_if(is_vector && moves, Construct::VectorCursor);
                self.add_if(name == "invoke", Construct::Functor);
                self.add_if(matches!(receiver.kind, ExprKind::New { .. }), Construct::MethodOfNew);
                let Some(method) = declaration else { return };
                method
            }
        };
        self.add_if(declaration.span.contains(call.span), Construct::Recursion);
        let is_early =
            declaration.signature.result.is_none() && call.span.start < declaration.span.end;
        self.add_if(is_early, Construct::UnannotatedRecursion);
    }

    fn builtin(&mut self, name: &str, call: &Call) {
        match (name, call.arguments) {
            ("sqrt" | "sin" | "cos", _) => self.add(Construct::Root),
            ("exp" | "log" | "rand", _) => self.add(Construct::Logarithm),
            ("range", _) => {
                let node = self.outline.nodes.iter().find(|node| node.expr.span == call.span);
                let is_walked = matches!(
                    node.and_then(|node| node.parent).map(|parent| &parent.kind),
                    Some(ExprKind::For(each) | ExprKind::Generator(each))
                        if each.items.span == call.span
                );
                self.add_if(!is_walked, Construct::RangeValue);
            }
            ("print", [argument]) => match self.outline.type_of(argument) {
                Type::Number | Type::String | Type::Unknown | Type::Printed => {}
                Type::Boolean => self.add(Construct::PrintedBoolean),
                Type::Named("Object") => self.add(Construct::PrintedObject),
                _ => self.rule_if(true, "how objects print"),
            },
            _ => {}
        }
    }

    /// What it takes for a value to stand where another type is wanted.
    fn conversion(&mut self, Demand { value, wanted, .. }: &Demand) {
        match (self.outline.type_of(value), wanted) {
            (Type::Printed, _) => self.rule_if(*wanted != Type::Unknown, VALUE_OF_PRINT),
            (Type::Vector(_), Type::Iterable(_) | Type::Named("Iterable")) => {
                self.add(Construct::VectorAsIterable);
            }
            _ => {}
        }
    }
}
