//! The text of expressions, and where a portable program needs parentheses.
//!
//! This is stricter than our grammar: it leaves them out only where every compiler's table of
//! precedence agrees.

use crate::syntax::ast::{BinaryOperator, Expr, ExprKind, UnaryOperator};

/// How tightly an expression holds together, from loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Assignment,
    /// `let`, `if`, loops, lambdas, blocks, `is` and `as`.
    Open,
    Or,
    And,
    Not,
    Comparison,
    Concat,
    Sum,
    Product,
    Negation,
    /// `^`, and `new`, which some grammars do not let a `.` follow.
    Power,
    Primary,
}

impl Level {
    /// The level of a chain of `operator`, and the least that its operands must have.
    pub fn of_operator(operator: BinaryOperator) -> (Self, Self) {
        use BinaryOperator as Operator;
        match operator {
            Operator::Or => (Self::Or, Self::And),
            Operator::And => (Self::And, Self::Not),
            Operator::Equal
            | Operator::NotEqual
            | Operator::Less
            | Operator::LessOrEqual
            | Operator::Greater
            | Operator::GreaterOrEqual => (Self::Comparison, Self::Concat),
            Operator::Concat | Operator::ConcatWithSpace => (Self::Concat, Self::Primary),
            Operator::Add | Operator::Subtract => (Self::Sum, Self::Product),
            Operator::Multiply | Operator::Divide | Operator::Remainder => {
                (Self::Product, Self::Negation)
            }
            Operator::Power => (Self::Power, Self::Primary),
        }
    }

    /// The level of `expr`.
    pub fn of(expr: &Expr) -> Self {
        match &expr.kind {
            ExprKind::Assign { .. } => Self::Assignment,
            ExprKind::Let { .. }
            | ExprKind::If { .. }
            | ExprKind::While { .. }
            | ExprKind::For(_)
            | ExprKind::Lambda(_)
            | ExprKind::Block(_)
            | ExprKind::BlockCall { .. }
            | ExprKind::Is { .. }
            | ExprKind::As { .. } => Self::Open,
            ExprKind::Chain { links, .. } => Self::of_operator(links[0].operator).0,
            ExprKind::Unary { operator: UnaryOperator::Not, .. } => Self::Not,
            ExprKind::Unary { operator: UnaryOperator::Negate, .. } => Self::Negation,
            ExprKind::New { .. } | ExprKind::NewVector(_) => Self::Power,
            _ => Self::Primary,
        }
    }
}

/// The text of an expression, which knows when it needs parentheses.
#[derive(Clone, Debug)]
pub struct Code {
    /// The text, without any around it.
    pub text: String,
    /// How tightly it holds together.
    pub level: Level,
}

impl Code {
    /// The expression `text`, which is of `level`.
    pub fn new(level: Level, text: impl ToString) -> Self {
        Self { text: text.to_string(), level }
    }

    /// A name, a literal, a call or the like.
    pub fn primary(text: impl ToString) -> Self {
        Self::new(Level::Primary, text)
    }

    /// Something that reaches as far right as it can.
    pub fn open(text: String) -> Self {
        Self { text, level: Level::Open }
    }

    /// `left operator right`
    pub fn infix(left: Self, operator: BinaryOperator, right: Self) -> Self {
        let (level, operands) = Level::of_operator(operator);
        let extends_left =
            left.level == level && !matches!(level, Level::Comparison | Level::Power);
        let left = if extends_left { left.text } else { left.at(operands) };
        Self { text: format!("{left} {} {}", operator.symbol(), right.at(operands)), level }
    }

    /// The text for a place that needs at least `level`.
    pub fn at(self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text }
    }

    /// The text for an argument, an initialiser or a condition.
    pub fn value(self) -> String {
        self.at(Level::Open)
    }
}
