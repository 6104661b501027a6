//! Expressions, as written.

use smol_str::SmolStr;

use super::{Binding, Name, Signature, TypeExpr};
use crate::source::Span;

/// An expression and its place.
#[derive(Clone, Debug)]
pub struct Expr {
    /// Which form it has.
    pub kind: ExprKind,
    /// All its text.
    pub span: Span,
}

impl Expr {
    /// Whether it is a `let` with no `in`.
    pub fn is_open_let(&self) -> bool {
        matches!(self.kind, ExprKind::Let { body: None, .. })
    }

    /// Whether an operator stands between its operands, outside all brackets.
    pub fn has_infix(&self) -> bool {
        matches!(self.kind, ExprKind::Chain { .. } | ExprKind::Is { .. } | ExprKind::Assign { .. })
    }

    /// Whether evaluating it twice is surely the same as evaluating it once.
    pub fn is_repeatable(&self) -> bool {
        use ExprKind::*;
        let mut is_repeatable = matches!(self.kind, Number(_) | String(_) | Boolean(_) | Name(_))
            || matches!(self.kind, Group(_) | Unary { .. } | Chain { .. })
            || matches!(self.kind, Member { .. } | Index { .. });
        self.for_each_child(|child| is_repeatable = is_repeatable && child.is_repeatable());
        is_repeatable
    }

    /// Whether it has the form of something that can be assigned.
    pub fn is_place(&self) -> bool {
        matches!(self.kind, ExprKind::Name(_) | ExprKind::Member { .. } | ExprKind::Index { .. })
    }
}

/// The forms of an expression.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A number as it is spelt: its value depends on the width.
    Number(SmolStr),
    /// A string, with its escapes resolved.
    String(SmolStr),
    /// `true` or `false`
    Boolean(bool),
    /// A variable, function or constant; `self` and `base` too.
    Name(Name),
    /// `(inner)`
    Group(Box<Expr>),
    /// `-x` or `!x`
    Unary { operator: UnaryOperator, operand: Box<Expr> },
    /// `a + b - c`: operators of one precedence, applied from the left.
    ///
    /// A comparison has exactly one link. So has `^`, which nests to the right.
    Chain { first: Box<Expr>, links: Vec<Link> },
    /// `target := value`, where the target is a `Name`, a `Member` or an `Index`.
    Assign { target: Box<Expr>, value: Box<Expr> },
    /// `value is T`
    Is { value: Box<Expr>, target: Box<TypeExpr> },
    /// `value as T`
    As { value: Box<Expr>, target: Box<TypeExpr> },
    /// `callee(arguments)`. A method call is a call of a `Member`.
    Call { callee: Box<Expr>, arguments: Vec<Expr> },
    /// `object.name`
    Member { object: Box<Expr>, name: Name },
    /// `vector[index]`
    Index { vector: Box<Expr>, index: Box<Expr> },
    /// `{ a; b; }`
    Block(Vec<Expr>),
    /// `let a = 1, b = 2 in body`.
    ///
    /// With no body it stands directly in a block or at the top level, and its scope is the rest
    /// of that.
    Let { bindings: Vec<Binding>, body: Option<Box<Expr>> },
    /// `if (c) a elif (d) b else otherwise`
    If { arms: Vec<Arm>, otherwise: Box<Expr> },
    /// `while (condition) body`
    While { condition: Box<Expr>, body: Box<Expr> },
    /// `for (variable in items) body`
    For(Box<Iteration>),
    /// `[body | variable in items]`
    Generator(Box<Iteration>),
    /// `[a, b]` or `{a, b}`
    Vector(Vec<Expr>),
    /// `new T(arguments)`
    New { name: Name, arguments: Vec<Expr> },
    /// `new T[size]`, perhaps with `{ i -> item }`
    NewVector(Box<NewVector>),
    /// `(x) => body` or `function (x) -> body`
    Lambda(Box<Lambda>),
    /// `name(arguments) { block }`, which only a macro accepts. None is left after expansion.
    BlockCall { name: Name, arguments: Vec<Expr>, block: Box<Expr> },
    /// `@place` as a macro's argument. None is left after expansion.
    Symbol(Box<Expr>),
    /// `match (subject) { cases }` in a macro. None is left after expansion.
    Match { subject: Box<Expr>, cases: Vec<Case> },
    /// `name: T` inside the pattern of a `case`. None is left after expansion.
    Capture { name: Name, annotation: Box<TypeExpr> },
    /// Made by expansion: an expression that must conform to a type that a macro declares.
    Promised(Box<Promise>),
    /// Stands where a syntax error was reported, so that editors can use the rest of the tree.
    Error,
}

/// A prefix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    /// `-`
    Negate,
    /// `!`
    Not,
}

/// An infix operator, whichever way it is spelt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Concat,
    ConcatWithSpace,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl BinaryOperator {
    /// Its standard spelling.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Or => "|",
            Self::And => "&",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Concat => "@",
            Self::ConcatWithSpace => "@@",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Power => "^",
        }
    }
}

/// An operator of a chain, with the operand to its right.
#[derive(Clone, Debug)]
pub struct Link {
    /// The operator.
    pub operator: BinaryOperator,
    /// The operator's own text.
    pub span: Span,
    /// The operand after it.
    pub operand: Expr,
}

/// The `if` or one `elif` of a conditional.
#[derive(Clone, Debug)]
pub struct Arm {
    /// What stands in the parentheses.
    pub condition: Expr,
    /// What runs when it holds.
    pub body: Expr,
}

/// What a `for` and a generator have in common.
#[derive(Clone, Debug)]
pub struct Iteration {
    /// The variable, fresh on each turn.
    pub variable: Name,
    /// Its type, if written.
    pub annotation: Option<TypeExpr>,
    /// What is walked.
    pub items: Expr,
    /// What is evaluated on each turn.
    pub body: Expr,
}

/// `new T[size]{ index -> item }`
#[derive(Clone, Debug)]
pub struct NewVector {
    /// The type of the items.
    pub element: TypeExpr,
    /// How many there are.
    pub size: Expr,
    /// The index's name and the expression that computes each item.
    pub initializer: Option<(Name, Expr)>,
}

/// An anonymous function.
#[derive(Clone, Debug)]
pub struct Lambda {
    /// Its parameters and result.
    pub signature: Signature,
    /// Its body.
    pub body: Expr,
}

/// `case (pattern) => body;` or `default => body;`
#[derive(Clone, Debug)]
pub struct Case {
    /// An expression with `Capture`s in it; `None` for `default`.
    pub pattern: Option<Expr>,
    /// What the `match` becomes when the pattern fits.
    pub body: Expr,
    /// The whole case.
    pub span: Span,
}

/// An expression, and the type that a macro says it has.
#[derive(Clone, Debug)]
pub struct Promise {
    /// The expression.
    pub value: Expr,
    /// The type that it must conform to.
    pub annotation: TypeExpr,
    /// The macro's name.
    pub macro_name: SmolStr,
    /// What the expression is to the macro.
    pub role: PromiseRole,
}

/// What a promised expression is to its macro.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromiseRole {
    /// An argument. It keeps its own type.
    Argument,
    /// The whole expansion. It takes the declared type, as a function's result does.
    Result,
}
