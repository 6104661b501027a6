//! Compiles the IR to closures and runs them.

use std::io::{self, Write};

use crate::diagnostic::Problem;
use crate::ir;
use crate::options::{FloatWidth, Options};
use crate::runtime::Interrupt;

/// Why a program did not reach its end.
#[derive(Debug)]
pub enum Stop {
    /// A runtime error.
    Error(Box<Problem>),
    /// The user asked for it.
    Interrupted,
    /// Its output could not be written.
    Output(io::Error),
}

/// What becomes of an entry's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Echo {
    /// Nothing, as in a file.
    Silent,
    /// It is printed, unless it is the last thing that the entry printed.
    Value,
}

/// The compiled code and the heap of one file or session.
pub struct Engine {}

impl Engine {
    /// An engine for a program of this width. `options` gives its seed, limits and optimisation.
    pub fn new(_width: FloatWidth, _options: &Options, _interrupt: Interrupt) -> Self {
        Self {}
    }

    /// Compiles what is fresh in `program`, which the passes have prepared, and runs `entry`.
    ///
    /// Call it on the large stack. Each `print` is one `write_all` of a whole line; nothing is flushed.
    pub fn run(
        &mut self,
        _program: &mut ir::Program,
        _entry: ir::Entry,
        _echo: Echo,
        _output: &mut dyn Write,
    ) -> Result<(), Stop> {
        todo!()
    }

    /// Whether a session's variable has been given a value.
    pub fn is_set(&self, _global: ir::GlobalId) -> bool {
        todo!()
    }
}
