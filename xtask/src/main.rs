//! Development tasks: `cargo xtask TASK`.

mod bench;
mod ci;
mod corpus;
mod cross;
mod dist;
mod fuzz;
mod npm;
mod playground;
mod shell;
mod vscode;

use std::process::ExitCode;

use clap::Parser;

/// What a task returns. The error is shown to the developer as it is.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time the release build beside Lua and LuaJIT
    Bench(bench::Arguments),
    /// Run every check that a change must pass
    Ci,
    /// Run the corpus, and fail on a missing, stray or pending snapshot
    Corpus,
    /// Test for Windows under Wine, or for ARM under QEMU
    Cross(cross::Arguments),
    /// Build the downloads, in target/dist
    Dist(dist::Arguments),
    /// Look for bugs with random programs, in the debug build
    Fuzz(fuzz::Arguments),
    /// Build the playground, in target/playground
    Playground(playground::Arguments),
    /// Check the VS Code extension, or try it in a real VS Code
    #[command(subcommand)]
    Vscode(vscode::Action),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Ci => ci::run(),
        Task::Corpus => corpus::run(),
        Task::Cross(arguments) => cross::run(&arguments),
        Task::Dist(arguments) => dist::run(&arguments),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
        Task::Playground(arguments) => playground::run(&arguments),
        Task::Vscode(action) => vscode::run(&action),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("xtask: {error}");
            ExitCode::FAILURE
        }
    }
}
