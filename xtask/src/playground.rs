//! `cargo xtask playground`: builds the one HTML file that runs HULK in a browser.

use std::path::{self, PathBuf};

use crate::cross::Target;
use crate::{Result, npm, shell};

const FLAGS: [&str; 3] = [
    // A statement ends by jumping to the rest of its block.
    "-Ctarget-feature=+tail-call",
    // 48 MiB: the browser's `CALL_STACK_BYTES`, and room for the compiler under it.
    "-Clink-arg=-zstack-size=50331648",
    // The page puts it back after it abandons a program.
    "-Clink-arg=--export=__stack_pointer",
];

/// What to do once the page is built.
#[derive(clap::Args)]
pub struct Arguments {
    /// Lint it, and test it and the corpus in Chromium
    #[arg(long)]
    test: bool,
    /// Time it in Chromium beside this native build
    #[arg(long, value_name = "HULK")]
    bench: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result {
    build()?;
    if arguments.test {
        shell::run(&mut npm::script(&folder(), "lint"))?;
        shell::run(&mut npm::script(&folder(), "test"))?;
    }
    if let Some(hulk) = &arguments.bench {
        shell::run(npm::script(&folder(), "bench").arg(path::absolute(hulk)?))?;
    }
    Ok(())
}

/// Builds the page, and gives its path.
pub fn build() -> Result<PathBuf> {
    let target = Target::new("wasm32-unknown-unknown")?.with_flags(&FLAGS);
    npm::install(&folder())?;
    shell::run(&mut target.cargo("build --locked --package hulk-playground --profile playground"))?;
    let module = target.output("playground").join("hulk_playground.wasm");
    shell::run(npm::script(&folder(), "build").arg(module))?;
    Ok(shell::root().join("target/playground/index.html"))
}

fn folder() -> PathBuf {
    shell::root().join("hulk-cli/playground")
}
