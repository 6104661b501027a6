//! `hulk test`: runs cases on this implementation, or on another.

mod against;
mod case;
mod failures;
mod json;
mod judge;
mod portability;
mod summary;
mod text;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};
use hulk_core::tooling::{Constructs, Failure, status};

use crate::external::{Entrants, Examinee, Limits, Survey, comparison_json};
use crate::flags::{self, Format};
use crate::{ctrl_c, parallel, terminal};
use against::Task;
use case::Suite;
use judge::Verdict;
use summary::Summary;
use text::Extent;

/// How long a case may run here, unless `--time-limit` says otherwise.
const TIME_LIMIT: Duration = Duration::from_secs(10);

/// The flags that mean nothing to another implementation.
const OUR_FLAGS: [&str; 5] = ["float", "dialect", "seed", "no_optimize", "memory_limit"];

const EXAMPLES: &str = "\
A case is a program with NAME.expected (its output), NAME.exit (its exit status) or NAME.snap
(both, and its errors) beside it. Each may run for 10 seconds, unless --time-limit says otherwise.

Examples:
  hulk test tests/          Run your cases on hulk
  hulk test --compiler .    Run hulk's own cases on your compiler";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_group("entrants", |group| group.conflicts_with_all(OUR_FLAGS)))]
pub struct Arguments {
    /// Cases, or folders of them. For another compiler, the default is the corpus that hulk carries
    #[arg(value_name = "PATH", required_unless_present = "entrants")]
    #[arg(value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    entrants: Entrants,

    /// Run only the cases whose path contains this
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,

    #[command(flatten)]
    features: flags::Features,

    /// Show every failure of another compiler in full, not a digest
    #[arg(long)]
    all: bool,

    /// How the results are written
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    /// How many cases run at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    #[command(flatten)]
    execution: flags::Execution,
}

pub fn execute(arguments: &Arguments) -> Result<u8, Failure> {
    let suite = find_cases(arguments)?;
    let unwanted = Constructs::outside(&arguments.features.chosen());
    if arguments.entrants.is_empty() {
        return conclude(&on_ours(&suite, unwanted, arguments)?, Extent::All, arguments.format);
    }
    let load = |path: &PathBuf| Ok(Task::load(&suite, path, unwanted));
    let tasks = parallel::map_quietly(&suite.cases, arguments.jobs, load)?;
    let limits = Limits { time: arguments.execution.options().time_limit, jobs: arguments.jobs };
    let all =
        arguments.entrants.examine(limits, |_, examinee| on_another(&suite, &tasks, examinee))?;
    let extent = if arguments.all { Extent::All } else { Extent::Digest };
    terminal::print_verdict(&match (&all[..], arguments.format) {
        ([(_, Err(_))], _) => return Ok(status::USAGE),
        ([(_, Ok(summary))], format) => return conclude(summary, extent, format),
        (_, Format::Text) => text::compare(&all),
        (_, Format::Json) => format!("{:#}\n", comparison_json(&all, json::render)),
    })?;
    let is_clean = all.iter().all(|(_, summary)| summary.as_ref().is_ok_and(|it| !it.has_faults()));
    Ok(if is_clean { status::SUCCESS } else { status::DIFFERENCE })
}

fn on_ours<'a>(
    suite: &'a Suite,
    unwanted: Constructs,
    arguments: &Arguments,
) -> Result<Summary<'a>, Failure> {
    let mut options = arguments.execution.options();
    options.time_limit.get_or_insert(TIME_LIMIT);
    ctrl_c::ends_the_process();
    let verdicts = parallel::map(&suite.cases, arguments.jobs, |path| {
        let case = judge::load(suite, path, unwanted);
        Ok(case.map_or_else(|verdict| verdict, |case| judge::ours(suite, path, &case, &options)))
    })?;
    Ok(Summary::new(suite, verdicts))
}

fn on_another<'a>(
    suite: &'a Suite,
    tasks: &[Result<Task, Verdict>],
    examinee: &Examinee,
) -> Result<Summary<'a>, Failure> {
    let needed = tasks.iter().flatten().fold(Constructs::default(), |all, task| all | task.needs);
    let survey = Survey::take(examinee, needed)?;
    let verdicts = parallel::map(tasks, examinee.jobs(), |task| match task {
        Ok(task) => task.run(examinee, &survey),
        Err(verdict) => Ok(verdict.clone()),
    })?;
    Ok(Summary { survey, unsteady: examinee.take_unsteady(), ..Summary::new(suite, verdicts) })
}

/// Shows the results of one implementation, and gives the exit status.
fn conclude(summary: &Summary<'_>, extent: Extent, format: Format) -> Result<u8, Failure> {
    terminal::print_verdict(&match format {
        Format::Text => text::render(summary, extent),
        Format::Json => format!("{:#}\n", json::render(summary)),
    })?;
    match (summary.has_faults(), summary.total.judged()) {
        (true, _) => Ok(status::DIFFERENCE),
        (false, 0) => Err(Failure::Usage("every case was skipped.".into())),
        (false, _) => Ok(status::SUCCESS),
    }
}

fn find_cases(arguments: &Arguments) -> Result<Suite, Failure> {
    let mut suite = match arguments.paths.as_slice() {
        [] => Suite::carried(),
        paths => Suite::on_disk(paths)?,
    };
    let mut reason = case::A_CASE.to_owned();
    if let Some(text) = arguments.only.as_ref().filter(|_| !suite.cases.is_empty()) {
        suite.cases.retain(|path| case::name(path).contains(&case::name(text.as_ref())));
        reason = format!("none has '{text}' in its path");
    }
    if suite.cases.is_empty() {
        return Err(Failure::Usage(format!("found no case: {reason}.")));
    }
    Ok(suite)
}
