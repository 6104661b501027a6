//! Operations on numbers, booleans and strings.

use super::scope::Scope;
use super::types::Type;
use super::{Form, Writer};
use crate::generate::Construct;
use crate::generate::code::{Code, Level};
use crate::syntax::ast::BinaryOperator::{self, *};

const ARITHMETIC: &[(usize, Form<Type, Code>)] = &[
    (60, Writer::infix),
    (10, Writer::remainder),
    (5, Writer::quotient),
    (5, Writer::power),
    (5, Writer::negation),
    (2, Writer::square_root),
    (4, Writer::conditional_addend),
    (8, Writer::vector_size),
];

const LOGIC: &[(usize, Form<Type, Code>)] = &[
    (55, |writer, _, scope| Some(writer.compare(scope))),
    (12, Writer::equality),
    (20, Writer::infix),
    (8, Writer::not),
    (15, Writer::type_test),
];

const COMPARISONS: [BinaryOperator; 6] =
    [LessOrEqual, GreaterOrEqual, Less, Greater, Equal, NotEqual];

impl Writer {
    /// `Number`, `String` or `Boolean`.
    pub(super) fn plain_type(&mut self) -> Type {
        let strings = if self.allows(Construct::Join) { 2 } else { 0 };
        self.random.weighted(&[(7, Type::Number), (strings, Type::String), (1, Type::Boolean)])
    }

    /// An operator applied to operands, which gives the plain type `wanted`.
    pub(super) fn operation(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        match wanted {
            Type::Number => Some(self.one_of(ARITHMETIC, wanted, scope)),
            Type::Boolean => Some(self.one_of(LOGIC, wanted, scope)),
            _ => self.infix(wanted, scope),
        }
    }

    /// A boolean that is seldom a mere literal.
    pub(super) fn condition(&mut self, scope: &Scope) -> Code {
        if scope.room > 0 && self.random.percent(40) {
            self.expression(&Type::Boolean, scope)
        } else {
            self.one_of(LOGIC, &Type::Boolean, &scope.inner())
        }
    }

    /// `left`, which is of the plain type `ty`, combined with another value of that type.
    pub(super) fn operation_on(&mut self, left: Code, ty: &Type, scope: &Scope) -> Code {
        let right = match ty {
            Type::Boolean => self.other_than(&left, ty, &scope.frozen()),
            // Now and then the right side reads or assigns the very variable that is on the left.
            _ if scope.room > 0 && self.random.percent(40) => self.expression(ty, scope),
            _ => self.other_than(&left, ty, scope),
        };
        self.combine(left, right, ty)
    }

    /// Two values of the plain type `ty`, joined by an operator. A `Boolean` on the right must have
    /// no effects.
    pub(super) fn combine(&mut self, left: Code, right: Code, ty: &Type) -> Code {
        let operator = match ty {
            Type::Boolean if !self.allows(Construct::Logic) => {
                let (left, right) = (left.value(), right.at(Level::Or));
                return Code::open(format!("if ({left}) {right} else {}", self.random.percent(50)));
            }
            Type::Boolean => self.random.pick(&[And, Or]),
            Type::String => self.random.pick(&[Concat, ConcatWithSpace]),
            _ => self.random.weighted(&[(11, Add), (4, Subtract), (4, Multiply)]),
        };
        Code::infix(left, operator, right)
    }

    fn infix(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        let left = self.expression(wanted, scope);
        Some(self.operation_on(left, wanted, scope))
    }

    fn number(&mut self, scope: &Scope) -> Code {
        self.expression(&Type::Number, scope)
    }

    fn literal_between(&mut self, low: usize, high: usize) -> Code {
        Code::primary(self.random.between(low, high))
    }

    fn remainder(&mut self, _: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::Remainder)?;
        Some(Code::infix(self.number(scope), Remainder, self.literal_between(2, 9)))
    }

    /// A division that leaves no fraction.
    fn quotient(&mut self, _: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::Division)?;
        let divisor = self.random.between(2, 5);
        let multiple = Code::primary(divisor * self.random.between(2, 4));
        let product = Code::infix(self.number(scope), Multiply, multiple);
        Some(Code::infix(product, Divide, Code::primary(divisor)))
    }

    fn power(&mut self, _: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::Power)?;
        Some(if self.random.percent(60) {
            Code::infix(self.number(scope), Power, Code::primary(2))
        } else {
            Code::infix(self.literal_between(2, 3), Power, self.simplest(&Type::Count, scope))
        })
    }

    fn negation(&mut self, _: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::Negation)?;
        let operand = self.number(scope).at(Level::Primary);
        (operand != "0").then(|| Code::new(Level::Negation, format!("-{operand}")))
    }

    fn square_root(&mut self, _: &Type, scope: &Scope) -> Option<Code> {
        let root = self.allows(Construct::Root).then(|| self.simplest(&Type::Number, scope))?;
        Some(Code::primary(format!("sqrt({})", Code::infix(root.clone(), Multiply, root).text)))
    }

    /// `a + if (c) x else y`, with no parentheses around the `if`.
    fn conditional_addend(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::IfOperand)?;
        let left = self.number(scope).at(Level::Sum);
        let right = self.branches(scope, |this| this.simplest(wanted, scope).text);
        Some(Code::open(format!("{left} + {right}")))
    }

    /// Comparisons go wrong at their boundary, so the two sides are often equal or nearly so.
    pub(super) fn compare(&mut self, scope: &Scope) -> Code {
        let (left, right) = if self.random.percent(35) && self.allows(Construct::Remainder) {
            let divisor = self.random.between(2, 3);
            let left = Code::infix(self.number(scope), Remainder, Code::primary(divisor));
            (left, self.literal_between(0, divisor - 1))
        } else {
            let left = self.number(scope);
            (left.clone(), self.other_than(&left, &Type::Number, scope))
        };
        let operators =
            if self.allows(Construct::OrEqual) { &COMPARISONS } else { &COMPARISONS[2..] };
        Code::infix(left, self.random.pick(operators), right)
    }

    fn equality(&mut self, _: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::Join).and(self.may(Construct::StringEquality))?;
        let ty = Type::String;
        let left = self.expression(&ty, scope);
        // Two strings that are built alike are equal, though they lie in different places.
        let right = if left.level == Level::Concat && self.random.percent(50) {
            left.clone()
        } else {
            self.other_than(&left, &ty, scope)
        };
        Some(Code::infix(left, self.random.pick(&[Equal, NotEqual]), right))
    }

    /// An expression that does not merely name the same variable as `other`.
    fn other_than(&mut self, other: &Code, ty: &Type, scope: &Scope) -> Code {
        self.expression(ty, &scope.without(&other.text))
    }

    fn not(&mut self, wanted: &Type, scope: &Scope) -> Option<Code> {
        self.may(Construct::Not)?;
        Some(Code::new(
            Level::Not,
            format!("!{}", self.expression(wanted, scope).at(Level::Primary)),
        ))
    }
}
