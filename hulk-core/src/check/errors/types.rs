//! Values whose types do not fit their use, and the checker's warnings.

use super::names::VECTOR_NOT_ITERABLE;
use super::{Callee, Clash, Place, is_predeclared, typed_by_use, with_reason};
use crate::check::declarations::{Parameter, Typing};
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, UnaryOperator};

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

pub fn wrong_arity(span: Span, callee: Callee, arities: &[usize], given: usize) -> Problem {
    let arities = arities.iter().map(usize::to_string).collect::<Vec<_>>().join(" or ");
    let were = if given == 1 { "was" } else { "were" };
    Problem::semantic(
        span,
        format!("{callee} receives {arities} argument(s), but {given} {were} given."),
    )
}

pub fn argument(span: Span, callee: Callee, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("{callee} receives '{wanted}', not '{found}'."))
}

/// Points at what gave `parameter` the type that an argument lacks.
pub fn with_parameter(problem: Problem, parameter: Option<&Parameter>, clash: &Clash) -> Problem {
    let Some(Parameter { name, typing, .. }) = parameter.filter(|it| !is_predeclared(&it.name))
    else {
        return problem;
    };
    match *typing {
        Typing::Written(_) => problem
            .with_label(name.span, format!("'{}' is declared as '{}'", name.text, clash.wanted)),
        Typing::Demanded(_, span) | Typing::Bounded(_, span) => {
            with_reason(problem, Some(typed_by_use(span, &name.text, &clash.wanted)))
        }
        Typing::Open => problem.with_hint(format!(
            "An earlier entry passed '{}' as '{}', and that settled its type.",
            clash.wanted, name.text
        )),
    }
}

/// An argument with which the body of a generic function has the problem `inside`.
pub fn unfit_argument(
    span: Span,
    callee: Callee,
    (parameter, ty): (&str, String),
    inside: &Problem,
) -> Problem {
    let mut problem =
        Problem::semantic(span, format!("{callee} cannot receive '{ty}' as '{parameter}'."));
    problem.hints.clone_from(&inside.hints);
    let (first, rest) = inside.message.trim_end_matches('.').split_at(1);
    problem.with_label(inside.span, first.to_lowercase() + rest)
}

pub fn result(span: Span, callee: Callee, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("{callee} must return '{wanted}', not '{found}'."))
}

pub fn store(span: Span, place: Place, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("{place} holds '{wanted}', not '{found}'."))
}

pub fn annotate_place(place: Place, ty: &str) -> String {
    let (Place::Variable(name) | Place::Attribute(name)) = place;
    format!("To hold both, declare it with a wider type: {name}: {ty} = …")
}

pub fn conflicting_uses(span: Span, Clash { wanted, found }: &Clash, earlier: Span) -> Problem {
    Problem::semantic(span, format!("This value cannot be both '{wanted}' and '{found}'."))
        .with_label(earlier, format!("it must be '{wanted}' here"))
}

pub fn conflicting_calls(
    span: Span,
    callee: Callee,
    (first, second): (usize, usize),
    earlier: Span,
) -> Problem {
    let message = format!("{callee} cannot receive both {first} and {second} argument(s).");
    Problem::semantic(span, message).with_label(earlier, format!("it is given {first} here"))
}

pub fn vector_as_primitive(span: Span, wanted: &str) -> Problem {
    Problem::semantic(span, format!("A vector cannot be used as '{wanted}'."))
}

pub fn not_callable(span: Span, callee: Callee, ty: &str) -> Problem {
    let message = match callee {
        Callee::Function(name) => format!("'{name}' cannot be called, because it is '{ty}'."),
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
    if is_iterable { problem.with_hint(VECTOR_NOT_ITERABLE) } else { problem }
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

pub const WHAT_FOR_WALKS: &str = "An iterable has 'next(): Boolean' and 'current()', or an 'iter()' that returns such an object.";

pub fn not_iterable(span: Span, ty: &str) -> Problem {
    let hint =
        if ty == "Number" { "To count up to n, walk 'range(0, n)'." } else { WHAT_FOR_WALKS };
    Problem::semantic(span, format!("A value of type '{ty}' cannot be iterated.")).with_hint(hint)
}

pub fn impossible_cast(span: Span, Clash { wanted, found }: &Clash) -> Problem {
    Problem::semantic(span, format!("A value of type '{found}' can never be cast to '{wanted}'."))
        .with_hint("'as' converts nothing: it only tells which subtype a value has.")
}

pub fn invariance(Clash { wanted, found }: &Clash) -> String {
    format!(
        "As '{wanted}' it could be given items that '{found}' cannot hold. Declare it as '{wanted}' from the start."
    )
}

pub fn declare_items(item: &str) -> String {
    format!("If its items are all '{item}', declare it as '{item}[]' from the start.")
}

pub const EMPTY_LITERAL: &str =
    "An empty '[]' tells no type for its items. Write one, as in 'let rows: Number[][] = [[]]'.";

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
