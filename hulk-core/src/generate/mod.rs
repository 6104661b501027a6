//! Makes programs to test compilers with, and shrinks those that a compiler gets wrong.
//!
//! A generated program is well typed, keeps to the strict dialect, ends soon, and is *portable*: it
//! does nothing on which two correct compilers can differ. A shrunk program is all that too.

mod code;
mod feature;
mod parts;
mod portable;
mod random;
mod shrink;
#[cfg(test)]
mod tests;
mod writer;

pub use feature::Feature;
pub use random::Random;
pub use shrink::shrink;

use self::portable::{Script, Unportable};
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
    with_large_stack(|| lay_out(writer::write(recipe)))
}

/// What a generated or shrunk program prints, worked out without the checker or the engine; or the
/// reason why it is not portable.
pub fn portable_output(program: &str) -> Result<String, &'static str> {
    /// No program of the writer's takes this many steps for each of its bytes.
    const STEPS_PER_BYTE: usize = 1_000;
    let rehearsal = with_large_stack(|| {
        let mut script = Script::parse(program.to_owned())?;
        portable::check_form(&script.tree)?;
        portable::rehearse(&mut script, program.len() * STEPS_PER_BYTE, &mut |_, _| ())
    });
    rehearsal.map(|performance| performance.output).map_err(|Unportable(reason)| reason)
}

/// `text` in the one style; or as it is, if that would make it too large for a source file.
fn lay_out(text: String) -> String {
    format_text(&text).unwrap_or(text)
}
