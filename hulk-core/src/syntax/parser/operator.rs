//! Operators, by precedence climbing.

use super::Parser;
use super::nesting::Level;
use super::recovery::ungrouped;
use crate::diagnostic::{Problem, Proposal};
use crate::options::Dialect;
use crate::syntax::ast::{BinaryOperator, Expr, ExprKind, Link, UnaryOperator};
use crate::syntax::extension::Extension;
use crate::syntax::token::TokenKind;

/// The operators between `:=` and `as`, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Assignment,
    Or,
    And,
    Equality,
    Comparison,
    Concatenation,
    Sum,
    Product,
}

impl Parser<'_> {
    /// Any expression.
    pub(super) fn expression(&mut self) -> Expr {
        let target = self.tighter_than(Precedence::Assignment);
        if self.at(TokenKind::Assign) {
            self.assignment(target)
        } else if self.at(TokenKind::Equals) || self.at_compound_assignment() {
            self.foreign_assignment(target)
        } else {
            target
        }
    }

    /// An expression that is the body of something, or the right side of `:=`.
    pub(super) fn body(&mut self) -> Expr {
        self.nested(Level::Body, Self::expression)
    }

    /// `target := value`, from the `:=`.
    fn assignment(&mut self, target: Expr) -> Expr {
        let start = target.span;
        if !target.is_place() {
            let message = format!("Cannot assign to '{}'.", self.quote(start));
            let hint = "The left side of ':=' is a variable, an attribute or 'vector[index]'.";
            self.guess(Problem::syntax(start, message).with_hint(hint));
        }
        self.bump();
        let value = Box::new(self.body());
        if !target.is_place() {
            return self.node(start, ExprKind::Error);
        }
        self.node(start, ExprKind::Assign { target: Box::new(target), value })
    }

    /// Operands joined by operators that bind tighter than `floor`.
    fn tighter_than(&mut self, floor: Precedence) -> Expr {
        let mut left = self.cast();
        // Each turn must be looser than the last, or broken text could nest without a bound.
        let mut ceiling = None;
        while let Some((precedence, operator)) = self.infix()
            && precedence > floor
            && ceiling.is_none_or(|ceiling| precedence < ceiling)
        {
            ceiling = Some(precedence);
            left = match operator {
                Some(_) => self.chain(left, precedence),
                None => self.type_test(left),
            };
            if matches!(precedence, Precedence::Equality | Precedence::Comparison) {
                self.refuse_second_comparison(&left, precedence);
            }
        }
        left
    }

    /// The precedence and the meaning of the next token as an operator. `is` has no meaning here.
    fn infix(&self) -> Option<(Precedence, Option<BinaryOperator>)> {
        use BinaryOperator::*;
        let (precedence, operator) = match self.kind() {
            _ if self.at_compound_assignment() || self.at_generator_bar() => return None,
            TokenKind::Bar | TokenKind::DoubleBar => (Precedence::Or, Or),
            TokenKind::Ampersand | TokenKind::DoubleAmpersand => (Precedence::And, And),
            TokenKind::DoubleEquals => (Precedence::Equality, Equal),
            TokenKind::NotEquals => (Precedence::Equality, NotEqual),
            TokenKind::Less => (Precedence::Comparison, Less),
            TokenKind::LessOrEqual => (Precedence::Comparison, LessOrEqual),
            TokenKind::Greater => (Precedence::Comparison, Greater),
            TokenKind::GreaterOrEqual => (Precedence::Comparison, GreaterOrEqual),
            TokenKind::FatArrow if self.context.in_condition => {
                (Precedence::Comparison, GreaterOrEqual)
            }
            TokenKind::Is => return Some((Precedence::Comparison, None)),
            TokenKind::At => (Precedence::Concatenation, Concat),
            TokenKind::DoubleAt => (Precedence::Concatenation, ConcatWithSpace),
            TokenKind::Plus => (Precedence::Sum, Add),
            TokenKind::Minus if self.at_line_after_block() => return None,
            TokenKind::Minus => (Precedence::Sum, Subtract),
            TokenKind::Star => (Precedence::Product, Multiply),
            TokenKind::Slash | TokenKind::Backslash => (Precedence::Product, Divide),
            TokenKind::Percent => (Precedence::Product, Remainder),
            TokenKind::Name if self.at_foreign_operator("mod") && !self.at_line_start() => {
                (Precedence::Product, Remainder)
            }
            TokenKind::Name if self.at_foreign_operator("or") => (Precedence::Or, Or),
            TokenKind::Name if self.at_foreign_operator("and") => (Precedence::And, And),
            _ => return None,
        };
        Some((precedence, Some(operator)))
    }

    /// Whether a block has ended on an earlier line. Its `;` is optional, so a `-1` here is the
    /// next statement: taking it from the block's value would be silently wrong.
    fn at_line_after_block(&self) -> bool {
        self.previous().kind == TokenKind::CloseBrace
            && !self.context.in_parentheses
            && self.at_line_start()
    }

    /// `first` and the operators of one precedence after it; only one, if they compare.
    fn chain(&mut self, first: Expr, precedence: Precedence) -> Expr {
        let mut links = Vec::with_capacity(1);
        while let Some((next, Some(operator))) = self.infix()
            && next == precedence
        {
            self.check_spelling(operator);
            let span = self.bump();
            links.push(Link { operator, span, operand: self.tighter_than(precedence) });
            if matches!(precedence, Precedence::Equality | Precedence::Comparison) {
                break;
            }
        }
        self.node(first.span, ExprKind::Chain { first: Box::new(first), links })
    }

    fn check_spelling(&mut self, operator: BinaryOperator) {
        match self.kind() {
            TokenKind::DoubleBar | TokenKind::DoubleAmpersand | TokenKind::Backslash => {
                self.extension(Extension::SpellingOf(operator.symbol()), self.span());
            }
            TokenKind::FatArrow => {
                self.report(self.correction(self.span(), "Operator '=>' does not compare.", ">="));
            }
            TokenKind::Name => self.report_foreign_word(operator.symbol()),
            _ => {}
        }
    }

    /// `value is T`, from the `is`.
    fn type_test(&mut self, value: Expr) -> Expr {
        self.bump();
        let target = Box::new(self.type_in_expression());
        self.node(value.span, ExprKind::Is { value: Box::new(value), target })
    }

    /// Reports `a < b < c`, and takes the rest of it.
    fn refuse_second_comparison(&mut self, first: &Expr, precedence: Precedence) {
        let at_comparison = |parser: &Self| parser.infix().is_some_and(|(at, _)| at == precedence);
        if !at_comparison(self) {
            return;
        }
        let message = format!("Operator '{}' cannot follow a comparison.", self.quote(self.span()));
        let mut problem = Problem::syntax(self.span(), message);
        if let ExprKind::Chain { links, .. } = &first.kind {
            let (middle, advice) = (&links[0].operand, "Join two comparisons with '&'.");
            problem = if let Some(middle) = self.repeatable(middle) {
                problem.with_fix(Proposal::replace(self.gap(), format!(" & {middle}")).or(advice))
            } else {
                problem.with_hint(format!("{advice} Keep the middle value in a variable."))
            };
        }
        // The result is a Boolean, which only `==`, `!=` and `is` can take.
        if precedence == Precedence::Equality || self.at(TokenKind::Is) {
            let grouped = Proposal::wrap(first.span, "(", ")");
            problem =
                problem.with_fix(grouped.because("To test the first one's result, group it."));
        }
        self.report(problem);
        while at_comparison(self) {
            self.bump();
            self.tighter_than(precedence);
        }
    }

    /// `value as T`
    fn cast(&mut self) -> Expr {
        self.with_suffixes(|parser| {
            let mut value = parser.unary();
            while parser.eat(TokenKind::As) {
                let target = Box::new(parser.type_in_expression());
                value = parser.node(value.span, ExprKind::As { value: Box::new(value), target });
                parser.count_suffix();
                if parser.at(TokenKind::Dot) {
                    let message = "A cast needs parentheses before its member is used.";
                    parser.report(ungrouped(value.span, message));
                    value = parser.suffixes(value);
                } else if matches!(parser.kind(), TokenKind::Caret | TokenKind::DoubleStar) {
                    let message = "A cast needs parentheses before it is raised to a power.";
                    parser.get_lost(ungrouped(value.span, message));
                }
            }
            value
        })
    }

    /// `-x` and `!x`, which apply to a whole power.
    fn unary(&mut self) -> Expr {
        match self.kind() {
            TokenKind::Minus if self.dialect != Dialect::Hulki => {
                self.prefixed(UnaryOperator::Negate, Self::unary)
            }
            TokenKind::Bang => self.prefixed(UnaryOperator::Not, Self::unary),
            TokenKind::Name if self.at_foreign_prefix("not") => self.foreign_not(),
            _ => self.power(),
        }
    }

    /// `not x`, which applies to a whole comparison in the languages that have it.
    fn foreign_not(&mut self) -> Expr {
        let word = self.with_space_after(self.span());
        let error = self.noting(|parser| parser.report(parser.foreign_word()));
        let negation =
            self.prefixed(UnaryOperator::Not, |parser| parser.tighter_than(Precedence::And));
        let bang = match &negation.kind {
            ExprKind::Unary { operand, .. } if operand.has_infix() => {
                Proposal::replace(word, "!(").and(self.gap(), ")")
            }
            _ => Proposal::replace(word, "!"),
        };
        self.advise(error, bang.or("Write '!' for 'not'."));
        negation
    }

    fn prefixed(&mut self, operator: UnaryOperator, operand: fn(&mut Self) -> Expr) -> Expr {
        let start = self.bump();
        let operand = Box::new(self.nested(Level::Body, operand));
        self.node(start, ExprKind::Unary { operator, operand })
    }

    /// `base ^ exponent`, which nests to the right.
    fn power(&mut self) -> Expr {
        let base = self.power_base();
        if !matches!(self.kind(), TokenKind::Caret | TokenKind::DoubleStar)
            || self.at_compound_assignment()
        {
            return base;
        }
        let span = self.bump();
        let operand = self.nested(Level::Body, Self::unary);
        let links = vec![Link { operator: BinaryOperator::Power, span, operand }];
        self.node(base.span, ExprKind::Chain { first: Box::new(base), links })
    }

    /// Only `hulki` gets here before a `-`: there it binds tighter than `^`.
    fn power_base(&mut self) -> Expr {
        match self.kind() {
            TokenKind::Minus => self.prefixed(UnaryOperator::Negate, Self::power_base),
            TokenKind::Bang => self.unary(),
            _ => self.suffixed(),
        }
    }
}
