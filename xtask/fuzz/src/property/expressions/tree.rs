//! Random expressions, and their text.

use std::fmt;

use hulk_core::tooling::Random;

/// What expressions read and assign: parameters, a variable, a captured one, an item, an attribute.
pub const PLACES: [&str; 6] = ["a", "b", "c", "d", "v[0]", "self.field"];

/// Which of the places `let` may shadow, and which the lambda `peek` reads.
pub const SHADOWED: usize = 2;
pub const CAPTURED: usize = 3;

const LITERALS: &str =
    "0 1 1 2 2 3 7 10 0.5 0.1 2.75 16777217 4294967296 1e15 3e38 1e308 1e-7 1e-44";

/// A literal, as it is spelt.
pub fn literal(random: &mut Random) -> &'static str {
    random.any(LITERALS.split(' ')).unwrap_or_default()
}

/// An expression that gives a number.
pub enum Number {
    Literal(&'static str),
    /// One of [`PLACES`].
    Place(usize),
    Assign(usize, Box<Self>),
    Negate(Box<Self>),
    /// One of `+ - * / % ^`.
    Infix(Box<Self>, char, Box<Self>),
    /// `print`, `sqrt`, `twice`, `flip` or `peek`.
    Call(&'static str, Vec<Self>),
    If(Box<(Boolean, Self, Self)>),
    /// `let c = first in second`
    Let(Box<(Self, Self)>),
    Block(Box<(Self, Self)>),
    /// A `for` of this many turns.
    Repeat(usize, Box<Self>),
}

/// An expression that gives a boolean.
pub enum Boolean {
    Compare(Number, &'static str, Number),
    Not(Box<Self>),
    And(Box<(Self, Self)>),
    Or(Box<(Self, Self)>),
}

impl Number {
    /// An expression that nests `depth` levels at most.
    pub fn any(random: &mut Random, depth: usize) -> Self {
        let (form, place) =
            (random.below(if depth == 0 { 3 } else { 22 }), random.below(PLACES.len()));
        let operator = random.pick(&['+', '+', '-', '-', '*', '*', '/', '%', '^']);
        let (turns, spelling) = (random.below(4), literal(random));
        let mut inner = || Self::any(random, depth - 1);
        match form {
            0 => Self::Literal(spelling),
            1 | 2 => Self::Place(place),
            3 | 4 => Self::Assign(place, Box::new(inner())),
            // The engine fuses an assignment with its operator.
            5 => Self::Assign(
                place,
                Box::new(Self::Infix(Box::new(Self::Place(place)), operator, Box::new(inner()))),
            ),
            6 => Self::Negate(Box::new(inner())),
            7 => Self::Call(["print", "print", "sqrt", "twice"][turns], vec![inner()]),
            8 => Self::Call("flip", vec![inner(), inner()]),
            9 => Self::Call("peek", Vec::new()),
            10 => Self::Let(Box::new((inner(), inner()))),
            11 => Self::Block(Box::new((inner(), inner()))),
            12 => Self::Repeat(turns, Box::new(inner())),
            13 | 14 => {
                let (then, otherwise) = (inner(), inner());
                Self::If(Box::new((Boolean::any(random, depth - 1), then, otherwise)))
            }
            _ => Self::Infix(Box::new(inner()), operator, Box::new(inner())),
        }
    }

    /// How tightly its text holds together.
    fn precedence(&self) -> u8 {
        match self {
            Self::Assign(..) | Self::If(_) | Self::Let(_) | Self::Repeat(..) => 0,
            Self::Infix(_, '+' | '-', _) => 1,
            Self::Infix(_, '*' | '/' | '%', _) => 2,
            Self::Negate(_) => 3,
            Self::Infix(..) => 4,
            Self::Literal(_) | Self::Place(_) | Self::Call(..) | Self::Block(_) => 5,
        }
    }

    /// Its text, with parentheses only if it needs them to have `precedence`.
    fn at(&self, precedence: u8) -> String {
        if self.precedence() < precedence { format!("({self})") } else { self.to_string() }
    }
}

impl Boolean {
    fn any(random: &mut Random, depth: usize) -> Self {
        match random.below(if depth == 0 { 1 } else { 6 }) {
            3 => Self::Not(Box::new(Self::any(random, depth - 1))),
            4 => Self::And(Box::new((Self::any(random, depth - 1), Self::any(random, depth - 1)))),
            5 => Self::Or(Box::new((Self::any(random, depth - 1), Self::any(random, depth - 1)))),
            _ => {
                let operator = random.pick(&["<", "<=", ">", ">=", "==", "!="]);
                Self::Compare(Number::any(random, depth), operator, Number::any(random, depth))
            }
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let own = self.precedence();
        match self {
            Self::Literal(spelling) => f.write_str(spelling),
            Self::Place(place) => f.write_str(PLACES[*place]),
            Self::Assign(place, value) => write!(f, "{} := {value}", PLACES[*place]),
            Self::Negate(operand) => write!(f, "- {}", operand.at(own)),
            Self::Infix(base, '^', exponent) => {
                write!(f, "{} ^ {}", base.at(own + 1), exponent.at(own - 1))
            }
            Self::Infix(left, operator, right) => {
                write!(f, "{} {operator} {}", left.at(own), right.at(own + 1))
            }
            Self::Call(name, arguments) => {
                write!(
                    f,
                    "{name}({})",
                    arguments.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")
                )
            }
            Self::If(parts) => write!(f, "if ({}) {} else {}", parts.0, parts.1, parts.2),
            Self::Let(parts) => write!(f, "let {} = {} in {}", PLACES[SHADOWED], parts.0, parts.1),
            Self::Block(parts) => write!(f, "{{ {}; {}; }}", parts.0, parts.1),
            Self::Repeat(turns, body) => write!(f, "for (i in range(0, {turns})) {body}"),
        }
    }
}

impl fmt::Display for Boolean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(left, operator, right) => {
                write!(f, "{} {operator} {}", left.at(1), right.at(1))
            }
            Self::Not(operand) => write!(f, "!({operand})"),
            Self::And(both) => write!(f, "{} & {}", both.0, both.1),
            Self::Or(either) => write!(f, "({} | {})", either.0, either.1),
        }
    }
}
