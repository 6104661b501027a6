//! The `hulk` command: the terminal, the files and the processes around `hulk-core`.

mod allocator;
mod arguments;
mod commands;
mod ctrl_c;
mod diff;
mod excerpt;
mod external;
mod flags;
mod input;
mod lsp;
mod parallel;
mod repl;
mod replace;
mod table;
mod terminal;

use std::process::ExitCode;

use hulk_core::ErrorFormat;

fn main() -> ExitCode {
    allocator::set_up();
    let result = arguments::parse().and_then(commands::Command::execute);
    ExitCode::from(result.unwrap_or_else(|failure| {
        terminal::with_console(ErrorFormat::Human, |console| console.failure(&failure))
    }))
}
