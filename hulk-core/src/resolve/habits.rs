//! The HULK way, for the names that mean something in other languages.

use crate::diagnostic::{Hint, Proposal};
use crate::syntax::ast::Name;

/// The advice for the size of a vector.
pub const VECTOR_SIZE: &str = "Write 'v.size()' for the size of a vector.";
const POWER: &str = "Write 'a ^ b' for a power.";
const PRINT: &str = "Write 'print(…)', which ends the line itself.";

/// For a word that stands for nothing here.
pub fn of_word(name: &Name) -> Option<Hint> {
    let (ours, advice) = match name.text.as_str() {
        "True" | "TRUE" => ("true", "Write 'true'."),
        "False" | "FALSE" => ("false", "Write 'false'."),
        "this" => ("self", "Write 'self' for 'this'."),
        "println" => ("print", PRINT),
        "super" => ("base", "Write 'base(…)' to call the parent's version of a method."),
        word => return of_missing_feature(word).map(Hint::from),
    };
    Some(Proposal::advise(name.span, ours, advice).into())
}

/// As [`of_word`], where no one word takes its place.
fn of_missing_feature(word: &str) -> Option<&'static str> {
    Some(match word.to_lowercase().as_str() {
        "null" | "nil" | "none" | "nullptr" | "undefined" => {
            "HULK has no null to write. Declare a type that stands for nothing, such as \
             'type Nil { }', and use 'new Nil()'."
        }
        "return" => "HULK has no 'return': a function gives the value of its last expression.",
        "not" => "Write '!' for 'not'.",
        "break" | "continue" => "A loop ends only by its condition. Put the reason to stop there.",
        "printf" => PRINT,
        _ => return None,
    })
}

/// For a function that is no builtin.
pub fn of_function(name: &Name) -> Option<String> {
    let declare = |code| Some(format!("It is no builtin. Declare it: function {code};"));
    let advice = match name.text.to_lowercase().replace('_', "").as_str() {
        "abs" => return declare("abs(x) => if (x < 0) -x else x"),
        "min" => return declare("min(a, b) => if (a < b) a else b"),
        "max" => return declare("max(a, b) => if (a > b) a else b"),
        "floor" => return declare("floor(x) => x - x % 1 - if (x % 1 < 0) 1 else 0"),
        "tan" => return declare("tan(x) => sin(x) / cos(x)"),
        "pow" => POWER,
        "len" | "length" | "size" | "strlen" => &format!("{VECTOR_SIZE} A string has none."),
        "tostring" | "tostr" | "str" | "string" => "'@' makes text of a value: \"\" @ 42",
        "readline" | "readln" | "read" | "input" | "scanf" | "prompt" => {
            "A HULK program reads no input. Write the value in the program: let n = 10 in …"
        }
        "parseint" | "parsefloat" | "tonumber" | "number" => "Nothing makes a number of text.",
        "ln" => "Write 'log(E, x)' for the natural logarithm.",
        _ => return None,
    };
    Some(advice.into())
}

/// For a builtin that is given so many arguments, as other languages would give it.
pub fn of_arity(name: &Name, given: usize) -> &'static str {
    match (name.text.as_str(), given) {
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
        ("exp", 2) => POWER,
        ("sqrt", 2) => "For another root, write: x ^ (1 / n)",
        _ => "",
    }
}

/// For a type that is not declared.
pub fn of_type(name: &Name) -> Option<Proposal> {
    let (ours, advice) = match name.text.to_lowercase().as_str() {
        "int" | "integer" | "float" | "double" => ("Number", "Every number is a 'Number'."),
        "bool" => ("Boolean", "Write 'Boolean'."),
        "str" => ("String", "Write 'String'."),
        "void" => ("Object", "Every expression has a value. Write 'Object', or no type."),
        _ => return None,
    };
    Some(Proposal::advise(name.span, ours, advice))
}
