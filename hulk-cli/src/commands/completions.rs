//! `hulk completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use hulk_core::tooling::Failure;

use crate::arguments::Cli;
use crate::terminal;

#[derive(Args)]
pub struct Arguments {
    /// The shell to write the script for
    shell: Shell,
}

pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    // `generate` panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "hulk", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))
}
