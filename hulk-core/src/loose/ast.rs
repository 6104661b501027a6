//! The syntax tree of Loose.
//!
//! As in HULK's tree, whatever can be long without nesting is a vector.

use smol_str::SmolStr;

use crate::source::Span;
use crate::syntax::name_of;

/// An identifier where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    /// Its spelling.
    pub text: &'a str,
    /// Its place, which tells it from every other name.
    pub span: Span,
}

impl Name<'_> {
    /// What it is looked up by, which is the same however its accents were saved.
    pub fn key(self) -> SmolStr {
        name_of(self.text)
    }
}

/// Something that ends in `;`.
#[derive(Debug)]
pub enum Statement<'a> {
    /// `let name := value`
    Let { name: Name<'a>, value: Expr<'a> },
    /// `name := value`
    Assign { name: Name<'a>, value: Expr<'a> },
    /// `print value`
    Print(Expr<'a>),
    /// `while condition do body`
    While { condition: Expr<'a>, body: Expr<'a> },
    /// The only statement that has a value.
    Expr(Expr<'a>),
}

/// An expression and its place.
#[derive(Debug)]
pub struct Expr<'a> {
    /// Which form it has.
    pub kind: ExprKind<'a>,
    /// All its text.
    pub span: Span,
}

/// The forms of an expression.
#[derive(Debug)]
pub enum ExprKind<'a> {
    /// A number as it is spelt: its value depends on the width.
    Number(&'a str),
    /// `true` or `false`
    Boolean(bool),
    /// `null`
    Null,
    /// A variable.
    Name(Name<'a>),
    /// `-operand`
    Negate(Box<Expr<'a>>),
    /// `!operand`
    Not(Box<Expr<'a>>),
    /// `a + b - c`: operators of one precedence, applied from the left.
    Chain { first: Box<Expr<'a>>, links: Vec<(Operator, Expr<'a>)> },
    /// `callee(a)(b)`
    Calls { callee: Box<Expr<'a>>, calls: Vec<Call<'a>> },
    /// `{ statements }`
    Block(Vec<Statement<'a>>),
    /// `if a then b else if c then d else otherwise`, as (condition, body) pairs.
    If { arms: Vec<(Expr<'a>, Expr<'a>)>, otherwise: Box<Expr<'a>> },
    /// `parameter -> body`
    Lambda { parameter: Name<'a>, body: Box<Expr<'a>> },
}

/// One `(argument)` after a callee.
#[derive(Debug)]
pub struct Call<'a> {
    /// What is passed.
    pub argument: Expr<'a>,
    /// From the start of the callee to this call's `)`.
    pub span: Span,
}

/// An infix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
}
