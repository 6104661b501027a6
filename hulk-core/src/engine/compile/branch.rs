//! Closures for conditions. `&`, `|` and `!` have none: they only decide what follows each test.

use super::loops::WhileLoop;
use super::{Compiler, Destination, Sink};
use crate::engine::closure::{Exit, Next, Output};
use crate::engine::condition::{
    Bits, Compare, Condition, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, Multiple,
    Relation, Same, Truth,
};
use crate::engine::operand::{Computed, Operand, specialize};
use crate::ir::{Arithmetic, Comparison, Constant, Expr};
use crate::runtime::{Float, Frame};

/// The closure that a test is built into.
#[derive(Clone, Copy)]
pub(super) enum Tester<N> {
    If { then: Exit<N>, otherwise: Exit<N> },
    While(WhileLoop<N>),
}

impl<N: Float> Compiler<'_, N> {
    pub(super) fn conditional(
        &mut self,
        arms: &[(Expr, Expr)],
        otherwise: &Expr,
        destination: Destination<N>,
    ) -> Next<N> {
        let last = self.compile(otherwise, destination);
        arms.iter().rfold(last, |otherwise, (condition, body)| {
            let then = self.compile(body, destination);
            self.choose(condition, then, otherwise)
        })
    }

    /// A condition whose value is wanted.
    pub(super) fn boolean(&mut self, condition: &Expr, sink: Sink<N>) -> Next<N> {
        let [then, otherwise] = [true, false]
            .map(|value| self.operation(&Expr::Constant(Constant::Boolean(value)), sink));
        self.choose(condition, then, otherwise)
    }

    /// Code that goes on to `then` if `condition` holds, and to `otherwise` if not.
    pub(super) fn choose(
        &mut self,
        condition: &Expr,
        then: Next<N>,
        otherwise: Next<N>,
    ) -> Next<N> {
        self.compile(condition, Destination::Branch { then, otherwise })
    }

    pub(super) fn branch(
        &mut self,
        condition: &Expr,
        then: Next<N>,
        otherwise: Next<N>,
    ) -> Next<N> {
        match condition {
            Expr::Constant(Constant::Boolean(true)) => then,
            Expr::Constant(Constant::Boolean(false)) => otherwise,
            Expr::Not(opposite) => self.choose(opposite, otherwise, then),
            Expr::All(all) => all.iter().rfold(then, |rest, one| self.choose(one, rest, otherwise)),
            Expr::Any(any) => any.iter().rfold(otherwise, |rest, one| self.choose(one, then, rest)),
            _ => {
                self.test(condition, Tester::If { then: then.into(), otherwise: otherwise.into() })
            }
        }
    }

    /// Builds `condition`, as a single test, into `tester`.
    pub(super) fn test(&mut self, condition: &Expr, tester: Tester<N>) -> Next<N> {
        match condition {
            Expr::Compare { operator, left, right } => match operator {
                Comparison::Less => self.compare(left, Less, right, tester),
                Comparison::LessOrEqual => self.compare(left, LessOrEqual, right, tester),
                Comparison::Greater => self.compare(left, Greater, right, tester),
                Comparison::GreaterOrEqual => self.compare(left, GreaterOrEqual, right, tester),
                Comparison::EqualNumbers => self.equal_numbers(left, right, tester),
                Comparison::Equal => self.same(left, right, tester),
            },
            Expr::Is { value, test } => {
                let (value, members) = (self.shape(value), self.image.tests[*test]);
                specialize!(self, value in [Slot, Field], {
                    let is = move |frame| members.contains(Operand::<N>::value(&value, frame));
                    self.finish_test(is, tester)
                })
            }
            _ => {
                if let Some(tested) = self.indexed_test(condition, tester) {
                    return tested;
                }
                let boolean = self.shape(condition);
                specialize!(self, boolean in [Slot, Constant, Field], {
                    self.finish_test(Truth(boolean), tester)
                })
            }
        }
    }

    fn compare(
        &mut self,
        left: &Expr,
        relation: impl Relation,
        right: &Expr,
        tester: Tester<N>,
    ) -> Next<N> {
        let (left, right) = (self.shape(left), self.shape(right));
        match tester {
            Tester::If { then, otherwise } => specialize!(
                self,
                left in [Slot, Field, Item, Neighbour, FieldItem, Cell, Sum, Modulo, Product, Dot],
                specialize!(
                    self,
                    right in [Slot, Constant, Field, Item, Neighbour, FieldItem, Cell],
                    self.finish_if(Compare(left, relation, right), then, otherwise)
                )
            ),
            // The passes have put most bounds in variables.
            Tester::While(turns) => specialize!(
                self,
                left in [Slot, Field, Item, Neighbour, FieldItem, Sum, Product],
                specialize!(self, right in [Slot, Constant], {
                    self.finish_while(Compare(left, relation, right), turns)
                })
            ),
        }
    }

    fn equal_numbers(&mut self, left: &Expr, right: &Expr, tester: Tester<N>) -> Next<N> {
        let number = match *right {
            Expr::Constant(Constant::Number(it)) if self.image.specializes && !it.is_nan() => it,
            _ => return self.compare(left, Equal, right, tester),
        };
        if let Expr::Arithmetic { operator, left: dividend, right: divisor } = left {
            return match (operator, number) {
                (Arithmetic::Remainder, 0.0) => self.multiple(dividend, divisor, tester),
                _ => self.compare(left, Equal, right, tester),
            };
        }
        let (operand, bits) = (self.shape(left), |number| N::narrow(number).value().bits());
        let mask = if number == 0.0 { !bits(-0.0) } else { u64::MAX };
        specialize!(self, operand in [Slot, Field, Item, Neighbour, FieldItem, Cell], {
            self.finish_test(Bits { operand, mask, constant: bits(number) & mask }, tester)
        })
    }

    fn multiple(&mut self, dividend: &Expr, divisor: &Expr, tester: Tester<N>) -> Next<N> {
        let dividend = self.shape(dividend);
        if let Expr::Constant(Constant::Number(2.0)) = *divisor {
            let two = Computed(|_| Output::number(N::narrow(2.0)));
            return specialize!(self, dividend in [Slot], {
                self.finish_test(Multiple(dividend, two), tester)
            });
        }
        let divisor = self.shape(divisor);
        specialize!(
            self,
            dividend in [Slot],
            specialize!(self, divisor in [Leaf], {
                self.finish_test(Multiple(dividend, divisor), tester)
            })
        )
    }

    fn same(&mut self, left: &Expr, right: &Expr, tester: Tester<N>) -> Next<N> {
        let (left, right) = (self.held_shape(left, &[right]), self.shape(right));
        specialize!(
            self,
            left in [Slot, Field, Neighbour, FieldItem],
            specialize!(self, right in [Leaf, Field], {
                self.finish_test(Same(left, right), tester)
            })
        )
    }

    pub(super) fn finish_test(
        &mut self,
        condition: impl Condition<N>,
        tester: Tester<N>,
    ) -> Next<N> {
        match tester {
            Tester::If { then, otherwise } => self.finish_if(condition, then, otherwise),
            Tester::While(turns) => self.finish_while(condition, turns),
        }
    }

    fn finish_if(
        &mut self,
        condition: impl Condition<N>,
        then: Exit<N>,
        otherwise: Exit<N>,
    ) -> Next<N> {
        self.boxed(
            move |frame: Frame| {
                if condition.holds(frame) { then.run(frame) } else { otherwise.run(frame) }
            },
        )
    }

    fn finish_while(&mut self, condition: impl Condition<N>, turns: WhileLoop<N>) -> Next<N> {
        self.boxed(move |frame: Frame| turns.run(frame, &condition))
    }
}
