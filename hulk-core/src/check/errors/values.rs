//! Values whose types do not fit their use, and the warning about those that are never equal.

use super::members::{STRINGS_ARE_WHOLE, VECTOR_NOT_ITERABLE};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, UnaryOperator};
use crate::types::declarations::{Constraint, Parameter, is_predeclared};
use crate::types::{Clash, Subject};

pub fn binary(span: Span, operator: BinaryOperator, left: &str, right: &str) -> Problem {
    let symbol = operator.symbol();
    let message = format!("Operator '{symbol}' cannot be used between '{left}' and '{right}'.");
    let problem = Problem::semantic(span, message);
    if operator == BinaryOperator::Add && [left, right].contains(&"String") {
        problem.with_hint("Use '@' to join text.")
    } else {
        problem
    }
}

pub fn unary(span: Span, operator: UnaryOperator, clash: &Clash) -> Problem {
    let symbol = match operator {
        UnaryOperator::Negate => '-',
        UnaryOperator::Not => '!',
    };
    Problem::semantic(span, format!("Operator '{symbol}' cannot be used on '{}'.", clash.found))
}

pub fn condition(span: Span, keyword: &str, Clash { wanted, found }: &Clash) -> Problem {
    let message = format!("The condition of '{keyword}' must be '{wanted}', not '{found}'.");
    let problem = Problem::semantic(span, message);
    if found == "Number" { problem.with_hint("Compare it, as in 'x != 0'.") } else { problem }
}

pub fn argument(span: Span, callee: Subject, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("{callee} receives '{wanted}', not '{found}'."))
}

/// Points at what gave `parameter` the type that an argument lacks.
pub fn with_parameter(problem: Problem, parameter: Option<&Parameter>, clash: &Clash) -> Problem {
    let Some(Parameter { name, constraint, .. }) = parameter.filter(|it| !is_predeclared(&it.name))
    else {
        return problem;
    };
    match *constraint {
        Constraint::Written(_) => problem
            .with_label(name.span, format!("'{}' is declared as '{}'", name.text, clash.wanted)),
        Constraint::Demanded(_, span) | Constraint::Bounded(_, span) if span != problem.span => {
            problem.with_label(span, must_be(&name.text, &clash.wanted))
        }
        _ => problem,
    }
}

pub fn must_be(name: &str, ty: &str) -> String {
    format!("'{name}' must be '{ty}' because of this")
}

pub fn broken_promise(span: Span, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("This must give '{wanted}', as its type says, not '{found}'."))
}

pub fn ambiguous_callee(span: Span, variable: Subject, other: &str) -> Problem {
    Problem::semantic(span, format!("{variable} may hold a function, and may hold '{other}'."))
        .with_hint(
            "A declared function has its name, so either could be meant. Rename one of them.",
        )
}

pub fn ambiguous_function(span: Span, name: &str) -> Problem {
    Problem::semantic(
        span,
        format!("Several functions are called '{name}', and any could be meant."),
    )
    .with_hint(format!("Choose one with a lambda, such as '(x) => {name}(x)'."))
}

pub fn result(span: Span, callee: Subject, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("{callee} must return '{wanted}', not '{found}'."))
}

pub fn store(span: Span, place: Subject, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("{place} holds '{wanted}', not '{found}'."))
}

pub fn another_kind(
    span: Span,
    place: Subject,
    (kind, first): (&str, Span),
    found: &str,
) -> Problem {
    Problem::semantic(span, format!("{place} holds {kind}, not '{found}'."))
        .with_label(first, format!("it starts as {kind} here"))
}

pub fn annotate_place(name: &str, ty: &str) -> String {
    format!("To hold both, declare it with a wider type: {name}: {ty} = …")
}

pub fn annotate_literal(ty: &str) -> String {
    format!("To hold both, make it with a wider type first: let items: {ty} = …")
}

pub fn conflicting_uses(span: Span, Clash { wanted, found }: &Clash, earlier: Span) -> Problem {
    Problem::semantic(span, format!("This value cannot be both '{wanted}' and '{found}'."))
        .with_label(earlier, format!("it must be '{wanted}' here"))
}

pub fn conflicting_calls(
    span: Span,
    callee: Subject,
    (first, second): (usize, usize),
    earlier: Span,
) -> Problem {
    let message = format!("{callee} cannot receive both {first} and {second} argument(s).");
    Problem::semantic(span, message).with_label(earlier, format!("it is given {first} here"))
}

pub fn vector_as_primitive(span: Span, wanted: &str) -> Problem {
    Problem::semantic(span, format!("A vector cannot be used as '{wanted}'."))
}

pub fn not_callable(span: Span, callee: Subject, ty: &str) -> Problem {
    let message = match callee {
        Subject::Function(name) => format!("'{name}' cannot be called, because it is '{ty}'."),
        _ => format!("A value of type '{ty}' cannot be called."),
    };
    let problem = Problem::semantic(span, message);
    match ty {
        "Number" => problem.with_hint("To multiply, write '*' before the parenthesis."),
        _ if ty.ends_with("[]") => problem.with_hint("An index goes in brackets: 'v[0]'."),
        _ => problem,
    }
}

pub fn not_indexable(span: Span, ty: &str, is_iterable: bool) -> Problem {
    let problem = Problem::semantic(span, format!("A value of type '{ty}' cannot be indexed."));
    match ty {
        "String" => problem.with_hint(STRINGS_ARE_WHOLE),
        _ if is_iterable => problem.with_hint(VECTOR_NOT_ITERABLE),
        _ => problem,
    }
}

pub fn index(span: Span, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("An index must be '{wanted}', not '{found}'."))
}

pub fn vector_size(span: Span, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("The size of a vector must be '{wanted}', not '{found}'."))
}

pub fn vector_item(span: Span, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("This vector holds '{wanted}', not '{found}'."))
}

pub const WHAT_FOR_WALKS: &str = "An iterable has 'next(): Boolean' and 'current()', \
    or an 'iter()' that returns such an object.";

pub fn not_iterable(span: Span, ty: &str) -> Problem {
    let hint = match ty {
        "Number" => "To count up to n, walk 'range(0, n)'.",
        "String" => STRINGS_ARE_WHOLE,
        _ => WHAT_FOR_WALKS,
    };
    Problem::semantic(span, format!("A value of type '{ty}' cannot be iterated.")).with_hint(hint)
}

pub fn impossible_cast(span: Span, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("A value of type '{found}' can never be cast to '{wanted}'."))
        .with_hint("'as' converts nothing: it only tells which subtype a value has.")
}

pub fn invariance(Clash { wanted, found }: &Clash) -> String {
    format!(
        "As '{wanted}' it could be given items that '{found}' cannot hold. \
         Declare it as '{wanted}' from the start."
    )
}

pub fn declare_items(item: &str) -> String {
    format!("If its items are all '{item}', declare it as '{item}[]' from the start.")
}

pub const ONE_ITEM_IN_BRACES: &str =
    "Braces around one item make a block. Write a vector with '[' and ']'.";

pub fn downcast(wanted: &str) -> String {
    format!("If the value is always '{wanted}', say so with 'as {wanted}'.")
}

pub fn items_are(clash: &Clash, items: &str) -> String {
    format!("The items of '{}' are '{items}'.", clash.found)
}

pub fn stray_cursor(clash: &Clash) -> String {
    format!("'{}' has a 'next' or a 'current' that does not agree with its 'iter'.", clash.found)
}

pub fn method_misfit(
    Clash { wanted, found }: &Clash,
    required: &str,
    offered: Option<&str>,
) -> String {
    match offered {
        Some(offered) => format!("'{wanted}' needs '{required}', but '{found}' has '{offered}'."),
        None => format!("'{wanted}' needs a method '{required}', which '{found}' lacks."),
    }
}

pub fn unrelated_comparison(
    span: Span,
    operator: BinaryOperator,
    [left, right]: &[String; 2],
) -> Problem {
    let outcome = operator == BinaryOperator::NotEqual;
    Problem::warning(span, format!("Comparing '{left}' with '{right}' always gives {outcome}."))
}
