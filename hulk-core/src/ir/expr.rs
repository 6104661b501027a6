//! The expressions of the IR. Operands are evaluated in the order of their fields.
//!
//! The passes and the engine recurse on this tree, so a front end keeps it shallow: it cuts a long
//! arithmetic chain into statements of at most [`LONGEST_CHAIN`] operators.

use smol_str::SmolStr;

use super::{ClassId, FunctionId, GlobalId, LocalId, SelectorId, SiteId, TestId};

/// The most operators of one flat chain that a front end nests in one expression.
pub const LONGEST_CHAIN: usize = 16;

/// A value that is known before the program runs.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// A number, already rounded to the program's width.
    Number(f64),
    Boolean(bool),
    String(SmolStr),
    Null,
}

/// An operation on two numbers that gives a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    /// `if (left < right) left else right`. Only the passes make this and the next.
    Minimum,
    /// `if (left > right) left else right`
    Maximum,
}

/// An operation on two values that gives a boolean. `!=` is `Not` of an equality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// `==` on two numbers.
    EqualNumbers,
    /// `==` on any two values: numbers, strings and booleans by value, the rest by identity.
    Equal,
}

impl Comparison {
    /// Whether it holds of two numbers.
    #[inline(always)]
    pub fn holds<N: PartialOrd>(self, left: N, right: N) -> bool {
        match self {
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
            Self::EqualNumbers | Self::Equal => left == right,
        }
    }
}

/// An operation that the runtime provides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    /// `(any)`: prints it and gives it back.
    Print,
    /// `(number)`
    Sqrt,
    /// `(number)`
    Sin,
    /// `(number)`
    Cos,
    /// `(number)`
    Exp,
    /// `(base, number)`
    Log,
    /// `()`
    Rand,
    /// `(vector or null)`: how many items it has.
    Size,
    /// `(vector or null)`: advances the vector's own cursor, and tells whether it is on an item.
    /// After the last item it gives false and starts over.
    VectorNext,
    /// `(vector or null)`: the item under the vector's own cursor; an error if there is none.
    VectorCurrent,
    /// `(object)`: `next()` of a range, whose first three fields are made as `from`, `below`, 0.
    /// The third counts the turns, in a form that only these two builtins read.
    RangeNext,
    /// `(object)`: `current()` of a range.
    RangeCurrent,
    /// `(object)`: `current()` of a range over a vector's indices, whose fourth field is that
    /// vector; an error if it is on no item.
    CursorCurrent,
    /// `(object or null)`: the iterator of a walk in progress; an error, that there is no current
    /// item, if it is null.
    InProgress,
    /// `(object or null)`: the receiver of an inlined method; an error if it is null.
    Receiver,
    /// `(any)`: a number itself, a boolean as 1 or 0, else an error.
    ToNumber,
    /// `(any)`: a boolean itself, 1 or 0 as a boolean, else an error.
    ToBoolean,
    /// `(any)`: the value itself; an error, that a function was wanted, if it is null.
    Callable,
}

/// An expression. Every one has a value.
#[derive(Clone, Debug)]
pub enum Expr {
    Constant(Constant),
    Local(LocalId),
    /// Makes a variable that lives to the end of the `Block` of which this is a direct item. It is
    /// a fresh variable each time. Each local is made in one place only. Its value is `value`'s.
    Define {
        local: LocalId,
        value: Box<Expr>,
    },
    /// Assigns, and gives the value assigned, as the other three `Set`s do.
    SetLocal {
        local: LocalId,
        value: Box<Expr>,
    },
    Global(GlobalId),
    SetGlobal {
        global: GlobalId,
        value: Box<Expr>,
    },

    /// Of a number.
    Negate(Box<Expr>),
    Arithmetic {
        operator: Arithmetic,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Compare {
        operator: Comparison,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// Of a boolean.
    Not(Box<Expr>),
    /// Whether all these booleans hold. It stops at the first that doesn't.
    All(Vec<Expr>),
    /// Whether any of these booleans holds. It stops at the first that does.
    Any(Vec<Expr>),
    /// Evaluates all the parts, of any types, then joins them as `print` shows them. A part whose
    /// text a later part could change (a vector) needs a `Concat` of its own.
    Concat {
        parts: Vec<Expr>,
        site: SiteId,
    },
    Builtin {
        builtin: Builtin,
        arguments: Vec<Expr>,
        site: SiteId,
    },

    /// The value of the last item; null if there is none.
    Block(Vec<Expr>),
    /// The body of the first (condition, body) whose condition holds.
    If {
        arms: Vec<(Expr, Expr)>,
        otherwise: Box<Expr>,
    },
    Loop(Box<Loop>),

    /// Calls a function.
    Call {
        function: FunctionId,
        arguments: Vec<Expr>,
        site: SiteId,
    },
    /// Calls the method that the class of the first argument has for `selector`. It is an error,
    /// once all the arguments are evaluated, if that one is null.
    CallMethod {
        selector: SelectorId,
        arguments: Vec<Expr>,
        site: SiteId,
    },
    /// An object with these fields, the inherited ones first.
    New {
        class: ClassId,
        fields: Vec<Expr>,
        site: SiteId,
    },
    /// A field of an object; an error if that is null.
    Field {
        object: Box<Expr>,
        field: usize,
        site: SiteId,
    },
    SetField {
        object: Box<Expr>,
        field: usize,
        value: Box<Expr>,
        site: SiteId,
    },
    /// Whether a value belongs to a type.
    Is {
        value: Box<Expr>,
        test: TestId,
    },
    /// The value; an error if it doesn't belong to the type.
    Cast {
        value: Box<Expr>,
        test: TestId,
        site: SiteId,
    },

    /// A vector of these items.
    Vector {
        class: ClassId,
        items: Vec<Expr>,
        site: SiteId,
    },
    NewVector(Box<NewVector>),
    /// A vector of the values of all the turns of a loop.
    Collect {
        class: ClassId,
        turns: Box<Loop>,
    },
    /// An item of a vector; an error if that is null or the number is no index of it.
    Index {
        vector: Box<Expr>,
        index: Box<Expr>,
        site: SiteId,
    },
    SetIndex {
        vector: Box<Expr>,
        index: Box<Expr>,
        value: Box<Expr>,
        site: SiteId,
    },
}

/// The code that runs `statements` and then gives `last`.
pub fn after(mut statements: Vec<Expr>, last: Expr) -> Expr {
    if statements.is_empty() {
        return last;
    }
    statements.push(last);
    Expr::Block(statements)
}

/// A loop, whose value is that of its last turn.
#[derive(Clone, Debug)]
pub struct Loop {
    /// What decides the turns.
    pub header: LoopHeader,
    /// What each turn evaluates.
    pub body: Expr,
    /// Its value after no turn.
    pub default: Constant,
    /// Where a null vector, or running out of time or memory, is reported.
    pub site: SiteId,
}

/// What decides the turns of a loop. A `local` is made by the loop, fresh on each turn, and
/// assigning it changes no later turn.
#[derive(Clone, Debug)]
pub enum LoopHeader {
    /// While a boolean holds.
    While(Expr),
    /// For `from`, `from + 1`, … under `below`. The turns are counted exactly at either width.
    Range { local: LocalId, from: Expr, below: Expr },
    /// For each item of a vector; an error if that is null.
    Items { local: LocalId, vector: Expr },
}

/// A vector whose size is computed.
#[derive(Clone, Debug)]
pub struct NewVector {
    /// The vector's class.
    pub class: ClassId,
    /// A number; an error if it is negative or has a fraction.
    pub size: Expr,
    /// Its items.
    pub items: Items,
    /// Where a bad size is reported.
    pub site: SiteId,
}

/// The items of a vector whose size is computed.
#[derive(Clone, Debug)]
pub enum Items {
    /// All the same.
    Filled(Constant),
    /// `item`, evaluated with each index in turn in the fresh local `index`.
    Computed { index: LocalId, item: Expr },
}
