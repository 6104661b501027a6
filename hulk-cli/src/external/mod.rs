//! Another implementation of HULK: how to run it, and how to judge what it does.

mod compare;
mod folder;
mod implementation;
mod numbers;
mod process;
mod shell;

pub use compare::{Difference, Expected};
pub use implementation::{Implementation, Run, Step};
pub use numbers::lines_agree;
pub use process::Ending;
