//! The passes that shrink expressions.

use super::specimen::Specimen;
use crate::generate::code::{Code, Level};
use crate::generate::edit::{Edit, with_semicolon};
use crate::generate::parts::{Part, Role};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};

/// Cuts statements out of blocks: a half at a time, then a quarter, and so on.
pub fn drop_statements(program: &Specimen) -> Vec<Edit> {
    let mut edits = Vec::new();
    for part in Part::all(program.tree()) {
        let ExprKind::Block(statements) = &part.expr.kind else { continue };
        let spans = spans(statements);
        let runs = std::iter::successors(Some(spans.len() / 2), |run| Some(run / 2));
        for run in runs.take_while(|run| *run > 0) {
            let cut =
                |start: usize| Edit::delete_items(&spans, start..spans.len().min(start + run));
            edits.extend((0..spans.len()).step_by(run).map(cut));
        }
    }
    edits
}

/// Makes one expression, from anywhere, the main one: with the declarations, or with nothing else.
pub fn keep_one_expression(program: &Specimen) -> Vec<Edit> {
    let mut edits = Vec::new();
    for part in Part::all(program.tree()).iter().filter(|part| !part.children().is_empty()) {
        let statement = showing(program, part.expr, code(program, part.expr));
        edits.push(Edit::replace(program.whole(), &statement));
        edits.push(Edit::replace(with_semicolon(program.main(), program.text()), statement));
    }
    edits
}

/// Keeps nothing but one operator, with values that its operands have.
pub fn keep_one_operation(program: &Specimen) -> Vec<Edit> {
    let values = |operand: &Expr| program.values_of(operand).unwrap_or_default();
    let mut edits = Vec::new();
    for part in Part::all(program.tree()) {
        let ExprKind::Chain { first, links } = &part.expr.kind else { continue };
        for left in values(first) {
            edits.extend(values(&links[0].operand).iter().map(|right| {
                let operation = Code::infix(left.clone(), links[0].operator, right.clone());
                Edit::replace(program.whole(), showing(program, part.expr, operation))
            }));
        }
    }
    edits
}

/// A statement that evaluates `code`, which has the type of `expr`, and prints it if it can.
fn showing(program: &Specimen, expr: &Expr, code: Code) -> String {
    let text = code.value();
    match program.values_of(expr) {
        Some([value, ..]) if matches!(&value.text[..], "true" | "false") => {
            format!("print(if ({text}) 1 else 0);")
        }
        Some([_, ..]) => format!("print({text});"),
        _ => format!("{text};"),
    }
}

/// Replaces an expression with a value that it has, or with an expression from inside it.
pub fn simplify(program: &Specimen) -> Vec<Edit> {
    let mut edits = Vec::new();
    for part in Part::all(program.tree()) {
        let mut substitutes = match program.values_of(part.expr) {
            Some(values) if !values.is_empty() => values.to_vec(),
            Some(_) if part.role != Role::Statement => Vec::new(),
            // Nothing depends on its value, so any of the right type will do.
            _ => ["0", "\"a\"", "true"].map(Code::primary).to_vec(),
        };
        let children = part.children();
        let grandchildren: Vec<_> = children.iter().flat_map(Part::children).collect();
        substitutes
            .extend(children.iter().chain(&grandchildren).map(|inner| code(program, inner.expr)));
        edits.extend(
            substitutes.into_iter().map(|substitute| substitute_for(program, &part, substitute)),
        );
    }
    edits
}

/// Cuts out one operand, `elif`, binding, annotation or item.
pub fn drop_pieces(program: &Specimen) -> Vec<Edit> {
    let mut edits = Vec::new();
    for part in Part::all(program.tree()) {
        match &part.expr.kind {
            ExprKind::Chain { .. } => {
                let operands: Vec<_> =
                    part.children().iter().map(|operand| operand.expr.span).collect();
                edits.extend(Edit::delete_each(&operands, 2));
            }
            ExprKind::If { arms, .. } => {
                let arms: Vec<_> =
                    arms.iter().map(|arm| arm.condition.span.to(arm.body.span)).collect();
                edits.extend(Edit::delete_each(&arms, 1));
            }
            ExprKind::Let { bindings, .. } => {
                let whole: Vec<_> =
                    bindings.iter().map(|it| it.name.span.to(it.value.span)).collect();
                edits.extend(Edit::delete_each(&whole, 1));
                edits.extend(bindings.iter().filter_map(|binding| {
                    let annotation = binding.annotation.as_ref()?;
                    Some(Edit::delete(Span::new(binding.name.span.end, annotation.span.end)))
                }));
            }
            // With one item, braces would make a block.
            ExprKind::Vector(items) => edits.extend(Edit::delete_each(&spans(items), 2)),
            _ => {}
        }
    }
    edits
}

/// Replaces a literal with one of the simplest: all its copies at once, or only one.
pub fn simplify_literals(program: &Specimen) -> Vec<Edit> {
    let parts = Part::all(program.tree());
    let mut edits = Vec::new();
    for part in &parts {
        let simplest: &[&str] = match part.expr.kind {
            ExprKind::Number(_) => &["0", "1", "2"],
            ExprKind::String(_) => &["0", "\"a\"", "\"b\""],
            ExprKind::Boolean(_) => &["0", "true"],
            _ => continue,
        };
        let is_copy =
            |other: &&Part| program.slice(other.expr.span) == program.slice(part.expr.span);
        for text in simplest {
            edits.push(
                parts
                    .iter()
                    .filter(is_copy)
                    .map(|copy| Edit::replace(copy.expr.span, *text))
                    .collect(),
            );
            edits.push(Edit::replace(part.expr.span, *text));
        }
    }
    edits
}

/// The places of `exprs`.
pub fn spans(exprs: &[Expr]) -> Vec<Span> {
    exprs.iter().map(|expr| expr.span).collect()
}

/// The text of `expr`, without the parentheses that its old place needed.
fn code(program: &Specimen, expr: &Expr) -> Code {
    match &expr.kind {
        ExprKind::Group(inner) => code(program, inner),
        _ => Code::new(Level::of(expr), program.slice(expr.span)),
    }
}

fn substitute_for(program: &Specimen, part: &Part, substitute: Code) -> Edit {
    let (span, text) = (part.expr.span, substitute.at(part.level));
    let before = &program.text()[..span.start as usize];
    let is_define =
        before.rfind("def").is_some_and(|keyword| before[keyword..].starts_with("define"));
    // A body that was a block needs an arrow and a `;` once it is none.
    let arrow = match (part.role, &part.expr.kind) {
        (Role::FunctionBody | Role::MacroBody, _) if text.starts_with('{') => {
            return Edit::replace(span, text);
        }
        (Role::FunctionBody, ExprKind::Block(_)) => "=>",
        (Role::MacroBody, ExprKind::Block(_)) if is_define => "->",
        (Role::MacroBody, ExprKind::Block(_)) => "=>",
        _ if span == program.main() => "",
        _ => return Edit::replace(span, text),
    };
    Edit::replace(with_semicolon(span, program.text()), format!("{arrow} {text};"))
}
