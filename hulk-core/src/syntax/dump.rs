//! Tokens and trees as text, for `hulk dump`.

use super::ast::*;
use super::highlight::classify;
use super::{TokenClass, TokenKind, lex};
use crate::diagnostic::{Problem, escape_controls};
use crate::options::Dialect;
use crate::source::{SourceFile, Span};

/// The tokens of `file`, one a line; or its lexical errors.
pub fn dump_tokens(file: &SourceFile, dialect: Dialect) -> Result<String, Vec<Problem>> {
    let lexed = lex(file, dialect);
    if !lexed.errors.is_empty() {
        return Err(lexed.errors);
    }
    let tokens = lexed.tokens.iter().filter(|token| token.kind != TokenKind::End);
    Ok(list_tokens(file, tokens.map(|token| (token.span, classify(token, file)))))
}

/// A line for each of `tokens`, which are in order: its place, its class and its text.
pub fn list_tokens(file: &SourceFile, tokens: impl Iterator<Item = (Span, TokenClass)>) -> String {
    let mut text = String::new();
    let (mut line, mut column, mut offset) = (1, 1, 0);
    for (span, class) in tokens {
        let range = file.range(span);
        for character in file.text[offset..range.start].chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        offset = range.start;
        let place = format!("{line}:{column}");
        let class = format!("{class:?}").to_lowercase();
        text += &format!("{place:<8} {class:<12} {}\n", escape_controls(&file.text[range]));
    }
    text
}

/// The tree of `program`, one node a line, with its children indented under it.
pub fn dump_ast(program: &Program) -> String {
    let mut outline = Outline::default();
    program.items.iter().for_each(|item| outline.item(item));
    outline.text
}

#[derive(Default)]
struct Outline {
    text: String,
    depth: usize,
}

impl Outline {
    fn node(&mut self, label: &str, children: impl FnOnce(&mut Self)) {
        self.text.extend(std::iter::repeat_n("  ", self.depth));
        self.text.extend([label, "\n"]);
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    fn branch<'a>(&mut self, label: &str, children: impl IntoIterator<Item = &'a Expr>) {
        self.node(label, |outline| children.into_iter().for_each(|child| outline.expr(child)));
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

    fn function(&mut self, kind: &str, Function { name, signature, body, .. }: &Function) {
        self.branch(&format!("{kind} {}{}", name.text, signature_text(signature)), [body]);
    }

    fn binding(&mut self, kind: &str, Binding { name, annotation, value }: &Binding) {
        self.branch(&format!("{kind} {}", annotated(&name.text, annotation)), [value]);
    }

    fn type_declaration(&mut self, declaration: &TypeDeclaration) {
        let parameters = declaration.parameters.as_deref().map(parameters_text).unwrap_or_default();
        self.node(&format!("type {}{parameters}", declaration.name.text), |outline| {
            if let Some(Parent { name, arguments }) = &declaration.parent {
                outline.branch(&format!("inherits {}", name.text), arguments.iter().flatten());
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
        self.node(&format!("protocol {}", protocol.name.text), |outline| {
            for parent in &protocol.parents {
                outline.branch(&format!("extends {}", parent.text), []);
            }
            for ProtocolMethod { name, signature, .. } in &protocol.methods {
                outline.branch(&format!("method {}{}", name.text, signature_text(signature)), []);
            }
        });
    }

    fn macro_declaration(&mut self, declaration: &Macro) {
        let parameters = declaration.parameters.iter().map(|(kind, parameter)| {
            annotated(&format!("{}{}", kind.sigil(), parameter.name.text), &parameter.annotation)
        });
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        let header = format!("macro {}({parameters})", declaration.name.text);
        self.branch(&annotated(&header, &declaration.result), [&declaration.body]);
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Chain { first, links } => self.chain(first, links),
            ExprKind::Let { bindings, body } => self.node("let", |outline| {
                bindings.iter().for_each(|binding| outline.binding("variable", binding));
                body.iter().for_each(|body| outline.branch("in", [&**body]));
            }),
            ExprKind::If { arms, otherwise } => self.node("if", |outline| {
                for arm in arms {
                    outline.branch("condition", [&arm.condition]);
                    outline.branch("then", [&arm.body]);
                }
                outline.branch("else", [&**otherwise]);
            }),
            ExprKind::Match { subject, cases } => self.node("match", |outline| {
                outline.expr(subject);
                for Case { pattern, body, .. } in cases {
                    let label = if pattern.is_some() { "case" } else { "default" };
                    outline.branch(label, pattern.iter().chain([body]));
                }
            }),
            kind => self.node(&label(kind), |outline| {
                expr.for_each_child(|child| outline.expr(child));
            }),
        }
    }

    /// One operator stands above its two operands; a longer chain lists each with its right one.
    fn chain(&mut self, first: &Expr, links: &[Link]) {
        if let [link] = links {
            return self.branch(link.operator.symbol(), [first, &link.operand]);
        }
        self.node("chain", |outline| {
            outline.expr(first);
            links.iter().for_each(|link| outline.branch(link.operator.symbol(), [&link.operand]));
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
