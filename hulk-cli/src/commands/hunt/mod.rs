//! `hulk hunt`: looks for bugs in another implementation with random programs, and shrinks them.

mod finding;
mod probe;
mod report;
mod save;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use clap::{Args, ValueHint, value_parser};
use hulk_core::tooling::{Failure, Recipe, generate, status};

use crate::external::Implementation;
use crate::{ctrl_c, flags, parallel};
use finding::Finding;
use probe::Timed;
use report::Report;

const EXAMPLES: &str = "\
Examples:
  hulk hunt --against '~/my/hulk {} && ./output'
  hulk hunt --against './mine {}' --features minimal,oop --count 1000";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The implementation to test: a shell command, in which {} is the program's path
    #[arg(long, value_name = "COMMAND", required_unless_present = "compiler")]
    against: Option<String>,

    /// Or the folder of a built compiler, where `./hulk FILE` writes `./output`
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "against")]
    compiler: Option<PathBuf>,

    /// The seed of the first program. The others take the seeds after it
    #[arg(long, value_name = "N", default_value_t = 1, allow_negative_numbers = true)]
    #[arg(value_parser = flags::seed)]
    seed: u64,

    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 200)]
    #[arg(value_parser = value_parser!(u64).range(1..=1_000_000))]
    count: u64,

    /// About how many lines each has
    #[arg(long, value_name = "N", default_value_t = Recipe::SMALL_SIZE)]
    #[arg(value_parser = flags::size())]
    size: usize,

    #[command(flatten)]
    features: flags::Features,

    /// Where findings are saved, as cases for `hulk test`
    #[arg(long, value_name = "DIR", default_value = "findings", value_hint = ValueHint::DirPath)]
    out: PathBuf,

    /// Stop trying programs once this many have failed
    #[arg(long, value_name = "N", default_value = "10")]
    max_failures: NonZeroUsize,

    /// How long one run may take [default: 20 times as long as `print(1);` does, and 2 at least]
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    time_limit: Option<Duration>,

    /// How many programs run at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    let other = match &arguments.compiler {
        Some(home) => Implementation::of_folder(home)?,
        None => Implementation::of_command(arguments.against.as_deref().unwrap_or_default())?,
    };
    ctrl_c::is_only_noted();
    let Some(other) = probe::working(other, arguments.time_limit)? else {
        return Ok(status::USAGE);
    };
    let (tried, failures) = search(arguments, &other)?;
    let mut report = Report::start(tried, failures.len(), &arguments.out)?;
    // Shrinking is the slow part, so each batch is shown and saved as soon as it is done.
    for batch in failures.chunks(parallel::threads(arguments.jobs)) {
        for finding in parallel::map(batch, arguments.jobs, |failure| failure.shrunk(&other))? {
            report.add(finding)?;
        }
    }
    report.finish()
}

/// How many programs were tried, and those that failed. Neither depends on the number of jobs.
fn search(arguments: &Arguments, other: &Timed) -> Result<(usize, Vec<Finding>), Failure> {
    let seeds: Vec<_> =
        (0..arguments.count).map(|index| arguments.seed.wrapping_add(index)).collect();
    let (most, failed) = (arguments.max_failures.get(), AtomicUsize::new(0));
    let results = parallel::map(&seeds, arguments.jobs, |&seed| {
        if failed.load(Relaxed) >= most {
            return Ok(None);
        }
        let recipe = Recipe { seed, size: arguments.size, features: arguments.features.chosen() };
        let finding = Finding::of(seed, &generate(&recipe), other)?;
        failed.fetch_add(finding.iter().count(), Relaxed);
        Ok(finding.map(Box::new))
    })?;
    let failures =
        results.into_iter().enumerate().filter_map(|(index, finding)| Some((index, *finding?)));
    let (indices, failures): (Vec<_>, Vec<_>) = failures.take(most).unzip();
    Ok((indices.get(most - 1).map_or(seeds.len(), |last| last + 1), failures))
}
