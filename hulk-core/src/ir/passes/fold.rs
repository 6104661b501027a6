//! Folds constants, and puts operations in the forms that the engine has shapes for.

use std::mem;

use smol_str::format_smolstr;

use crate::ir::{Arithmetic, Builtin, Comparison, Constant, Expr, effects};
use crate::numeral;
use crate::options::FloatWidth;

/// The longest string that is put together here. Past it, the run's limit on memory must apply.
const LONGEST_STRING: usize = 256;

/// The longest block that is merged into the one around it. It keeps deep nests from being copied
/// at each level.
const LONGEST_MERGE: usize = 64;

/// Simplifies `expr`, whose parts have been simplified.
pub fn fold(expr: &mut Expr, width: FloatWidth) {
    if let Some(simpler) = simplify(expr, width) {
        *expr = simpler;
    }
}

/// Changes `expr` in place, or gives what should replace it.
fn simplify(expr: &mut Expr, width: FloatWidth) -> Option<Expr> {
    match expr {
        Expr::Negate(operand) => Some(number(-number_of(operand)?)),
        Expr::Not(operand) => match &mut **operand {
            Expr::Constant(Constant::Boolean(value)) => Some(boolean(!*value)),
            Expr::Not(inner) => Some(inner.take()),
            _ => None,
        },
        Expr::Arithmetic { operator, left, right } => arithmetic(operator, left, right, width),
        Expr::Compare { operator, left, right } => comparison(operator, left, right),
        Expr::All(tests) => junction(tests, true),
        Expr::Any(tests) => junction(tests, false),
        Expr::Builtin { builtin, arguments, .. } => conversion(*builtin, arguments),
        Expr::Concat { parts, .. } => concatenation(parts, width),
        Expr::If { arms, otherwise } => conditional(arms, otherwise),
        Expr::Block(items) => match &mut items[..] {
            [Expr::Define { value, .. }] => Some(value.take()),
            [only] => Some(only.take()),
            [.., Expr::Block(tail)] if (1..=LONGEST_MERGE).contains(&tail.len()) => {
                let tail = mem::take(tail);
                items.pop();
                items.extend(tail);
                None
            }
            _ => None,
        },
        _ => None,
    }
}

fn arithmetic(
    operator: &mut Arithmetic,
    left: &mut Expr,
    right: &mut Expr,
    width: FloatWidth,
) -> Option<Expr> {
    match (number_of(left), *operator, number_of(right)) {
        (Some(left), _, Some(right)) => {
            return Some(number(width.round(compute(left, *operator, right))));
        }
        (Some(_), Arithmetic::Add | Arithmetic::Multiply, _) => mem::swap(left, right),
        (_, Arithmetic::Multiply, _)
            if left.is_leaf()
                && matches!(right, Expr::Field { object, .. } if object.is_leaf()) =>
        {
            mem::swap(left, right);
        }
        (_, Arithmetic::Subtract, Some(amount)) => {
            (*operator, *right) = (Arithmetic::Add, number(-amount))
        }
        (_, Arithmetic::Divide, Some(divisor)) if has_exact_reciprocal(divisor) => {
            (*operator, *right) = (Arithmetic::Multiply, number(divisor.recip()));
        }
        (_, Arithmetic::Power, Some(2.0)) if matches!(left, Expr::Local(_)) => {
            (*operator, *right) = (Arithmetic::Multiply, left.clone());
        }
        _ => {}
    }
    None
}

/// Rounding this result to 32 bits gives what the 32-bit operation does: 53 bits are more than
/// twice 24, which is enough for rounding twice to be harmless.
fn compute(left: f64, operator: Arithmetic, right: f64) -> f64 {
    match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide => left / right,
        Arithmetic::Remainder => left % right,
        Arithmetic::Power => numeral::power(left, right),
        Arithmetic::Minimum if left < right => left,
        Arithmetic::Maximum if left > right => left,
        Arithmetic::Minimum | Arithmetic::Maximum => right,
    }
}

fn has_exact_reciprocal(divisor: f64) -> bool {
    let whole = divisor.abs() as u64;
    whole.is_power_of_two() && whole as f64 == divisor.abs()
}

fn comparison(operator: &mut Comparison, left: &mut Expr, right: &mut Expr) -> Option<Expr> {
    if let (Some(left), Some(right)) = (number_of(left), number_of(right)) {
        return Some(boolean(operator.holds(left, right)));
    }
    let belongs_right = match (&*left, &*right) {
        (Expr::Constant(_), _) => true,
        (Expr::Local(local), Expr::Arithmetic { .. }) => !effects::may_assign([&*right], *local),
        _ => false,
    };
    if belongs_right {
        mem::swap(left, right);
        *operator = match *operator {
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
            symmetric @ (Comparison::EqualNumbers | Comparison::Equal) => symmetric,
        };
    }
    None
}

/// Drops the tests that are `neutral`, and those after one that decides the result.
fn junction(tests: &mut Vec<Expr>, neutral: bool) -> Option<Expr> {
    tests.retain(|test| boolean_of(test) != Some(neutral));
    if let Some(decisive) = tests.iter().position(|test| boolean_of(test).is_some()) {
        tests.truncate(decisive + 1);
    }
    match &mut tests[..] {
        [] => Some(boolean(neutral)),
        [only] => Some(only.take()),
        _ => None,
    }
}

/// Converts a constant. One that doesn't convert is left to fail when it is reached.
fn conversion(builtin: Builtin, arguments: &mut [Expr]) -> Option<Expr> {
    let [argument @ Expr::Constant(_)] = arguments else { return None };
    match (builtin, number_of(argument), boolean_of(argument)) {
        (Builtin::ToNumber, None, Some(value)) => Some(number(f64::from(value))),
        (Builtin::ToBoolean, Some(value @ (0.0 | 1.0)), None) => Some(boolean(value == 1.0)),
        (Builtin::ToNumber | Builtin::Callable, Some(_), None)
        | (Builtin::ToBoolean | Builtin::Callable, None, Some(_)) => Some(argument.take()),
        _ => None,
    }
}

/// Joins neighbouring constants.
fn concatenation(parts: &mut Vec<Expr>, width: FloatWidth) -> Option<Expr> {
    for part in parts.iter_mut() {
        // The run may have to warn of a large number, if it gets here.
        if let Some(number) = number_of(part).filter(|&number| !numeral::may_be_rounded(number)) {
            *part = Expr::Constant(Constant::String(numeral::to_text(number, width).into()));
        }
    }
    parts.dedup_by(|next, previous| match (previous, next) {
        (Expr::Constant(Constant::String(previous)), Expr::Constant(Constant::String(next)))
            if previous.len() + next.len() <= LONGEST_STRING =>
        {
            *previous = format_smolstr!("{previous}{next}");
            true
        }
        _ => false,
    });
    match &mut parts[..] {
        [whole @ Expr::Constant(Constant::String(_))] => Some(whole.take()),
        _ => None,
    }
}

/// Drops the arms that can't be taken.
fn conditional(arms: &mut Vec<(Expr, Expr)>, otherwise: &mut Expr) -> Option<Expr> {
    arms.retain(|(condition, _)| boolean_of(condition) != Some(false));
    if let Some(certain) = arms.iter().position(|(condition, _)| boolean_of(condition).is_some()) {
        *otherwise = arms[certain].1.take();
        arms.truncate(certain);
    }
    match &mut arms[..] {
        [] => Some(otherwise.take()),
        [(condition, then)] => extreme(condition, then, otherwise),
        _ => None,
    }
}

/// `if (a < b) a else b` and its like, as one operation, which has no branch to mispredict.
fn extreme(condition: &mut Expr, then: &Expr, otherwise: &Expr) -> Option<Expr> {
    let Expr::Compare { operator, left, right } = condition else { return None };
    let (operator, opposite) = match operator {
        Comparison::Less => (Arithmetic::Minimum, Arithmetic::Maximum),
        Comparison::Greater => (Arithmetic::Maximum, Arithmetic::Minimum),
        _ => return None,
    };
    let (operator, left, right) = if is_same_leaf(left, then) && is_same_leaf(right, otherwise) {
        (operator, left, right)
    } else if is_same_leaf(left, otherwise) && is_same_leaf(right, then) {
        (opposite, right, left)
    } else {
        return None;
    };
    Some(Expr::Arithmetic { operator, left: Box::new(left.take()), right: Box::new(right.take()) })
}

fn is_same_leaf(one: &Expr, other: &Expr) -> bool {
    let identity = |expr: &Expr| (expr.as_local(), number_of(expr).map(f64::to_bits));
    identity(one) != (None, None) && identity(one) == identity(other)
}

fn number_of(expr: &Expr) -> Option<f64> {
    if let Expr::Constant(Constant::Number(number)) = expr { Some(*number) } else { None }
}

fn boolean_of(expr: &Expr) -> Option<bool> {
    if let Expr::Constant(Constant::Boolean(boolean)) = expr { Some(*boolean) } else { None }
}

fn number(number: f64) -> Expr {
    Expr::Constant(Constant::Number(number))
}

fn boolean(boolean: bool) -> Expr {
    Expr::Constant(Constant::Boolean(boolean))
}
