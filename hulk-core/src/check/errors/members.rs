//! Methods and attributes that a value lacks, or that cannot be used where they are.

use crate::check::Usage;
use crate::diagnostic::{Problem, Proposal};
use crate::resolve::errors::VECTOR_SIZE;
use crate::source::Span;
use crate::syntax::ast::Name;

pub fn no_method(name: &Name, kind: &str, ty: &str) -> Problem {
    let problem =
        Problem::semantic(name.span, format!("{kind} '{ty}' has no method '{}'.", name.text));
    match name.text.as_str() {
        _ if ty == "String" => problem.with_hint(STRINGS_ARE_WHOLE),
        "length" | "len" | "count" if ty.ends_with("[]") => {
            problem.with_fix(Proposal::respell(name.span, "size"))
        }
        "push" | "append" | "add" | "insert" | "pop" | "remove" if ty.ends_with("[]") => problem
            .with_hint("A vector's size is fixed. Make a new one, with a generator or 'new'."),
        "size" if ty.ends_with('*') => problem.with_hint(VECTOR_NOT_ITERABLE),
        _ => problem,
    }
}

pub(super) const STRINGS_ARE_WHOLE: &str = "A string can only be joined ('@') and compared ('=='). \
    To count, index or walk letters, keep them in a vector: [\"h\", \"i\"]";

pub(super) const VECTOR_NOT_ITERABLE: &str =
    "An iterable can only be walked. A vector ('T[]') has a size and can be indexed.";

pub fn several_heirs_have(method: &str) -> String {
    format!(
        "Several types have it. Declare a protocol with '{method}', \
         and write that as this value's type."
    )
}

pub fn only_heir_has(method: &str, heir: &str) -> String {
    format!("'{heir}' has it. If the value is one, write '(… as {heir}).{method}(…)'.")
}

/// `ty` is `None` where nothing reaches the object.
pub fn no_attribute(name: &Name, ty: Option<&str>) -> Problem {
    let message = match ty {
        Some(ty) => format!("Type '{ty}' has no attribute '{}'.", name.text),
        None => format!("No type has an attribute '{}'.", name.text),
    };
    let problem = Problem::semantic(name.span, message);
    match (name.text.as_str(), ty) {
        (_, Some("String")) => problem.with_hint(STRINGS_ARE_WHOLE),
        ("length" | "len" | "count", Some(ty)) if ty.ends_with("[]") => {
            problem.with_fix(Proposal::replace(name.span, "size()").because(VECTOR_SIZE).quietly())
        }
        _ => problem,
    }
}

pub fn call_the_method(Name { text: method, span }: &Name) -> Proposal {
    let advice = format!("'{method}' is a method. Write '{method}(…)' to call it.");
    Proposal::replace(span.after(), "()").because(advice).quietly()
}

pub fn attribute_is_no_method(name: &str) -> String {
    format!("'{name}' is an attribute, and only its own type's methods can use it.")
}

pub fn keep_the_parameter(name: &str, class: &str) -> String {
    format!("'{name}' is only a parameter of '{class}'. Keep it in an attribute: {name} = {name};")
}

pub fn private_attribute(name: &Name, owner: &str, declared: Span) -> Problem {
    let message = format!("Attribute '{}' is private to type '{owner}'.", name.text);
    Problem::semantic(name.span, message).with_label(declared, "declared here")
}

pub fn call_the_getter(name: &Name) -> Proposal {
    let advice = format!("Its type has a method of that name. Write '{}()' to call it.", name.text);
    Proposal::replace(name.span.after(), "()").because(advice).quietly()
}

pub fn add_accessor(attribute: &Name, owner: &Name, usage: Usage) -> String {
    let (attribute, owner) = (&attribute.text, &owner.text);
    let (verb, method) = match usage {
        Usage::Read => ("returns", format!("{attribute}() => self.{attribute};")),
        Usage::Assigned => {
            ("changes", format!("set_{attribute}(value) => self.{attribute} := value;"))
        }
    };
    format!("Give '{owner}' a method that {verb} it: {method}")
}
