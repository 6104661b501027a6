//! What random expressions mean, as plainly as it can be said.

use hulk_core::FloatWidth;

use super::tree::{Boolean, CAPTURED, Number, PLACES, SHADOWED};
use crate::property::read;

/// The state that expressions change.
pub struct Machine {
    /// The width that each operation rounds to.
    pub width: FloatWidth,
    /// The values of [`PLACES`].
    pub places: [f64; PLACES.len()],
    /// What has been printed.
    pub printed: Vec<f64>,
}

impl Machine {
    /// The nearest number of this machine's width.
    pub fn round(&self, number: f64) -> f64 {
        if self.width == FloatWidth::Bits32 { f64::from(number as f32) } else { number }
    }

    /// Evaluates `expression`.
    pub fn number(&mut self, expression: &Number) -> f64 {
        let exact = match expression {
            Number::Literal(spelling) => read(spelling, self.width).expect("it is a number"),
            Number::Place(place) => self.places[*place],
            Number::Assign(place, value) => {
                self.places[*place] = self.number(value);
                self.places[*place]
            }
            Number::Negate(operand) => -self.number(operand),
            Number::Infix(left, operator, right) => {
                apply(self.number(left), *operator, self.number(right))
            }
            Number::Call(name, arguments) => {
                let arguments: Vec<_> =
                    arguments.iter().map(|argument| self.number(argument)).collect();
                self.call(name, &arguments)
            }
            Number::If(parts) => {
                let branch = if self.boolean(&parts.0) { &parts.1 } else { &parts.2 };
                self.number(branch)
            }
            Number::Let(parts) => {
                let inner = self.number(&parts.0);
                let outer = std::mem::replace(&mut self.places[SHADOWED], inner);
                let value = self.number(&parts.1);
                self.places[SHADOWED] = outer;
                value
            }
            Number::Block(parts) => {
                self.number(&parts.0);
                self.number(&parts.1)
            }
            Number::Repeat(turns, body) => (0..*turns).fold(0.0, |_, _| self.number(body)),
        };
        self.round(exact)
    }

    fn call(&mut self, name: &str, arguments: &[f64]) -> f64 {
        match (name, arguments) {
            ("print", &[x]) => {
                self.printed.push(x);
                x
            }
            ("sqrt", [x]) => x.sqrt(),
            ("twice", [x]) => x + x,
            ("flip", [x, y]) => y - x,
            _ => self.places[CAPTURED],
        }
    }

    fn boolean(&mut self, expression: &Boolean) -> bool {
        match expression {
            Boolean::Compare(left, operator, right) => {
                compare(self.number(left), operator, self.number(right))
            }
            Boolean::Not(operand) => !self.boolean(operand),
            Boolean::And(both) => self.boolean(&both.0) && self.boolean(&both.1),
            Boolean::Or(either) => self.boolean(&either.0) || self.boolean(&either.1),
        }
    }
}

fn apply(left: f64, operator: char, right: f64) -> f64 {
    match operator {
        '+' => left + right,
        '-' => left - right,
        '*' => left * right,
        '/' => left / right,
        '%' => left % right,
        // A product is rounded correctly, which the platform's `pow` need not be.
        _ if right == 2.0 => left * left,
        _ => left.powf(right),
    }
}

fn compare(left: f64, operator: &str, right: f64) -> bool {
    match operator {
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        ">=" => left >= right,
        "==" => left == right,
        _ => left != right,
    }
}
