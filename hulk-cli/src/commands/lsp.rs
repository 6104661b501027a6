//! `hulk lsp`

use clap::Args;
use hulk_core::tooling::Failure;

use crate::{ctrl_c, lsp};

#[derive(Args)]
pub struct Arguments {
    /// Talk over standard input and output. It always does; some editors pass this all the same
    #[arg(long)]
    stdio: bool,

    /// The editor's process, which some editors pass. The server ends when its input does
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process: Option<u32>,
}

/// Serves an editor until it says to exit.
pub fn execute(_: &Arguments) -> Result<u8, Failure> {
    ctrl_c::ends_the_process();
    lsp::serve().map_err(Failure::Output)
}
