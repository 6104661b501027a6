//! Bounds the depth of the tree, so that no pass over it can overflow its stack.
//!
//! Brackets, bodies and suffixes are counted apart, so that a level that a reader counts once,
//! such as `if (c) {` or `-(`, is never counted twice.

use super::Parser;
use crate::diagnostic::Problem;
use crate::limits::NESTING;

/// A way in which one piece of syntax holds another.
#[derive(Clone, Copy)]
pub enum Level {
    /// Between `(…)`, `[…]` or `{…}`.
    Brackets,
    /// After a keyword, an arrow, a prefix operator, `^` or `:=`.
    Body,
}

/// How deep the parser is.
#[derive(Default)]
pub struct Depths {
    /// The open levels of each kind.
    levels: [usize; 2],
    /// The most suffixes on any path down from the operand being parsed. A suffix wraps what is
    /// already parsed, so this is a height, counted from the leaves.
    suffixes: usize,
}

impl Parser<'_> {
    /// Runs `production` one level deeper.
    pub(super) fn nested<T>(&mut self, level: Level, production: impl FnOnce(&mut Self) -> T) -> T {
        self.depths.levels[level as usize] += 1;
        self.check_depth(self.depths.levels[level as usize]);
        let result = production(self);
        self.depths.levels[level as usize] -= 1;
        result
    }

    /// Runs `production`, which parses an operand and then calls [`Parser::count_suffix`] for each
    /// suffix that it puts around it.
    pub(super) fn with_suffixes<T>(&mut self, production: impl FnOnce(&mut Self) -> T) -> T {
        let siblings = std::mem::take(&mut self.depths.suffixes);
        let result = production(self);
        self.depths.suffixes = self.depths.suffixes.max(siblings);
        result
    }

    pub(super) fn count_suffix(&mut self) {
        self.depths.suffixes += 1;
        self.check_depth(self.depths.suffixes);
    }

    /// Past the limit the parser stands at the end of the text, where nothing nests further.
    fn check_depth(&mut self, depth: usize) {
        if depth > NESTING {
            let message = format!("The program is nested more than {NESTING} levels deep.");
            let hint = "Move the inner parts to variables or functions of their own.";
            self.give_up(Problem::syntax(self.previous().span, message).with_hint(hint));
        }
    }
}
