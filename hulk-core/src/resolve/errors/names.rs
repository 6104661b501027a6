//! Names that stand for nothing, or not for what their place needs.

use crate::diagnostic::{Hint, Problem, Proposal};
use crate::source::Span;
use crate::syntax::ast::Name;
use crate::types::Subject;

/// Why a name that is not declared may have seemed to be.
#[derive(Clone, Copy)]
pub enum Absence {
    Plain,
    /// It is an attribute, named in a method.
    Attribute,
    /// It is an attribute, named in an initialiser.
    OtherAttribute,
    /// It is a method, named in another.
    Method,
    /// It is a parameter of a type, named in a method.
    ClassParameter,
    /// It is a variable of the top level, named in a declaration.
    TopLevel,
    /// It is a variable, named in its own initialiser.
    OwnValue,
    /// It is the variable declared here, named after its scope has ended.
    Ended(Span, Binder),
    /// It is a variable of a macro's caller, named in the macro.
    OutsideMacro,
    /// It is a variable of a macro, named in an argument.
    InsideMacro,
    /// It is a type, named as a value or a function.
    Type,
}

/// What declares a variable.
#[derive(Clone, Copy)]
pub enum Binder {
    Let,
    Loop,
    /// A generator, or the initialiser of a new vector.
    Vector,
}

impl Absence {
    fn hint(self, Name { text: name, span }: &Name) -> Option<Hint> {
        let prefixed = |prefix, advice: String| {
            Some(Proposal::replace(span.before(), prefix).because(advice).quietly().into())
        };
        let advice = match self {
            Self::Plain => return habit(name, *span),
            Self::Attribute => {
                return prefixed("self.", format!("Write 'self.{name}' to use the attribute."));
            }
            Self::OtherAttribute => {
                "An initialiser sees the type's parameters, but not its other attributes.".into()
            }
            Self::Method => {
                return prefixed("self.", format!("Write 'self.{name}(…)' to call the method."));
            }
            Self::ClassParameter => format!(
                "Methods do not see the type's parameters. \
                 Keep it in an attribute ('{name} = {name};') and write 'self.{name}'."
            ),
            Self::TopLevel => {
                "Functions and types do not see the variables around them. Pass it as an argument."
                    .into()
            }
            Self::OwnValue => {
                "A variable is not visible in its own value. To recurse, declare a function.".into()
            }
            Self::Ended(_, Binder::Vector) => format!(
                "That '{name}' exists only while its vector is being made. \
                 To see the items, walk the vector: for ({name} in …) …"
            ),
            Self::Ended(_, Binder::Loop) => "A loop's variable exists only in its body, \
                 which may be a block: { first; second; }"
                .into(),
            Self::Ended(_, Binder::Let) => {
                "A variable lasts for one expression. Put several in a block: { first; second; }"
                    .into()
            }
            Self::OutsideMacro => {
                "A macro does not see its caller's variables. Pass it as an argument.".into()
            }
            Self::InsideMacro => format!(
                "A macro's variables are hidden from its arguments. \
                 To share one, give the macro a parameter '${name}'."
            ),
            Self::Type => {
                let advice = format!("'{name}' is a type. Write 'new {name}(…)' to make one.");
                return prefixed("new ", advice);
            }
        };
        Some(advice.into())
    }
}

pub const VECTOR_SIZE: &str = "Write 'v.size()' for the size of a vector.";

/// The HULK way, for a word that means something in other languages.
fn habit(word: &str, span: Span) -> Option<Hint> {
    let (ours, advice) = match word {
        "True" | "TRUE" => ("true", "Write 'true'."),
        "False" | "FALSE" => ("false", "Write 'false'."),
        "this" => ("self", "Write 'self' for 'this'."),
        "println" => ("print", "Write 'print(…)', which ends the line itself."),
        "super" => ("base", "Write 'base(…)' to call the parent's version of a method."),
        _ => return missing_feature(word).map(Hint::from),
    };
    Some(Proposal::replace(span, ours).because(advice).quietly().into())
}

/// As [`habit`], where no one word takes its place.
fn missing_feature(word: &str) -> Option<&'static str> {
    Some(match word.to_lowercase().as_str() {
        "null" | "nil" | "none" | "nullptr" | "undefined" => {
            "HULK has no null to write. Declare a type that stands for nothing, such as \
             'type Nil { }', and use 'new Nil()'."
        }
        "return" => "HULK has no 'return': a function gives the value of its last expression.",
        "not" => "Write '!' for 'not'.",
        "break" | "continue" => "A loop ends only by its condition. Put the reason to stop there.",
        "printf" => "Write 'print(…)', which ends the line itself.",
        _ => return None,
    })
}

fn undeclared(what: &str, name: &Name, absence: Absence) -> Problem {
    let mut problem =
        Problem::semantic(name.span, format!("{what} '{}' is not declared.", name.text));
    problem.hints.extend(absence.hint(name));
    match absence {
        Absence::Ended(span, _) => {
            problem.with_label(span, format!("the scope of this '{}' has ended", name.text))
        }
        _ => problem,
    }
}

pub fn unknown_variable(name: &Name, absence: Absence) -> Problem {
    undeclared("Variable", name, absence)
}

/// Explains an assignment to an unknown name, unless something else already does.
pub fn not_a_declaration(problem: Problem, name: &Name) -> Problem {
    if !problem.hints.is_empty() {
        return problem;
    }
    problem
        .with_hint(format!("':=' changes a variable. Declare it first: let {} = … in …", name.text))
}

pub fn unknown_function(name: &Name, absence: Absence) -> Problem {
    let problem = undeclared("Function", name, absence);
    match missing_builtin(&name.text) {
        Some(advice) if problem.hints.is_empty() => problem.with_hint(advice),
        _ => problem,
    }
}

/// The HULK way, for a function that other languages have.
fn missing_builtin(name: &str) -> Option<&'static str> {
    Some(match name.to_lowercase().replace('_', "").as_str() {
        "pow" => "Write 'a ^ b' for a power.",
        "len" | "length" | "size" | "strlen" => {
            "Write 'v.size()' for the size of a vector. A string has none."
        }
        "tostring" | "tostr" | "str" | "string" => "'@' makes text of a value: \"\" @ 42",
        "readline" | "readln" | "read" | "input" | "scanf" | "prompt" => {
            "A HULK program reads no input. Write the value in the program: let n = 10 in …"
        }
        "parseint" | "parsefloat" | "tonumber" | "number" => "Nothing makes a number of text.",
        "abs" => "It is no builtin. Declare it: function abs(x) => if (x < 0) -x else x;",
        "min" => "It is no builtin. Declare it: function min(a, b) => if (a < b) a else b;",
        "max" => "It is no builtin. Declare it: function max(a, b) => if (a > b) a else b;",
        "floor" => {
            "It is no builtin. Declare it: \
             function floor(x) => x - x % 1 - if (x % 1 < 0) 1 else 0;"
        }
        "tan" => "It is no builtin. Declare it: function tan(x) => sin(x) / cos(x);",
        "ln" => "Write 'log(E, x)' for the natural logarithm.",
        _ => return None,
    })
}

/// Adds the signature of a builtin that was given the wrong number of arguments, and the HULK way
/// to what so many do in other languages.
pub fn with_builtin(problem: Problem, name: &str, parameters: &[&str], given: usize) -> Problem {
    let way = match (name, given) {
        ("print", 0) => "For an empty line, write: print(\"\")",
        ("print", _) => "To print several values, join them with '@' or '@@': print(a @@ b)",
        ("log", 1) => "The base comes first: log(10, x), or log(E, x) for the natural logarithm.",
        ("range", 1) => "To count from 0 and stop before n, write: range(0, n)",
        ("range", 3) => {
            "It always steps by 1. For 0, 2, 4, 6, 8, multiply: [2 * i | i in range(0, 5)]"
        }
        ("rand", _) => {
            "It is between 0 and 1. For one between a and b, write: a + rand() * (b - a)"
        }
        ("exp", 2) => "Write 'a ^ b' for a power.",
        ("sqrt", 2) => "For another root, write: x ^ (1 / n)",
        _ => "",
    };
    let signature = format!("It is called as '{name}({})'. {way}", parameters.join(", "));
    problem.with_hint(signature.trim_end())
}

pub fn unknown_type(name: &Name) -> Problem {
    let problem = Problem::semantic(name.span, format!("Type '{}' is not declared.", name.text));
    let (ours, advice) = match name.text.to_lowercase().as_str() {
        "int" | "integer" | "float" | "double" => ("Number", "Every number is a 'Number'."),
        "bool" => ("Boolean", "Write 'Boolean'."),
        "str" => ("String", "Write 'String'."),
        "void" => ("Object", "Every expression has a value. Write 'Object', or no type."),
        _ => return problem,
    };
    problem.with_fix(Proposal::replace(name.span, ours).because(advice).quietly())
}

pub fn is_waiting(span: Span, subject: Subject, missing: &Name) -> Problem {
    let name = &missing.text;
    let message = format!("{subject} needs the function '{name}', which is not declared yet.");
    Problem::semantic(span, message).with_label(missing.span, format!("'{name}' is called here"))
}

pub fn outside_method(name: &Name) -> Problem {
    Problem::semantic(name.span, format!("'{}' can only be used inside a method.", name.text))
}

pub fn self_in_initializer(span: Span) -> Problem {
    Problem::semantic(span, "'self' cannot be used in an initialiser.")
        .with_hint("The object does not exist yet. Use the type's parameters instead.")
}

pub fn self_assigned(span: Span) -> Problem {
    Problem::semantic(span, "'self' cannot be assigned.")
        .with_hint("Assign its attributes instead, as in 'self.x := 1'.")
}

pub fn not_assignable(what: &str, name: &Name) -> Problem {
    Problem::semantic(name.span, format!("{what} '{}' cannot be assigned.", name.text))
        .with_hint(format!("Declare a variable of that name: let {} = … in …", name.text))
}

pub fn base_as_value(span: Span) -> Problem {
    Problem::semantic(span, "'base' is not a value.")
        .with_hint("Write 'base(…)' to call the parent's version of this method.")
}

pub fn no_base_method(span: Span, class: &str, method: &str) -> Problem {
    let message = format!("No ancestor of '{class}' has a method '{method}' for 'base' to call.");
    Problem::semantic(span, message)
}

pub fn new_protocol(name: &Name) -> Problem {
    Problem::semantic(name.span, format!("Protocol '{}' cannot be used with 'new'.", name.text))
        .with_hint("Make an object of a type that has the protocol's methods.")
}

pub fn new_primitive(name: &Name) -> Problem {
    Problem::semantic(name.span, format!("Type '{}' cannot be used with 'new'.", name.text))
        .with_hint("Write the value itself, such as 0, \"\" or false.")
}
