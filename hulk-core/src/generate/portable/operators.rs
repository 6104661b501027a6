//! The operators and builtin functions of a rehearsal.

use super::order::Effect;
use super::rehearsal::Rehearsal;
use super::value::{FOREIGN, Scope, Value};
use super::{Unportable, Verdict, require};
use crate::syntax::ast::{BinaryOperator, Expr, ExprKind, Link, UnaryOperator};

/// Strings stay short enough to read, and to fit any compiler's buffer.
const LONGEST_STRING: usize = 80;

impl<'a> Rehearsal<'a> {
    pub(super) fn unary(
        &mut self,
        operator: UnaryOperator,
        operand: &'a Expr,
        scope: Scope,
    ) -> Verdict<Value<'a>> {
        let operand = self.value(operand, scope)?;
        Ok(match operator {
            UnaryOperator::Negate => Value::Number(-operand.number()?),
            UnaryOperator::Not => Value::Boolean(!operand.boolean()?),
        })
    }

    pub(super) fn chain(
        &mut self,
        first: &'a Expr,
        links: &'a [Link],
        scope: Scope,
    ) -> Verdict<Value<'a>> {
        let mark = self.mark();
        let mut left = self.value(first, scope)?;
        for Link { operator, operand, .. } in links {
            let outer = self.frozen;
            // A compiler may skip this operand or not, so it must be harmless either way.
            if matches!(operator, BinaryOperator::And | BinaryOperator::Or) {
                self.frozen = Some(self.store.age());
            }
            let right = self.beside(mark, |this| this.value(operand, scope))?;
            self.frozen = outer;
            left = apply(&left, *operator, &right)?;
        }
        Ok(left)
    }

    pub(super) fn builtin(
        &mut self,
        name: &str,
        arguments: &'a [Expr],
        scope: Scope,
    ) -> Verdict<Value<'a>> {
        if let ("print", [argument]) = (name, arguments) {
            let line = self.line(argument, scope)?;
            require(self.frozen.is_none(), "it prints to the right of '&' or '|'")?;
            self.effects.push(Effect::Print);
            self.output.extend([&line, "\n"]);
            return Ok(Value::Unspecified);
        }
        match (name, &self.values(arguments, scope, self.mark())?[..]) {
            ("sqrt", [square]) => Value::small(square.number()?.sqrt()),
            ("range", [from, below]) => {
                Ok(Value::Counter(from.number()? as i32..below.number()? as i32))
            }
            _ => Err(FOREIGN),
        }
    }

    /// What `print(argument)` writes. Compilers spell numbers in many ways, so a number may be
    /// joined to a string only here, after a space, where comparing outputs can allow for that.
    fn line(&mut self, argument: &'a Expr, scope: Scope) -> Verdict<String> {
        if let ExprKind::Chain { first, links } = &argument.kind
            && let [Link { operator: BinaryOperator::ConcatWithSpace, operand, .. }] = &links[..]
        {
            let mark = self.mark();
            let Value::String(label) = self.value(first, scope)? else { return Err(FOREIGN) };
            let value = self.beside(mark, |this| this.value(operand, scope))?;
            return Ok(format!("{label} {}", shown(&value)?));
        }
        shown(&self.value(argument, scope)?)
    }
}

fn shown(value: &Value) -> Verdict<String> {
    match value {
        Value::String(text) => Ok(text.to_string()),
        Value::Number(number) if *number != 0.0 || number.is_sign_positive() => {
            Ok(number.to_string())
        }
        _ => Err(Unportable("compilers differ on how a value prints")),
    }
}

fn apply<'a>(left: &Value, operator: BinaryOperator, right: &Value) -> Verdict<Value<'a>> {
    use BinaryOperator::{And, Concat, ConcatWithSpace, Equal, NotEqual, Or};
    let equality = |are_equal: bool| Ok(Value::Boolean(are_equal == (operator == Equal)));
    match (left, operator, right) {
        (Value::Number(left), _, Value::Number(right)) => on_numbers(*left, operator, *right),
        (Value::Boolean(left), And, Value::Boolean(right)) => Ok(Value::Boolean(left & right)),
        (Value::Boolean(left), Or, Value::Boolean(right)) => Ok(Value::Boolean(left | right)),
        (Value::String(left), Equal | NotEqual, Value::String(right)) => equality(left == right),
        (Value::String(left), Concat | ConcatWithSpace, Value::String(right)) => {
            let joined = [left.as_str(), right].join(if operator == Concat { "" } else { " " });
            require(joined.len() <= LONGEST_STRING, "a string is long")?;
            Ok(Value::String(joined.into()))
        }
        _ => Err(FOREIGN),
    }
}

fn on_numbers<'a>(left: f64, operator: BinaryOperator, right: f64) -> Verdict<Value<'a>> {
    use BinaryOperator::*;
    match operator {
        Equal => Ok(Value::Boolean(left == right)),
        NotEqual => Ok(Value::Boolean(left != right)),
        Less => Ok(Value::Boolean(left < right)),
        LessOrEqual => Ok(Value::Boolean(left <= right)),
        Greater => Ok(Value::Boolean(left > right)),
        GreaterOrEqual => Ok(Value::Boolean(left >= right)),
        Add => Value::small(left + right),
        Subtract => Value::small(left - right),
        Multiply => Value::small(left * right),
        Divide => Value::small(left / right),
        Remainder => {
            require(left >= 0.0 && right > 0.0, "compilers differ on the sign of a remainder")?;
            Value::small(left % right)
        }
        Power => {
            // By multiplying, as `powf` need not give the same on every platform.
            require((0.0..=32.0).contains(&right), "an exponent is negative or large")?;
            Value::small((0..right as u32).fold(1.0, |product, _| product * left))
        }
        And | Or | Concat | ConcatWithSpace => Err(FOREIGN),
    }
}
