//! Declarations that clash with one another, or that are incomplete.

use crate::diagnostic::Problem;
use crate::limits::INHERITANCE_DEPTH;
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::types::Clash;

const FIRST: &str = "first declared here";
const BUILTIN: &str = "It is a builtin. Give yours another name.";

/// `earlier` is `None` for a builtin.
pub fn function_redeclared(name: &Name, earlier: Option<Span>) -> Problem {
    let problem =
        Problem::semantic(name.span, format!("Function '{}' is already declared.", name.text));
    match earlier {
        Some(earlier) => problem.with_label(earlier, FIRST),
        None => problem.with_hint(BUILTIN),
    }
}

pub const SESSION_KEEPS_DECLARATIONS: &str =
    "A session keeps what it has declared. Choose another name, or start again with ':reset'.";

pub fn type_redeclared(name: &Name, earlier: Span) -> Problem {
    Problem::semantic(name.span, format!("Type '{}' is already declared.", name.text))
        .with_label(earlier, FIRST)
}

pub fn builtin_type_redeclared(name: &Name) -> Problem {
    Problem::semantic(name.span, format!("Type '{}' is already declared.", name.text))
        .with_hint(BUILTIN)
}

pub fn member_redeclared(what: &str, name: &Name, owner: &Name, earlier: Span) -> Problem {
    let message = format!("{what} '{}' is already declared in '{}'.", name.text, owner.text);
    Problem::semantic(name.span, message).with_label(earlier, FIRST)
}

pub fn parameter_redeclared(name: &Name, earlier: Span) -> Problem {
    Problem::semantic(name.span, format!("Parameter '{}' is already declared.", name.text))
        .with_label(earlier, FIRST)
}

pub fn inheritance_cycle(class: &Name, parent: &Name) -> Problem {
    cycle("Type", ("inherit from", "inherits from"), class, parent)
}

pub fn protocol_cycle(protocol: &Name, parent: &Name) -> Problem {
    cycle("Protocol", ("extend", "extends"), protocol, parent)
}

fn cycle(what: &str, (verb, verbs): (&str, &str), child: &Name, parent: &Name) -> Problem {
    let (span, child, parent) = (parent.span, &child.text, &parent.text);
    let message = if child == parent {
        format!("{what} '{child}' cannot {verb} itself.")
    } else {
        format!("{what} '{child}' cannot {verb} '{parent}', which {verbs} '{child}'.")
    };
    Problem::semantic(span, message)
}

pub fn too_many_ancestors(child: &Name, parent: &Name) -> Problem {
    let message =
        format!("'{}' has more than {INHERITANCE_DEPTH} levels of ancestors.", child.text);
    Problem::semantic(parent.span, message)
}

pub fn inherits_primitive(class: &Name, parent: &Name) -> Problem {
    let message = format!("Type '{}' cannot inherit from '{}'.", class.text, parent.text);
    Problem::semantic(parent.span, message).with_hint("Keep the value in an attribute instead.")
}

pub fn inherits_protocol(class: &Name, parent: &Name) -> Problem {
    let message =
        format!("Type '{}' cannot inherit from the protocol '{}'.", class.text, parent.text);
    Problem::semantic(parent.span, message).with_hint(
        "A type conforms to a protocol just by having its methods. Leave 'inherits' out.",
    )
}

pub fn extends_a_type(name: &Name) -> Problem {
    let message = format!("A protocol can only extend a protocol, and '{}' is a type.", name.text);
    Problem::semantic(name.span, message)
}

pub fn pass_to_parent(parent: &str) -> String {
    format!("A type with its own parameters must give its parent's: inherits {parent}(…)")
}

pub fn untyped_protocol_parameter(parameter: &Name, method: &Name) -> Problem {
    let message = format!("Parameter '{}' of '{}' needs a type.", parameter.text, method.text);
    Problem::semantic(parameter.span, message).with_hint(NO_BODY)
}

pub fn untyped_protocol_result(method: &Name) -> Problem {
    Problem::semantic(method.span, format!("Method '{}' needs a result type.", method.text))
        .with_hint(NO_BODY)
}

const NO_BODY: &str = "A protocol's methods have no body from which to infer their types.";

pub const OVERRIDDEN: &str = "the method that it overrides";

pub fn override_arity(
    method: &Name,
    ancestor: &str,
    (wanted, found): (usize, usize),
    original: Option<Span>,
) -> Problem {
    let name = &method.text;
    let message = format!(
        "Method '{name}' must have {wanted} parameter(s), as in '{ancestor}', not {found}."
    );
    let problem = Problem::semantic(method.span, message);
    original.into_iter().fold(problem, |problem, original| problem.with_label(original, OVERRIDDEN))
}

pub fn override_parameter(span: Span, method: &str, clash: &Clash, original: Span) -> Problem {
    let Clash { wanted, found } = clash;
    let message = format!(
        "Method '{method}' must receive '{wanted}', like the one it overrides, not '{found}'."
    );
    Problem::semantic(span, message).with_label(original, format!("this parameter is '{wanted}'"))
}
