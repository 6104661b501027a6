//! The extensions that `strict` refuses and that the parser cannot see, and its warnings.

use crate::diagnostic::Problem;
use crate::source::Span;
use crate::syntax::ast::Name;

/// The error for an extension, with what to write instead.
pub fn refusal(span: Span, extension: &str, portable: String) -> Problem {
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

/// A warning of something that `strict` accepts and that other compilers may not.
pub fn unportable(span: Span, what: &str, portable: impl Into<String>) -> Problem {
    Problem::warning(span, format!("Other compilers may not accept {what}.")).with_hint(portable)
}

pub fn unportable_test(span: Span) -> Problem {
    let portable = "In the reference, protocols do not exist at run time. Test for a 'type'.";
    unportable(span, "'is' or 'as' with a protocol", portable)
}

pub fn unportable_turn(span: Span) -> Problem {
    unportable(span, "a type on a loop's variable", "Leave the type out.")
}

pub fn unportable_capture(name: &Name) -> Problem {
    let portable = "Their lambdas may work on a copy of it. Keep it in an attribute of an object.";
    unportable(name.span, "a lambda that assigns a variable from outside it", portable)
}
