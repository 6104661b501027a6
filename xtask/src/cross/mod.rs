//! `cargo xtask cross PLATFORM`: builds for another platform on Linux, and tests under an emulator.

mod target;
mod wine;

use clap::ValueEnum;
pub use target::Target;
use wine::Wine;

use crate::{Result, corpus, shell};

/// What to test.
#[derive(clap::Args)]
pub struct Arguments {
    /// The platform to emulate
    platform: Platform,
    /// Run only the tests whose names contain this
    filter: Option<String>,
}

/// A platform that x86-64 Linux can emulate.
#[derive(Clone, Copy, ValueEnum)]
enum Platform {
    /// The corpus and the command's tests, under Wine
    Windows,
    /// The corpus for 64-bit ARM Linux, under QEMU
    Arm,
}

pub fn run(Arguments { platform, filter }: &Arguments) -> Result {
    let tests = |target: &Target, which: &str, runner: &str| {
        let mut tests = target.cargo(&format!("test --locked --no-fail-fast {which} -- --quiet"));
        tests.env(target.setting("RUNNER"), runner);
        // Otherwise insta would ask cargo, which the emulated program cannot start.
        corpus::never_updating(&mut tests).env("INSTA_WORKSPACE_ROOT", shell::root());
        tests
    };
    match platform {
        Platform::Windows => {
            let target = Target::self_contained("x86_64-pc-windows-gnu")?;
            let which = "-p hulk-corpus -p hulk-cli --test corpus --test cli --test judge";
            let mut tests = tests(&target, which, "wine");
            tests.args(filter);
            // These start thousands of processes, which is slow under Wine.
            tests.args(["--skip", "judge::cases::", "--skip", "judge::hunting::"]);
            let wine = Wine::start()?;
            shell::run(wine.hosting(&mut tests))
        }
        Platform::Arm => {
            let target = Target::self_contained("aarch64-unknown-linux-gnu")?;
            let corpus = |runner| tests(&target, "-p hulk-corpus --test corpus", runner);
            // QEMU keeps a record of each page that was ever mapped, some 25 MB for a case's stacks.
            // Under a limit on memory they map only what they use, so only one case goes without.
            shell::run(corpus("prlimit --data=16000000000 qemu-aarch64").args(filter))?;
            shell::run(corpus("qemu-aarch64").arg(filter.as_deref().unwrap_or("endless_recursion")))
        }
    }
}
