//! `hulk hunt`: looks for bugs in another implementation with random programs, and shrinks them.

mod checks;
mod finding;
mod report;
mod save;
mod search;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint, value_parser};
use hulk_core::tooling::{Failure, Feature, Recipe, status};

use crate::external::{Entrants, Limits, comparison, comparison_json};
use crate::flags::{self, Format};
use crate::terminal::print_verdict;
use report::Report;

const EXAMPLES: &str = "\
Examples:
  hulk hunt --compiler .
  hulk hunt --against 'python3 ~/my/main.py {}' --features minimal,oop --count 1000";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_group("entrants", |group| group.required(true)))]
pub struct Arguments {
    #[command(flatten)]
    entrants: Entrants,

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

    /// Stop at this many distinct findings. Gaps are not counted
    #[arg(long, value_name = "N", default_value = "10")]
    max_failures: NonZeroUsize,

    /// How long one run may take [default: fitted to how long `print(1);` does]
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    time_limit: Option<Duration>,

    /// How the results are written
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// How many programs run at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    let limits = Limits { time: arguments.time_limit, jobs: arguments.jobs };
    let all = arguments.entrants.examine(limits, |entrant, examinee| {
        let mut report = Report::start(entrant, &arguments.out, arguments.format)?;
        search::hunt(arguments, examinee, &mut report)?;
        report.finish(examinee.runs()).map(|()| report)
    })?;
    let features = arguments.features.chosen();
    let is_shown =
        |it: &Feature| *it == Feature::Minimal || (it.is_family() && features.contains(it));
    let families: Vec<_> =
        Feature::ALL.into_iter().filter(is_shown).map(|it| it.name().into()).collect();
    print_verdict(&match (&all[..], arguments.format) {
        ([(_, Err(_))], _) => return Ok(status::USAGE),
        ([_], Format::Text) => String::new(),
        ([(_, Ok(report))], Format::Json) => format!("{:#}\n", report.json(&families)),
        (_, Format::Text) => {
            let table = comparison(&all, &families, |report, family| {
                let (gaps, findings) = report.counts(family);
                format!("{gaps}+{findings}")
            });
            format!("Gaps + findings:\n{table}")
        }
        (_, Format::Json) => format!("{:#}\n", comparison_json(&all, |it| it.json(&families))),
    })?;
    let is_clean = all.iter().all(|(_, report)| report.as_ref().is_ok_and(Report::is_clean));
    Ok(if is_clean { status::SUCCESS } else { status::DIFFERENCE })
}
