//! Compiles the IR, once, into a tree of boxed closures, and runs that.
//!
//! `closure` says what a closure is, and `operand`, `condition`, `call` and `recursion` what it can
//! have built in instead of calling a child. `compile` builds the closures of one function, and
//! `image` holds them all. `turns` gets a loop through its turns: `batch` runs many at once, and
//! `search` skips those that do nothing.

mod batch;
mod call;
mod closure;
mod compile;
mod condition;
mod dispatch;
mod image;
mod operand;
mod recursion;
mod search;
mod turns;

use std::io::{self, Write};

use image::Image;

use crate::diagnostic::Problem;
use crate::ir;
use crate::options::{FloatWidth, Options};
use crate::runtime::{Interrupt, Rounded};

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

/// Warns of a number that may have been rounded. It is lent the output, so that it can flush it.
pub type Warn<'a> = &'a mut dyn FnMut(Rounded, &mut dyn Write);

/// The compiled code and the heap of one file or session.
pub struct Engine(ByWidth);

enum ByWidth {
    Bits32(Image<f32>),
    Bits64(Image<f64>),
}

impl Engine {
    /// An engine for a program of this width. `options` gives its seed, limits and optimisation.
    pub fn new(width: FloatWidth, options: &Options, interrupt: Interrupt) -> Self {
        Self(match width {
            FloatWidth::Bits32 => ByWidth::Bits32(Image::new(width, options, interrupt)),
            FloatWidth::Bits64 => ByWidth::Bits64(Image::new(width, options, interrupt)),
        })
    }

    /// Compiles what is fresh in `program`. Call it on the large stack.
    pub fn load(&mut self, program: &mut ir::Program) {
        match &mut self.0 {
            ByWidth::Bits32(image) => image.load(program),
            ByWidth::Bits64(image) => image.load(program),
        }
    }

    /// Runs `entry`, which has been loaded.
    ///
    /// Each `print` is one `write_all` of a whole line; nothing is flushed.
    pub fn run(
        &mut self,
        program: &ir::Program,
        entry: ir::Entry,
        echo: Echo,
        output: &mut dyn Write,
        warn: Warn<'_>,
    ) -> Result<(), Stop> {
        match &mut self.0 {
            ByWidth::Bits32(image) => image.run(program, entry, echo, output, warn),
            ByWidth::Bits64(image) => image.run(program, entry, echo, output, warn),
        }
    }

    /// Whether a session's variable has been given a value.
    pub fn is_set(&self, global: ir::GlobalId) -> bool {
        match &self.0 {
            ByWidth::Bits32(image) => image.is_set(global),
            ByWidth::Bits64(image) => image.is_set(global),
        }
    }
}
