//! Tokens and trees, as `hulk dump` and the playground show them.

use super::ast::*;
use super::highlight::classify;
use super::{Outline, TokenClass, TokenKind, lex};
use crate::diagnostic::Problem;
use crate::options::Dialect;
use crate::source::{SourceFile, Span};

/// The tokens of `file`, or its lexical errors.
pub fn dump_tokens(
    file: &SourceFile,
    dialect: Dialect,
) -> Result<Vec<(Span, TokenClass)>, Vec<Problem>> {
    let lexed = lex(file, dialect);
    if !lexed.errors.is_empty() {
        return Err(lexed.errors);
    }
    let tokens = lexed.tokens.iter().filter(|token| token.kind != TokenKind::End);
    Ok(tokens.map(|token| (token.span, classify(token, file))).collect())
}

/// The tree of `program`.
pub fn dump_ast(program: &Program) -> Outline {
    let mut outline = Outline::default();
    program.items.iter().for_each(|item| outline.item(item));
    outline
}

impl Outline {
    fn branch<'a>(&mut self, label: &str, span: Span, parts: impl IntoIterator<Item = &'a Expr>) {
        self.node(label, span, |outline| parts.into_iter().for_each(|part| outline.expr(part)));
    }

    /// A node that only says what `expr` is to its parent.
    fn role(&mut self, label: &str, expr: &Expr) {
        self.branch(label, expr.span, [expr]);
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Function(function) => self.function("function", function),
            Item::Type(declaration) => self.type_declaration(declaration),
            Item::Protocol(protocol) => self.protocol(protocol),
            Item::Macro(declaration) => self.macro_declaration(declaration),
            Item::Expr(expr) => self.expr(expr),
        }
    }

    fn function(&mut self, kind: &str, Function { name, signature, body, span }: &Function) {
        self.branch(&format!("{kind} {}{}", name.text, signature_text(signature)), *span, [body]);
    }

    fn binding(&mut self, kind: &str, Binding { name, annotation, value }: &Binding) {
        self.branch(&format!("{kind} {}", annotated(&name.text, annotation)), name.span, [value]);
    }

    fn type_declaration(&mut self, declaration: &TypeDeclaration) {
        let parameters = declaration.parameters.as_deref().map(parameters_text).unwrap_or_default();
        let header = format!("type {}{parameters}", declaration.name.text);
        self.node(header, declaration.span, |outline| {
            if let Some(Parent { name, arguments }) = &declaration.parent {
                let label = format!("inherits {}", name.text);
                outline.branch(&label, name.span, arguments.iter().flatten());
            }
            for member in &declaration.members {
                match member {
                    Member::Attribute(binding) => outline.binding("attribute", binding),
                    Member::Method(method) => outline.function("method", method),
                }
            }
        });
    }

    fn protocol(&mut self, protocol: &Protocol) {
        self.node(format!("protocol {}", protocol.name.text), protocol.span, |outline| {
            for parent in &protocol.parents {
                outline.branch(&format!("extends {}", parent.text), parent.span, []);
            }
            for ProtocolMethod { name, signature, span } in &protocol.methods {
                let label = format!("method {}{}", name.text, signature_text(signature));
                outline.branch(&label, *span, []);
            }
        });
    }

    fn macro_declaration(&mut self, declaration: &Macro) {
        let parameters = declaration.parameters.iter().map(|(kind, parameter)| {
            annotated(&format!("{}{}", kind.sigil(), parameter.name.text), &parameter.annotation)
        });
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        let header = format!("macro {}({parameters})", declaration.name.text);
        let label = annotated(&header, &declaration.result);
        self.branch(&label, declaration.span, [&declaration.body]);
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Chain { first, links } => self.chain(first, links),
            kind => self.node(label(kind), expr.span, |outline| outline.parts(expr)),
        }
    }

    fn parts(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Let { bindings, body } => {
                bindings.iter().for_each(|binding| self.binding("variable", binding));
                body.iter().for_each(|body| self.role("in", body));
            }
            ExprKind::If { arms, otherwise } => {
                for arm in arms {
                    self.role("condition", &arm.condition);
                    self.role("then", &arm.body);
                }
                self.role("else", otherwise);
            }
            ExprKind::Match { subject, cases } => {
                self.expr(subject);
                for Case { pattern, body, span } in cases {
                    let label = if pattern.is_some() { "case" } else { "default" };
                    self.branch(label, *span, pattern.iter().chain([body]));
                }
            }
            _ => expr.for_each_child(|child| self.expr(child)),
        }
    }

    /// One operator stands above its two operands; a longer chain lists each with its right one.
    fn chain(&mut self, first: &Expr, links: &[Link]) {
        if let [Link { operator, span, operand }] = links {
            return self.branch(operator.symbol(), *span, [first, operand]);
        }
        self.node("chain", first.span, |outline| {
            outline.expr(first);
            for Link { operator, span, operand } in links {
                outline.branch(operator.symbol(), *span, [operand]);
            }
        });
    }
}

fn label(kind: &ExprKind) -> String {
    let iteration = |keyword, iteration: &Iteration| {
        format!("{keyword} {}", annotated(&iteration.variable.text, &iteration.annotation))
    };
    match kind {
        ExprKind::Number(text) => format!("number {text}"),
        ExprKind::String(text) => format!("string {text:?}"),
        ExprKind::Boolean(value) => format!("boolean {value}"),
        ExprKind::Name(name) => format!("name {}", name.text),
        ExprKind::Is { target, .. } => format!("is {target}"),
        ExprKind::As { target, .. } => format!("as {target}"),
        ExprKind::Member { name, .. } => format!("member {}", name.text),
        ExprKind::For(inner) => iteration("for", inner),
        ExprKind::Generator(inner) => iteration("generator", inner),
        ExprKind::New { name, .. } => format!("new {}", name.text),
        ExprKind::NewVector(vector) => match &vector.initializer {
            Some((index, _)) => format!("new vector of {}, by {}", vector.element, index.text),
            None => format!("new vector of {}", vector.element),
        },
        ExprKind::Lambda(lambda) => format!("lambda {}", signature_text(&lambda.signature)),
        ExprKind::BlockCall { name, .. } => format!("call of macro {}", name.text),
        ExprKind::Capture { name, annotation } => format!("capture {}: {annotation}", name.text),
        ExprKind::Promised(promise) => format!("promised as {}", promise.annotation),
        ExprKind::Unary { operator: UnaryOperator::Negate, .. } => "negate".into(),
        ExprKind::Unary { operator: UnaryOperator::Not, .. } => "not".into(),
        ExprKind::Group(_) => "parentheses".into(),
        ExprKind::Chain { .. } => "chain".into(),
        ExprKind::Assign { .. } => ":=".into(),
        ExprKind::Call { .. } => "call".into(),
        ExprKind::Index { .. } => "index".into(),
        ExprKind::Block(_) => "block".into(),
        ExprKind::Let { .. } => "let".into(),
        ExprKind::If { .. } => "if".into(),
        ExprKind::While { .. } => "while".into(),
        ExprKind::Vector(_) => "vector".into(),
        ExprKind::Symbol(_) => "symbol".into(),
        ExprKind::Match { .. } => "match".into(),
        ExprKind::Error => "error".into(),
    }
}

fn annotated(text: &str, annotation: &Option<TypeExpr>) -> String {
    match annotation {
        Some(annotation) => format!("{text}: {annotation}"),
        None => text.to_owned(),
    }
}

fn parameters_text(parameters: &[Parameter]) -> String {
    let each = parameters.iter().map(|each| annotated(&each.name.text, &each.annotation));
    format!("({})", each.collect::<Vec<_>>().join(", "))
}

fn signature_text(signature: &Signature) -> String {
    annotated(&parameters_text(&signature.parameters), &signature.result)
}
