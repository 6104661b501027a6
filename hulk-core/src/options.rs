//! What a caller may choose about how a program is read and run.

use std::time::Duration;

use crate::interrupt::Interrupt;
use crate::limits::DEFAULT_MEMORY_MIB;

/// The width of `Number`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FloatWidth {
    /// IEEE 754 single precision, as the language reference says.
    #[default]
    Bits32,
    /// IEEE 754 double precision, as most compilers do.
    Bits64,
}

impl FloatWidth {
    /// The value of a number literal, rounded once, straight to this width.
    pub(crate) fn parse(self, literal: &str) -> f64 {
        match self {
            Self::Bits32 => literal.parse::<f32>().map(f64::from),
            Self::Bits64 => literal.parse::<f64>(),
        }
        .expect("the lexers accept only decimal literals")
    }

    /// The number of this width that is nearest to `number`.
    pub(crate) fn round(self, number: f64) -> f64 {
        match self {
            Self::Bits32 => f64::from(number as f32),
            Self::Bits64 => number,
        }
    }
}

/// The variant of the language that a program is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// HULK with the extensions that real programs use.
    #[default]
    Hulk,
    /// HULK with every extension refused.
    Strict,
    /// As `Hulk`, but `&` and `|` evaluate both sides, and unary minus binds tighter than `^`.
    Hulki,
    /// A small loosely typed language of closures.
    Loose,
}

/// A caller's choices.
///
/// Where one of the first three is `None`, the file's `// hulk:` comment may choose instead.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The width of `Number`.
    pub float: Option<FloatWidth>,
    /// The variant of the language.
    pub dialect: Option<Dialect>,
    /// Makes `rand()` repeatable.
    pub seed: Option<u64>,
    /// Whether to run the IR passes and specialise operands. Results are the same either way.
    pub optimize: bool,
    /// The memory that the program may hold, in MiB.
    pub memory_limit_mib: u64,
    /// How long a program, or one entry of a session, may run.
    pub time_limit: Option<Duration>,
    /// Stops the program when it is triggered.
    pub interrupt: Option<Interrupt>,
    pub(crate) shuffle: Option<u64>,
    pub(crate) frees_at_end: bool,
}

impl Options {
    /// Has inference work in an order that `seed` decides, for the tests that this changes nothing.
    #[doc(hidden)]
    pub fn shuffle_inference(&mut self, seed: u64) {
        self.shuffle = Some(seed);
    }

    /// Has a run leak its code and heap, for a process that ends with it. That is much quicker.
    #[doc(hidden)]
    pub fn leave_memory_to_the_system(&mut self) {
        self.frees_at_end = false;
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            float: None,
            dialect: None,
            seed: None,
            optimize: true,
            memory_limit_mib: DEFAULT_MEMORY_MIB,
            time_limit: None,
            interrupt: None,
            shuffle: None,
            frees_at_end: true,
        }
    }
}

/// How flags and `// hulk:` comments spell each width.
pub const WIDTHS: [(&str, FloatWidth); 2] =
    [("32", FloatWidth::Bits32), ("64", FloatWidth::Bits64)];

/// How they spell each dialect.
pub const DIALECTS: [(&str, Dialect); 4] = [
    ("hulk", Dialect::Hulk),
    ("strict", Dialect::Strict),
    ("hulki", Dialect::Hulki),
    ("loose", Dialect::Loose),
];

/// The seed that `text` spells. A negative one stands for the unsigned number with the same bits.
pub fn parse_seed(text: &str) -> Option<u64> {
    text.parse().or_else(|_| text.parse().map(i64::cast_unsigned)).ok()
}
