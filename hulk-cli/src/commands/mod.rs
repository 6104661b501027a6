//! The subcommands, a module each.
//!
//! A module has the `Arguments` that clap fills in, and an `execute` that returns the exit status.

mod check;
mod completions;
mod dump;
mod fmt;
mod generate;
mod help;
mod hunt;
mod lsp;
pub mod run;
mod test;

use clap::Subcommand;
use hulk_core::tooling::Failure;

/// What `hulk` can be asked to do. The first line of each comment is its line in `--help`.
#[derive(Subcommand)]
// Building the flags of every command would take a tenth of a small program's time.
#[command(defer = true)]
pub enum Command {
    /// Run a program, or start the REPL. It is what `hulk` does with no command
    Run(run::Arguments),
    /// Report the errors of programs, without running them
    Check(check::Arguments),
    /// Run test cases, on hulk or on your own compiler
    Test(test::Arguments),
    /// Find bugs in your own compiler with random programs, and shrink them
    Hunt(hunt::Arguments),
    /// Print a random program on which all correct compilers agree
    Generate(generate::Arguments),
    /// Format programs, in place
    Fmt(fmt::Arguments),
    /// Serve an editor, over the Language Server Protocol
    Lsp(lsp::Arguments),
    /// Show what a stage of the compiler makes of a program
    Dump(dump::Arguments),
    /// Print a script that completes hulk's arguments in a shell
    Completions(completions::Arguments),
    /// Show clap's own answer: the help, the version, or what is wrong with the arguments.
    #[command(skip)]
    Help(clap::Error),
}

impl Command {
    /// Does it, and returns the exit status.
    pub fn execute(self) -> Result<u8, Failure> {
        match self {
            Self::Run(arguments) => run::execute(&arguments),
            Self::Check(arguments) => check::execute(&arguments),
            Self::Test(arguments) => test::execute(&arguments),
            Self::Hunt(arguments) => hunt::execute(&arguments),
            Self::Generate(arguments) => generate::execute(&arguments),
            Self::Fmt(arguments) => fmt::execute(&arguments),
            Self::Lsp(arguments) => lsp::execute(&arguments),
            Self::Dump(arguments) => dump::execute(&arguments),
            Self::Completions(arguments) => completions::execute(&arguments),
            Self::Help(answer) => help::execute(&answer),
        }
    }
}
