//! Overrides, protocols and parameters whose types do not agree.

use crate::diagnostic::Problem;
use crate::resolve::errors::{OVERRIDDEN, declared_at, refusal};
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Name};
use crate::types::Clash;
use crate::types::declarations::is_predeclared;

pub fn override_result(span: Span, original: &Name, Clash { wanted, found }: &Clash) -> Problem {
    let method = &original.text;
    let message = format!(
        "Method '{method}' must return '{wanted}', like the one it overrides, not '{found}'."
    );
    let problem = Problem::semantic(span, message);
    if is_predeclared(original) { problem } else { problem.with_label(original.span, OVERRIDDEN) }
}

pub fn annotate_original(method: &str) -> String {
    format!("Write a result type that fits both on the first version of '{method}'.")
}

pub fn cursor_method(method: &Name, parent: &str, Clash { wanted, found }: &Clash) -> Problem {
    let name = &method.text;
    Problem::semantic(
        method.span,
        format!("Method '{name}' must return '{wanted}', not '{found}'."),
    )
    .with_hint(format!(
        "'{parent}' has 'iter', so its values may be walked with 'next' and 'current'."
    ))
}

pub fn conflicting_demands(span: Span, parameter: &str, clash: &Clash, earlier: Span) -> Problem {
    let Clash { wanted, found } = clash;
    Problem::semantic(
        span,
        format!("Parameter '{parameter}' cannot be both '{wanted}' and '{found}'."),
    )
    .with_label(earlier, format!("'{parameter}' must be '{wanted}' because of this"))
}

pub fn bad_refinement(span: Span, (protocol, parent): (&str, &str), original: &Name) -> Problem {
    let method = &original.text;
    let message =
        format!("Method '{method}' of '{protocol}' does not conform to that of '{parent}'.");
    declared_at(Problem::semantic(span, message), Some(original))
        .with_hint("It may only widen the types of the parameters, and narrow the result.")
}

pub fn strict_narrower_result(method: &Name, clash: &Clash) -> Problem {
    let portable = format!("Write '{}', as the overridden method does.", clash.wanted);
    refusal(method.span, "An override with a narrower result", portable)
}

pub fn strict_wider_result(method: &Name, original: &Name, clash: &Clash) -> Problem {
    let Clash { wanted, found } = clash;
    let message =
        "An override that widens an inferred result is an extension, which 'strict' refuses.";
    Problem::semantic(method.span, message)
        .with_label(original.span, format!("this returns '{wanted}', and the override '{found}'"))
}

pub fn strict_unrelated_comparison(
    span: Span,
    operator: BinaryOperator,
    types: &[String; 2],
) -> Problem {
    let [left, right] = types;
    let portable =
        format!("Write '{}', or compare values of one type.", operator == BinaryOperator::NotEqual);
    refusal(span, &format!("Comparing '{left}' with '{right}'"), portable)
}
