//! `hulk check`

use std::path::PathBuf;

use clap::{Args, ValueHint};
use hulk_core::tooling::{Failure, status};

use crate::{ctrl_c, flags, input, terminal};

#[derive(Args)]
pub struct Arguments {
    /// The programs; - is standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    language: flags::Language,

    #[command(flatten)]
    errors: flags::Errors,
}

/// Checks every file, and returns the status of the first that is wrong.
pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    ctrl_c::ends_the_process();
    let options = arguments.language.options();
    terminal::with_console(arguments.errors.format, |console| {
        let mut first = status::SUCCESS;
        for path in &arguments.files {
            let checked = input::with_source(path, console, |console, source| {
                Ok(console.report(&hulk_core::check(source, &options)))
            });
            let status = checked.unwrap_or_else(|failure| console.failure(&failure));
            if first == status::SUCCESS {
                first = status;
            }
        }
        Ok(first)
    })
}
