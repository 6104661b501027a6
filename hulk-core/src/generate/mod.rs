//! Makes programs to test compilers with, and shrinks those that a compiler gets wrong.
//!
//! A generated program is well typed, keeps to the strict dialect, ends soon, and is *portable*: it
//! does nothing on which two correct compilers can differ. A shrunk program is all that too.

mod code;
mod construct;
mod edit;
mod endurance;
mod feature;
mod outline;
mod parts;
mod portable;
mod random;
mod shrink;
#[cfg(test)]
mod tests;
mod twin;
mod writer;

pub use construct::{Construct, Constructs, Needs, Tier, needs};
pub use endurance::{MANY_TURNS, endurance_programs};
pub use feature::Feature;
pub use random::Random;
pub use shrink::{scenes, shrink};
pub use twin::{Breach, Rule, Twin, breaches, mend};

use self::portable::{Order, Script, Unportable};
use crate::format::format_text;
use crate::stack::with_large_stack;

/// What a generated program depends on. One recipe gives one program, on every platform.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// Chooses among the programs.
    pub seed: u64,
    /// About how many lines it has.
    pub size: usize,
    /// What it may use.
    pub features: Vec<Feature>,
}

impl Recipe {
    /// The size at which a program has room for every feature.
    pub const FULL_SIZE: usize = 2 * writer::CHAPTER_LINES;

    /// The size of a program that uses only some of its features, and so is quick to shrink.
    pub const SMALL_SIZE: usize = writer::CHAPTER_LINES;

    /// The recipe for a small program that may use any feature.
    pub fn small(seed: u64) -> Self {
        Self { seed, size: Self::SMALL_SIZE, features: Feature::ALL.to_vec() }
    }
}

/// The program that `recipe` stands for.
pub fn generate(recipe: &Recipe) -> String {
    generate_without(recipe, Constructs::default())
}

/// A program as `recipe` asks for, but with none of the constructs `barred`.
pub fn generate_without(recipe: &Recipe, barred: Constructs) -> String {
    with_large_stack(|| lay_out(writer::write(recipe, barred, Order::Any)))
}

/// A program as `recipe` asks for, and what it prints. It relies on operands being evaluated from
/// left to right, so it is not portable, but a harder test of an optimiser.
pub fn generate_in_order(recipe: &Recipe) -> (String, String) {
    let program =
        with_large_stack(|| writer::write(recipe, Constructs::default(), Order::LeftToRight));
    let output = output_in(Order::LeftToRight, &program).expect("each scene has been rehearsed");
    (program, output)
}

/// What a generated or shrunk program prints, worked out without the checker or the engine; or the
/// reason why it is not portable.
pub fn portable_output(program: &str) -> Result<String, &'static str> {
    output_in(Order::Any, program)
}

fn output_in(order: Order, program: &str) -> Result<String, &'static str> {
    /// No program of the writer's takes this many steps for each of its bytes.
    const STEPS_PER_BYTE: usize = 1_000;
    let rehearsal = with_large_stack(|| {
        let mut script = Script::parse(program.to_owned())?;
        portable::check_form(&script)?;
        portable::rehearse(&mut script, program.len() * STEPS_PER_BYTE, order, &mut |_, _| ())
    });
    rehearsal.map(|performance| performance.output).map_err(|Unportable(reason)| reason)
}

/// `text` in the one style; or as it is, if that would make it too large for a source file.
fn lay_out(text: String) -> String {
    format_text(&text).unwrap_or(text)
}
