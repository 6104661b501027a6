//! `cargo xtask fuzz`: builds the fuzzer with the engine's checks on, and hands over to it.

use clap::Args;

use crate::Result;
use crate::shell::{self, cargo};

#[derive(Args)]
pub struct Arguments {
    /// For the fuzzer: --minutes N [--seed N] [--only NAME], or --replay SEED
    #[arg(allow_hyphen_values = true)]
    arguments: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Result {
    shell::run(cargo("run --quiet --package hulk-fuzz --").args(&arguments.arguments))
}
