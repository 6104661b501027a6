//! `hulk run`, which is also what `hulk` does with no command.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use hulk_core::tooling::Failure;

use crate::{ctrl_c, flags, input, repl, terminal};

#[derive(Args)]
pub struct Arguments {
    /// The program, or - to read it from standard input. Without it, the REPL starts
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// Run this code, and show its value
    #[arg(short, long, value_name = "CODE", conflicts_with = "file", allow_hyphen_values = true)]
    eval: Option<OsString>,

    #[command(flatten)]
    execution: flags::Execution,

    #[command(flatten)]
    errors: flags::Errors,
}

pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    let mut options = arguments.execution.options();
    terminal::with_console(arguments.errors.format, |console| {
        if let Some(path) = &arguments.file {
            options.leave_memory_to_the_system();
            options.interrupt = Some(ctrl_c::ends_the_process());
            input::with_source(path, console, |console, source| {
                console.run(|host| hulk_core::run(source, &options, host))
            })
        } else if let Some(code) = &arguments.eval {
            options.interrupt = Some(ctrl_c::ends_the_process());
            console.with_source("<code>", code.as_encoded_bytes(), |console, source| {
                console.run(|host| hulk_core::evaluate(source, &options, host))
            })
        } else {
            repl::start(options, console)
        }
    })
}
