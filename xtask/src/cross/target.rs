//! A cargo that builds for a given target.
//!
//! It uses the target's standard library if rustup has installed it. Where rustup cannot, Debian's
//! own Rust builds that library from its source.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Result, shell};

const DEBIAN_PROGRAMS: &str = "/usr/bin";
const DEBIAN_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";

/// A platform that can be built for on this machine.
pub struct Target {
    triple: String,
    library: Library,
    flags: Vec<String>,
}

/// Where a target's standard library comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Library {
    Installed,
    DebianSource,
}

impl Target {
    /// The target of this name, or advice on how to install it.
    pub fn new(triple: &str) -> Result<Self> {
        let folder = rustc(&["--print", "target-libdir", "--target", triple])?;
        let library = if Path::new(&folder).is_dir() {
            Library::Installed
        } else if Path::new(DEBIAN_SOURCE).is_dir() {
            Library::DebianSource
        } else {
            return Err(format!(
                "there is no standard library for {triple}. Run `rustup target add {triple}` or, \
                 on Debian, `apt-get install rustc-web cargo-web rust-web-src`."
            )
            .into());
        };
        Ok(Self { triple: triple.to_owned(), library, flags: Vec::new() })
    }

    /// As [`Target::new`], for programs that link in whatever a user might lack.
    pub fn self_contained(triple: &str) -> Result<Self> {
        // MinGW and macOS link only to libraries that are part of the system.
        let needs_runtime = triple.contains("-linux-") || triple.ends_with("-msvc");
        let flags: &[&str] = if needs_runtime { &["-Ctarget-feature=+crt-static"] } else { &[] };
        Ok(Self::new(triple)?.with_flags(flags))
    }

    /// The name of this machine's own target.
    pub fn host() -> Result<String> {
        rustc(&["--print", "host-tuple"])
    }

    /// Its name.
    pub fn triple(&self) -> &str {
        &self.triple
    }

    /// Passes `flags` to rustc, for the target's code and not for build scripts or macros.
    pub fn with_flags(mut self, flags: &[&str]) -> Self {
        self.flags.extend(flags.iter().map(|&flag| flag.to_owned()));
        self
    }

    /// A call of cargo with `arguments`, which are separated by spaces.
    pub fn cargo(&self, arguments: &str) -> Command {
        let mut cargo = match self.library {
            Library::Installed => shell::cargo(arguments),
            Library::DebianSource => self.debian_cargo(arguments),
        };
        cargo.env("CARGO_BUILD_TARGET", &self.triple).env("CARGO_TARGET_DIR", folder());
        // Cargo would ignore the target's flags if there were general ones.
        let general = env::var("RUSTFLAGS").ok();
        let flags: Vec<&str> = general.iter().chain(&self.flags).map(String::as_str).collect();
        cargo.env_remove("RUSTFLAGS").env(self.setting("RUSTFLAGS"), flags.join(" "));
        if let Some(linker) = self.linker()
            && env::var_os(self.setting("LINKER")).is_none()
        {
            cargo.env(self.setting("LINKER"), linker);
        }
        cargo
    }

    /// The folder of what is built with `profile`.
    pub fn output(&self, profile: &str) -> PathBuf {
        folder().join(&self.triple).join(profile)
    }

    /// The environment variable for one of cargo's settings for this target.
    pub fn setting(&self, name: &str) -> String {
        format!("CARGO_TARGET_{}_{name}", self.triple.to_uppercase().replace(['-', '.'], "_"))
    }

    fn debian_cargo(&self, arguments: &str) -> Command {
        let program = |name| Path::new(DEBIAN_PROGRAMS).join(name);
        let panic = if self.triple.starts_with("wasm") { "panic_abort" } else { "panic_unwind" };
        let mut cargo = Command::new(program("cargo"));
        cargo.args(arguments.split(' ')).current_dir(shell::root());
        cargo.env("RUSTC", program("rustc")).env("RUSTDOC", program("rustdoc"));
        cargo.env("RUSTC_BOOTSTRAP", "1").env("CARGO_UNSTABLE_BUILD_STD", format!("std,{panic}"));
        cargo
    }

    /// The linker, where rustc's own choice would not do.
    fn linker(&self) -> Option<&'static str> {
        match (self.triple.as_str(), self.library) {
            ("aarch64-unknown-linux-gnu", _) if !cfg!(target_arch = "aarch64") => {
                Some("aarch64-linux-gnu-gcc")
            }
            ("wasm32-unknown-unknown", Library::DebianSource) => Some("wasm-ld-22"),
            _ => None,
        }
    }
}

/// Where builds for a named target go. They have other flags than those in `target` itself.
pub fn folder() -> PathBuf {
    shell::root().join("target").join("cross")
}

/// What rustc answers to `arguments`.
fn rustc(arguments: &[&str]) -> Result<String> {
    let program = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    shell::output(Command::new(program).args(arguments).current_dir(shell::root()))
}
