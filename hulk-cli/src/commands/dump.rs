//! `hulk dump`

use std::path::PathBuf;

use clap::{Args, ValueHint};
use hulk_core::tooling::{Failure, Stage, dump, status};

use crate::{ctrl_c, flags, input, terminal};

#[derive(Args)]
pub struct Arguments {
    /// The tokens, the syntax tree, the inferred signatures, or the IR that is run
    #[arg(value_parser = flags::one_of(&[
        ("tokens", Stage::Tokens),
        ("ast", Stage::Ast),
        ("types", Stage::Types),
        ("ir", Stage::Ir),
    ]))]
    stage: Stage,

    /// The program; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,

    #[command(flatten)]
    language: flags::Language,

    /// Show the IR without the passes that only make it faster
    #[arg(long)]
    no_optimize: bool,

    #[command(flatten)]
    errors: flags::Errors,
}

pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    ctrl_c::ends_the_process();
    let mut options = arguments.language.options();
    options.optimize = !arguments.no_optimize;
    terminal::with_console(arguments.errors.format, |console| {
        input::with_source(&arguments.file, console, |console, source| {
            match dump(arguments.stage, source, &options) {
                Ok(text) => console.print(&text).map(|()| status::SUCCESS),
                Err(report) => Ok(console.report(&report)),
            }
        })
    })
}
