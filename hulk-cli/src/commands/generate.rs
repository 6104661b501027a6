//! `hulk generate`

use clap::Args;
use hulk_core::tooling::{Failure, Recipe, generate};

use crate::{flags, terminal};

#[derive(Args)]
pub struct Arguments {
    /// Which program to print. One seed always gives the same
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = flags::seed)]
    seed: u64,

    /// About how many lines it has
    #[arg(long, value_name = "N", default_value_t = Recipe::FULL_SIZE)]
    #[arg(value_parser = flags::size())]
    size: usize,

    #[command(flatten)]
    features: flags::Features,
}

pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    let Arguments { seed, size, features } = arguments;
    terminal::print(&generate(&Recipe { seed: *seed, size: *size, features: features.chosen() }))
}
