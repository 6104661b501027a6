//! `hulk lsp`

use clap::Args;
use hulk_core::tooling::Failure;

use crate::{ctrl_c, lsp};

#[derive(Args)]
pub struct Arguments {
    /// Talk over standard input and output. It always does; some editors pass this all the same
    #[arg(long)]
    stdio: bool,
}

/// Serves an editor until it says to exit.
pub fn execute(_: &Arguments) -> Result<u8, Failure> {
    ctrl_c::ends_the_process();
    lsp::serve().map_err(Failure::Output)
}
