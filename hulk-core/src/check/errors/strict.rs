//! The extensions that `strict` refuses and that only the checker can see.

use super::Clash;
use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::{BinaryOperator, Name};

fn refusal(span: Span, extension: &str, portable: String) -> Problem {
    Problem::semantic(span, format!("{extension} is an extension, which 'strict' refuses."))
        .with_hint(portable)
}

pub fn strict_type_alias(alias: &Name, builtin: &str) -> Problem {
    refusal(alias.span, &format!("The type name '{}'", alias.text), format!("Write '{builtin}'."))
}

/// `earlier` is `None` for a builtin.
pub fn strict_overload(name: &Name, earlier: Option<Span>) -> Problem {
    let extension = format!("A second function called '{}'", name.text);
    let problem = refusal(name.span, &extension, "Give each function a name of its own.".into());
    earlier.into_iter().fold(problem, |problem, earlier| problem.with_label(earlier, "the first"))
}

pub fn strict_base_member(span: Span, method: &str) -> Problem {
    let portable = format!("Write 'base(…)', inside the method '{method}'.");
    refusal(span, &format!("'base.{method}'"), portable)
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
