//! Another implementation of HULK: how to run it, and how to judge what it does.

mod command;
mod compare;
mod implementation;
mod numbers;

pub use compare::{Difference, Expected};
pub use implementation::{Ending, Implementation, Run};
pub use numbers::lines_agree;
