//! Properties of `hulk` on random programs.
//!
//! `cargo test` tries each on a few fixed seeds. `cargo xtask fuzz` runs this binary, which tries
//! them on new seeds for as long as it is told to.

mod property;
mod supervisor;
mod worker;

use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use clap::{ArgGroup, Parser};

use crate::property::Property;

/// Look for bugs with random programs, in the debug build, which checks every access.
#[derive(Parser)]
#[command(bin_name = "cargo xtask fuzz", group = ArgGroup::new("mode").required(true))]
struct Arguments {
    /// How long to look
    #[arg(long, value_name = "N", group = "mode", value_parser = minutes)]
    minutes: Option<Duration>,
    /// The first seed [default: one from the clock]
    #[arg(long, value_name = "N", requires = "minutes")]
    seed: Option<u64>,
    /// Try only the properties whose names begin with this, such as `law`
    #[arg(long, value_name = "NAME", conflicts_with = "replay", value_parser = start_of_name)]
    only: Option<String>,
    /// Show the program of one seed, and try it in this process
    #[arg(long, value_name = "SEED", group = "mode")]
    replay: Option<u64>,
    /// Try every seed from this one on, for a supervisor
    #[arg(long, value_name = "SEED", group = "mode", hide = true)]
    work_from: Option<u64>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let only = arguments.only.as_deref();
    let is_clean = match (arguments.minutes, arguments.work_from) {
        (Some(length), _) => {
            supervisor::fuzz(arguments.seed.unwrap_or_else(fresh_seed), length, only)
        }
        (_, Some(seed)) => worker::work(seed, only),
        _ => Ok(arguments.replay.is_some_and(worker::replay)),
    };
    match is_clean.inspect_err(|error| eprintln!("fuzz: {error}")) {
        Ok(true) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}

fn minutes(text: &str) -> Result<Duration, &'static str> {
    let length =
        text.parse::<f64>().ok().and_then(|it| Duration::try_from_secs_f64(it * 60.0).ok());
    length.filter(|length| !length.is_zero()).ok_or("it must be a number above 0")
}

fn start_of_name(text: &str) -> Result<String, String> {
    let names = Property::names();
    if names.iter().any(|name| name.starts_with(text)) {
        Ok(text.into())
    } else {
        Err(format!("it begins none of {names:?}"))
    }
}

/// The microseconds since 1970: no run tries seeds as fast as they pass.
fn fresh_seed() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_micros() as u64)
}
